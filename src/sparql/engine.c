/* Plans and runs a query, and makes the answer of each of the four forms from its solutions. */
#include "sparql/engine.h"

#include "sparql/infer.h"
#include "sparql/portable/portable.h"
#include "sparql/run/run.h"

/* Takes the solutions, and hands rows to the receiver. */
typedef struct Answerer {
    Taker taker;
    const RowReceiver *receiver;
    Term *terms; /* these two have one for each column */
    const Term **cells;
    TermId *ids;
    TupleSet triples;   /* that have been handed on */
    TupleSet described; /* the subjects of those, for DESCRIBE; it is also the queue of blank nodes */
    Slot *template;     /* three for each triple; a blank node's constant is only its name */
    TupleSet blanks;    /* the template's, in this solution */
    IdList new_blanks;  /* for each of those */
    Execution *execution;
} Answerer;

/* Reading a term can fail, so the check comes after that and before anything is handed on. */
static bool hand_on(Answerer *answerer, const TermId *ids, size_t count)
{
    Execution *execution = answerer->execution;
    for (size_t i = 0; i < count; i++) {
        answerer->cells[i] = ids[i] == NO_TERM ? NULL : &answerer->terms[i];
        if (ids[i] != NO_TERM)
            answerer->terms[i] = execution_term(execution, ids[i]);
    }
    if (!graph_check(execution->graph, execution->context) || !execution_goes_on(execution))
        return false;
    answerer->receiver->row(answerer->receiver->user, answerer->cells);
    return execution_goes_on(execution);
}

static bool take_for_select(Execution *execution, Taker *taker)
{
    Answerer *answerer = (Answerer *)taker;
    const Variables *columns = &execution->syntax->select.columns;
    for (size_t i = 0; i < columns->count; i++)
        answerer->ids[i] = execution->row[columns->items[i]];
    return hand_on(answerer, answerer->ids, columns->count);
}

static bool take_for_ask(Execution *execution, Taker *taker)
{
    (void)execution;
    hand_on((Answerer *)taker, NULL, 0);
    return false;
}

static bool hand_on_triple(Answerer *answerer, const TermId *ids)
{
    return !tuple_set_add(&answerer->triples, ids) || hand_on(answerer, ids, POSITION_COUNT);
}

static TermId instantiate(Answerer *answerer, Slot slot)
{
    Execution *execution = answerer->execution;
    if (slot.variable != NO_VARIABLE || execution_term(execution, slot.constant).kind != TERM_BLANK)
        return slot_value(execution, slot);
    const size_t number = tuple_set_number(&answerer->blanks, &slot.constant);
    if (number == answerer->new_blanks.count)
        id_list_add(&answerer->new_blanks, execution_new_blank(execution));
    return answerer->new_blanks.items[number];
}

static bool is_triple(const Execution *execution, const TermId *ids)
{
    return ids[SUBJECT] != NO_TERM && ids[PREDICATE] != NO_TERM && ids[OBJECT] != NO_TERM &&
           execution_term(execution, ids[SUBJECT]).kind != TERM_LITERAL &&
           execution_term(execution, ids[PREDICATE]).kind == TERM_IRI;
}

static bool take_for_construct(Execution *execution, Taker *taker)
{
    Answerer *answerer = (Answerer *)taker;
    tuple_set_clear(&answerer->blanks);
    answerer->new_blanks.count = 0;
    for (size_t i = 0; i < execution->syntax->template.count; i++) {
        TermId ids[POSITION_COUNT];
        for (size_t j = 0; j < POSITION_COUNT; j++)
            ids[j] = instantiate(answerer, answerer->template[i * POSITION_COUNT + j]);
        if (is_triple(execution, ids) && !hand_on_triple(answerer, ids))
            return false;
    }
    return true;
}

static bool describe_triple(void *user, IdTriple triple)
{
    Answerer *answerer = user;
    if (execution_term(answerer->execution, triple.ids[OBJECT]).kind == TERM_BLANK)
        tuple_set_add(&answerer->described, &triple.ids[OBJECT]);
    return hand_on(answerer, triple.ids, POSITION_COUNT);
}

/* The subject's triples, and those of the blank nodes that they lead to. An ok: term has the triples of
 * the terms that it stands for. */
static bool describe(Answerer *answerer, TermId subject)
{
    size_t next = answerer->described.count;
    if (subject != NO_TERM)
        tuple_set_add(&answerer->described, &subject);
    const TermIds aliases = portable_aliases(answerer->execution, subject);
    for (size_t i = 0; i < aliases.count; i++)
        tuple_set_add(&answerer->described, &aliases.items[i]);
    for (; next < answerer->described.count; next++) {
        const IdTriple pattern = {{*tuple_set_at(&answerer->described, next), NO_TERM, NO_TERM}};
        if (!view_match(answerer->execution, pattern, describe_triple, answerer))
            return false;
    }
    return true;
}

static bool take_for_describe(Execution *execution, Taker *taker)
{
    const Variables *columns = &execution->syntax->select.columns;
    for (size_t i = 0; i < columns->count; i++)
        if (!describe((Answerer *)taker, execution->row[columns->items[i]]))
            return false;
    return columns->count > 0;
}

static void begin_answer(Answerer *answerer)
{
    static const char *const triple_columns[] = {"subject", "predicate", "object"};
    Execution *execution = answerer->execution;
    Arena *arena = &execution->arena;
    const Syntax *syntax = execution->syntax;
    const bool is_graph = syntax->form == FORM_CONSTRUCT || syntax->form == FORM_DESCRIBE;
    const size_t count = is_graph ? POSITION_COUNT : syntax->select.columns.count;
    const char **names = arena_zeroed(arena, count * sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] =
            is_graph ? triple_columns[i] : syntax->variables.items[syntax->select.columns.items[i]].name;
    answerer->terms = arena_zeroed(arena, count * sizeof *answerer->terms);
    answerer->cells = arena_zeroed(arena, count * sizeof(const Term *));
    answerer->ids = arena_zeroed(arena, count * sizeof *answerer->ids);
    answerer->template = arena_zeroed(arena, syntax->template.count * POSITION_COUNT * sizeof(Slot));
    for (size_t i = 0; i < syntax->template.count * POSITION_COUNT; i++)
        answerer->template[i] =
            execution_slot(execution, syntax->template.items[i / POSITION_COUNT].terms[i % POSITION_COUNT]);
    answerer->receiver->begin(answerer->receiver->user, names, count);
}

static void answer(Execution *execution, const SelectPlan *plan, const RowReceiver *receiver)
{
    static const Taker takers[] = {[FORM_SELECT] = {take_for_select},
                                   [FORM_ASK] = {take_for_ask},
                                   [FORM_CONSTRUCT] = {take_for_construct},
                                   [FORM_DESCRIBE] = {take_for_describe}};
    const Syntax *syntax = execution->syntax;
    Answerer answerer = {.taker = takers[syntax->form],
                         .receiver = receiver,
                         .triples = {.width = POSITION_COUNT},
                         .described = {.width = 1},
                         .blanks = {.width = 1},
                         .execution = execution};
    execution->row = execution_new_row(execution);
    begin_answer(&answerer);
    for (size_t i = 0; i < syntax->described.count; i++)
        describe(&answerer, execution_slot(execution, syntax->described.items[i]).constant);
    select_run(execution, plan, &answerer.taker);
    tuple_set_free(&answerer.triples);
    tuple_set_free(&answerer.described);
    tuple_set_free(&answerer.blanks);
    id_list_free(&answerer.new_blanks);
}

static const SelectPlan *prepare(Execution *execution)
{
    views_open(execution);
    if (execution->settings->infers)
        execution->hierarchy = hierarchy_new(execution);
    portable_open(execution);
    return plan_query(execution);
}

bool sparql_run(Context *context, const Graph *graph, const Syntax *syntax, const QuerySettings *settings,
                const RowReceiver *receiver)
{
    Execution execution;
    execution_init(&execution, context, graph, syntax, settings);
    const SelectPlan *plan = prepare(&execution);
    if (plan)
        answer(&execution, plan, receiver);
    const bool has_succeeded = execution_check(&execution);
    execution_free(&execution);
    return has_succeeded;
}

bool sparql_explain(Buffer *out, Context *context, const Graph *graph, const Syntax *syntax,
                    const QuerySettings *settings)
{
    Execution execution;
    execution_init(&execution, context, graph, syntax, settings);
    const SelectPlan *plan = prepare(&execution);
    if (plan)
        plan_explain(out, &execution, plan);
    const bool has_succeeded = execution_check(&execution);
    execution_free(&execution);
    return has_succeeded;
}
