/* This file has the small queries that tell what an endpoint holds, and reads the same from a graph. */
#include "query/portable/held.h"

#include "base/iri.h"
#include "base/memory.h"
#include "graph/lookup.h"
#include "io/clock.h"
#include "query/endpoint.h"
#include "query/portable/kept_answers.h"
#include "sparql/portable/qualifiers.h"

#define OWN_TERMS "urn:okstra2rdf:vocab#"

/* The pattern, also within each named graph if the query may see those. */
static const char *anywhere(HeldTerms *held, const char *pattern)
{
    Arena *arena = &held->inventory.arena;
    if (held->looks_into_graphs)
        return arena_printf(arena, "{ %s } UNION { GRAPH ?graph { %s } }", pattern, pattern);
    return pattern;
}

/* Not for SERVICE, which has no data set, nor for a request that chooses its own graphs. */
static bool may_keep_answers(const HeldTerms *held)
{
    const QuerySettings *settings = &held->settings;
    return held->data->dataset && !settings->has_own_default_graph && settings->from.count == 0 &&
           settings->from_named.count == 0;
}

static void tell_of_kept_answers(HeldTerms *held)
{
    if (!held->uses_kept_answers)
        report(held->data->context, O2R_NOTE, NOWHERE,
               "ok: stands for the terms that the store had up to %d minutes ago, because it is slow to list "
               "them; data that was loaded since then may be missed",
               KEPT_MINUTES);
    held->uses_kept_answers = true;
}

/* The answer has no rows after an error. */
static Answer ask(HeldTerms *held, const char *text)
{
    Arena *arena = &held->inventory.arena;
    Answer answer = {0};
    if (may_keep_answers(held) && kept_answers_find(&answer, arena, held->data, text)) {
        tell_of_kept_answers(held);
        return answer;
    }
    const double start = clock_seconds();
    Query *query = query_parse(held->data->context, held->data->name, text_of(text));
    if (!query || !endpoint_answer(&answer, arena, held->data, query, &held->settings))
        answer = (Answer){0};
    else if (may_keep_answers(held))
        kept_answers_offer(held->data, text, &answer, clock_seconds() - start);
    o2r_query_free(query);
    return answer;
}

/* Absent if the row has nothing in that column. */
static Text cell_of(const Answer *answer, size_t row, const char *name)
{
    const size_t column = answer_column(answer, name);
    const Term *cell = column < answer->columns.count ? answer->rows.items[row][column] : NULL;
    return cell ? cell->text : NO_TEXT;
}

/* The IRIs go into a query, so one that could end its brackets is left out. */
static Text iri_of(const Answer *answer, size_t row, const char *name)
{
    const Text iri = cell_of(answer, row, name);
    return iri.data && iri_is_valid(iri) ? iri : NO_TEXT;
}

/* Stores answer these from an index, or in one pass that compares no texts. */
static void ask_for_terms(HeldTerms *held)
{
    const Answer answer =
        ask(held, arena_printf(&held->inventory.arena,
                               "SELECT ?p ?class { { SELECT DISTINCT ?p { %s } } UNION "
                               "{ SELECT DISTINCT ?p { %s } } UNION "
                               "{ SELECT DISTINCT ?class { %s } } }",
                               anywhere(held, "?s ?p ?o"), anywhere(held, "?s <" OWN_TERMS "property> ?p"),
                               anywhere(held, "?s a ?class")));
    for (size_t i = 0; i < answer.rows.count; i++) {
        inventory_add_property(&held->inventory, iri_of(&answer, i, "p"));
        inventory_add_class(&held->inventory, iri_of(&answer, i, "class"));
    }
    inventory_sort(&held->inventory);
}

HeldTerms *held_terms(const QueryRun *run)
{
    Snapshot *data = run->data;
    if (!data->held) {
        HeldTerms *held = memory_zeroed(1, sizeof *held);
        inventory_init(&held->inventory);
        held->data = data;
        held->settings = run->settings;
        held->looks_into_graphs = tokens_find_deep(run->query->body, WORDS("GRAPH", "FROM")) != NULL;
        data->held = held;
        if (data->graph)
            inventory_add_graph(&held->inventory, data->graph);
        else
            ask_for_terms(held);
    }
    return context_failed(data->context) ? NULL : data->held;
}

void held_terms_free(HeldTerms *held)
{
    if (!held)
        return;
    inventory_free(&held->inventory);
    map_free(&held->properties);
    map_free(&held->repeats);
    memory_free(held);
}

static void add_unit(HeldProperty *property, Arena *arena, Text name, bool is_beside_number)
{
    size_t i = 0;
    while (i < property->units.count && !text_is(name, property->units.items[i].name))
        i++;
    if (i == property->units.count)
        ARRAY_PUSH(arena, property->units, (HeldUnit){arena_text(arena, name).data, false});
    if (is_beside_number)
        property->units.items[i].is_beside_number = true;
}

static void read_unit(HeldProperty *property, HeldTerms *held, TermId id, TermId unit, bool needs_types)
{
    const Graph *graph = held->data->graph;
    QualifierCursor cursor = qualifiers_with_unit(graph, id, unit);
    for (bool is_settled = false; !is_settled;) {
        const TermId node = qualifiers_next(&cursor, held->data->context);
        if (node == NO_TERM)
            return;
        const TermId value = graph_first_object(graph, node, IRI(o2r, "value"));
        if (value == NO_TERM)
            continue;
        const bool is_typed = graph_term(graph, value).datatype != NULL;
        add_unit(property, &held->inventory.arena, graph_term(graph, unit).text, is_typed);
        is_settled = is_typed || !needs_types;
    }
}

static void read_units(HeldTerms *held, const char *iri)
{
    const Graph *graph = held->data->graph;
    const TermId id = graph_pattern_id(graph, &(Term){.kind = TERM_IRI, .text = text_of(iri)});
    const IdTriple qualifiers = {{NO_TERM, graph_pattern_id(graph, IRI(o2r, "property")), id}};
    /* Types tell only about values without a qualifier. */
    const bool needs_types =
        graph_count(graph, qualifiers) != graph_count(graph, (IdTriple){{NO_TERM, id, NO_TERM}});
    IdList units = {0};
    qualifiers_add_units(&units, graph, id);
    for (size_t i = 0; i < units.count && !context_failed(held->data->context); i++)
        read_unit(map_get(&held->properties, text_of(iri)), held, id, units.items[i], needs_types);
    id_list_free(&units);
}

static const char *listed(Arena *arena, const Strings *iris)
{
    Buffer list = {0};
    for (size_t i = 0; i < iris->count; i++)
        buffer_printf(&list, " <%s>", iris->items[i]);
    const char *text = arena_text(arena, buffer_text(&list)).data;
    buffer_free(&list);
    return text;
}

static void take_forms(HeldTerms *held, const Answer *answer, size_t row)
{
    Arena *arena = &held->inventory.arena;
    const Text iri = iri_of(answer, row, "p"), unit = cell_of(answer, row, "unit");
    const Text typed = cell_of(answer, row, "typed"), key = iri_of(answer, row, "key");
    const Text class = iri_of(answer, row, "class");
    HeldProperty *property = iri.data ? map_get(&held->properties, iri) : NULL;
    if (!property)
        return;
    inventory_declare_unit(&held->inventory, iri, cell_of(answer, row, "declared"));
    if (unit.data)
        add_unit(property, arena, unit, text_is(typed, "true") || text_is(typed, "1"));
    if (iri_is_portable(iri) && !iri_is_key_link(iri))
        return;
    if (inventory_code(&held->inventory, key).data)
        strings_add_once(&property->keys, arena, key.data);
    if (inventory_code(&held->inventory, class).data) {
        strings_add_once(&property->keys, arena, class.data);
        property->has_key_instances = true;
    }
    strings_add_once(&property->accessors, arena, iri_of(answer, row, "accessor").data);
}

static void add_part(Buffer *text, HeldTerms *held, const char *columns, const char *values,
                     const char *pattern)
{
    buffer_printf(
        text, "%s { SELECT DISTINCT ?p %s { %s } }", text->length ? " UNION" : "SELECT * {", columns,
        anywhere(held, arena_printf(&held->inventory.arena, "VALUES ?p {%s } %s", values, pattern)));
}

static void ask_for_forms(HeldTerms *held, const Strings *iris)
{
    Inventory *inventory = &held->inventory;
    const char *values = listed(&inventory->arena, iris);
    Buffer text = {0};
    add_part(&text, held, "?unit (isNumeric(?o) AS ?typed)", values,
             "?q <" OWN_TERMS "property> ?p . ?q <" OWN_TERMS "unit> ?unit . ?q <" OWN_TERMS "value> ?o");
    add_part(&text, held, "?declared", values, "?p <" OWN_TERMS "unit> ?declared");
    add_part(&text, held, "?declared", values, "?p <" OWN_TERMS "schemaUnit> ?declared");
    add_part(&text, held, "?key", values,
             "?s ?p ?key FILTER(isIRI(?key) && CONTAINS(STR(?key), '/okstraowl#'))");
    if (inventory->has_key_classes)
        add_part(&text, held, "?class", values, "?s ?p ?o . ?o a ?class");
    if (inventory->accessors.count)
        add_part(&text, held, "?accessor", values,
                 arena_printf(&inventory->arena, "?s ?p ?o . ?o ?accessor ?literal VALUES ?accessor {%s }",
                              listed(&inventory->arena, &inventory->accessors)));
    buffer_add_string(&text, " }");
    const Answer answer = ask(held, buffer_text(&text).data);
    for (size_t i = 0; i < answer.rows.count; i++)
        take_forms(held, &answer, i);
    buffer_free(&text);
}

PropertyReadings held_readings(HeldTerms *held, Text portable_iri)
{
    Arena *arena = &held->inventory.arena;
    const PropertyReadings readings = inventory_readings_for(&held->inventory, portable_iri);
    Strings unknown = {0};
    for (size_t i = 0; i < readings.count; i++) {
        void **slot = map_slot(&held->properties, text_of(readings.items[i]->iri));
        if (*slot)
            continue;
        *slot = ARENA_NEW(arena, HeldProperty);
        ARRAY_PUSH(arena, unknown, readings.items[i]->iri);
    }
    for (size_t i = 0; i < unknown.count && held->data->graph; i++)
        read_units(held, unknown.items[i]);
    if (unknown.count == 0 || held->data->graph)
        return readings;
    /* That may declare their units, which makes them other readings. */
    ask_for_forms(held, &unknown);
    return inventory_readings_for(&held->inventory, portable_iri);
}

const HeldProperty *held_property(const HeldTerms *held, const PropertyReading *reading)
{
    return map_get(&held->properties, text_of(reading->iri));
}

Strings held_nodes(HeldTerms *held, const Strings *iris, TriplePosition position, const Term *predicate)
{
    enum {
        IRIS_PER_REQUEST = 1000 /* Virtuoso takes about 4000 */
    };
    Arena *arena = &held->inventory.arena;
    const char *verb = predicate ? arena_printf(arena, "<%s>", predicate->text.data) : "?p";
    const char *triple = arena_printf(arena, position == SUBJECT ? "?node %s ?o" : "?s %s ?node", verb);
    Strings found = {0};
    for (size_t done = 0; done < iris->count && !context_failed(held->data->context);
         done += IRIS_PER_REQUEST) {
        const size_t left = iris->count - done;
        const Strings some = {.items = iris->items + done,
                              .count = left < IRIS_PER_REQUEST ? left : IRIS_PER_REQUEST};
        const char *pattern = arena_printf(arena, "VALUES ?node {%s } %s", listed(arena, &some), triple);
        const Answer answer = ask(held, arena_printf(arena, "SELECT DISTINCT ?node { %s } ORDER BY ?node",
                                                     anywhere(held, pattern)));
        for (size_t i = 0; i < answer.rows.count; i++)
            strings_add_once(&found, arena, iri_of(&answer, i, "node").data);
    }
    return found;
}

bool held_have_repeats(HeldTerms *held, const Strings *iris, bool are_classes)
{
    if (iris->count < 2)
        return false;
    Arena *arena = &held->inventory.arena;
    const char *pattern = arena_printf(arena, "VALUES ?term {%s } %s", listed(arena, iris),
                                       are_classes ? "?s a ?term" : "?s ?term ?o");
    bool *known = map_get(&held->repeats, text_of(pattern));
    if (!known) {
        const char *text =
            arena_printf(arena, "SELECT ?s { %s } GROUP BY ?s HAVING (COUNT(DISTINCT ?term) > 1) LIMIT 1",
                         anywhere(held, pattern));
        known = ARENA_NEW(arena, bool);
        *known = ask(held, text).rows.count > 0;
        *map_slot(&held->repeats, text_of(pattern)) = known;
    }
    return *known;
}
