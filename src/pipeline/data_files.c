#include "data/data_files.h"

#include "base/foreign.h"
#include "base/iri.h"
#include "base/path.h"
#include "coins/container.h"
#include "data/cte.h"
#include "data/format.h"
#include "data/xtf_head.h"
#include "schema/format.h"

enum {
    NAMED_FILES = 5
};

static DataFile *describe_file(Arena *arena, Map *segments, const char *path)
{
    DataFile *file = ARENA_NEW(arena, DataFile);
    file->stem = string_is(path, "-") ? TEXT("stdin") : path_stem(text_of(path));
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

void data_read_set(Context *context, const DataSettings *settings, const DataSets *sets, size_t index)
{
    DataSet *set = data_set_new(context, settings);
    for (size_t i = index * sets->size; i < (index + 1) * sets->size && !context_failed(context); i++) {
        Input *input = input_open(context, sets->paths[i]);
        if (input) {
            sets->files[i]->name = input_name(input);
            data_set_read(set, sets->files[i], input);
        }
        input_close(input);
    }
    if (!context_failed(context) && data_set_finish(set))
        settings->handler.end(settings->handler.user);
    data_set_free(set);
}

typedef struct Expansion {
    Arena *arena;
    Context *context;
    bool (*also)(const Sniff *sniff);
    bool quiet;
    Strings files;
} Expansion;

/* A caller that takes more than instance data gets a COINS container whole. */
static bool is_container(const Expansion *expansion, const char *path)
{
    return expansion->also && container_recognises(expansion->context, path);
}

/* `foreign` gets the format of a file that is not wanted, where it is known. */
static bool is_wanted(const ForeignFormat **foreign, const Expansion *expansion, const char *path)
{
    Input *input = input_open(expansion->context, path);
    const Sniff sniff = input ? sniff_input(expansion->arena, input) : (Sniff){0};
    const bool wanted = input && ((expansion->also && expansion->also(&sniff)) ||
                                  (data_format_of(&sniff) && !schema_format_of(&sniff)));
    *foreign = input && !wanted && !schema_format_of(&sniff) ? sniff_foreign_format(&sniff) : NULL;
    input_close(input);
    return wanted;
}

/* An archive that a format claims is one file. */
static bool is_plain_archive(const Expansion *expansion, const char *path)
{
    Input *input = input_open(expansion->context, path);
    bool plain = input && input_is_archive(input) && input_keep(input);
    if (plain) {
        const Sniff sniff = sniff_input(expansion->arena, input);
        plain = !data_format_of(&sniff);
    }
    input_close(input);
    return plain;
}

static void note_passed_over(Context *context, const char *path, const ForeignFormat *foreign)
{
    if (foreign)
        report(context, O2R_NOTE, (Place){path, 0}, "passed over: it is %s, which is not read; %s",
               foreign->name, foreign->way_out);
    else
        report(context, O2R_NOTE, (Place){path, 0}, "passed over: it is no instance data");
}

static void add_members(Expansion *expansion, const char *path)
{
    Context *context = expansion->context;
    Strings members = {0};
    const size_t before = expansion->files.count;
    size_t passed_over = 0;
    if (expansion->quiet)
        container_list_data(&members, expansion->arena, context, path);
    else
        path_list_files(&members, expansion->arena, context, path);
    for (size_t i = 0; i < members.count && !context_failed(context); i++) {
        const ForeignFormat *foreign = NULL;
        if (is_wanted(&foreign, expansion, members.items[i]) || is_container(expansion, members.items[i]))
            ARRAY_PUSH(expansion->arena, expansion->files, members.items[i]);
        else if (++passed_over <= NAMED_FILES && !expansion->quiet && !context_failed(context))
            note_passed_over(context, members.items[i], foreign);
    }
    if (passed_over > NAMED_FILES && !expansion->quiet && !context_failed(context))
        report(context, O2R_NOTE, (Place){path, 0}, "passed over %zu more", passed_over - NAMED_FILES);
    if (expansion->files.count == before && !expansion->quiet)
        report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "there is no instance data in it");
}

static Strings expand(Expansion expansion, const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count && !context_failed(expansion.context); i++) {
        if ((path_is_folder(paths[i]) || is_plain_archive(&expansion, paths[i])) &&
            !is_container(&expansion, paths[i]))
            add_members(&expansion, paths[i]);
        else
            ARRAY_PUSH(expansion.arena, expansion.files, paths[i]);
    }
    return expansion.files;
}

Strings data_expand(Arena *arena, Context *context, const char *const *paths, size_t count,
                    bool (*also)(const Sniff *sniff))
{
    return expand((Expansion){arena, context, .also = also}, paths, count);
}

Strings data_expand_quietly(Arena *arena, Context *context, const char *const *paths, size_t count)
{
    return expand((Expansion){arena, context, .quiet = true}, paths, count);
}

bool data_list_namespaces(Strings *namespaces, Arena *arena, Context *context, const char *const *paths,
                          size_t count)
{
    const Strings files = data_expand_quietly(arena, context, paths, count);
    for (size_t i = 0; i < files.count && !context_failed(context); i++) {
        Input *input = input_open(context, files.items[i]);
        const Sniff sniff = input ? sniff_input(arena, input) : (Sniff){0};
        for (size_t j = 0; j < sniff.xml.namespaces.count; j++)
            if (!strings_contain(namespaces, sniff.xml.namespaces.items[j]))
                ARRAY_PUSH(arena, *namespaces, sniff.xml.namespaces.items[j]);
        cte_add_namespaces(namespaces, arena, &sniff);
        if (xtf_is_transfer(&sniff.xml))
            xtf_add_namespaces(namespaces, arena, input);
        input_close(input);
    }
    return !context_failed(context);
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

DataSets data_plan(Arena *arena, const Strings *paths, bool shared_ids)
{
    Map segments = {0};
    DataFile **files = arena_alloc(arena, paths->count * sizeof *files);
    for (size_t i = 0; i < paths->count; i++) {
        files[i] = describe_file(arena, &segments, paths->items[i]);
        files[i]->one_of_several = paths->count > 1;
    }
    map_free(&segments);
    chain_namesakes(files, paths->count);
    const size_t size = shared_ids && paths->count ? paths->count : 1;
    return (DataSets){files, paths->items, paths->count / size, size};
}

bool data_read_files(Context *context, const DataSettings *settings, const char *const *paths, size_t count)
{
    Arena arena = {0};
    const Strings expanded = data_expand(&arena, context, paths, count, NULL);
    const DataSets sets = data_plan(&arena, &expanded, settings->shared_ids);
    for (size_t i = 0; i < sets.count && !context_failed(context); i++)
        data_read_set(context, settings, &sets, i);
    arena_free(&arena);
    return !context_failed(context);
}
