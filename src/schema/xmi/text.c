/* Strips HTML from notes, and splits the rows of a Werteliste into fields. People typed both, so faults are
 * borne where the meaning is clear. */
#include "schema/xmi/text.h"

#include "base/buffer.h"

#include <libxml/chvalid.h>
#include <stdlib.h>
#include <utf8proc.h>

/* If a formatting tag starts the text, adds its plain form and returns its length; else 0. Anything else in
 * angle brackets is text. */
static size_t take_tag(Buffer *plain, const char *text)
{
    static const char *const tags[] = {"a",  "b",   "br",  "font", "i",  "li",
                                       "ol", "sub", "sup", "u",    "ul", NULL};
    const bool closing = text[1] == '/';
    const char *start = text + strlen(closing ? "</" : "<");
    const Text name = {start, strcspn(start, " /<>")};
    const size_t end = 1 + strcspn(text + 1, "<>");
    if (text[end] != '>' || !text_is_one_of(name, tags))
        return 0;
    if (!closing && text_is(name, "li"))
        buffer_add_string(plain, "- ");
    else if (!closing && text_is(name, "br"))
        buffer_add_char(plain, '\n');
    return end + 1;
}

/* The same for an entity or a character reference, such as "&auml;" or "&#228;". */
static size_t take_entity(Buffer *plain, const char *text)
{
    char name[12] = {0};
    size_t length = 0;
    for (; length + 1 < sizeof name && text[length + 1] && text[length + 1] != ';'; length++)
        name[length] = text[length + 1];
    if (text[length + 1] != ';')
        return 0;
    unsigned long code = xmi_entity_code_point(name);
    char *end = NULL;
    if (name[0] == '#')
        code = name[1] == 'x' ? strtoul(name + 2, &end, 16) : strtoul(name + 1, &end, 10);
    if ((end && *end) || !xmlIsCharQ(code))
        return 0;
    plain->length +=
        (size_t)utf8proc_encode_char((utf8proc_int32_t)code, (utf8proc_uint8_t *)buffer_reserve(plain, 4));
    return length + strlen("&;");
}

const char *xmi_plain_text(Arena *arena, const char *notes)
{
    Buffer plain = {0};
    while (notes && *notes) {
        size_t taken = 0;
        if (*notes == '<')
            taken = take_tag(&plain, notes);
        else if (*notes == '&')
            taken = take_entity(&plain, notes);
        else if (notes[0] == '\r' && notes[1] == '\n')
            taken = 1;
        if (taken == 0) {
            buffer_add_char(&plain, *notes);
            taken = 1;
        }
        notes += taken;
    }
    const Text text = text_trim(buffer_text(&plain));
    const char *copy = text.length ? arena_text(arena, text).data : NULL;
    buffer_free(&plain);
    return copy;
}

static Text after_blanks(Text text)
{
    while (text.length && text.data[0] != '\n' && char_is_space(text.data[0]))
        text = text_from(text, 1);
    return text;
}

static bool starts_with_one_of(Text text, const char *characters)
{
    return text.length && strchr(characters, text.data[0]);
}

/* The lists are typed by people, who do not always double an apostrophe: it closes a field only where a field
 * can end. */
static bool closes_field(Text after, char quote)
{
    const Text next = after_blanks(after);
    if (starts_with_one_of(next, ",;")) {
        const Text following = after_blanks(text_from(next, 1));
        const Text line = {following.data, text_find(following, "\n")};
        return line.length == 0 || line.data[0] == quote || !char_is_letter(line.data[0]) ||
               !memchr(line.data, quote, line.length);
    }
    return next.length == 0 || next.data[0] == '\n' || (next.data[0] == quote && next.data != after.data);
}

static bool take_quoted(Buffer *field, Text *rest)
{
    const char quote[] = {rest->data[0], '\0'};
    for (*rest = text_from(*rest, 1); rest->length; *rest = text_from(*rest, 1)) {
        const char c = rest->data[0];
        const Text after = text_from(*rest, 1);
        if (c == '\n' && starts_with_one_of(after_blanks(after), quote))
            return false;
        if (c == quote[0] && starts_with_one_of(after, quote)) {
            *rest = after;
        } else if (c == quote[0] && closes_field(after, c)) {
            *rest = after;
            return true;
        }
        buffer_add_char(field, c);
    }
    return false;
}

/* Numbers and truth values stand without quotes. False for anything longer than a word. */
static bool take_bare(Buffer *field, Text *rest)
{
    for (; rest->length && !starts_with_one_of(*rest, ",;\n"); *rest = text_from(*rest, 1))
        buffer_add_char(field, rest->data[0]);
    return !text_contains(text_trim(buffer_text(field)), " ");
}

bool xmi_take_row(Strings *fields, Arena *arena, Text *rest)
{
    bool well_formed = true;
    bool more = true;
    bool quoted = false;
    *fields = (Strings){0};
    *rest = text_trim(*rest);
    while (more && rest->length) {
        Buffer field = {0};
        quoted = starts_with_one_of(*rest, "'\"");
        const bool whole = quoted ? take_quoted(&field, rest) : take_bare(&field, rest);
        /* Several words without quotes are borne, but not as the code. */
        if (!whole && (quoted || fields->count == 0))
            well_formed = false;
        ARRAY_PUSH(arena, *fields, arena_text(arena, text_trim(buffer_text(&field))).data);
        buffer_free(&field);
        *rest = after_blanks(*rest);
        more = starts_with_one_of(*rest, ",;");
        if (more)
            *rest = after_blanks(text_from(*rest, 1));
        /* After a comma at the end of a line, the row goes on in the next line only if it has nothing but its
         * code so far. */
        if (more && starts_with_one_of(*rest, "\n")) {
            more = fields->count == 1;
            *rest = text_trim(*rest);
        }
    }
    *rest = text_trim(*rest);
    return well_formed && (fields->count > 1 || quoted);
}
