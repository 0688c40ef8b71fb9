/* This file lists the usual prefixes, and finds a prefix by its name or by the IRI that it shortens. */
#include "query/prefixes.h"

#include "base/memory.h"
#include "model/portable.h"

void prefixes_add_usual(Prefixes *prefixes, Arena *arena)
{
    static const Prefix functions = {"geof", TEXT_INIT("http://www.opengis.net/def/function/geosparql/")};
    static const Prefix units = {"uom", TEXT_INIT("http://www.opengis.net/def/uom/OGC/1.0/")};
    static const Prefix portable = {PORTABLE_PREFIX, TEXT_INIT(PORTABLE_NAMESPACE)};
    static const Prefix *const usual[] = {&prefix_rdf,     &prefix_rdfs, &prefix_owl,  &prefix_xsd,
                                          &prefix_geo,     &prefix_sf,   &prefix_skos, &prefix_sh,
                                          &prefix_dcterms, &prefix_qudt, &prefix_unit, &prefix_list,
                                          &prefix_o2r,     &functions,   &units,       &portable};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        ARRAY_PUSH(arena, *prefixes, usual[i]);
}

void prefixes_add(Prefixes *prefixes, Arena *arena, Text name, Text iri)
{
    Prefix *prefix = ARENA_NEW(arena, Prefix);
    *prefix = (Prefix){arena_text(arena, name).data, arena_text(arena, iri)};
    ARRAY_PUSH(arena, *prefixes, prefix);
}

const Prefix *prefixes_find(const Prefixes *prefixes, Text name)
{
    for (size_t i = prefixes->count; i-- > 0;)
        if (text_is(name, prefixes->items[i]->name))
            return prefixes->items[i];
    return NULL;
}

/* Most namespaces have the same start, so the last character tells them apart sooner. */
static bool is_in_namespace(Text iri, Text space)
{
    if (space.length == 0 || space.length > iri.length)
        return false;
    const size_t last = space.length - 1;
    return iri.data[last] == space.data[last] && memcmp(iri.data, space.data, last) == 0;
}

Term prefixes_split(const Prefixes *prefixes, const Term *term)
{
    const Prefix *best = NULL;
    for (size_t i = 0; i < prefixes->count && term->kind == TERM_IRI; i++) {
        const Prefix *prefix = prefixes->items[i];
        if ((!best || prefix->iri.length > best->iri.length) && is_in_namespace(term->text, prefix->iri) &&
            prefixes_find(prefixes, text_of(prefix->name)) == prefix)
            best = prefix;
    }
    return best ? term_iri(best, text_from(term->text, best->iri.length)) : *term;
}

const char *prefixes_shorten(Arena *arena, const Prefixes *prefixes, Text iri)
{
    const Term term = prefixes_split(prefixes, &(Term){.kind = TERM_IRI, .text = iri});
    return arena_printf(arena, "%s%s%.*s", term.prefix ? term.prefix->name : "", term.prefix ? ":" : "",
                        (int)term.text.length, term.text.data);
}

const char *prefixes_write_name(Arena *arena, const Prefixes *prefixes, Text iri)
{
    if (prefixes_split(prefixes, &(Term){.kind = TERM_IRI, .text = iri}).prefix)
        return prefixes_shorten(arena, prefixes, iri);
    return arena_printf(arena, "<%.*s>", (int)iri.length, iri.data);
}
