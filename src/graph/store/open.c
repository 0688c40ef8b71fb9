/* Recognises a store, and opens it for reading.
 *
 * A snapshot keeps no transaction open, because that would block loads. It holds the lock with its
 * generation's number instead, and writers leave the blocks of such a generation in the file. */
#include "base/memory.h"
#include "graph/store.h"
#include "graph/store/snapshot.h"
#include "io/file.h"
#include "io/foreign.h"
#include "io/output_guard.h"
#include "io/path.h"
#include "io/stream.h"

/* In the header of every SQLite database. */
enum {
    CHANGE_COUNTER_OFFSET = 24,
    HEADER_SIZE = 100
};

bool store_file_has_header(int descriptor)
{
    char header[HEADER_SIZE];
    return foreign_binary_format_of(shared_file_head(descriptor, header, sizeof header)) == &foreign_store;
}

bool store_file_is(Context *context, const char *path)
{
    if (string_is(path, "-") || stream_find(context, path) || !path_is_file(path))
        return false;
    const int descriptor = shared_file_open(path, FILE_READ);
    const bool is_store = store_file_has_header(descriptor);
    file_close(descriptor);
    return is_store;
}

bool store_file_is_locked(const char *path)
{
    return database_is_locked(path);
}

static StoreStamp stamp_of(const char *path, int descriptor)
{
    StoreStamp stamp = {.file = shared_file_stamp(path)};
    char header[HEADER_SIZE] = {0};
    shared_file_head(descriptor, header, sizeof header);
    memcpy(stamp.change_counter, header + CHANGE_COUNTER_OFFSET, sizeof stamp.change_counter);
    return stamp;
}

/* The lock is taken within the transaction, so no writer can come between. Where the file system gives none,
 * a load may take blocks away, and reading them fails. */
static Snapshot *read_snapshot(Database *database, const char *path)
{
    const StoreStamp stamp = stamp_of(path, database->descriptor);
    Snapshot *snapshot = database_begin(database) ? snapshot_new(database, path) : NULL;
    if (snapshot) {
        snapshot->stamp = stamp;
        shared_file_lock_shared(database->descriptor, snapshot->root.generation);
        database_commit(database);
    }
    return snapshot;
}

static Graph *open_database(Context *context, const char *path, int descriptor)
{
    Database *database = memory_zeroed(1, sizeof *database);
    Snapshot *snapshot = database_open(database, context, path, descriptor, DATABASE_READ)
                             ? read_snapshot(database, path)
                             : NULL;
    if (database_check(database, context, path) && snapshot) {
        database->context = NULL;
        snapshot->owns_file = true;
        return &snapshot->graph;
    }
    graph_free(snapshot ? &snapshot->graph : NULL);
    database_close(database);
    memory_free(database);
    return NULL;
}

Graph *store_file_open(Context *context, const char *path)
{
    Graph *graph = NULL;
    const int descriptor = shared_file_open(path, FILE_READ);
    if (descriptor < 0)
        report_errno(context, path, "open");
    else if (!store_file_has_header(descriptor))
        report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "%s",
                     foreign_is_named_like_store(path) ? "it is " DAMAGED_STORE "; " DAMAGED_STORE_ADVICE
                                                       : "it is no store; \"load\" makes one");
    else if (guard_allows_reading(context, descriptor))
        graph = open_database(context, path, descriptor);
    if (!graph)
        file_close(descriptor);
    else if (context->on_file_read)
        context->on_file_read(context->file_read_user, path);
    return graph;
}

bool store_file_has_changed(const Graph *graph)
{
    const Snapshot *snapshot = snapshot_of(graph);
    if (!snapshot)
        return false;
    const StoreStamp *then = &snapshot->stamp;
    const StoreStamp now = stamp_of(graph->file, snapshot->database->descriptor);
    return atomic_load(&graph->failure) || !text_equal(KEY_OF(now.file), KEY_OF(then->file)) ||
           !text_equal(KEY_OF(now.change_counter), KEY_OF(then->change_counter));
}

uint64_t store_file_set_size(const Graph *graph, size_t set)
{
    return snapshot_of(graph)->root.sets.items[set].triple_count;
}
