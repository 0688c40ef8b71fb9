/* Makes the pieces of a query's text, and puts it into its final form. */
#include "base/memory.h"
#include "export/constraint_writer.h"

const char *query_refuse(QueryWriter *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!writer->query->reason)
        writer->query->reason = arena_vprintf(writer->lasting, format, arguments);
    va_end(arguments);
    return UNDEFINED_VALUE;
}

const char *query_format(QueryWriter *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(writer->arena, format, arguments);
    va_end(arguments);
    writer->byte_count += strlen(text);
    return text;
}

const char *query_take(QueryWriter *writer, Buffer *piece)
{
    writer->byte_count += piece->length;
    return arena_take_buffer(writer->arena, piece);
}

const char *query_join(QueryWriter *writer, const Strings *parts, const char *separator)
{
    Buffer text = {0};
    for (size_t i = 0; i < parts->count; i++)
        buffer_printf(&text, "%s%s", i ? separator : "", parts->items[i]);
    return query_take(writer, &text);
}

const char *query_variable(QueryWriter *writer, const char *name)
{
    writer->variable_count++;
    return query_format(writer, "?%s%zu", name, writer->variable_count);
}

const char *query_iri(QueryWriter *writer, const Term *term)
{
    Buffer text = {0};
    buffer_add_char(&text, '<');
    term_add_text(&text, term);
    buffer_add_char(&text, '>');
    return query_take(writer, &text);
}

const char *query_string(QueryWriter *writer, Text text)
{
    Buffer quoted = {0};
    buffer_add_char(&quoted, '"');
    term_add_escaped(&quoted, text);
    buffer_add_char(&quoted, '"');
    return query_take(writer, &quoted);
}

/* The length of the string or IRI that starts the text, or 0. The operator "<" has a space or "=" after it.
 */
static size_t quoted_length(const char *text)
{
    if (text[0] == '<' && text[1] != ' ' && text[1] != '=')
        return strcspn(text, ">");
    if (text[0] != '"')
        return 0;
    size_t length = 1;
    while (text[length] && text[length] != '"')
        length += text[length] == '\\' ? 2 : 1;
    return length + 1;
}

/* Adds the word that starts the text, as an IRI if it has a prefix. Returns its length. */
static size_t add_word(Buffer *out, const char *text)
{
    static const Prefix geof = {"geof", TEXT_INIT("http://www.opengis.net/def/function/geosparql/")};
    static const Prefix math = {"math", TEXT_INIT("http://www.w3.org/2005/xpath-functions/math#")};
    static const Prefix *const prefixes[] = {&geof,       &math,        &prefix_geo, &prefix_o2r,
                                             &prefix_rdf, &prefix_rdfs, &prefix_xsd};
    static const char name_letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    const Text word = {text, strspn(text, name_letters)};
    for (size_t i = 0; i < COUNT_OF(prefixes) && text[word.length] == ':'; i++) {
        if (!text_is(word, prefixes[i]->name))
            continue;
        const char *local = text + word.length + 1;
        const size_t length = strspn(local, name_letters);
        buffer_printf(out, "<%s%.*s>", prefixes[i]->iri.data, (int)length, local);
        return word.length + 1 + length;
    }
    buffer_add_text(out, word);
    return word.length;
}

const char *query_finish(QueryWriter *writer, const char *text)
{
    Buffer out = {0};
    int depth = 0;
    while (*text) {
        const size_t quoted = quoted_length(text);
        buffer_add(&out, text, quoted);
        text += quoted;
        if (quoted)
            continue;
        if (char_is_letter(*text)) {
            text += add_word(&out, text);
            continue;
        }
        if (*text == '{')
            depth++;
        else if (*text == '}')
            depth--;
        buffer_add_char(&out, *text);
        if (*text == '\n')
            buffer_printf(&out, "%*s", 2 * (text[1] == '}' ? depth - 1 : depth), "");
        text++;
    }
    return arena_take_buffer(writer->lasting, &out);
}
