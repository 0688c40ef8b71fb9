/* Notes each xml:base that has no path, and repairs the IRIs that raptor2 resolves against it. An IRI that
 * the file itself spells with the "/" is left alone. */
#include "rdf/read_base.h"

#include "xml/xml.h"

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

void bare_bases_watch(BareBases *bare, const xmlChar **namespaces, int namespace_count,
                      const xmlChar **attributes, int attribute_count)
{
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        if (string_is(attribute.prefix, "xml") && string_is(attribute.name, "base"))
            note_base(bare, attribute.value);
    }
    for (int i = 0; i < attribute_count; i++)
        note_spelling(bare, xml_sax_attribute(attributes, i).value);
    /* SAX2 gives pairs of prefix and URI. */
    for (ptrdiff_t i = 0; i < namespace_count; i++) {
        const Text uri = text_of((const char *)namespaces[2 * i + 1]);
        if (text_ends_with(uri, "#"))
            note_spelling(bare, uri);
    }
}

Text bare_bases_restore(const BareBases *bare, Buffer *buffer, Text iri)
{
    const size_t length = base_length(bare, iri);
    if (length == 0 || map_get(&bare->spelt, iri))
        return iri;
    /* Nor is the "/" raptor2's if the file declares the namespace "http://host/#". */
    if (length < iri.length && map_get(&bare->spelt, (Text){iri.data, length + 1}))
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
