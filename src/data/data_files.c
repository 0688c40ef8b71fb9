#include "data/data_files.h"

#include "base/iri.h"
#include "base/path.h"

static DataFile *describe_file(Arena *arena, Map *segments, const char *path)
{
    DataFile *file = ARENA_NEW(arena, DataFile);
    file->stem = string_is(path, "-") ? TEXT("stdin") : path_stem(text_of(path));
    Buffer segment = {0};
    iri_add_segment(&segment, file->stem);
    const size_t length = segment.length;
    for (uint64_t number = 2; !map_add(segments, buffer_text(&segment)); number++) {
        segment.length = length;
        buffer_add_char(&segment, '~');
        buffer_add_unsigned(&segment, number);
    }
    file->segment = arena_text(arena, buffer_text(&segment));
    buffer_free(&segment);
    return file;
}

static void read_set(Context *context, const DataSettings *settings, DataFile **files,
                     const char *const *paths, size_t count)
{
    DataSet *set = data_set_new(context, settings);
    for (size_t i = 0; i < count && !context_failed(context); i++) {
        Input *input = input_open(context, paths[i]);
        if (input) {
            files[i]->name = input_name(input);
            data_set_read(set, files[i], input);
        }
        input_close(input);
    }
    if (!context_failed(context) && data_set_finish(set))
        settings->handler.end(settings->handler.user);
    data_set_free(set);
}

bool data_read_files(Context *context, const DataSettings *settings, const char *const *paths, size_t count)
{
    Arena arena = {0};
    Map segments = {0};
    DataFile **files = arena_alloc(&arena, count * sizeof *files);
    for (size_t i = 0; i < count; i++)
        files[i] = describe_file(&arena, &segments, paths[i]);
    const size_t step = settings->shared_ids ? count : 1;
    for (size_t i = 0; i < count && !context_failed(context); i += step)
        read_set(context, settings, files + i, paths + i, step);
    map_free(&segments);
    arena_free(&arena);
    return !context_failed(context);
}
