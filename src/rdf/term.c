/* Defines the well-known prefixes, and writes terms as N-Triples. */
#include "rdf/term.h"

const Prefix prefix_rdf = {"rdf", TEXT_INIT("http://www.w3.org/1999/02/22-rdf-syntax-ns#")};
const Prefix prefix_rdfs = {"rdfs", TEXT_INIT("http://www.w3.org/2000/01/rdf-schema#")};
const Prefix prefix_owl = {"owl", TEXT_INIT("http://www.w3.org/2002/07/owl#")};
const Prefix prefix_xsd = {"xsd", TEXT_INIT("http://www.w3.org/2001/XMLSchema#")};
const Prefix prefix_geo = {"geo", TEXT_INIT("http://www.opengis.net/ont/geosparql#")};
const Prefix prefix_sf = {"sf", TEXT_INIT("http://www.opengis.net/ont/sf#")};
const Prefix prefix_skos = {"skos", TEXT_INIT("http://www.w3.org/2004/02/skos/core#")};
const Prefix prefix_dcterms = {"dcterms", TEXT_INIT("http://purl.org/dc/terms/")};
const Prefix prefix_sh = {"sh", TEXT_INIT("http://www.w3.org/ns/shacl#")};
const Prefix prefix_qudt = {"qudt", TEXT_INIT("http://qudt.org/schema/qudt/")};
const Prefix prefix_unit = {"unit", TEXT_INIT("http://qudt.org/vocab/unit/")};
const Prefix prefix_list = {"list", TEXT_INIT("https://w3id.org/list#")};
const Prefix prefix_o2r = {"o2r", TEXT_INIT("urn:okstra2rdf:vocab#")};

static bool needs_escape(char c)
{
    return (unsigned char)c < ' ' || c == '"' || c == '\\';
}

/* Tests eight bytes at once. Subtracting n from every byte sets the top bit of a byte that was below n, and
 * XOR first turns a quote or backslash into 0, which is below 1. Bytes whose top bit was already set do not
 * count. */
static bool word_needs_escape(uint64_t word)
{
    const uint64_t ones = 0x0101010101010101U;
    const uint64_t small = (word - ones * ' ') | ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones);
    return small & ~word & ones * 0x80;
}

static size_t plain_length(Text text)
{
    size_t i = 0;
    for (; i + sizeof(uint64_t) <= text.length; i += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, text.data + i, sizeof word);
        if (word_needs_escape(word))
            break;
    }
    while (i < text.length && !needs_escape(text.data[i]))
        i++;
    return i;
}

void term_add_escaped(Buffer *buffer, Text text)
{
    static const char *const escapes[128] = {
        ['"'] = "\\\"", ['\\'] = "\\\\", ['\n'] = "\\n", ['\r'] = "\\r", ['\t'] = "\\t"};
    for (;;) {
        const size_t plain = plain_length(text);
        buffer_add(buffer, text.data, plain);
        if (plain == text.length)
            return;
        const unsigned c = (unsigned char)text.data[plain];
        if (escapes[c])
            buffer_add_string(buffer, escapes[c]);
        else
            buffer_printf(buffer, "\\u%04X", c);
        text = text_from(text, plain + 1);
    }
}

static void add_iri(Buffer *buffer, const Term *term)
{
    buffer_add_char(buffer, '<');
    term_add_text(buffer, term);
    buffer_add_char(buffer, '>');
}

void term_add_ntriples(Buffer *buffer, const Term *term)
{
    if (term->kind == TERM_IRI) {
        add_iri(buffer, term);
    } else if (term_is_blank(term)) {
        buffer_add_string(buffer, "_:");
        buffer_add_text(buffer, term->text);
    } else {
        buffer_add_char(buffer, '"');
        term_add_escaped(buffer, term->text);
        buffer_add_char(buffer, '"');
        if (term->language) {
            buffer_add_char(buffer, '@');
            buffer_add_string(buffer, term->language);
        } else if (term->datatype) {
            buffer_add_string(buffer, "^^");
            add_iri(buffer, term->datatype);
        }
    }
}

const Prefix *const well_known_prefixes[] = {
    &prefix_rdf,     &prefix_rdfs, &prefix_owl,  &prefix_xsd,  &prefix_geo,  &prefix_sf,  &prefix_skos,
    &prefix_dcterms, &prefix_sh,   &prefix_qudt, &prefix_unit, &prefix_list, &prefix_o2r, NULL};

bool prefix_is_well_known(const Prefix *prefix)
{
    for (size_t i = 0; well_known_prefixes[i]; i++)
        if (well_known_prefixes[i] == prefix)
            return true;
    return false;
}
