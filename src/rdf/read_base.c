#include "rdf/read_base.h"

/* The length of "http://host/" where only a fragment follows that, else 0. */
static size_t base_length(const BareBases *bare, Text iri)
{
    const size_t length = bare->bases.count ? text_find(iri, "#") : 0;
    return length && map_get(&bare->bases, (Text){iri.data, length}) ? length : 0;
}

static void note_base(BareBases *bare, Text base)
{
    base.length = text_find(base, "#");
    const size_t host = text_find(base, "://") + strlen("://");
    if (host >= base.length || text_contains(text_from(base, host), "/"))
        return;
    bare->text.length = 0;
    buffer_add_text(&bare->text, base);
    buffer_add_char(&bare->text, '/');
    map_add(&bare->bases, buffer_text(&bare->text));
}

static void note_spelling(BareBases *bare, Text iri)
{
    if (base_length(bare, iri))
        map_add(&bare->spelt, iri);
}

static Text value_of(const xmlChar **attribute)
{
    return (Text){(const char *)attribute[3], (size_t)(attribute[4] - attribute[3])};
}

void bare_bases_watch(BareBases *bare, const xmlChar **namespaces, int namespace_count,
                      const xmlChar **attributes, int attribute_count)
{
    for (ptrdiff_t i = 0; i < attribute_count; i++)
        if (string_is((const char *)attributes[5 * i + 1], "xml") &&
            string_is((const char *)attributes[5 * i], "base"))
            note_base(bare, value_of(attributes + 5 * i));
    for (ptrdiff_t i = 0; i < attribute_count; i++)
        note_spelling(bare, value_of(attributes + 5 * i));
    for (ptrdiff_t i = 0; i < namespace_count; i++)
        if (text_ends_with(text_of((const char *)namespaces[2 * i + 1]), "#"))
            note_spelling(bare, text_of((const char *)namespaces[2 * i + 1]));
}

Text bare_bases_restore(const BareBases *bare, Buffer *buffer, Text iri)
{
    const size_t length = base_length(bare, iri);
    if (length == 0 || map_get(&bare->spelt, iri) ||
        (length < iri.length && map_get(&bare->spelt, (Text){iri.data, length + 1})))
        return iri;
    buffer->length = 0;
    buffer_add(buffer, iri.data, length - 1);
    buffer_add_text(buffer, text_from(iri, length));
    return buffer_text(buffer);
}

void bare_bases_free(BareBases *bare)
{
    map_free(&bare->bases);
    map_free(&bare->spelt);
    buffer_free(&bare->text);
}
