/* This file tests a suspicion by asking the engine a small query. The answer is there already, so these
 * queries get little time, and what they report is dropped. */
#include "base/memory.h"
#include "io/clock.h"
#include "query/hints_search.h"

static const double seconds_for_all_probes = 2;

static void drop_diagnostic(void *user, const Diagnostic *diagnostic)
{
    (void)user;
    (void)diagnostic;
}

static void drop_columns(void *user, const char *const *columns, size_t count)
{
    (void)user;
    (void)columns;
    (void)count;
}

static void note_row(void *has_row, const Term *const *cells)
{
    (void)cells;
    *(bool *)has_row = true;
}

/* They take at most half of what the caller's time limit has left, so that a note costs no answer. */
static Context *new_probing_context(Context *parent)
{
    const TimeLimit *limit = &parent->time_limit;
    Context *context = context_new_child(parent, drop_diagnostic, NULL);
    clock_limit_time(context, seconds_for_all_probes);
    const double halfway = (clock_seconds() + limit->deadline) / 2;
    if (limit->now && halfway < context->time_limit.deadline)
        context->time_limit.deadline = halfway;
    return context;
}

static bool run_probe(HintSearch *search, Syntax *syntax, bool infers, const RowReceiver *receiver)
{
    if (!search->probing)
        search->probing = new_probing_context(search->data->context);
    syntax->name = search->syntax->name;
    return !context_failed(search->probing) && sparql_run(search->probing, search->data->graph, syntax,
                                                          &(QuerySettings){.infers = infers}, receiver);
}

static Truth ask(HintSearch *search, Syntax *syntax, const GroupPattern *group, bool infers)
{
    syntax->form = FORM_ASK;
    syntax->select = (Select){.where = group, .limit = NO_LIMIT};
    bool has_row = false;
    if (!run_probe(search, syntax, infers, &(RowReceiver){drop_columns, note_row, &has_row}))
        return TRUTH_ERROR;
    return truth_from(has_row);
}

Truth hints_probe_group(HintSearch *search, const GroupPattern *group)
{
    Syntax syntax = {.base = search->syntax->base, .variables = search->syntax->variables};
    return ask(search, &syntax, group, search->settings->infers);
}

/* The variables of the following probes. */
enum {
    FIRST_NODE,
    SECOND_NODE,
    THIRD_NODE,
    NODE_COUNT
};

static Syntax new_syntax(Arena *arena)
{
    Syntax syntax = {0};
    for (size_t i = 0; i < NODE_COUNT; i++)
        ARRAY_PUSH(arena, syntax.variables, (VariableInfo){"node", false});
    return syntax;
}

/* Without an object it leads to the variable after its subject. */
static PatternElement triple_from(Variable subject, const Term *property, const Term *object)
{
    return (PatternElement){
        .kind = ELEMENT_TRIPLE,
        .triple = {{{NULL, subject}, {property, NO_VARIABLE}, {object, object ? NO_VARIABLE : subject + 1}}}};
}

Truth hints_probe_triple(HintSearch *search, const Term *property, const Term *object, bool infers)
{
    PatternElement element = triple_from(FIRST_NODE, property, object);
    Syntax syntax = new_syntax(&search->arena);
    return ask(search, &syntax, &(GroupPattern){{.items = &element, .count = 1}}, infers);
}

Truth hints_probe_steps(HintSearch *search, const Term *first, const Term *second)
{
    PatternElement elements[] = {triple_from(FIRST_NODE, first, NULL),
                                 triple_from(SECOND_NODE, second, NULL)};
    Syntax syntax = new_syntax(&search->arena);
    return ask(search, &syntax, &(GroupPattern){{.items = elements, .count = COUNT_OF(elements)}},
               search->settings->infers);
}

typedef struct ValueCollector {
    Arena *arena;
    TermList values;
} ValueCollector;

static void collect_value(void *user, const Term *const *cells)
{
    ValueCollector *collector = user;
    ARRAY_PUSH(collector->arena, collector->values, answer_term(collector->arena, cells[0]));
}

TermList hints_probe_values(HintSearch *search, const Term *property)
{
    PatternElement element = triple_from(FIRST_NODE, property, NULL);
    const GroupPattern group = {{.items = &element, .count = 1}};
    Syntax syntax = new_syntax(&search->arena);
    syntax.select = (Select){.where = &group, .limit = HINT_SAMPLE_SIZE};
    ARRAY_PUSH(&search->arena, syntax.select.columns, SECOND_NODE);
    ValueCollector collector = {.arena = &search->arena};
    run_probe(search, &syntax, false, &(RowReceiver){drop_columns, collect_value, &collector});
    return collector.values;
}
