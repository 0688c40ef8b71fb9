/* This file names the namespaces of a data set, and finds out which OKSTRA versions a graph uses. */
#include "query/data_prefixes.h"

#include "graph/lookup.h"
#include "model/portable.h"
#include "xml/namespaces.h"

#include <stdlib.h>

Text okstra_namespace_of(Text iri)
{
    const size_t end = text_find(iri, "#");
    if (!text_starts_with(iri, OKSTRA_NAMESPACES) || end == iri.length ||
        text_starts_with(iri, PORTABLE_NAMESPACE) || !text_ends_with((Text){iri.data, end}, "/okstraowl"))
        return NO_TEXT;
    return (Text){iri.data, end + 1};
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
        /* Data could have an ok: of its own before that prefix was declared for OKSTRA, so it keeps it. */
        if (text_is(free_name, PORTABLE_PREFIX) && text_is(known->iri, PORTABLE_NAMESPACE))
            break;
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
    graph_add_predicates(&ids, graph);
    graph_add_objects(&ids, graph, graph_find_term(graph, IRI(rdf, "type")), SIZE_MAX);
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
        if (!okstra_namespace_of(prefix->iri).data)
            data_prefixes_add(names, prefix->name, prefix->iri);
        else if (!first_used.data || text_equal(prefix->iri, first_used))
            data_prefixes_note_version(names, prefix->iri);
    }
    for (size_t i = 0; i < ids.count; i++)
        data_prefixes_note_version(names, graph_term(graph, ids.items[i]).text);
    id_list_free(&ids);
}
