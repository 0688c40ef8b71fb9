/* Converts a COINS container: it copies the model, and then converts the GML documents that the model refers
 * to. */
#include "pipeline/coins/coins.h"

#include "base/iri.h"
#include "base/lower_case.h"
#include "io/path.h"
#include "pipeline/coins/container.h"
#include "pipeline/coins/document.h"
#include "pipeline/tap.h"

typedef struct ContainerConversion {
    Sink *sink;
    const Model *model;
    const Options *options;
    Container container;
    const char *base;
    References references;
    CoinsDocument *documents; /* as many as the container has */
    Map by_name;
    Map by_folded_name;
    Arena arena;
} ContainerConversion;

static void copy_models(ContainerConversion *conversion)
{
    Context *context = conversion->sink->context;
    const Strings *models = &conversion->container.models;
    Sink *tap = tap_open(conversion->sink, references_note, &conversion->references);
    for (size_t i = 0; i < models->count && !context_failed(context); i++) {
        Input *input = input_open(context, models->items[i]);
        if (input)
            rdf_read(tap, input);
        input_close(input);
    }
    tap_close(tap);
}

static void index_documents(ContainerConversion *conversion)
{
    const Strings *paths = &conversion->container.documents;
    conversion->documents = arena_zeroed(&conversion->arena, paths->count * sizeof *conversion->documents);
    for (size_t i = 0; i < paths->count; i++) {
        CoinsDocument *document = &conversion->documents[i];
        const Text name = container_document_name(&conversion->container, paths->items[i]);
        document->path = paths->items[i];
        *map_slot(&conversion->by_name, name) = document;
        *map_slot(&conversion->by_folded_name, arena_lower_case(&conversion->arena, name)) = document;
    }
}

static CoinsDocument *document_named(ContainerConversion *conversion, Text name)
{
    CoinsDocument *document = map_get(&conversion->by_name, name);
    return document ? document
                    : map_get(&conversion->by_folded_name, arena_lower_case(&conversion->arena, name));
}

/* A filePath is only ever looked up among the entries, so it can open nothing else. */
static CoinsDocument *find_document(ContainerConversion *conversion, Text file_path)
{
    Text name = text_of(path_normalise(&conversion->arena, file_path));
    if (text_starts_with(name, "/"))
        name = text_from(name, 1);
    CoinsDocument *document = document_named(conversion, name);
    if (!document && text_starts_with(arena_lower_case(&conversion->arena, name), "doc/"))
        return document_named(conversion, text_from(name, strlen("doc/")));
    return document;
}

static void assign_references(ContainerConversion *conversion)
{
    Context *context = conversion->sink->context;
    const Place place = {conversion->container.path, 0};
    for (size_t i = 0; i < conversion->references.all.count && !context_failed(context); i++) {
        CoinsEntity *reference = conversion->references.all.items[i];
        const Text file_path = entity_value(reference->file);
        CoinsDocument *document = file_path.length ? find_document(conversion, file_path) : NULL;
        if (document)
            ARRAY_PUSH(&conversion->arena, document->references, reference);
        else if (file_path.length)
            report_warning(context, place, "it has no document \"%.*s\", which <%s> names",
                           TEXT_SHOWN(file_path), reference->term.text.data);
        else if (reference->is_shape)
            report_warning(context, place,
                           "the shape <%s> is in no file of the container, and is not fetched",
                           reference->term.text.data);
    }
}

static bool is_gml(ContainerConversion *conversion, const CoinsDocument *document)
{
    const Text name = arena_lower_case(&conversion->arena, text_after_last(text_of(document->path), "/"));
    bool likely = container_names_xml(document->path);
    for (size_t i = 0; i < document->references.count; i++)
        likely |= document->references.items[i]->is_shape || document->references.items[i]->fragment;
    Input *input = likely ? input_open(conversion->sink->context, document->path) : NULL;
    const Sniff sniff = input ? sniff_input(&conversion->arena, input) : (Sniff){0};
    bool gml = text_ends_with(name, ".gml") || text_contains(sniff.head, "http://www.opengis.net/gml");
    for (size_t i = 0; i < sniff.xml.namespaces.count; i++)
        gml |= text_starts_with(text_of(sniff.xml.namespaces.items[i]), "http://www.opengis.net/gml");
    gml = gml && sniff.xml.name && !rdf_recognises(&sniff);
    input_close(input);
    return gml;
}

static void warn_of_shapes(Context *context, const CoinsDocument *document)
{
    for (size_t i = 0; i < document->references.count; i++)
        if (document->references.items[i]->is_shape)
            report_warning(context, (Place){document->path, 0}, "it is no GML, so <%s> gives no geometry",
                           document->references.items[i]->term.text.data);
}

static size_t convert_document(ContainerConversion *conversion, const CoinsDocument *document)
{
    Buffer base = {0};
    buffer_add_string(&base, conversion->base);
    iri_add_segment(&base, container_document_name(&conversion->container, document->path));
    buffer_add_char(&base, '/');
    Options options = *conversion->options;
    options.base = buffer_text(&base).data;
    options.root = NULL;
    const size_t object_count = document_convert(conversion->sink, conversion->model, &options, document);
    buffer_free(&base);
    return object_count;
}

static void note_all(Context *context, const Strings *paths, const char *note)
{
    for (size_t i = 0; i < paths->count; i++)
        report(context, O2R_NOTE, (Place){paths->items[i], 0}, "%s", note);
}

static void convert_container(ContainerConversion *conversion)
{
    Context *context = conversion->sink->context;
    const Container *container = &conversion->container;
    size_t gml_count = 0, object_count = 0;
    sink_source(conversion->sink, text_of(conversion->base), false);
    copy_models(conversion);
    index_documents(conversion);
    assign_references(conversion);
    for (size_t i = 0; i < container->documents.count && !context_failed(context); i++) {
        const CoinsDocument *document = &conversion->documents[i];
        if (is_gml(conversion, document)) {
            object_count += convert_document(conversion, document);
            gml_count++;
        } else {
            warn_of_shapes(context, document);
        }
    }
    if (context_failed(context))
        return;
    note_all(context, &container->libraries,
             "passed over: it is a library; to have it, give this path as an input");
    note_all(context, &container->others, "passed over: it is neither a model nor a document");
    if (conversion->references.has_checksums)
        report(context, O2R_NOTE, (Place){container->path, 0},
               "the checksums of its documents are not checked");
    report(context, O2R_NOTE, (Place){container->path, 0},
           "COINS container; objects with a geometry: %zu, GML documents: %zu, other documents (passed "
           "over): %zu",
           object_count, gml_count, container->documents.count - gml_count);
}

/* As for instance data: a segment of its own, unless it is the only input and a base is given. */
static const char *base_of(Arena *arena, Map *taken, const Options *options, const char *path, bool alone)
{
    const char *result = options_root(arena, options);
    Buffer base = {0};
    buffer_add_string(&base, result);
    if (!options_have_whole_base(options) || !alone) {
        iri_add_segment(&base, string_is(path, "-")
                                   ? TEXT("stdin")
                                   : path_stem(text_of(path_normalise(arena, text_of(path)))));
        result = arena_printf(arena, "%s/", buffer_text(&base).data);
        for (size_t number = 2; !map_add(taken, text_of(result)); number++)
            result = arena_printf(arena, "%s~%zu/", buffer_text(&base).data, number);
    }
    buffer_free(&base);
    return result;
}

void coins_convert(Sink *sink, const Model *model, const Options *options, const InputFiles *files,
                   bool alone)
{
    Map taken = {0};
    for (size_t i = 0; i < files->count && !context_failed(sink->context); i++) {
        const InputFile *file = files->items[i];
        ContainerConversion conversion = {
            .sink = sink, .model = model, .options = options, .container = file->container};
        conversion.base = base_of(&conversion.arena, &taken, options, file->path, alone);
        convert_container(&conversion);
        references_free(&conversion.references);
        map_free(&conversion.by_name);
        map_free(&conversion.by_folded_name);
        arena_free(&conversion.arena);
    }
    map_free(&taken);
}
