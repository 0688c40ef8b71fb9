/* Defines RDF terms. An IRI comes as a prefix and the rest, so that writers need neither join nor split it.
 */
#ifndef RDF_TERM_H
#define RDF_TERM_H

#include "base/buffer.h"

typedef struct Prefix {
    const char *name; /* without the colon */
    Text iri;
} Prefix;

typedef enum TermKind {
    TERM_IRI,
    TERM_LITERAL,
    TERM_BLANK,
    /* Blank nodes that Turtle can nest: the object of one statement, whose own statements follow at once. */
    TERM_NESTED,
    TERM_LIST
} TermKind;

typedef struct Term {
    TermKind kind;
    const Prefix *prefix; /* of an IRI; may be NULL */
    Text text;            /* the rest of a valid IRI, a lexical form, or a label of letters and digits */
    const struct Term *datatype; /* NULL for a string */
    const char *language;
} Term;

extern const Prefix prefix_rdf, prefix_rdfs, prefix_owl, prefix_xsd, prefix_geo, prefix_sf, prefix_skos,
    prefix_dcterms, prefix_sh, prefix_qudt, prefix_unit, prefix_list, prefix_o2r;

/* All of the above; the list ends with NULL. */
extern const Prefix *const well_known_prefixes[];

bool prefix_is_well_known(const Prefix *prefix);

/* A well-known term, as in IRI(rdf, "type"). Valid to the end of the enclosing block. */
#define IRI_INIT(vocabulary, name)                                                                           \
    {                                                                                                        \
        TERM_IRI, &prefix_##vocabulary, TEXT_INIT(name), NULL, NULL                                          \
    }
#define IRI(vocabulary, name) (&(const Term)IRI_INIT(vocabulary, name))

static inline Term term_iri(const Prefix *prefix, Text rest)
{
    return (Term){TERM_IRI, prefix, rest, NULL, NULL};
}

static inline Term term_literal(Text text, const Term *datatype)
{
    return (Term){TERM_LITERAL, NULL, text, datatype, NULL};
}

static inline bool term_is_blank(const Term *term)
{
    return term->kind >= TERM_BLANK;
}

/* Adds the whole IRI, the lexical form or the label, unescaped. */
static inline void term_add_text(Buffer *buffer, const Term *term)
{
    if (term->prefix)
        buffer_add_text(buffer, term->prefix->iri);
    buffer_add_text(buffer, term->text);
}

/* Replaces the buffer's content with the term's text. Valid until the buffer changes. */
static inline Text term_whole_text(Buffer *buffer, const Term *term)
{
    buffer->length = 0;
    term_add_text(buffer, term);
    return buffer_text(buffer);
}

/* Whether the term is that IRI, split in the same place. */
static inline bool term_is(const Term *term, const Term *iri)
{
    return term->kind == TERM_IRI && term->prefix == iri->prefix && text_equal(term->text, iri->text);
}

/* Adds the text with the escapes that N-Triples, Turtle and JSON have in common. */
void term_add_escaped(Buffer *buffer, Text text);
void term_add_ntriples(Buffer *buffer, const Term *term);

#endif
