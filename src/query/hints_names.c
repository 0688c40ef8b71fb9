/* This file explains an empty answer by the names that the query looks for and the data does not have. It
 * leaves out those whose absence takes no row away, as under MINUS, and those that are not meant to be in the
 * data, such as units. */
#include "base/memory.h"
#include "query/hints.h"

enum {
    MAX_UNKNOWN_NAMES = 4
};

typedef struct NameSearch {
    const Graph *graph;
    const QuerySettings *settings;
    Arena arena;
    Prefixes prefixes;
    Strings unknown; /* as the notes show them */
    bool is_in_own_service;
} NameSearch;

static void visit_group(NameSearch *search, const GroupPattern *group);

static bool is_graph_name(const Graph *graph, TermId id)
{
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.items[i].name == id)
            return true;
    return false;
}

/* Whether the engine itself gives the IRI its meaning. */
static bool is_built_in(const NameSearch *search, Text iri)
{
    /* OGC's functions, units and CRSs all have this start. */
    if (text_starts_with(iri, "http://www.opengis.net/def/") || text_starts_with(iri, prefix_xsd.iri.data) ||
        text_starts_with(iri, prefix_unit.iri.data))
        return true;
    if (search->is_in_own_service && text_starts_with(iri, prefix_o2r.iri.data))
        return true;
    if (!search->settings->infers || !text_starts_with(iri, prefix_geo.iri.data))
        return false;
    const Text name = text_from(iri, prefix_geo.iri.length);
    return text_starts_with(name, "sf") || text_starts_with(name, "eh") || text_starts_with(name, "rcc8");
}

static void add_unknown(NameSearch *search, const char *kind, const Term *iri)
{
    const char *name = arena_printf(&search->arena, "%s%s", kind,
                                    prefixes_write_name(&search->arena, &search->prefixes, iri->text));
    if (search->unknown.count < MAX_UNKNOWN_NAMES && !strings_contain(&search->unknown, name))
        ARRAY_PUSH(&search->arena, search->unknown, name);
}

static void check_name(NameSearch *search, const Term *term)
{
    if (!term || term->kind != TERM_IRI || search->unknown.count == MAX_UNKNOWN_NAMES ||
        is_built_in(search, term->text))
        return;
    const TermId id = graph_find_term(search->graph, term);
    if (!graph_uses_term(search->graph, id) && !is_graph_name(search->graph, id))
        add_unknown(search, "", term);
}

static void check_graph_name(NameSearch *search, const Term *name)
{
    if (name && !is_graph_name(search->graph, graph_find_term(search->graph, name)))
        add_unknown(search, "graph ", name);
}

static void check_graph_names(NameSearch *search, const TermList *names)
{
    for (size_t i = 0; i < names->count; i++)
        check_graph_name(search, names->items[i]);
}

static void visit_path(NameSearch *search, const PropertyPath *path)
{
    if (path->kind == PATH_NEGATED)
        return;
    check_name(search, path->iri);
    for (size_t i = 0; i < path->parts.count; i++)
        visit_path(search, path->parts.items[i]);
}

static bool is_call_of(const Expression *expression, const char *name)
{
    return expression->kind == EXPRESSION_CALL && expression->function &&
           text_is_in_any_case(text_of(expression->function->name), name);
}

/* Only where a name is compared with a variable must the data have it. */
static bool compares_with_variable(const Expression *expression)
{
    if (expression->kind != EXPRESSION_IN && !is_call_of(expression, "=") &&
        !is_call_of(expression, "SAMETERM"))
        return false;
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (expression->arguments.items[i]->kind == EXPRESSION_VARIABLE)
            return true;
    return false;
}

static void visit_expression(NameSearch *search, const Expression *expression)
{
    if (is_call_of(expression, "!"))
        return;
    if (expression->kind == EXPRESSION_EXISTS)
        visit_group(search, expression->pattern);
    const bool is_comparison = compares_with_variable(expression);
    for (size_t i = 0; i < expression->arguments.count; i++) {
        const Expression *argument = expression->arguments.items[i];
        if (is_comparison && argument->kind == EXPRESSION_CONSTANT)
            check_name(search, argument->constant);
        visit_expression(search, argument);
    }
}

static void visit_data(NameSearch *search, const InlineData *data)
{
    for (size_t i = 0; data && i < data->cells.count; i++)
        check_name(search, data->cells.items[i]);
}

static void visit_select(NameSearch *search, const Select *select)
{
    if (select->where)
        visit_group(search, select->where);
    visit_data(search, select->values);
}

/* What another endpoint has is unknown. Our own services work on the graph. */
static void visit_service(NameSearch *search, const PatternElement *service)
{
    const Term *name = service->name.constant;
    if (!name || !text_starts_with(name->text, prefix_o2r.iri.data))
        return;
    const bool was_in_own_service = search->is_in_own_service;
    search->is_in_own_service = true;
    visit_group(search, service->groups.items[0]);
    search->is_in_own_service = was_in_own_service;
}

static void visit_element(NameSearch *search, const PatternElement *element)
{
    switch (element->kind) {
    case ELEMENT_TRIPLE:
        for (size_t i = 0; i < POSITION_COUNT; i++)
            check_name(search, element->triple.terms[i].constant);
        break;
    case ELEMENT_PATH:
        check_name(search, element->triple.terms[SUBJECT].constant);
        visit_path(search, element->path);
        check_name(search, element->triple.terms[OBJECT].constant);
        break;
    case ELEMENT_BIND:
        if (element->assignment.expression->kind == EXPRESSION_CONSTANT)
            check_name(search, element->assignment.expression->constant);
        break;
    case ELEMENT_FILTER:
        visit_expression(search, element->assignment.expression);
        break;
    case ELEMENT_VALUES:
        visit_data(search, element->data);
        break;
    case ELEMENT_GRAPH:
        check_graph_name(search, element->name.constant);
        visit_group(search, element->groups.items[0]);
        break;
    case ELEMENT_GROUP:
    case ELEMENT_UNION:
    case ELEMENT_OPTIONAL:
        for (size_t i = 0; i < element->groups.count; i++)
            visit_group(search, element->groups.items[i]);
        break;
    case ELEMENT_SERVICE:
        visit_service(search, element);
        break;
    case ELEMENT_SELECT:
        visit_select(search, element->select);
        break;
    case ELEMENT_MINUS:
        break;
    }
}

static void visit_group(NameSearch *search, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count; i++)
        visit_element(search, &group->elements.items[i]);
}

void hints_explain_emptiness(const Snapshot *data, const Query *query, const Syntax *syntax,
                             const QuerySettings *settings)
{
    NameSearch search = {.graph = data->graph, .settings = settings};
    search.prefixes = query_prefixes(&search.arena, query, &data->prefixes);
    const bool is_from_replaced = settings->from.count || settings->from_named.count;
    check_graph_names(&search, is_from_replaced ? &settings->from : &syntax->from);
    check_graph_names(&search, is_from_replaced ? &settings->from_named : &syntax->from_named);
    for (size_t i = 0; i < syntax->described.count; i++)
        check_name(&search, syntax->described.items[i].constant);
    visit_select(&search, &syntax->select);
    const Place place = {query->name, 0};
    for (size_t i = 0; i < search.unknown.count && graph_check(data->graph, data->context); i++)
        report(data->context, O2R_NOTE, place, "nothing is found, and the data has no %s",
               search.unknown.items[i]);
    if (data->dataset->is_untyped)
        report(data->context, O2R_NOTE, place,
               "without a schema (-s), all values are strings, and a property is named after its object's "
               "class");
    arena_free(&search.arena);
}
