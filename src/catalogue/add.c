/* This file adds a schema to the catalogue. It loads the schema once, and copies exactly the files that
 * were read for that. */
#include "base/memory.h"
#include "catalogue/catalogue.h"
#include "http/url.h"
#include "io/file.h"
#include "io/input.h"
#include "io/output.h"
#include "io/path.h"
#include "pipeline/schema_load.h"

#include <okstra2rdf/service.h>

typedef struct Addition {
    Catalogue *catalogue;
    Arena *arena;
    CatalogueEntry entry;
    Strings files;  /* canonical paths */
    bool has_query; /* the source is a URL of which the origin may lack a part */
} Addition;

static void add_once(Arena *arena, Strings *strings, const char *string)
{
    if (!strings_contain(strings, string))
        ARRAY_PUSH(arena, *strings, arena_string(arena, string));
}

static void on_file_read(void *user, const char *path)
{
    Addition *addition = user;
    add_once(addition->arena, &addition->files, path_canonical(addition->arena, path));
}

/* Loads the schema to learn its files, its version and its namespaces. */
static bool survey(Addition *addition, const char *path)
{
    Context *context = addition->catalogue->context;
    context->on_file_read = on_file_read;
    context->file_read_user = addition;
    Model *model = schema_load(context, &path, 1);
    context->on_file_read = NULL;
    if (!model)
        return false;
    addition->entry.version = model->version;
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        if (type->kind != CLASS_UNKNOWN && !type->space->okstra && *type->space->uri &&
            namespace_kind(type->space->uri) == NAMESPACE_OTHER)
            add_once(addition->arena, &addition->entry.namespaces, type->space->uri);
    }
    o2r_model_free(model);
    return true;
}

static void note_kind(Addition *addition, Input *input)
{
    const Sniff sniff = sniff_input(addition->arena, input);
    const SchemaFormat *format = schema_format_of(&sniff);
    if (format)
        add_once(addition->arena, &addition->entry.kinds, format->name);
    /* The model merges all of OKSTRA's namespaces into one, so they are taken from the files. */
    if (sniff.xml.target_namespace && namespace_kind(sniff.xml.target_namespace) == NAMESPACE_OKSTRA)
        add_once(addition->arena, &addition->entry.namespaces, sniff.xml.target_namespace);
}

/* The copy is unpacked, and keeps its name, by which others include it. */
static void copy_file(Addition *addition, const char *from, const char *to)
{
    Context *context = addition->catalogue->context;
    Input *input = input_open(context, from);
    Buffer content = {0};
    if (input) {
        note_kind(addition, input);
        if (input_read_all(&content, input))
            output_write_file(context, to, buffer_text(&content));
    }
    buffer_free(&content);
    input_close(input);
}

/* Narrows a folder, given with its closing "/", until the path is in it. */
static Text common_folder(Text folder, const char *path)
{
    while (folder.length && strncmp(folder.data, path, folder.length) != 0)
        folder = path_folder((Text){folder.data, folder.length - 1});
    return folder;
}

static bool copy_files(Addition *addition, const char *path, const char *folder)
{
    Context *context = addition->catalogue->context;
    Arena *arena = addition->arena;
    const char *root = path_canonical(arena, path);
    if (path_is_collection(context, path))
        root = arena_printf(arena, "%s/", root);
    Text common = path_folder(text_of(root));
    for (size_t i = 0; i < addition->files.count; i++)
        common = common_folder(common, addition->files.items[i]);
    addition->entry.root = arena_printf(arena, "files/%s", root + common.length);
    for (size_t i = 0; i < addition->files.count && !context_failed(context); i++)
        copy_file(addition, addition->files.items[i],
                  arena_printf(arena, "%s/files/%s", folder, addition->files.items[i] + common.length));
    return !context_failed(context);
}

static bool is_valid_name(const char *name)
{
    return *name && *name != '.' && *name != '-' && !strpbrk(name, "/\\ \t\r\n");
}

/* Any other parameter may be a key. */
static const char *origin_of_url(Arena *arena, const char *url)
{
    static const char *const kept[] = {"map", "TYPENAME", "TYPENAMES"};
    const char *origin = url_shown(arena, url);
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const Text value = url_parameter(text_of(url), kept[i]);
        if (value.length)
            origin = url_with(arena, origin, kept[i], url_unescaped(arena, value));
    }
    return origin;
}

/* What the origin lacks may be a new key for the same schema, or may choose another one. The namespaces tell
 * which. */
static bool replaces(const Addition *addition, const CatalogueEntry *old)
{
    const Strings *namespaces = &addition->entry.namespaces;
    if (!string_is(old->origin, addition->entry.origin))
        return false;
    for (size_t i = 0; addition->has_query && i < old->namespaces.count; i++)
        if (!strings_contain(namespaces, old->namespaces.items[i]))
            return false;
    return true;
}

static const char *choose_name(const Addition *addition)
{
    const Catalogue *catalogue = addition->catalogue;
    const CatalogueEntry *entry = &addition->entry;
    for (size_t i = 0; i < catalogue->entries.count; i++)
        if (replaces(addition, catalogue->entries.items[i]))
            return catalogue->entries.items[i]->shown.name;
    Text origin = text_of(entry->origin);
    origin.length = text_find(origin, "?");
    const Text stem = path_is_folder(entry->origin) ? text_after_last(origin, "/") : path_stem(origin);
    Buffer name = {0};
    for (size_t i = 0; i < stem.length; i++) {
        if ((unsigned char)stem.data[i] <= ' ')
            buffer_add_char(&name, '-');
        else
            buffer_add_char(&name, stem.data[i]);
    }
    const char *base = arena_text(addition->arena, buffer_text(&name)).data;
    buffer_free(&name);
    if (!is_valid_name(base))
        base = "schema";
    const char *digits = entry->version.digits;
    /* Every version's main schema is called okstra.xsd. */
    if (*digits && !strpbrk(base, "0123456789"))
        base = arena_printf(addition->arena, "%s-%c.%s", base, digits[0], digits + 1);
    const char *free_name = base;
    for (unsigned number = 2; o2r_catalogue_find(catalogue, free_name); number++)
        free_name = arena_printf(addition->arena, "%s-%u", base, number);
    return free_name;
}

static bool install(Addition *addition, const char *fresh, const char *scratch, const char *name)
{
    Catalogue *catalogue = addition->catalogue;
    const char *target = arena_printf(addition->arena, "%s/%s", catalogue->folder, name);
    const char *old = arena_printf(addition->arena, "%s/old", scratch);
    return folder_replace(target, fresh, old) || report_errno(catalogue->context, target, "write");
}

/* Returns the entry's name. */
static const char *add_source(Catalogue *catalogue, const char *scratch, const char *source, const char *name)
{
    Addition addition = {.catalogue = catalogue, .arena = &catalogue->arena};
    const bool remote = o2r_is_url(source);
    const char *fresh = arena_printf(addition.arena, "%s/new", scratch);
    const char *path =
        remote ? catalogue_download(catalogue, source, arena_printf(addition.arena, "%s/download", scratch))
               : source;
    if (!path || !survey(&addition, path) || !copy_files(&addition, path, fresh))
        return NULL;
    addition.entry.origin =
        remote ? origin_of_url(addition.arena, source) : path_canonical(addition.arena, source);
    addition.has_query = remote && url_query(text_of(source)).length > 0;
    if (!name)
        name = choose_name(&addition);
    if (!entry_write(catalogue, &addition.entry, fresh) || !install(&addition, fresh, scratch, name))
        return NULL;
    return name;
}

o2r_status o2r_catalogue_add(const o2r_catalogue_entry **entry, o2r_catalogue *catalogue, const char *source,
                             const char *name)
{
    Context *context = catalogue->context;
    if (name && !is_valid_name(name))
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     "\"%s\" is no name: it must not start with \".\" or \"-\", or hold a slash or space",
                     name);
    else if (string_is(source, "-") && !name)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "a schema from standard input needs a name");
    const char *scratch = context_failed(context) ? NULL : catalogue_scratch_folder(catalogue);
    const char *added = scratch ? add_source(catalogue, scratch, source, name) : NULL;
    if (scratch)
        path_remove_tree(scratch);
    if (added)
        catalogue_scan(catalogue);
    if (entry)
        *entry = added ? o2r_catalogue_find(catalogue, added) : NULL;
    return context_end_call(context);
}
