/* Finds the containers and their documents among the inputs, and shows each to the right search. */
#include "pipeline/icdd/icdd.h"

#include "base/iri.h"
#include "base/lower_case.h"
#include "io/path.h"
#include "io/source.h"
#include "pipeline/icdd/container.h"
#include "pipeline/tap.h"

#include <okstra2rdf/service.h>

#define DOCUMENTS_FOLDER "payload documents/"

static Text normalised(Arena *arena, const char *path)
{
    return text_of(path_normalise(arena, text_of(path)));
}

/* Containers are made on Windows, where the case of a name does not count. */
static Text folded(Arena *arena, const char *name)
{
    const Text path = normalised(arena, name);
    return arena_lower_case(arena, text_starts_with(path, "/") ? text_from(path, 1) : path);
}

/* The innermost container around a normalised path, or NULL. */
static IcddContainer *container_of(const Icdd *icdd, Text path)
{
    IcddContainer *container = NULL;
    while (path.length && !container) {
        path = path_folder((Text){path.data, path.length - 1});
        container = map_get(&icdd->by_root, path);
    }
    return container;
}

/* The name of a container's file as a document. Absent if it is in another folder. */
static Text document_name(Arena *arena, const IcddContainer *container, Text path)
{
    if (path.length < container->root.length)
        return NO_TEXT;
    const Text entry = arena_lower_case(arena, text_from(path, container->root.length));
    return text_starts_with(entry, DOCUMENTS_FOLDER) ? text_from(entry, strlen(DOCUMENTS_FOLDER)) : NO_TEXT;
}

static void add_container(Icdd *icdd, const char *index)
{
    const Text root = path_folder(normalised(&icdd->arena, index));
    if (map_get(&icdd->by_root, root))
        return;
    IcddContainer *container = ARENA_NEW(&icdd->arena, IcddContainer);
    container->root = root;
    /* Normalising would take a slash from the "//" of a URL. */
    const Text folder = o2r_is_url(index) ? path_folder(text_of(index)) : root;
    container->path =
        folder.length > 1 ? arena_text(&icdd->arena, (Text){folder.data, folder.length - 1}).data : ".";
    *map_slot(&icdd->by_root, root) = container;
    ARRAY_PUSH(&icdd->arena, icdd->containers, container);
}

static void add_payload(Icdd *icdd, const InputFile *file)
{
    const Text path = normalised(&icdd->arena, file->path);
    IcddContainer *container = container_of(icdd, path);
    const Text name = container ? document_name(&icdd->arena, container, path) : NO_TEXT;
    if (!name.data || !file->reader || map_get(&icdd->payloads, path))
        return;
    IcddPayload *payload = ARENA_NEW(&icdd->arena, IcddPayload);
    *payload =
        (IcddPayload){.path = file->path, .name = name, .is_rdf = file->reader->yield == YIELDS_STATEMENTS};
    if (!payload->is_rdf && file->reader->yield != YIELDS_OBJECTS)
        return;
    *map_slot(&icdd->payloads, path) = payload;
    *map_slot(&container->payloads_by_name, name) = payload;
    ARRAY_PUSH(&icdd->arena, container->payloads, payload);
}

void icdd_find(Icdd *icdd, const InputFiles *inputs)
{
    *icdd = (Icdd){0};
    for (size_t i = 0; i < inputs->count; i++) {
        const Text name = text_after_last(text_of(inputs->items[i]->path), "/");
        if (text_is_in_any_case(name, "index.rdf") || text_is_in_any_case(name, "index.ttl"))
            add_container(icdd, inputs->items[i]->path);
    }
    for (size_t i = 0; i < inputs->count && icdd->containers.count; i++)
        add_payload(icdd, inputs->items[i]);
}

void icdd_read_rdf(Icdd *icdd, Sink *sink, Input *input, const char *path, const char *source)
{
    IcddContainer *container = container_of(icdd, normalised(&icdd->arena, path));
    if (!container) {
        rdf_read(sink, input);
        return;
    }
    container->links.reading = (IcddOrigin){.file = path, .source = source};
    Sink *tap = tap_open(sink, icdd_links_note, &container->links);
    rdf_read(tap, input);
    tap_close(tap);
}

IcddPayloads icdd_payloads_of(Arena *arena, const IcddContainer *container, const IcddNode *document)
{
    IcddPayloads found = {0};
    if (document->file_name) {
        IcddPayload *payload = map_get(&container->payloads_by_name, folded(arena, document->file_name));
        if (payload)
            ARRAY_PUSH(arena, found, payload);
    } else if (document->folder_name) {
        const Text name = folded(arena, document->folder_name);
        const char *folder =
            arena_printf(arena, "%.*s%s", (int)name.length, name.data, text_ends_with(name, "/") ? "" : "/");
        for (size_t i = 0; i < container->payloads.count; i++)
            if (text_starts_with(container->payloads.items[i]->name, folder))
                ARRAY_PUSH(arena, found, container->payloads.items[i]);
    }
    return found;
}

bool icdd_is_missing(Arena *arena, const IcddContainer *container, const IcddNode *document)
{
    /* A document that is only requested is still to be delivered. */
    return container->is_listed && document->file_name &&
           !text_is_in_any_case(text_of(document->requested), "true") &&
           !map_get(&container->file_names, folded(arena, document->file_name));
}

static void list_documents(Icdd *icdd, Context *context, IcddContainer *container)
{
    Strings files = {0};
    container->is_listed = (path_is_folder(container->path) || source_is_archive(context, container->path)) &&
                           path_list_files(&files, &icdd->arena, context, container->path);
    for (size_t i = 0; i < files.count; i++) {
        const Text name = document_name(&icdd->arena, container, normalised(&icdd->arena, files.items[i]));
        if (name.data)
            map_add(&container->file_names, name);
    }
}

static void add_wish(Arena *arena, IcddTarget *target, IcddPayload *payload, Text value, const char *field)
{
    const IcddWish *wish = icdd_search_add(&payload->search, value, field);
    ARRAY_PUSH(arena, target->wishes, wish);
}

/* In instance data a URI is an object's gml:identifier, or else it ends in the object's id. */
static void wish_for_uri(Arena *arena, IcddTarget *target, IcddPayload *payload, Text uri)
{
    add_wish(arena, target, payload, uri, payload->is_rdf ? NULL : "identifier");
    if (payload->is_rdf)
        return;
    Buffer id = {0};
    iri_add_unescaped(&id, text_after_last(uri, text_contains(uri, "#") ? "#" : "/:"));
    add_wish(arena, target, payload, buffer_text(&id), NULL);
    buffer_free(&id);
}

static void add_target(Arena *arena, IcddContainer *container, const IcddNode *element,
                       const IcddNode *identifier)
{
    IcddTarget target = {.element = element,
                         .identifier = identifier,
                         .document = icdd_document_of(&container->links, element)};
    if (target.document)
        target.payloads = icdd_payloads_of(arena, container, target.document);
    for (size_t i = 0; identifier && i < target.payloads.count; i++) {
        if (identifier->value)
            add_wish(arena, &target, target.payloads.items[i], text_of(identifier->value), identifier->field);
        else if (identifier->uri)
            wish_for_uri(arena, &target, target.payloads.items[i], text_of(identifier->uri));
    }
    ARRAY_PUSH(arena, container->targets, target);
}

/* It has been copied before the links were known, and so is read again. */
static void search_rdf(Context *context, IcddPayload *payload)
{
    Input *input = input_open(context, payload->path);
    if (!input)
        return;
    Sink *sink = rdf_handler_sink(context, icdd_search_statement, &payload->search);
    rdf_read(sink, input);
    o2r_sink_free(sink);
    input_close(input);
}

static void plan_container(Icdd *icdd, Context *context, IcddContainer *container)
{
    const IcddNodes *elements = &container->links.elements;
    if (elements->count)
        list_documents(icdd, context, container);
    for (size_t i = 0; i < elements->count && !context_failed(context); i++) {
        const IcddNode *element = elements->items[i];
        if (element->identifiers.count == 0)
            add_target(&icdd->arena, container, element, NULL);
        for (size_t j = 0; j < element->identifiers.count; j++)
            add_target(&icdd->arena, container, element, element->identifiers.items[j]);
    }
    for (size_t i = 0; i < container->payloads.count && !context_failed(context); i++)
        if (container->payloads.items[i]->is_rdf && container->payloads.items[i]->search.by_value.count)
            search_rdf(context, container->payloads.items[i]);
}

void icdd_plan(Icdd *icdd, Context *context)
{
    for (size_t i = 0; i < icdd->containers.count && !context_failed(context); i++)
        plan_container(icdd, context, icdd->containers.items[i]);
}

/* The exporter goes first, because it chooses the base. */
static void on_object(void *user, const DataFile *file, const Object *object)
{
    const IcddWatch *watch = user;
    watch->next.object(watch->next.user, file, object);
    IcddPayload *payload = map_get(&watch->icdd->payloads, text_of(file->path));
    if (payload)
        icdd_search_object(&payload->search, watch->exporter->base->iri, file, object);
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    const IcddWatch *watch = user;
    watch->next.geometry(watch->next.user, file, node);
    IcddPayload *payload = map_get(&watch->icdd->payloads, text_of(file->path));
    if (payload && file->is_gml)
        icdd_search_geometry(&payload->search, watch->exporter->base->iri, node);
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    const IcddWatch *watch = user;
    watch->next.link(watch->next.user, file, link);
}

static void on_end(void *user)
{
    const IcddWatch *watch = user;
    watch->next.end(watch->next.user);
}

ObjectHandler icdd_watch(IcddWatch *watch, const Icdd *icdd, Exporter *exporter)
{
    *watch = (IcddWatch){icdd, exporter, exporter_handler(exporter)};
    return icdd->payloads.count ? (ObjectHandler){watch, on_object, on_geometry, on_link, on_end}
                                : watch->next;
}

void icdd_free(Icdd *icdd)
{
    for (size_t i = 0; i < icdd->containers.count; i++) {
        IcddContainer *container = icdd->containers.items[i];
        for (size_t j = 0; j < container->payloads.count; j++)
            icdd_search_free(&container->payloads.items[j]->search);
        icdd_links_free(&container->links);
        map_free(&container->payloads_by_name);
        map_free(&container->file_names);
    }
    map_free(&icdd->by_root);
    map_free(&icdd->payloads);
    arena_free(&icdd->arena);
}
