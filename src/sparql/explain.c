/* Writes a plan as text: a line for each step in the order in which they run, with the steps of a branch or a
 * table indented below it. */
#include "sparql/step.h"
#include "sparql/wording.h"

#include <inttypes.h>

typedef struct Explainer {
    Buffer *out;
    Execution *execution;
    int depth;
} Explainer;

static void add_steps(Explainer explainer, const Step *step);
static void add_select(Explainer explainer, const SelectPlan *plan);

static Explainer deeper(Explainer explainer)
{
    explainer.depth++;
    return explainer;
}

static void begin_line(Explainer explainer, double rows, const char *words)
{
    if (rows < 0)
        buffer_printf(explainer.out, "%10s", "");
    else
        buffer_printf(explainer.out, rows >= 10 && rows < 1e10 ? "%10.0f" : "%10.2g", rows);
    buffer_printf(explainer.out, "  %*s%s", 2 * explainer.depth, "", words);
}

static void begin_plain_line(Explainer explainer, const char *words)
{
    begin_line(explainer, -1, words);
}

static void add_patterns_of(Explainer explainer, const Formula *formula)
{
    if (formula->source->kind == EXPRESSION_EXISTS) {
        begin_plain_line(deeper(explainer), "EXISTS\n");
        add_steps(deeper(deeper(explainer)), formula->pattern);
    }
    for (size_t i = 0; i < formula->arguments.count; i++)
        add_patterns_of(explainer, formula->arguments.items[i]);
}

static void add_formula(Explainer explainer, const char *before, const Formula *formula)
{
    buffer_add_string(explainer.out, before);
    word_expression(explainer.out, explainer.execution, formula->source);
}

static void add_slot(Explainer explainer, const char *before, Slot slot)
{
    buffer_add_string(explainer.out, before);
    word_slot(explainer.out, explainer.execution, slot);
}

static void add_probe(Explainer explainer, const Probe *probe)
{
    for (size_t i = 0; i < probe->lengths.count; i++) {
        add_formula(explainer, i ? " + " : " within ", probe->lengths.items[i]);
        if (probe->units.items[i])
            add_formula(explainer, " ", probe->units.items[i]);
        else
            buffer_add_string(explainer.out, " m");
    }
    if (probe->is_spatial)
        add_formula(explainer, probe->lengths.count ? " of " : " near ", probe->value);
    else
        add_formula(explainer, " = ", probe->value);
}

static void add_table_heading(Explainer explainer, const TablePlan *table)
{
    static const char *const sources[] = {[TABLE_OF_VALUES] = "the values of",
                                          [TABLE_OF_STEPS] = "a table of",
                                          [TABLE_OF_SELECT] = "a subquery for",
                                          [TABLE_OF_SERVICE] = "the answer for"};
    buffer_printf(explainer.out, " %s", sources[table->source]);
    word_variables(explainer.out, explainer.execution, table->columns);
    if (table->source == TABLE_OF_SERVICE)
        add_slot(explainer, " from ", table->service_name);
    if (table->key) {
        add_formula(explainer,
                    table->probe.is_spatial ? ", by a spatial index: " : ", by a hash index: ", table->key);
        add_probe(explainer, &table->probe);
    }
    if (table->is_correlated)
        buffer_add_string(explainer.out, ", anew for each row");
}

static void add_details(Explainer explainer, const Step *step)
{
    switch (step->kind) {
    case STEP_TRIPLE:
    case STEP_QUAD:
    case STEP_DISTINCT:
        for (size_t i = 0; i < POSITION_COUNT; i++)
            add_slot(explainer, " ", step->slots[i]);
        if (step->kind == STEP_QUAD)
            add_slot(explainer, " in ", step->name);
        break;
    case STEP_PATH:
        add_slot(explainer, " ", step->slots[SUBJECT]);
        buffer_add_char(explainer.out, ' ');
        word_path(explainer.out, explainer.execution, step->written_path);
        add_slot(explainer, " ", step->slots[OBJECT]);
        break;
    case STEP_FILTER:
    case STEP_BIND:
        add_formula(explainer, " ", step->formula);
        if (step->kind == STEP_BIND)
            add_slot(explainer, " as ", (Slot){NO_TERM, step->variable});
        break;
    case STEP_NEARBY:
        for (size_t i = 0; i < step->probes.count; i++) {
            add_slot(explainer, i ? ", or " : " ", (Slot){NO_TERM, step->variable});
            add_probe(explainer, &step->probes.items[i]);
        }
        break;
    case STEP_ROUTE:
        add_slot(explainer, " from ", step->route->slots[ROUTE_FROM]);
        add_slot(explainer, " to ", step->route->slots[ROUTE_TO]);
        buffer_add_string(explainer.out, " over");
        break;
    case STEP_GRAPH:
        add_slot(explainer, " ", step->name);
        break;
    default:
        word_variables(explainer.out, explainer.execution, step->variables);
        break;
    }
}

static void add_step(Explainer explainer, const Step *step)
{
    static const char *const verbs[] = {[STEP_TRIPLE] = "match",
                                        [STEP_QUAD] = "match",
                                        [STEP_PATH] = "follow",
                                        [STEP_FILTER] = "filter",
                                        [STEP_BIND] = "bind",
                                        [STEP_TABLE] = "join",
                                        [STEP_NEARBY] = "search the spatial index for",
                                        [STEP_ROUTE] = "find the shortest route",
                                        [STEP_UNION] = "union",
                                        [STEP_OPTIONAL] = "optional",
                                        [STEP_MINUS] = "minus",
                                        [STEP_MINUS_TABLE] = "minus",
                                        [STEP_SCOPE] = "group that does not see",
                                        [STEP_GRAPH] = "in graph",
                                        [STEP_DISTINCT] = "infer"};
    const bool is_plain_group = step->kind == STEP_UNION && step->branches.count == 1;
    begin_line(explainer, step->expected_rows, is_plain_group ? "group" : verbs[step->kind]);
    add_details(explainer, step);
    if (step->table)
        add_table_heading(explainer, step->table);
    buffer_add_char(explainer.out, '\n');
    if (step->formula)
        add_patterns_of(explainer, step->formula);
    if (step->table && step->table->select)
        add_select(deeper(explainer), step->table->select);
    else if (step->table)
        add_steps(deeper(explainer), step->table->steps);
    for (size_t i = 0; i < step->branches.count; i++) {
        if (i > 0)
            begin_plain_line(explainer, "or\n");
        add_steps(deeper(explainer), step->branches.items[i]);
    }
}

static void add_steps(Explainer explainer, const Step *step)
{
    for (; step && execution_goes_on(explainer.execution); step = step->next)
        add_step(explainer, step);
}

static void add_aggregate(Explainer explainer, const AggregatePlan *aggregate)
{
    const AggregateCall *call = aggregate->call;
    const Text name = text_of(call->function ? call->function->name : "COUNT");
    begin_plain_line(deeper(explainer), "");
    if (text_contains(name, ":"))
        word_iri(explainer.out, explainer.execution, name);
    else
        buffer_add_text(explainer.out, name);
    buffer_add_string(explainer.out, call->is_distinct ? "(DISTINCT " : "(");
    for (size_t i = 0; i < aggregate->arguments.count; i++)
        add_formula(explainer, i ? ", " : "", aggregate->arguments.items[i]);
    add_slot(explainer, aggregate->arguments.count ? ") as " : "*) as ", (Slot){NO_TERM, call->variable});
    buffer_add_char(explainer.out, '\n');
}

static void add_grouping(Explainer explainer, const SelectPlan *plan)
{
    const Select *select = plan->select;
    begin_plain_line(explainer, select->keys.count ? "group by" : "group all");
    for (size_t i = 0; i < select->keys.count; i++)
        add_slot(explainer, " ", (Slot){NO_TERM, select->keys.items[i].variable});
    buffer_add_char(explainer.out, '\n');
    for (size_t i = 0; i < plan->aggregates.count; i++)
        add_aggregate(explainer, &plan->aggregates.items[i]);
}

static void add_select(Explainer explainer, const SelectPlan *plan)
{
    const Select *select = plan->select;
    add_steps(explainer, plan->where);
    if (select->is_grouped)
        add_grouping(explainer, plan);
    add_steps(explainer, plan->after);
    for (size_t i = 0; i < plan->order.count; i++) {
        begin_plain_line(explainer, i ? "  then by" : "sort by");
        add_formula(explainer, " ", plan->order.items[i]);
        buffer_add_string(explainer.out, select->order.items[i].is_descending ? ", descending\n" : "\n");
    }
    begin_plain_line(explainer, select->is_distinct ? "return distinct" : "return");
    word_variables(explainer.out, explainer.execution, select->columns);
    if (select->offset)
        buffer_printf(explainer.out, ", without the first %" PRIu64, select->offset);
    if (select->limit != NO_LIMIT)
        buffer_printf(explainer.out, ", at most %" PRIu64, select->limit);
    buffer_add_char(explainer.out, '\n');
}

void plan_explain(Buffer *out, Execution *execution, const SelectPlan *plan)
{
    buffer_printf(out, "%10s  step\n", "est. rows");
    add_select((Explainer){out, execution, 0}, plan);
}
