/* Recognises a store by its application id. No format version can be read yet. */
#include "graph/store.h"
#include "io/file.h"
#include "io/path.h"
#include "io/shared_file.h"
#include "io/stream.h"

enum {
    APPLICATION_ID_OFFSET = 68,
    HEADER_SIZE = 100
};

bool store_file_starts(Text head)
{
    return text_starts_with(head, "SQLite format 3") && head.length >= APPLICATION_ID_OFFSET &&
           text_starts_with(text_from(head, APPLICATION_ID_OFFSET), "o2rs");
}

bool store_file_is(Context *context, const char *path)
{
    if (string_is(path, "-") || stream_find(context, path) || !path_is_file(path))
        return false;
    char bytes[HEADER_SIZE];
    const int descriptor = shared_file_open(path, FILE_READ);
    const bool is_store = store_file_starts(shared_file_head(descriptor, bytes, sizeof bytes));
    file_close(descriptor);
    return is_store;
}

Graph *store_file_open(Context *context, const char *path)
{
    report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "the store has an unknown format version");
    return NULL;
}

bool store_file_has_changed(const Graph *graph)
{
    return graph->file != NULL;
}
