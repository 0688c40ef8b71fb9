/* Changes a store's file as one transaction, while other writers wait.
 *
 * A new store is written as a hidden draft beside its path, and is moved there when it is whole. A draft that
 * a killed load has left is taken over by the next. */
#include "base/memory.h"
#include "graph/store/revise.h"
#include "io/clock.h"
#include "io/file.h"
#include "io/foreign.h"
#include "io/path.h"

#include <errno.h>

enum {
    STALE_SHARE = 3 /* all is written anew when one in so many bytes of the terms may be stale */
};

static const double lock_poll_seconds = 0.02;

typedef struct StoreWriter {
    Context *context;
    const char *path;
    const char *draft; /* its path */
    bool is_new;
    bool has_waited;
    int descriptor; /* of the store, or of the draft if it is new; it holds the writer's lock */
    Database database;
    Root root;
} StoreWriter;

static const char *folder_of(Arena *arena, const char *path)
{
    const Text folder = path_folder(text_of(path));
    return folder.length ? arena_text(arena, folder).data : "./";
}

static bool refuse_other_file(Context *context, const char *path)
{
    return report_error(context, O2R_BAD_ARGUMENT, (Place){path, 0},
                        "it exists and is %s, so it is left as it is; name another file",
                        foreign_is_named_like_store(path) ? DAMAGED_STORE : "no store");
}

bool store_file_check_target(Context *context, const char *path)
{
    Arena arena = {0};
    const bool exists = file_exists(path);
    if (exists && !shared_file_is_writable(path))
        report_errno(context, path, "write");
    else if (exists && !store_file_is(context, path))
        refuse_other_file(context, path);
    else if (!shared_file_is_writable(folder_of(&arena, exists ? path_canonical(&arena, path) : path)))
        report_errno(context, path, "write to its folder");
    arena_free(&arena);
    return !context_failed(context);
}

static bool wait_for_lock(StoreWriter *writer)
{
    while (!context_failed(writer->context)) {
        const LockResult result = shared_file_lock_alone(writer->descriptor, WRITER_LOCK);
        if (result != LOCK_BUSY)
            return result == LOCK_TAKEN || report_errno(writer->context, writer->path, "lock");
        if (!writer->has_waited)
            report(writer->context, O2R_NOTE, (Place){writer->path, 0}, "waiting for another writer");
        writer->has_waited = true;
        clock_wait_until(writer->context, clock_seconds() + lock_poll_seconds);
    }
    return false;
}

/* False if the file has moved or appeared meanwhile, and on failure. */
static bool try_to_lock(StoreWriter *writer, bool may_create)
{
    const char *opened = writer->path;
    writer->descriptor = shared_file_open(opened, FILE_WRITE);
    const bool is_missing = writer->descriptor < 0 && errno == ENOENT && may_create;
    if (is_missing) {
        opened = writer->draft;
        writer->descriptor = shared_file_open(opened, FILE_CREATE);
    }
    if (writer->descriptor < 0)
        return report_errno(writer->context, writer->path, is_missing ? "create" : "open");
    if (!wait_for_lock(writer) || !shared_file_is_at(writer->descriptor, opened))
        return false;
    if (!is_missing)
        return store_file_has_header(writer->descriptor) || refuse_other_file(writer->context, writer->path);
    writer->is_new = !file_exists(writer->path);
    if (!writer->is_new)
        shared_file_remove(writer->draft);
    return writer->is_new;
}

/* The journal of a store that was deleted would be played back into the new one. */
static bool clear_way_for_new_store(StoreWriter *writer, Arena *arena)
{
    shared_file_remove(arena_printf(arena, "%s-journal", writer->path));
    return file_shorten(writer->descriptor, 0) || report_errno(writer->context, writer->path, "create");
}

static bool begin(StoreWriter *writer, Arena *arena, bool may_create)
{
    while (!try_to_lock(writer, may_create)) {
        if (context_failed(writer->context))
            return false;
        file_close(writer->descriptor);
    }
    if (writer->is_new && !clear_way_for_new_store(writer, arena))
        return false;
    return database_open(&writer->database, writer->context, writer->is_new ? writer->draft : writer->path,
                         writer->descriptor, writer->is_new ? DATABASE_CREATE : DATABASE_CHANGE) &&
           database_begin(&writer->database);
}

/* False if the revision has failed. */
static bool write_root(StoreWriter *writer)
{
    return !context_failed(writer->context) && database_write_root(&writer->database, &writer->root);
}

static bool write_change(StoreWriter *writer, const StoreChange *change, const BlankLabels *labels)
{
    Snapshot *old = NULL;
    if (!writer->is_new && database_read_root(&writer->root, &writer->database))
        old = snapshot_new(&writer->database, writer->path);
    writer->root.generation++;
    if (writer->is_new || old)
        revise((Revision){writer->context, &writer->database, old, &writer->root}, change, labels);
    graph_free(old ? &old->graph : NULL);
    return write_root(writer);
}

/* Adds the store to an empty one, which leaves the stale terms behind. Parts and prefixes keep their order.
 */
static bool compact(StoreWriter *writer)
{
    Root *root = &writer->root;
    Snapshot *whole = snapshot_new(&writer->database, writer->path);
    if (!whole)
        return false;
    root_clear(root);
    revise((Revision){writer->context, &writer->database, NULL, root}, &(StoreChange){.added = &whole->graph},
           NULL);
    for (size_t i = 0; i < root->parts.count; i++)
        root->parts.items[i].loads = whole->root.parts.items[i].loads;
    for (size_t i = 0; i < root->prefixes.count; i++)
        root->prefixes.items[i].loads = whole->root.prefixes.items[i].loads;
    graph_free(&whole->graph);
    return write_root(writer);
}

/* Deletes the retired blocks that no reader needs. This comes after the commit, because until then a new
 * reader may still take the old generation. If it fails, the change stands, and the next one deletes them. */
static void sweep(StoreWriter *writer)
{
    Root *root = &writer->root;
    Database *database = &writer->database;
    if (root->retired.count == 0 || !database_begin(database))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < root->retired.count; i++) {
        const RetiredBlock block = root->retired.items[i];
        if (shared_file_is_locked(writer->descriptor, block.users.first, block.users.last + 1))
            root->retired.items[kept++] = block;
        else
            database_delete_block(database, block.row);
    }
    const bool has_deleted = kept < root->retired.count;
    root->retired.count = kept;
    if (has_deleted && database_write_root(database, root))
        database_commit(database);
}

static bool commit_change(StoreWriter *writer, const StoreChange *change, const BlankLabels *labels)
{
    if (!write_change(writer, change, labels))
        return false;
    if (writer->root.stale_weight > writer->root.term_weight / STALE_SHARE && !compact(writer))
        return false;
    return database_commit(&writer->database);
}

bool store_file_change(Context *context, const char *path, const StoreChange *change)
{
    Arena arena = {0};
    const char *name = text_after_last(text_of(path), "/").data;
    StoreWriter writer = {context, path, arena_printf(&arena, "%s.%s.draft", folder_of(&arena, path), name),
                          .descriptor = -1};
    BlankLabels *labels = change->added ? blank_labels_new(context, change->added) : NULL;
    bool is_done = !context_failed(context) && begin(&writer, &arena, change->added != NULL) &&
                   commit_change(&writer, change, labels);
    if (is_done)
        sweep(&writer);
    else
        database_check(&writer.database, context, path);
    database_close(&writer.database);
    if (is_done && writer.is_new)
        is_done = shared_file_publish(writer.descriptor, writer.draft, path) ||
                  report_errno(context, path, "create");
    if (!is_done && writer.is_new)
        shared_file_remove(writer.draft);
    file_close(writer.descriptor);
    root_free(&writer.root);
    blank_labels_free(labels);
    arena_free(&arena);
    return is_done;
}
