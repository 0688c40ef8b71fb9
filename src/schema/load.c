/* Recognising schema sources, reading each, and merging them in the order of trust. */
#include "base/path.h"
#include "schema/xsd.h"

typedef struct Loader {
    Context *context;
    Arena arena;
    XsdSet xsd;
} Loader;

/* False for a file that is no schema. */
static bool read_source(Loader *loader, Input *input, const char *path)
{
    XmlRoot root;
    if (!xml_peek_root(&root, &loader->arena, input) || !string_is(root.name, "schema") ||
        namespace_kind(root.namespace_uri) != NAMESPACE_XSD)
        return false;
    if (!root.target_namespace || !xsd_is_built_in(namespace_kind(root.target_namespace)))
        xsd_set_add(&loader->xsd, input, path);
    return true;
}

static bool read_file(Loader *loader, const char *path, bool must_be_schema)
{
    Input *input = input_open(loader->context, path);
    const bool recognised = input && read_source(loader, input, path);
    if (input && !recognised && must_be_schema)
        report_error(loader->context, O2R_BAD_INPUT, (Place){input_name(input), 1},
                     "not a schema that can be read: expected XSD");
    input_close(input);
    return recognised;
}

static void read_folder(Loader *loader, const char *folder)
{
    Strings files = {0};
    bool any = false;
    path_list_files(&files, &loader->arena, loader->context, folder);
    /* A broken XSD must not be passed over as some other file. */
    for (size_t i = 0; i < files.count && !context_failed(loader->context); i++)
        any |= read_file(loader, files.items[i], text_ends_with(text_of(files.items[i]), ".xsd"));
    if (!any)
        report_error(loader->context, O2R_BAD_INPUT, (Place){folder, 0}, "the folder holds no schema");
}

o2r_status o2r_model_load(o2r_model **model, o2r_context *context, const char *const *paths, size_t count)
{
    Loader loader = {.context = context, .xsd = {.context = context}};
    for (size_t i = 0; i < count && !context_failed(context); i++) {
        if (path_is_folder(paths[i]))
            read_folder(&loader, paths[i]);
        else
            read_file(&loader, paths[i], true);
    }
    Model *source = model_new();
    *model = NULL;
    if (!context_failed(context) && xsd_read(source, &loader.xsd)) {
        *model = model_new();
        model_merge(*model, source);
        model_link(*model);
    }
    o2r_model_free(source);
    xsd_set_free(&loader.xsd);
    arena_free(&loader.arena);
    return context_end_call(context);
}
