/* Spells out Java's named classes of characters, which have only ASCII, and mends its looser escapes. */
#include "schema/interlis/java_pattern.h"

#include "base/buffer.h"
#include "base/memory.h"

/* These are escaped in every dialect. Java allows a backslash before any other sign too. */
#define SPECIAL "\\|.?*+(){}$-[]^"
#define NEEDLESSLY_ESCAPED "!\"#%&',/:;<=>@_`~ "

typedef struct NamedClass {
    const char *name;
    const char *members;
    bool is_negated;
} NamedClass;

typedef struct PatternWriter {
    Buffer out;
    bool is_in_brackets;
} PatternWriter;

static const NamedClass *named_class_at(Text rest)
{
    static const NamedClass classes[] = {
        {"\\d", "0-9", false},
        {"\\D", "0-9", true},
        {"\\w", "a-zA-Z0-9_", false},
        {"\\W", "a-zA-Z0-9_", true},
        {"\\s", " \\t\\n\\r", false},
        {"\\S", " \\t\\n\\r", true},
        {"\\p{Digit}", "0-9", false},
        {"\\p{Lower}", "a-z", false},
        {"\\p{Upper}", "A-Z", false},
        {"\\p{Alpha}", "a-zA-Z", false},
        {"\\p{Alnum}", "a-zA-Z0-9", false},
        {"\\p{XDigit}", "0-9a-fA-F", false},
    };
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (text_starts_with(rest, classes[i].name))
            return &classes[i];
    return NULL;
}

/* This and the next two return how much of the pattern they have used. */
static size_t add_named_class(PatternWriter *writer, const NamedClass *named, Text rest)
{
    const size_t length = strlen(named->name);
    if (!writer->is_in_brackets) {
        buffer_printf(&writer->out, "[%s%s]", named->is_negated ? "^" : "", named->members);
        return length;
    }
    buffer_add_string(&writer->out, named->is_negated ? named->name : named->members);
    /* A hyphen after a class starts no range. */
    if (text_starts_with(text_from(rest, length), "-"))
        buffer_add_char(&writer->out, '\\');
    return length;
}

/* What stands between \Q and \E is plain text. */
static size_t add_quotation(PatternWriter *writer, Text rest)
{
    const size_t end = text_find(rest, "\\E");
    for (size_t i = strlen("\\Q"); i < end; i++) {
        if (strchr(SPECIAL, rest.data[i]))
            buffer_add_char(&writer->out, '\\');
        buffer_add_char(&writer->out, rest.data[i]);
    }
    return end < rest.length ? end + strlen("\\E") : end;
}

static size_t add_escape(PatternWriter *writer, Text rest)
{
    const NamedClass *named = named_class_at(rest);
    if (named)
        return add_named_class(writer, named, rest);
    if (text_starts_with(rest, "\\Q"))
        return add_quotation(writer, rest);
    if (!strchr(NEEDLESSLY_ESCAPED, rest.data[1]))
        buffer_add_char(&writer->out, '\\');
    buffer_add_char(&writer->out, rest.data[1]);
    return 2;
}

const char *ili_portable_pattern(Arena *arena, const char *pattern)
{
    PatternWriter writer = {0};
    Text rest = text_of(pattern);
    while (rest.length) {
        const char next = rest.data[0];
        if (writer.is_in_brackets && (next == '[' || text_starts_with(rest, "&&")))
            break;
        if (next == '\\' && rest.length > 1) {
            rest = text_from(rest, add_escape(&writer, rest));
            continue;
        }
        if (next == '[' || next == ']')
            writer.is_in_brackets = next == '[';
        buffer_add_char(&writer.out, next);
        rest = text_from(rest, 1);
    }
    const char *portable = rest.length ? NULL : arena_text(arena, buffer_text(&writer.out)).data;
    buffer_free(&writer.out);
    return portable;
}
