/* Names the files of each data set, and runs their readers. */
#include "pipeline/data_sets.h"

#include "base/iri.h"
#include "io/path.h"

static DataFile *describe_file(Arena *arena, Map *segments, const InputFile *input)
{
    const char *path = input->path;
    DataFile *file = ARENA_NEW(arena, DataFile);
    file->stem = string_is(path, "-") ? TEXT("stdin") : path_stem(text_of(path));
    if (input->stem.data)
        file->stem = input->stem;
    file->path = path_normalise(arena, text_of(path));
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

/* A reference names a file by its stem, unless that leaves a choice. */
static void chain_namesakes(DataFile **files, size_t count)
{
    Map seen = {0}, repeated = {0};
    const DataFile *first = NULL;
    for (size_t i = 0; i < count; i++)
        if (!map_add(&seen, files[i]->stem))
            map_add(&repeated, files[i]->stem);
    for (size_t i = 0; i < count; i++) {
        if (map_get(&repeated, files[i]->stem)) {
            files[i]->next_namesake = first;
            first = files[i];
        }
    }
    for (size_t i = 0; i < count; i++)
        files[i]->namesakes = first;
    map_free(&seen);
    map_free(&repeated);
}

DataSets data_sets_plan(Arena *arena, const InputFiles *inputs, bool shared_ids)
{
    Map segments = {0};
    DataFile **files = arena_alloc(arena, inputs->count * sizeof *files);
    for (size_t i = 0; i < inputs->count; i++) {
        files[i] = describe_file(arena, &segments, inputs->items[i]);
        files[i]->one_of_several = inputs->count > 1;
    }
    map_free(&segments);
    chain_namesakes(files, inputs->count);
    const size_t size = shared_ids && inputs->count ? inputs->count : 1;
    return (DataSets){inputs->items, files, inputs->count / size, size};
}

static void read_file(DataSet *set, DataFile *file, InputFile *source)
{
    Input *input = input_file_take(source, set->context);
    if (input) {
        file->name = input_name(input);
        source->reader->read_objects(set, file, input);
    }
    input_close(input);
}

/* Each page is a file of its own for messages, and has the segment of the whole. */
static void read_pages(DataSet *set, Arena *arena, DataFile *whole, const InputFile *source)
{
    Context *context = set->context;
    Fetched *service = source->service;
    const FilePart last = service->pages.items[service->pages.count - 1].part;
    whole->name = service->name;
    set->fetched = &service->objects;
    for (size_t i = 0; i < service->pages.count && !context_failed(context); i++) {
        const FetchedPage *page = &service->pages.items[i];
        DataFile *file = ARENA_NEW(arena, DataFile);
        *file = *whole;
        file->name = page->name;
        if (context->on_progress)
            context->on_progress(context->progress_user, whole->name, page->part.start,
                                 last.start + last.size);
        Input *input = input_open_part(context, page->part, page->name, whole->name);
        if (input)
            source->reader->read_objects(set, file, input);
        input_close(input);
        whole->unknown_kind = file->unknown_kind;
    }
    set->fetched = NULL;
}

void data_sets_read(Context *context, const DataSettings *settings, const DataSets *sets, size_t index)
{
    DataSet *set = data_set_new(context, settings);
    Arena arena = {0};
    for (size_t i = index * sets->size; i < (index + 1) * sets->size; i++)
        if (sets->inputs[i]->held || path_is_file(sets->inputs[i]->path))
            ARRAY_PUSH(&arena, set->rereadable, sets->inputs[i]->path);
    for (size_t i = index * sets->size; i < (index + 1) * sets->size && !context_failed(context); i++) {
        if (sets->inputs[i]->service)
            read_pages(set, &arena, sets->files[i], sets->inputs[i]);
        else
            read_file(set, sets->files[i], sets->inputs[i]);
    }
    if (!context_failed(context) && data_set_finish(set))
        settings->handler.end(settings->handler.user);
    data_set_free(set);
    arena_free(&arena);
}

void data_sets_check_pages(Context *context, const DataSets *sets)
{
    Arena arena = {0};
    ARRAY(DataFile *) files = {0};
    ARRAY(const Page *) pages = {0};
    for (size_t i = 0; i < sets->count * sets->size && !context_failed(context); i++) {
        if (sets->files[i]->is_page) {
            ARRAY_PUSH(&arena, files, sets->files[i]);
            ARRAY_PUSH(&arena, pages, &sets->files[i]->page);
        }
    }
    if (pages.count == 0)
        return;
    bool *whole = arena_zeroed(&arena, pages.count * sizeof *whole);
    pages_find_whole(whole, pages.items, pages.count);
    for (size_t i = 0; i < files.count && !context_failed(context); i++) {
        if (!whole[i]) {
            files.items[i]->incomplete = true;
            page_warn(context, files.items[i]->name, pages.items[i]);
        }
    }
    arena_free(&arena);
}

bool options_for_reading(DataSettings *settings, Context *context, const Options *options)
{
    settings->tolerance = options->tolerance;
    settings->shared_ids = options->shared_ids;
    settings->line_attributes = options->line_attributes;
    settings->registry->axis_order = options->axis_order;
    if (!options->source_crs)
        return true;
    settings->source_crs = crs_find(settings->registry, text_of(options->source_crs));
    return options_check_source_crs(context, settings->source_crs);
}
