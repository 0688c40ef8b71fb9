/* Runs the queries of constraints on a subgraph, and turns the rows of their answers into findings. */
#include "pipeline/constraints/checker.h"
#include "sparql/engine.h"
#include "sparql/parser.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_VALUE_LENGTH = 200 /* in a message */
};

typedef enum Column {
    COLUMN_FOCUS,
    COLUMN_VALUE,
    COLUMN_OTHER,
    COLUMN_COUNT
} Column;

typedef struct Violation {
    ObjectPlace place;
    size_t number; /* keeps the order of those in one place */
    Text object;
    const ConstraintQuery *query;
    const char *detail;
} Violation;

typedef struct ConstraintRun {
    ConstraintChecker *checker;
    Subgraph *subgraph;
    const Graph *graph;
    Arena arena;
    ARRAY(Violation) violations;

    /* For the query at hand. */
    const ConstraintQuery *query;
    size_t columns[COLUMN_COUNT];
    bool rows_are_doubts; /* objects outside the data may mend what a row says */
    TupleSet settled;     /* the objects that get no further finding */
} ConstraintRun;

#define NO_COLUMN SIZE_MAX

void constraint_omit(ConstraintChecker *checker, const ConstraintQuery *query, const char *reason)
{
    Arena arena = {0};
    validator_omit(checker->validator, "constraints", "the constraint %s: %s",
                   constraint_title(&arena, query), reason);
    arena_free(&arena);
}

static void take_columns(void *user, const char *const *columns, size_t count)
{
    static const char *const names[] = {
        [COLUMN_FOCUS] = "this", [COLUMN_VALUE] = "value", [COLUMN_OTHER] = "other"};
    ConstraintRun *run = user;
    for (Column column = 0; column < COLUMN_COUNT; column++) {
        run->columns[column] = NO_COLUMN;
        for (size_t i = 0; i < count; i++)
            if (string_is(columns[i], names[column]))
                run->columns[column] = i;
    }
}

static const Term *cell(const ConstraintRun *run, const Term *const *cells, Column column)
{
    return run->columns[column] == NO_COLUMN ? NULL : cells[run->columns[column]];
}

/* The end of a message: the row's value, and where the other object is. */
static const char *describe_row(ConstraintRun *run, const Term *const *cells, const Violation *violation)
{
    Buffer text = {0};
    const Term *value = cell(run, cells, COLUMN_VALUE);
    if (value) {
        const Text path = subgraph_path(run->subgraph, value);
        const Text shown = text_cut(path.data ? path : value->text, MAX_VALUE_LENGTH);
        buffer_printf(&text, " (%.*s)", (int)shown.length, shown.data);
    }
    const Text other = subgraph_path(run->subgraph, cell(run, cells, COLUMN_OTHER));
    ObjectPlace place;
    if (!text_equal(other, violation->object) && subgraph_find(&place, run->subgraph, other)) {
        buffer_printf(&text, "; the other is %.*s on line %" PRIu64, TEXT_SHOWN(other), place.line);
        if (place.file != violation->place.file)
            buffer_printf(&text, " of %s", place.file->name);
    }
    const char *description = arena_string(&run->arena, buffer_text(&text).data);
    buffer_free(&text);
    return description;
}

static void take_row(void *user, const Term *const *cells)
{
    ConstraintRun *run = user;
    if (run->rows_are_doubts) {
        constraint_omit(
            run->checker, run->query,
            "a value is not in this file, but its topic may have baskets in others; give them all, "
            "with --shared-ids");
        return;
    }
    const Term *focus = cell(run, cells, COLUMN_FOCUS);
    const Text path = subgraph_path(run->subgraph, focus);
    Violation violation = {.number = run->violations.count, .query = run->query};
    if (subgraph_find(&violation.place, run->subgraph, path)) {
        const TermId id = graph_find_term(run->graph, focus);
        if (!tuple_set_add(&run->settled, &id))
            return;
        violation.object = arena_text(&run->arena, path);
    } else {
        violation.place = (ObjectPlace){run->checker->validator->file, 0, UINT64_MAX};
        violation.object = text_of(run->query->owner->name);
    }
    violation.detail = describe_row(run, cells, &violation);
    ARRAY_PUSH(&run->arena, run->violations, violation);
}

/* Says so if the answer may depend on objects that the data set lacks. False if no row of it can be trusted.
 * More objects cannot mend a broken UNIQUE, so its rows always can. */
static bool prepare_for_outside(ConstraintRun *run)
{
    ConstraintChecker *checker = run->checker;
    const ConstraintQuery *query = run->query;
    const bool is_unique = query->kind == CONSTRAINT_UNIQUE;
    if (checker->is_partial) {
        constraint_omit(checker, query, "it reads other objects, and the transfer has only a part of them");
        return is_unique;
    }
    const Class *uncovered = find_uncovered_class(checker, query);
    if (uncovered) {
        constraint_omit(checker, query,
                        arena_printf(&run->arena, "it reads the class %s, whose topic is not in the data",
                                     uncovered->name));
        return is_unique;
    }
    find_open_objects(&run->settled, checker, run->graph, query);
    if (run->settled.count == 0)
        return true;
    constraint_omit(checker, query, "it follows references to objects that are not in the data");
    if (is_unique)
        tuple_set_clear(&run->settled);
    return query->focus == FOCUS_OBJECT;
}

static void run_constraint(ConstraintRun *run, CheckedConstraint *constraint)
{
    ConstraintChecker *checker = run->checker;
    const ConstraintQuery *query = constraint->query;
    run->query = query;
    run->rows_are_doubts = !checker->has_all_baskets && looks_into_other_topic(query);
    tuple_set_free(&run->settled);
    if (query->needs_other_objects && !prepare_for_outside(run))
        return;
    checker->complaint.length = 0;
    if (!constraint->syntax)
        constraint->syntax =
            sparql_parse_with_functions(&checker->arena, checker->quiet, "constraint", text_of(query->select),
                                        geometry_function_find, &checker->functions);
    checker->functions.subgraph = run->subgraph;
    if (constraint->syntax)
        sparql_run(checker->quiet, run->graph, constraint->syntax, &(QuerySettings){0},
                   &(RowReceiver){take_columns, take_row, run});
    geometry_functions_end_query(&checker->functions);
    constraint->is_given_up = context_end_call(checker->quiet) != O2R_OK;
    /* After a warning some function had no value, which makes a constraint hold. */
    if (checker->complaint.length)
        constraint_omit(checker, query, buffer_text(&checker->complaint).data);
}

static int by_place(const void *left, const void *right)
{
    const Violation *a = left, *b = right;
    if (a->place.number != b->place.number)
        return a->place.number < b->place.number ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

static void report_violations(ConstraintRun *run)
{
    static const CheckKind checks[] = {
        [CONSTRAINT_MANDATORY] = CHECK_MANDATORY,
        [CONSTRAINT_PLAUSIBILITY] = CHECK_PLAUSIBILITY,
        [CONSTRAINT_EXISTENCE] = CHECK_EXISTENCE,
        [CONSTRAINT_UNIQUE] = CHECK_UNIQUE,
        [CONSTRAINT_SET] = CHECK_SET,
    };
    if (run->violations.count)
        qsort(run->violations.items, run->violations.count, sizeof(Violation), by_place);
    for (size_t i = 0; i < run->violations.count; i++) {
        const Violation *violation = &run->violations.items[i];
        const FindingSite site = {violation->place.file, (uint32_t)violation->place.line, violation->object};
        if (violation->query->constraint->is_advice)
            report_warning(run->checker->validator->context, (Place){site.file->name, site.line},
                           "%.*s: %s%s", TEXT_SHOWN(violation->object), violation->query->message,
                           violation->detail);
        else
            validator_find(run->checker->validator, site, checks[violation->query->kind], "%s%s",
                           violation->query->message, violation->detail);
    }
}

/* Whatever error exporting has met, the graph would lack something, so it ends the validation. */
static Graph *finish_graph(ConstraintChecker *checker, Subgraph *subgraph)
{
    Graph *graph = subgraph_finish(subgraph);
    if (!graph)
        report_error(checker->validator->context, O2R_BAD_INPUT, NOWHERE,
                     "the objects that the constraints read do not fit into one graph");
    return graph;
}

void constraints_run(ConstraintChecker *checker, Subgraph *subgraph)
{
    ConstraintRun run = {.checker = checker, .subgraph = subgraph, .settled = {.width = 1}};
    Graph *graph = NULL;
    for (size_t i = 0; i < checker->constraints.count && !context_failed(checker->validator->context); i++) {
        CheckedConstraint *constraint = checker->constraints.items[i];
        const ConstraintQuery *query = constraint->query;
        const Subgraph *own = query->needs_other_objects ? &checker->whole : &checker->batch;
        if (!constraint->is_due || constraint->is_given_up || !query->select || own != subgraph)
            continue;
        constraint->is_due = false;
        if (!graph)
            graph = finish_graph(checker, subgraph);
        run.graph = graph;
        if (graph)
            run_constraint(&run, constraint);
    }
    report_violations(&run);
    graph_free(graph);
    tuple_set_free(&run.settled);
    arena_free(&run.arena);
    subgraph_clear(subgraph);
}
