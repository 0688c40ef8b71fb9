/* This file opens the catalogue, lists its entries, and removes them. */
#include "catalogue/catalogue.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/path.h"

#include <stdio.h>
#include <stdlib.h>

/* The XDG specification says that a relative XDG_DATA_HOME is to be ignored. */
static const char *default_folder(Arena *arena)
{
    const char *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    if (data && *data == '/')
        return arena_printf(arena, "%s/okstra2rdf/schemas", data);
    return home && *home ? arena_printf(arena, "%s/.local/share/okstra2rdf/schemas", home) : NULL;
}

bool catalogue_scan(Catalogue *catalogue)
{
    Strings names = {0};
    catalogue->entries.count = 0;
    if (catalogue->folder && path_is_folder(catalogue->folder))
        path_list_names(&names, &catalogue->arena, catalogue->context, catalogue->folder);
    for (size_t i = 0; i < names.count && !context_failed(catalogue->context); i++) {
        if (!path_is_folder(arena_printf(&catalogue->arena, "%s/%s", catalogue->folder, names.items[i])))
            continue;
        CatalogueEntry *entry = entry_read(catalogue, names.items[i]);
        if (entry)
            ARRAY_PUSH(&catalogue->arena, catalogue->entries, entry);
    }
    return !context_failed(catalogue->context);
}

const char *catalogue_scratch_folder(Catalogue *catalogue)
{
    if (!catalogue->folder) {
        report_error(catalogue->context, O2R_IO_ERROR, NOWHERE, "the catalogue needs XDG_DATA_HOME or HOME");
        return NULL;
    }
    if (!path_make_folders(catalogue->context, catalogue->folder))
        return NULL;
    Arena *arena = &catalogue->arena;
    const char *folder = folder_make_unique(arena, arena_printf(arena, "%s/.scratch-", catalogue->folder));
    if (!folder)
        report_errno(catalogue->context, catalogue->folder, "write");
    return folder;
}

o2r_status o2r_catalogue_open(o2r_catalogue **catalogue, o2r_context *context, const char *folder)
{
    Catalogue *opened = memory_zeroed(1, sizeof *opened);
    opened->context = context;
    opened->folder = folder ? arena_string(&opened->arena, folder) : default_folder(&opened->arena);
    *catalogue = catalogue_scan(opened) ? opened : NULL;
    if (!*catalogue)
        o2r_catalogue_free(opened);
    return context_end_call(context);
}

void o2r_catalogue_free(o2r_catalogue *catalogue)
{
    if (catalogue)
        arena_free(&catalogue->arena);
    memory_free(catalogue);
}

const o2r_catalogue_entry *o2r_catalogue_at(const o2r_catalogue *catalogue, size_t index)
{
    return index < catalogue->entries.count ? &catalogue->entries.items[index]->shown : NULL;
}

const o2r_catalogue_entry *o2r_catalogue_find(const o2r_catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->entries.count; i++)
        if (string_is(catalogue->entries.items[i]->shown.name, name))
            return &catalogue->entries.items[i]->shown;
    return NULL;
}

o2r_status o2r_catalogue_remove(o2r_catalogue *catalogue, const char *name)
{
    Context *context = catalogue->context;
    if (!o2r_catalogue_find(catalogue, name))
        report_error(context, O2R_BAD_INPUT, NOWHERE, "the catalogue has no entry \"%s\"", name);
    const char *scratch = context_failed(context) ? NULL : catalogue_scratch_folder(catalogue);
    if (scratch) {
        /* The folder is moved away in one step before it is deleted, so that nobody finds half an entry. */
        const char *folder = arena_printf(&catalogue->arena, "%s/%s", catalogue->folder, name);
        if (rename(folder, arena_printf(&catalogue->arena, "%s/old", scratch)) != 0)
            report_errno(context, folder, "remove");
        path_remove_tree(scratch);
        catalogue_scan(catalogue);
    }
    return context_end_call(context);
}
