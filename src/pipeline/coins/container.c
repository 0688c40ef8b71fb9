/* Recognises a COINS container, and sorts its files into models, libraries and documents. */
#include "pipeline/coins/container.h"

#include "io/path.h"
#include "io/source.h"
#include "rdf/read.h"

#include <strings.h>

/* Containers are made on Windows, where the case of a name does not count. */
static bool is_below(const char *name, const char *folder)
{
    return strncasecmp(name, folder, strlen(folder)) == 0;
}

static bool may_be_container(Arena *arena, Context *context, const char *path, Input *input)
{
    if (!input)
        return path_is_folder(arena_printf(arena, "%s/bim", path)) ||
               path_is_folder(arena_printf(arena, "%s/BIM", path));
    /* An archive in an archive cannot be read in place. */
    return input_is_archive(input) && source_is_archive(context, path);
}

static bool is_model(bool *names_coins, Arena *arena, Context *context, const char *path)
{
    Input *input = input_open(context, path);
    const Sniff sniff = input ? sniff_input(arena, input) : (Sniff){0};
    const bool rdf = input && rdf_recognises(&sniff);
    *names_coins |= rdf && text_contains(sniff.head, "coinsweb.nl");
    input_close(input);
    return rdf;
}

bool container_open(Container *container, Arena *arena, Context *context, const char *path, Input *input)
{
    const Text name = text_of(path);
    *container =
        (Container){.path = path, .root_length = text_ends_with(name, "/") ? name.length : name.length + 1};
    Strings files = {0};
    if (!may_be_container(arena, context, path, input) || !path_list_files(&files, arena, context, path))
        return false;
    bool names_coins = strcasecmp(text_after_last(name, ".").data, "ccr") == 0;
    for (size_t i = 0; i < files.count && !context_failed(context); i++) {
        const char *entry = files.items[i] + container->root_length;
        Strings *list = &container->others;
        if (is_below(entry, "bim/repository/"))
            list = &container->libraries;
        else if (is_below(entry, "doc/"))
            list = &container->documents;
        else if (is_below(entry, "bim/") && is_model(&names_coins, arena, context, files.items[i]))
            list = &container->models;
        ARRAY_PUSH(arena, *list, files.items[i]);
    }
    return names_coins && container->models.count && !context_failed(context);
}

bool container_names_xml(const char *document)
{
    const char *name = text_after_last(text_of(document), "/").data;
    return strcasestr(name, ".gml") || strcasestr(name, ".xml");
}

void container_list_xml(Strings *files, Arena *arena, const Container *container)
{
    for (size_t i = 0; i < container->documents.count; i++)
        if (container_names_xml(container->documents.items[i]))
            ARRAY_PUSH(arena, *files, container->documents.items[i]);
}

Text container_document_name(const Container *container, const char *document)
{
    return text_of(document + container->root_length + strlen("doc/"));
}
