/* This file names the namespaces of a data set, and finds out which OKSTRA versions a graph uses. */
#include "query/data_prefixes.h"

#include "xml/namespaces.h"

#include <stdlib.h>

Text okstra_namespace_of(Text iri)
{
    if (!text_starts_with(iri, OKSTRA_NAMESPACES) || !text_contains(iri, "#"))
        return NO_TEXT;
    return (Text){iri.data, text_find(iri, "#") + 1};
}

void data_prefixes_add(DataPrefixes *names, const char *name, Text iri)
{
    Text free_name = text_of(name);
    for (unsigned number = 2;; number++) {
        const Prefix *known = prefixes_find(&names->prefixes, free_name);
        if (!known)
            break;
        if (text_equal(known->iri, iri))
            return;
        free_name = text_of(arena_printf(&names->arena, "%s%u", *name ? name : "data", number));
    }
    prefixes_add(&names->prefixes, &names->arena, free_name, iri);
}

void data_prefixes_note_version(DataPrefixes *names, Text iri)
{
    const Text found = okstra_namespace_of(iri);
    if (!found.data)
        return;
    for (size_t i = 0; i < names->versions.count; i++)
        if (text_is(found, names->versions.items[i]))
            return;
    const char *space = arena_text(&names->arena, found).data;
    ARRAY_PUSH(&names->arena, names->versions, space);
    if (!prefixes_find(&names->prefixes, TEXT(OKSTRA_PREFIX)))
        data_prefixes_add(names, OKSTRA_PREFIX, found);
    else if (names->versions.count > 1)
        data_prefixes_add(
            names, arena_printf(&names->arena, OKSTRA_PREFIX "%s", namespace_version(space).digits), found);
}

/* Adds each id that the range has at that position, which must be the first one that the pattern leaves open
 * in the range's order. It leaps over the triples of each id, so it takes no longer for a large graph. */
static void add_distinct(IdList *ids, const Graph *graph, TripleRange range, IdTriple pattern,
                         TriplePosition position)
{
    for (;;) {
        TripleCursor cursor = graph_cursor(graph, range);
        if (!cursor_next(&cursor))
            return;
        pattern.ids[position] = cursor.triple.ids[position];
        id_list_add(ids, pattern.ids[position]);
        const size_t count = graph_count(graph, pattern);
        if (count == 0)
            return; /* the store is damaged */
        range.begin += count;
    }
}

static int compare_ids(const void *a, const void *b)
{
    const TermId first = *(const TermId *)a, second = *(const TermId *)b;
    if (first == second)
        return 0;
    return first < second ? -1 : 1;
}

/* In the order in which the inputs first mention them. */
static IdList predicates_and_classes(const Graph *graph)
{
    IdList ids = {0};
    add_distinct(&ids, graph, (TripleRange){ORDER_POS, 0, graph->triple_count}, (IdTriple){{0}}, PREDICATE);
    const IdTriple typed = {.ids[PREDICATE] = graph_find_term(graph, IRI(rdf, "type"))};
    if (typed.ids[PREDICATE] != NO_TERM)
        add_distinct(&ids, graph, graph_range(graph, typed), typed, OBJECT);
    if (ids.count)
        qsort(ids.items, ids.count, sizeof *ids.items, compare_ids);
    return ids;
}

/* An OKSTRA namespace that is only declared counts only if no class or property has one. */
void data_prefixes_find(DataPrefixes *names, const Graph *graph)
{
    IdList ids = predicates_and_classes(graph);
    Text first_used = NO_TEXT;
    for (size_t i = 0; i < ids.count && !first_used.data; i++)
        first_used = okstra_namespace_of(graph_term(graph, ids.items[i]).text);
    for (size_t i = 0; i < graph->prefixes.count; i++) {
        const Prefix *prefix = &graph->prefixes.items[i];
        if (!text_starts_with(prefix->iri, OKSTRA_NAMESPACES))
            data_prefixes_add(names, prefix->name, prefix->iri);
        else if (!first_used.data || text_equal(prefix->iri, first_used))
            data_prefixes_note_version(names, prefix->iri);
    }
    for (size_t i = 0; i < ids.count; i++)
        data_prefixes_note_version(names, graph_term(graph, ids.items[i]).text);
    id_list_free(&ids);
}
