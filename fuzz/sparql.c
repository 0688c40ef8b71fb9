/* Parses the input as a query. If it is one, plans it and runs it over a small graph, within limits of memory
 * and work. */
#include "sparql.h"

#include "graph/builder.h"
#include "rdf/read.h"
#include "sparql/engine.h"
#include "sparql/parser.h"

#include <stdlib.h>

enum {
    MEMORY_LIMIT = 64 << 20,
    MOST_CHECKS = 20000,
    MOST_ROWS = 1000
};

typedef struct RowCounter {
    Context *context;
    size_t column_count;
    size_t row_count;
} RowCounter;

static Text look_up_prefix(__attribute__((unused)) const void *user, Text name)
{
    for (const Prefix *const *prefix = well_known_prefixes; *prefix; prefix++)
        if (text_is(name, (*prefix)->name))
            return (*prefix)->iri;
    if (text_is(name, "geof"))
        return TEXT("http://www.opengis.net/def/function/geosparql/");
    if (text_is(name, "uom"))
        return TEXT("http://www.opengis.net/def/uom/OGC/1.0/");
    return TEXT("http://e/");
}

/* Read once, and kept for all inputs. */
static const Graph *small_graph(void)
{
    static const Graph *graph;
    if (graph)
        return graph;
    Context *context = o2r_context_new();
    Sink *builder = graph_builder_new(context);
    Input *input = input_open(context, SOURCE_FOLDER "/fuzz/sparql_data.trig");
    if (!input || !rdf_read(builder, input))
        abort();
    graph = graph_builder_finish(builder);
    input_close(input);
    o2r_sink_free(builder);
    o2r_context_free(context);
    return graph;
}

/* A clock that ticks when it is read, so that an input always stops at the same point. */
static double count_checks(void)
{
    static double checks;
    checks++;
    return checks;
}

static void begin_rows(void *user, __attribute__((unused)) const char *const *columns, size_t count)
{
    RowCounter *counter = user;
    counter->column_count = count;
}

static void check_row(void *user, const Term *const *cells)
{
    RowCounter *counter = user;
    for (size_t i = 0; i < counter->column_count; i++)
        if (cells[i] && (cells[i]->prefix || cells[i]->text.data[cells[i]->text.length] != '\0'))
            abort();
    counter->row_count++;
    if (counter->row_count == MOST_ROWS)
        report_error(counter->context, O2R_CANCELLED, NOWHERE, "enough rows");
}

static void set_limits(Context *context)
{
    o2r_context_set_memory_limit(context, MEMORY_LIMIT);
    context->time_limit = (TimeLimit){.now = count_checks, .deadline = count_checks() + MOST_CHECKS};
}

void run_sparql(Trial *trial)
{
    Context *context = trial->context;
    const Graph *graph = small_graph();
    set_limits(context);
    const Syntax *syntax = sparql_parse(&trial->arena, context, "query", trial->first, look_up_prefix, NULL);
    if (trial_succeeded(trial, context_end_call(context)) != (syntax != NULL))
        abort();
    if (!syntax)
        return;
    /* Without a caller of services, no query can reach the network. */
    const QuerySettings settings = {.has_own_default_graph = text_contains(trial->first, "# own"),
                                    .infers = text_contains(trial->first, "# infer")};
    set_limits(context);
    sparql_explain(&trial->log, context, graph, syntax, &settings);
    trial_succeeded(trial, context_end_call(context));
    set_limits(context);
    RowCounter counter = {.context = context};
    sparql_run(context, graph, syntax, &settings, &(RowReceiver){begin_rows, check_row, &counter});
    trial_succeeded(trial, context_end_call(context));
}
