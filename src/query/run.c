/* This file passes a query to the engine or to the endpoint, and watches the rows on their way back. */
#include "query/run.h"

#include "query/endpoint.h"
#include "query/hints.h"
#include "query/portable/expand.h"
#include "query/portable/unit_check.h"
#include "sparql/parser.h"

bool run_settings_from_options(QuerySettings *settings, const Dataset *dataset, Context *context,
                               o2r_default_graph default_graph, bool infers)
{
    *settings =
        (QuerySettings){.has_own_default_graph = default_graph == O2R_DEFAULT_GRAPH_OWN, .infers = infers};
    if (default_graph != O2R_DEFAULT_GRAPH_UNION && default_graph != O2R_DEFAULT_GRAPH_OWN)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the default graph must be union or own");
    if (dataset->endpoint && infers)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "--infer needs files or a store's file; an endpoint follows its own settings");
    return true;
}

/* Stands before the caller's receiver. */
typedef struct RowCounter {
    const RowReceiver *next;
    size_t column_count;
    uint64_t row_count;
    bool says_something;
} RowCounter;

static void count_begin(void *user, const char *const *columns, size_t count)
{
    RowCounter *counter = user;
    counter->column_count = count;
    counter->next->begin(counter->next->user, columns, count);
}

/* One row with a count of 0 and no other value is what aggregates make of no solutions. */
static bool is_row_of_nothing(const Term *const *cells, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (cells[i] && cells[i]->text.length && !text_is(cells[i]->text, "0"))
            return false;
    return count > 0;
}

static void count_row(void *user, const Term *const *cells)
{
    RowCounter *counter = user;
    counter->row_count++;
    counter->says_something = counter->row_count > 1 || !is_row_of_nothing(cells, counter->column_count);
    counter->next->row(counter->next->user, cells);
}

static void warn_of_versions(const QueryRun *run)
{
    if (run->data->version_count > 1 && query_needs_prefix(run->query, OKSTRA_PREFIX))
        report_warning(
            run->data->context, (Place){run->query->name, 0},
            "the data has several OKSTRA versions, and okstra: is only <%s>; ok: matches them all, "
            "as in ok:Abschnitt and ok:Laenge",
            prefixes_find(&run->data->prefixes, TEXT(OKSTRA_PREFIX))->iri.data);
}

static Text look_up_prefix(const void *prefixes, Text name)
{
    const Prefix *prefix = prefixes_find(prefixes, name);
    return prefix ? prefix->iri : NO_TEXT;
}

static bool uses_portable_terms(const QueryRun *run)
{
    return query_uses_namespace(run->query, &run->data->prefixes, PORTABLE_NAMESPACE);
}

/* A ready query always means OKSTRA by ok:, and any other means what the data has declared. */
static void settle_portable_prefix(const QueryRun *run)
{
    Snapshot *data = run->data;
    const Text iri = look_up_prefix(&data->prefixes, TEXT(PORTABLE_PREFIX));
    if (text_is(iri, PORTABLE_NAMESPACE) || !query_needs_prefix(run->query, PORTABLE_PREFIX))
        return;
    if (query_is_ready(run->query))
        prefixes_add(&data->prefixes, &data->arena, TEXT(PORTABLE_PREFIX), TEXT(PORTABLE_NAMESPACE));
    else if (data->version_count > 0 && !run->is_probe)
        report(data->context, O2R_NOTE, (Place){run->query->name, 0},
               "ok: is <%.*s>, as the data declares it; for OKSTRA's terms, write PREFIX ok: <%s>",
               TEXT_SHOWN(iri), PORTABLE_NAMESPACE);
}

/* Warns of what would make the answer to a query in ok: short or misleading. */
static void check_portable_terms(const QueryRun *run, const Syntax *syntax)
{
    HeldTerms *held = run->is_probe ? NULL : held_terms(run);
    if (!held)
        return;
    if (held->inventory.has_uuid_names)
        report_warning(run->data->context, (Place){run->query->name, 0},
                       "ok: does not match the data that was converted with --names uuid");
    if (held->inventory.has_positional_names)
        report(run->data->context, O2R_NOTE, (Place){run->query->name, 0},
               "the answer may be short: ok: does not match what CTE data has under names such as "
               "argument_1 or BAUM; convert it with its schema (-s)");
    check_units(run, held, syntax);
}

/* NULL after an error. */
static const Syntax *parse_for_graph(Arena *arena, const QueryRun *run)
{
    const Query *query = run->query;
    Context *context = run->data->context;
    warn_of_versions(run);
    settle_portable_prefix(run);
    const Syntax *syntax =
        sparql_parse(arena, context, query->name, query->text, look_up_prefix, &run->data->prefixes);
    if (syntax)
        hints_warn_of_variables(context, query, syntax);
    if (syntax && uses_portable_terms(run))
        check_portable_terms(run, syntax);
    return context_failed(context) ? NULL : syntax;
}

static void note_number_as_text(const QueryRun *run, Text example)
{
    if (example.length && !query_is_ready(run->query))
        report(
            run->data->context, O2R_NOTE, (Place){run->query->name, 0},
            "\"%.*s\" is a string, so it was not compared or sorted as a number; write xsd:decimal(?value) "
            "for that",
            TEXT_SHOWN(example));
}

static void run_on_graph(const QueryRun *run, const RowReceiver *receiver, const RowCounter *counter)
{
    Arena arena = {0};
    Buffer number_as_text = {0};
    QuerySettings settings = run->settings;
    settings.number_as_text = run->explains_emptiness ? &number_as_text : NULL;
    const Syntax *syntax = parse_for_graph(&arena, run);
    if (syntax && sparql_run(run->data->context, run->data->graph, syntax, &settings, receiver) &&
        run->explains_emptiness) {
        if (counter->says_something) {
            note_number_as_text(run, buffer_text(&number_as_text));
            hints_check_exclusions(run->data, run->query, syntax, &run->settings);
        } else {
            hints_explain_emptiness(run->data, run->query, syntax, &run->settings);
        }
    }
    buffer_free(&number_as_text);
    arena_free(&arena);
}

/* A store may declare prefixes of its own, as Virtuoso does with bif:. */
static Text look_up_any_prefix(const void *prefixes, Text name)
{
    const Text iri = look_up_prefix(prefixes, name);
    return iri.data ? iri : TEXT(UNDECLARED_NAMESPACE);
}

static void keep_message(void *message, const Diagnostic *diagnostic)
{
    buffer_add_string(message, diagnostic->message);
}

/* An endpoint may know more than SPARQL 1.1. So NULL is an error only if the syntax is needed. */
static const Syntax *parse_for_endpoint(Arena *arena, const QueryRun *run, bool is_needed)
{
    const Query *query = run->query;
    Buffer message = {0};
    Context *context = context_new_child(run->data->context, keep_message, &message);
    const Syntax *syntax = sparql_parse_for_endpoint(arena, context, query->name, query->text,
                                                     look_up_any_prefix, &run->data->prefixes);
    const Place place = {query->name, context->last_error.line};
    o2r_context_free(context);
    if (!syntax && is_needed && !context_failed(run->data->context))
        report_error(run->data->context, O2R_BAD_INPUT, place, "%s; ok: is expanded only in standard SPARQL",
                     buffer_text(&message).data);
    buffer_free(&message);
    return syntax;
}

/* The query that the endpoint gets, which the caller frees. NULL after an error. */
static Query *query_for_endpoint(Arena *arena, const QueryRun *given)
{
    QueryRun run = *given;
    if (run.query->for_endpoint)
        run.query = run.query->for_endpoint;
    if (query_needs_prefix(run.query, OKSTRA_PREFIX) && !endpoint_find_version(run.data))
        return NULL;
    warn_of_versions(&run);
    Text text = run.query->text;
    if (uses_portable_terms(&run)) {
        const Syntax *syntax = parse_for_endpoint(arena, &run, true);
        HeldTerms *held = syntax ? held_terms(&run) : NULL;
        text = held ? expand_query(arena, held, run.query, syntax) : NO_TEXT;
        if (text.data)
            check_portable_terms(&run, syntax);
    }
    return context_failed(run.data->context) ? NULL : query_parse(run.data->context, run.query->name, text);
}

bool run_at_endpoint(Answer *answer, Arena *arena, const QueryRun *run)
{
    Query *query = query_for_endpoint(arena, run);
    const bool is_answered = query && endpoint_answer(answer, arena, run->data, query, &run->settings);
    o2r_query_free(query);
    return is_answered;
}

static void explain_emptiness_at_endpoint(Arena *arena, const QueryRun *run)
{
    if (run->query->for_endpoint) {
        report(run->data->context, O2R_NOTE, (Place){run->query->name, 0},
               "nothing is found; an endpoint needs the results of \"link\" for this query, as --show says");
        return;
    }
    const Syntax *syntax = run->explains_emptiness ? parse_for_endpoint(arena, run, false) : NULL;
    if (syntax)
        hints_explain_at_endpoint(run, syntax);
}

static void forward_to_endpoint(const QueryRun *run, const RowReceiver *receiver, const RowCounter *counter)
{
    Arena arena = {0};
    Answer answer = {0};
    if (run_at_endpoint(&answer, &arena, run))
        answer_replay(&answer, run->data->context, receiver);
    if (!counter->says_something && !context_failed(run->data->context))
        explain_emptiness_at_endpoint(&arena, run);
    arena_free(&arena);
}

bool run_query(QueryRun *run, const RowReceiver *receiver)
{
    RowCounter counter = {.next = receiver};
    const RowReceiver counting = {count_begin, count_row, &counter};
    if (run->data->graph)
        run_on_graph(run, &counting, &counter);
    else
        forward_to_endpoint(run, &counting, &counter);
    run->row_count = counter.row_count;
    return !context_failed(run->data->context);
}

typedef struct AnswerCollector {
    Answer *answer;
    Arena *arena;
    size_t most_rows;
} AnswerCollector;

static void collect_columns(void *user, const char *const *columns, size_t count)
{
    const AnswerCollector *collector = user;
    answer_set_columns(collector->answer, collector->arena, columns, count);
}

static void collect_row(void *user, const Term *const *cells)
{
    const AnswerCollector *collector = user;
    if (collector->answer->kind == ANSWER_BOOLEAN)
        collector->answer->truth = true;
    else if (collector->answer->rows.count < collector->most_rows)
        answer_copy_row(collector->answer, collector->arena, cells);
}

bool run_into_answer(Answer *answer, Arena *arena, QueryRun *run, size_t most_rows)
{
    *answer = (Answer){.kind = run->query->kind};
    AnswerCollector collector = {answer, arena, most_rows};
    return run_query(run, &(RowReceiver){collect_columns, collect_row, &collector});
}

static const char *shorten_for_plan(const void *prefixes, Arena *arena, Text iri)
{
    return prefixes_write_name(arena, prefixes, iri);
}

static bool show_sent_query(Buffer *out, const QueryRun *run)
{
    Arena arena = {0};
    Query *query = query_for_endpoint(&arena, run);
    if (query)
        buffer_printf(out, "%s%s%s", endpoint_prologue(&arena, run->data, query, "\n"), query->text.data,
                      text_ends_with(query->text, "\n") ? "" : "\n");
    o2r_query_free(query);
    arena_free(&arena);
    return !context_failed(run->data->context);
}

bool run_explain(Buffer *out, QueryRun *run)
{
    if (!run->data->graph)
        return show_sent_query(out, run);
    Arena arena = {0};
    const Prefixes prefixes = query_prefixes(&arena, run->query, &run->data->prefixes);
    QuerySettings settings = run->settings;
    settings.shorten = shorten_for_plan;
    settings.shorten_user = &prefixes;
    const Syntax *syntax = parse_for_graph(&arena, run);
    const bool is_explained =
        syntax && sparql_explain(out, run->data->context, run->data->graph, syntax, &settings);
    arena_free(&arena);
    return is_explained;
}
