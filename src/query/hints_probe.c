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

static Truth ask(HintSearch *search, Syntax *syntax, const GroupPattern *group, bool infers)
{
    if (!search->probing)
        search->probing = new_probing_context(search->data->context);
    syntax->name = search->syntax->name;
    syntax->form = FORM_ASK;
    syntax->select = (Select){.where = group, .limit = NO_LIMIT};
    bool has_row = false;
    if (context_failed(search->probing) ||
        !sparql_run(search->probing, search->data->graph, syntax, &(QuerySettings){.infers = infers},
                    &(RowReceiver){drop_columns, note_row, &has_row}))
        return TRUTH_ERROR;
    return truth_from(has_row);
}

Truth hints_probe_group(HintSearch *search, const GroupPattern *group)
{
    Syntax syntax = {.base = search->syntax->base, .variables = search->syntax->variables};
    return ask(search, &syntax, group, search->settings->infers);
}

Truth hints_probe_inference(HintSearch *search, const Term *property, const Term *object)
{
    enum {
        ANY_SUBJECT,
        ANY_OBJECT
    };
    VariableInfo variables[] = {[ANY_SUBJECT] = {"subject", false}, [ANY_OBJECT] = {"object", false}};
    PatternElement element = {
        .kind = ELEMENT_TRIPLE,
        .triple = {
            {{NULL, ANY_SUBJECT}, {property, NO_VARIABLE}, {object, object ? NO_VARIABLE : ANY_OBJECT}}}};
    Syntax syntax = {.variables = {.items = variables, .count = COUNT_OF(variables)}};
    return ask(search, &syntax, &(GroupPattern){{.items = &element, .count = 1}}, true);
}
