/* Finds the reader of each schema source, and merges the sources in the order of their ranks. */
#include "pipeline/schema_load.h"

#include "io/path.h"
#include "pipeline/inputs.h"

typedef struct SchemaLoader {
    Context *context;
    Arena arena;
    Map seen;
    Strings folders;
    Strings paths[RANK_COUNT];
} SchemaLoader;

static void refuse(SchemaLoader *loader, const char *file)
{
    Input *input = input_open(loader->context, file);
    if (input)
        input_refuse_foreign(input);
    input_close(input);
    Buffer names = {0};
    for (const SchemaFormat *const *format = schema_formats; *format; format++)
        buffer_printf(&names, "%s%s", names.length ? ", " : "", (*format)->name);
    report_error(loader->context, O2R_BAD_INPUT, (Place){file, 1},
                 "not a schema of a kind that can be read (%s)", buffer_text(&names).data);
    buffer_free(&names);
}

/* A broken schema in a folder goes to its reader, whose message says what is wrong with it. */
static const SchemaFormat *format_by_extension(const char *path)
{
    for (const SchemaFormat *const *format = schema_formats; *format; format++)
        if ((*format)->extension && text_ends_with(text_of(path), (*format)->extension))
            return *format;
    return NULL;
}

/* False for a file that is no schema. */
static bool add_file(SchemaLoader *loader, const char *path)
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

static void add_folder(SchemaLoader *loader, const char *folder)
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

Model *schema_load_for(Context *context, const char *const *paths, size_t count, Transfers transfers)
{
    SchemaLoader loader = {.context = context};
    for (size_t i = 0; i < count && !context_failed(context); i++) {
        if (path_is_collection(context, paths[i]))
            add_folder(&loader, paths[i]);
        else if (!add_file(&loader, paths[i]))
            refuse(&loader, paths[i]);
    }
    Model *model = model_new();
    checksums_begin(context, &model->sources, &model->arena);
    for (const SchemaFormat *const *format = schema_formats; *format && !context_failed(context); format++) {
        const SchemaFiles files = {loader.paths[(*format)->rank], loader.folders, transfers};
        if (files.paths.count || ((*format)->rank == RANK_INTERLIS && transfers.count))
            (*format)->read(model, context, &files);
    }
    checksums_end(context);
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
    return schema_load_for(context, paths, count, (Transfers){0});
}

o2r_status o2r_model_load_for(o2r_model **model, o2r_context *context, const char *const *paths, size_t count,
                              const char *const *data, size_t data_count)
{
    Arena arena = {0};
    *model = schema_load_for(context, paths, count,
                             inputs_schema_hints(&arena, context, data, data_count).transfers);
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
