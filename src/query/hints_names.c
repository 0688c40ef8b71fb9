/* This file checks whether the data has the classes, properties, graphs and other names that a query asks
 * for, and knows what helps if it has not. */
#include "query/hints_search.h"
#include "sparql/history.h"

static Obstacle *add_missing(HintSearch *search, const Term *iri, const char *advice)
{
    Obstacle obstacle = {.advice = advice, .is_link = text_starts_with(iri->text, prefix_o2r.iri.data)};
    ARRAY_PUSH(&search->arena, obstacle.missing, hints_name(search, iri));
    ARRAY_PUSH(&search->arena, search->obstacles, obstacle);
    return &search->obstacles.items[search->obstacles.count - 1];
}

static Obstacle *add_unknown(HintSearch *search, const Term *iri, TermRole role)
{
    Obstacle *obstacle = add_missing(search, iri, NULL);
    obstacle->suggestion = hints_suggest(search, iri, role);
    return obstacle;
}

/* Whether the engine itself gives the IRI its meaning. */
static bool is_built_in(const HintSearch *search, Text iri)
{
    /* OGC's functions, units and CRSs all have this start. */
    return text_starts_with(iri, "http://www.opengis.net/def/") ||
           text_starts_with(iri, prefix_xsd.iri.data) || text_starts_with(iri, prefix_unit.iri.data) ||
           (search->is_in_own_service && text_starts_with(iri, prefix_o2r.iri.data));
}

static bool is_loaded_graph(const Graph *graph, TermId name)
{
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.items[i].name == name)
            return true;
    return false;
}

void hints_check_name(HintSearch *search, const Term *term)
{
    if (!term || term->kind != TERM_IRI || is_built_in(search, term->text))
        return;
    const Graph *graph = search->data->graph;
    const TermId id = graph_find_term(graph, term);
    if (graph_uses_term(graph, id) || is_loaded_graph(graph, id) ||
        (term_is_portable(term) && hints_have_portable_node(search, term)))
        return;
    if (text_starts_with(term->text, OKSTRA_NAMESPACES))
        add_unknown(search, term, ROLE_ANY);
    else
        add_missing(search, term, NULL);
}

/* The object may be NULL for any. */
static bool is_stated(HintSearch *search, const Term *property, const Term *object)
{
    if (term_is_portable(property) || term_is_portable(object))
        return hints_probe_triple(search, property, object, false) != TRUTH_FALSE;
    const Graph *graph = search->data->graph;
    const IdTriple pattern = {
        {NO_TERM, graph_find_term(graph, property), object ? graph_find_term(graph, object) : NO_TERM}};
    return pattern.ids[PREDICATE] != NO_TERM && (!object || pattern.ids[OBJECT] != NO_TERM) &&
           graph_count(graph, pattern) > 0;
}

/* The local name if the IRI is one of GeoSPARQL's relations, else NULL. */
static const char *spatial_relation_of(HintSearch *search, Text iri)
{
    if (!function_of_relation(&search->arena, iri))
        return NULL;
    return arena_text(&search->arena, text_from(iri, prefix_geo.iri.length)).data;
}

void hints_check_property(HintSearch *search, const Term *property)
{
    if (!property || is_built_in(search, property->text) || term_is_leads_into(property) ||
        is_stated(search, property, NULL))
        return;
    const bool infers = search->settings->infers;
    const char *relation = spatial_relation_of(search, property->text);
    if (relation) {
        if (!infers)
            add_missing(search, property,
                        arena_printf(&search->arena,
                                     "add --infer to work it out from the geometries, or compare two WKT "
                                     "values with FILTER(geof:%s(?a, ?b))",
                                     relation));
        return;
    }
    const Truth is_inferred = hints_probe_triple(search, property, NULL, true);
    if (is_inferred == TRUTH_TRUE && !infers)
        add_missing(search, property, "add --infer to include its subproperties");
    else if (is_inferred != TRUTH_TRUE && string_is(hints_name(search, property), "rdfs:subClassOf"))
        add_missing(search, property, "--with-ontology adds the ontology of a schema (-s)");
    else if (is_inferred == TRUTH_FALSE || !infers)
        add_unknown(search, property, ROLE_PROPERTY)->is_okstra_property =
            okstra_namespace_of(property->text).data != NULL;
}

static bool is_okstra_term(const Graph *graph, TermId id)
{
    const Term term = graph_term(graph, id);
    return term.kind == TERM_IRI && text_starts_with(term.text, OKSTRA_NAMESPACES);
}

static bool has_okstra_hierarchy(const Graph *graph)
{
    const IdTriple pattern = {{NO_TERM, graph_find_term(graph, IRI(rdfs, "subClassOf")), NO_TERM}};
    if (pattern.ids[PREDICATE] == NO_TERM)
        return false;
    for (TripleCursor cursor = graph_match(graph, pattern); cursor_next(&cursor);)
        if (is_okstra_term(graph, cursor.triple.ids[OBJECT]) &&
            is_okstra_term(graph, cursor.triple.ids[SUBJECT]))
            return true;
    return false;
}

/* Without --infer, the schema's hierarchy is not in the graph. */
static bool is_superclass_in_schema(HintSearch *search, const Term *class)
{
    const Text name = arena_text(&search->arena, text_after_last(class->text, "#/"));
    return strings_contain(&search->data->dataset->superclasses, name.data);
}

void hints_check_class(HintSearch *search, const Term *type, const Term *class)
{
    const Graph *graph = search->data->graph;
    if (is_stated(search, type, class))
        return;
    const Truth is_inferred = hints_probe_triple(search, type, class, true);
    if (!search->settings->infers) {
        if (is_inferred == TRUTH_TRUE || is_superclass_in_schema(search, class))
            add_missing(search, class, "add --infer to include its subclasses");
        else
            add_unknown(search, class, ROLE_CLASS);
    } else if (is_inferred == TRUTH_FALSE) {
        Obstacle *obstacle = add_unknown(search, class, ROLE_CLASS);
        if (text_starts_with(class->text, OKSTRA_NAMESPACES) && !has_okstra_hierarchy(graph))
            obstacle->advice = "if it is a superclass, --infer cannot know: OKSTRA's XSD names no "
                               "superclasses, and an XMI or okstraOWL adds them (-s, or for a store "
                               "load --with-ontology; see docs/schemas.md)";
    }
}

typedef struct GraphChoice {
    const TermList *from;
    const TermList *from_named;
} GraphChoice;

static GraphChoice graph_choice(const HintSearch *search)
{
    const QuerySettings *settings = search->settings;
    if (settings->from.count || settings->from_named.count)
        return (GraphChoice){&settings->from, &settings->from_named};
    return (GraphChoice){&search->syntax->from, &search->syntax->from_named};
}

/* The name may be NO_TERM for any. */
static bool has_part(const Graph *graph, TermId name, bool is_implicit)
{
    for (size_t i = 0; i < graph->parts.count; i++) {
        const GraphPart *part = &graph->parts.items[i];
        if (part->is_implicit == is_implicit && part->triple_count && (name == NO_TERM || part->name == name))
            return true;
    }
    return false;
}

static bool is_among(const TermList *names, const Term *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (text_equal(names->items[i]->text, name->text))
            return true;
    return false;
}

void hints_check_graph(HintSearch *search, const Term *name)
{
    const Graph *graph = search->data->graph;
    const GraphChoice choice = graph_choice(search);
    const TermId id = name ? graph_find_term(graph, name) : NO_TERM;
    if (name && !is_loaded_graph(graph, id)) {
        Obstacle *obstacle = add_missing(search, name, NULL);
        obstacle->missing.items[0] = arena_printf(&search->arena, "graph %s", obstacle->missing.items[0]);
    } else if (choice.from_named->count) {
        if (name && !is_among(choice.from_named, name))
            hints_add_cause(search, "GRAPH sees only the graphs after FROM NAMED",
                            arena_printf(&search->arena, "add FROM NAMED %s", hints_name(search, name)));
    } else if (choice.from->count) {
        hints_add_cause(search, "after FROM, GRAPH sees only the graphs after FROM NAMED",
                        "add FROM NAMED, or leave FROM out");
    } else if (search->settings->has_own_default_graph && !has_part(graph, id, false)) {
        hints_add_cause(search,
                        "with --default-graph own, GRAPH sees only the graphs that N-Quads or TriG name",
                        "leave that flag out to have each input as a graph");
    }
}

void hints_check_default_graph(HintSearch *search)
{
    const Graph *graph = search->data->graph;
    const GraphChoice choice = graph_choice(search);
    if (choice.from->count)
        return;
    if (choice.from_named->count)
        hints_add_cause(search, "after FROM NAMED, a pattern outside GRAPH sees only the graphs after FROM",
                        "add FROM, or put the pattern into GRAPH");
    else if (search->settings->has_own_default_graph && graph->triple_count &&
             !has_part(graph, NO_TERM, true))
        hints_add_cause(search, "with --default-graph own, a pattern outside GRAPH sees no named graph",
                        "leave that flag out, or put the pattern into GRAPH");
}
