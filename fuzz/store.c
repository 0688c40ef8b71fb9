/* The fuzz target for the embedded store. Checksums would turn nearly every mutation away, so an input is a
 * root and its blocks before packing, each after its length. They are written to a store, which is then used.
 */
#include "trial.h"

#include "graph/copy.h"
#include "graph/store.h"
#include "graph/store/bytes.h"
#include "graph/store/database.h"
#include "io/file.h"
#include "io/shared_file.h"
#include "rdf/read.h"

#include <stdlib.h>

static bool write_store(const char *path, Text input)
{
    ByteReader reader = {input, false};
    Root root = {0};
    Database database = {0};
    bool is_written = root_decode(&root, bytes_read_text(&reader));
    const int descriptor = shared_file_open(path, FILE_CREATE);
    is_written = is_written && file_shorten(descriptor, 0) &&
                 database_open(&database, NULL, path, descriptor, DATABASE_CREATE) &&
                 database_begin(&database);
    for (size_t sequence = 0; is_written && sequence < SEQUENCE_COUNT; sequence++)
        for (size_t i = 0; i < root.directories[sequence].count; i++)
            database_write_block(&root.directories[sequence].items[i], &database, &root,
                                 bytes_read_text(&reader));
    is_written = is_written && database_write_root(&database, &root) && database_commit(&database);
    database_close(&database);
    file_close(descriptor);
    root_free(&root);
    return is_written;
}

static void look_up(void *user, const Statement *statement)
{
    const Graph *graph = user;
    const TermId subject = graph_find_term(graph, statement->subject);
    const TermId object = graph_find_term(graph, statement->object);
    const IdTriple patterns[] = {{{subject}}, {{NO_TERM, subject, object}}, {{subject, NO_TERM, object}}};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        const TripleRange range = graph_range(graph, patterns[i]);
        if (range.begin > range.end || range.end > graph->triple_count)
            abort();
    }
}

static void look_up_box(void *user, const GeometryBox *box)
{
    graph_term(user, box->id);
}

static void use_store(Trial *trial, const char *path, Graph *graph)
{
    Sink *sink = rdf_handler_sink(trial->context, look_up, graph);
    graph->methods->geometry_boxes(graph, look_up_box, graph);
    if (graph_copy(sink, graph) && graph->parts.count > 0) {
        const char *name = graph_part_name(&trial->arena, graph, 0);
        store_file_change(trial->context, path, &(StoreChange){.dropped = &name, .dropped_count = 1});
    }
    o2r_sink_free(sink);
}

void run_store(Trial *trial)
{
    const char *path = trial->paths.items[0];
    Buffer unpacked = {0};
    block_unpack(&unpacked, trial->first);
    buffer_free(&unpacked);
    Graph *graph = write_store(path, trial->first) ? store_file_open(trial->context, path) : NULL;
    if (graph)
        use_store(trial, path, graph);
    graph_free(graph);
    trial_succeeded(trial, context_end_call(trial->context));
}
