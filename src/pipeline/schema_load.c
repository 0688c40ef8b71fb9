/* Recognising schema sources, and merging them in the order of trust. */
#include "base/memory.h"
#include "base/path.h"
#include "data/data_files.h"
#include "schema/format.h"

static const SchemaFormat *const formats[] = {
#define FORMAT(name) &schema_format_##name,
#include "schema_formats.inc"
#undef FORMAT
};

typedef struct Loader {
    Context *context;
    Arena arena;
    Map seen;
    Strings folders;
    Strings paths[RANK_COUNT];
} Loader;

const SchemaFormat *schema_format_of(const Sniff *sniff)
{
    const SchemaFormat *found = NULL;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if ((!found || formats[i]->rank < found->rank) && formats[i]->recognises(sniff))
            found = formats[i];
    return found;
}

static void refuse(Loader *loader, const char *file)
{
    Input *input = input_open(loader->context, file);
    if (input)
        input_refuse_foreign(input);
    input_close(input);
    Buffer names = {0};
    for (size_t rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < COUNT_OF(formats); i++)
            if (formats[i]->rank == rank)
                buffer_printf(&names, "%s%s", names.length ? ", " : "", formats[i]->name);
    report_error(loader->context, O2R_BAD_INPUT, (Place){file, 1},
                 "not a schema of a kind that can be read (%s)", buffer_text(&names).data);
    buffer_free(&names);
}

/* A broken schema in a folder goes to its reader, whose message says what is wrong with it. */
static const SchemaFormat *format_by_extension(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i]->extension && text_ends_with(text_of(path), formats[i]->extension))
            return formats[i];
    return NULL;
}

/* False for a file that is no schema. */
static bool add_file(Loader *loader, const char *path)
{
    Input *input = input_open(loader->context, path);
    if (!input)
        return false;
    const Sniff sniff = sniff_input(&loader->arena, input);
    const SchemaFormat *format = schema_format_of(&sniff);
    input_close(input);
    if (!format)
        format = format_by_extension(path);
    if (format && map_add(&loader->seen, text_of(path_canonical(&loader->arena, path))))
        ARRAY_PUSH(&loader->arena, loader->paths[format->rank], path);
    return format;
}

static void add_folder(Loader *loader, const char *folder)
{
    Strings files = {0};
    bool any = false;
    ARRAY_PUSH(&loader->arena, loader->folders, folder);
    path_list_files(&files, &loader->arena, loader->context, folder);
    for (size_t i = 0; i < files.count && !context_failed(loader->context); i++)
        any |= add_file(loader, files.items[i]);
    if (!any)
        report_error(loader->context, O2R_BAD_INPUT, (Place){folder, 0}, "the folder holds no schema");
}

static Model *load(Context *context, const char *const *paths, size_t count, Strings data)
{
    Loader loader = {.context = context};
    for (size_t i = 0; i < count && !context_failed(context); i++) {
        if (path_is_collection(context, paths[i]))
            add_folder(&loader, paths[i]);
        else if (!add_file(&loader, paths[i]))
            refuse(&loader, paths[i]);
    }
    Model *model = model_new();
    for (size_t rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < COUNT_OF(formats) && !context_failed(context); i++)
            if (formats[i]->rank == rank &&
                (loader.paths[rank].count || (rank == RANK_INTERLIS && data.count)))
                formats[i]->read(model, context, &(SchemaFiles){loader.paths[rank], loader.folders, data});
    if (context_failed(context) || !model_check_hierarchy(model, context, count == 1 ? paths[0] : NULL)) {
        o2r_model_free(model);
        model = NULL;
    } else {
        model_link(model);
    }
    map_free(&loader.seen);
    arena_free(&loader.arena);
    return model;
}

Model *schema_load(Context *context, const char *const *paths, size_t count)
{
    return load(context, paths, count, (Strings){0});
}

o2r_status o2r_model_load_for(o2r_model **model, o2r_context *context, const char *const *paths, size_t count,
                              const char *const *data, size_t data_count)
{
    Arena arena = {0};
    *model = load(context, paths, count, data_expand_quietly(&arena, context, data, data_count));
    if (*model && count == 0 && (*model)->classes.count == 0) {
        o2r_model_free(*model);
        *model = NULL;
    }
    arena_free(&arena);
    return context_end_call(context);
}

o2r_status o2r_model_load(o2r_model **model, o2r_context *context, const char *const *paths, size_t count)
{
    *model = schema_load(context, paths, count);
    return context_end_call(context);
}
