/* Writes what the links of a container point to, and tells of each that points nowhere. */
#include "base/iri.h"
#include "pipeline/icdd/container.h"

typedef enum Outcome {
    POINTS_TO_OBJECT,
    POINTS_TO_DOCUMENT,
    DOCUMENT_IS_NOT_CONVERTED,
    IS_WARNED_OF,
    OUTCOME_COUNT
} Outcome;

typedef struct LinkWriter {
    Sink *sink;
    const IcddContainer *container;
    const char *source; /* the one that the sink is in */
    Map written;
    Arena arena;
} LinkWriter;

static void point(LinkWriter *writer, const IcddNode *node, const char *iri)
{
    const char *key = arena_printf(&writer->arena, "%s %s", node->term.text.data, iri);
    if (!map_add(&writer->written, text_of(key)))
        return;
    if (writer->source != node->origin.source)
        sink_source(writer->sink, text_of(node->origin.source), false);
    writer->source = node->origin.source;
    const Term object = term_iri(NULL, text_of(iri));
    sink_statement(writer->sink,
                   &(Statement){&node->term, IRI(rdfs, "seeAlso"), &object, node->origin.graph});
}

/* False if none of the files has a node for the whole of it. */
static bool point_to_roots(LinkWriter *writer, const IcddNode *node, const IcddPayloads *payloads)
{
    bool found = false;
    for (size_t i = 0; i < payloads->count; i++) {
        Buffer *root = &payloads->items[i]->search.root;
        if (root->length) {
            point(writer, node, buffer_text(root).data);
            found = true;
        }
    }
    return found;
}

static bool point_to_results(LinkWriter *writer, const IcddTarget *target)
{
    bool found = false;
    for (size_t i = 0; i < target->wishes.count; i++) {
        const Strings *results = icdd_wish_results(target->wishes.items[i]);
        for (size_t j = 0; j < results->count; j++)
            point(writer, target->element, results->items[j]);
        found |= results->count > 0;
    }
    return found;
}

static const char *name_of(const IcddNode *document)
{
    return document->file_name ? document->file_name : document->folder_name;
}

/* A URI may name the document itself. */
static bool means_whole_document(const IcddTarget *target)
{
    const IcddNode *identifier = target->identifier;
    if (!identifier)
        return true;
    const Text file = text_after_last(text_of(name_of(target->document)), "/\\");
    return identifier->uri && text_equal(text_after_last(text_of(identifier->uri), "/"), file);
}

/* For a document whose content is in the output. */
static Outcome follow(LinkWriter *writer, const IcddTarget *target)
{
    Context *context = writer->sink->context;
    const IcddNode *identifier = target->identifier;
    const Place place = {target->element->origin.file, 0};
    const char *document = name_of(target->document);
    if (point_to_results(writer, target))
        return POINTS_TO_OBJECT;
    if (means_whole_document(target))
        return point_to_roots(writer, target->element, &target->payloads) ? POINTS_TO_DOCUMENT
                                                                          : DOCUMENT_IS_NOT_CONVERTED;
    if (identifier->value && identifier->field)
        report_warning(context, place, "no object of %s has the %s \"%.*s\", so its link points to none",
                       document, identifier->field, TEXT_SHOWN(text_of(identifier->value)));
    else if (identifier->value || identifier->uri)
        report_warning(context, place,
                       "no object of %s has the identifier \"%.*s\", so its link points to none", document,
                       TEXT_SHOWN(text_of(identifier->value ? identifier->value : identifier->uri)));
    else if (identifier->query)
        report_warning(context, place, "the query \"%.*s\" is not run, so its link points to no object of %s",
                       TEXT_SHOWN(text_of(identifier->query)), document);
    else
        report_warning(
            context, place,
            "the identifier %s is neither a string nor a URI, so its link points to no object of %s",
            identifier->term.text.data, document);
    return IS_WARNED_OF;
}

static Outcome write_target(LinkWriter *writer, const IcddTarget *target)
{
    Context *context = writer->sink->context;
    const IcddNode *element = target->element;
    const Place place = {element->origin.file, 0};
    const char *uri = target->identifier ? target->identifier->uri : NULL;
    if (target->payloads.count)
        return follow(writer, target);
    if (target->document && icdd_is_missing(&writer->arena, writer->container, target->document)) {
        report_warning(context, place, "a link names the document %s, which is not in the container",
                       target->document->file_name);
        return IS_WARNED_OF;
    }
    /* What is not a file of the container, such as a database or a web page, can only be taken at its word.
     */
    if (uri && iri_is_valid(text_of(uri)) && !(target->document && name_of(target->document))) {
        point(writer, element, uri);
        return POINTS_TO_OBJECT;
    }
    if (target->document)
        return DOCUMENT_IS_NOT_CONVERTED;
    report_warning(context, place,
                   "the link element %s names no document of the index, so it points to no object",
                   element->term.text.data);
    return IS_WARNED_OF;
}

static void write_container(Sink *sink, const IcddContainer *container)
{
    Context *context = sink->context;
    const IcddNodes *documents = &container->links.documents;
    LinkWriter writer = {.sink = sink, .container = container};
    size_t counts[OUTCOME_COUNT] = {0};
    sink_prefix(sink, &prefix_rdfs);
    for (size_t i = 0; i < documents->count && !context_failed(context); i++) {
        const IcddPayloads payloads = icdd_payloads_of(&writer.arena, container, documents->items[i]);
        point_to_roots(&writer, documents->items[i], &payloads);
    }
    for (size_t i = 0; i < container->targets.count && !context_failed(context); i++)
        counts[write_target(&writer, &container->targets.items[i])]++;
    sink_leave(sink);
    if (!context_failed(context))
        report(
            context, O2R_NOTE, (Place){container->path, 0},
            "ICDD container; link elements that point to objects: %zu, to whole documents: %zu, to nothing "
            "because their document is not converted: %zu, to nothing for other reasons: %zu",
            counts[POINTS_TO_OBJECT], counts[POINTS_TO_DOCUMENT], counts[DOCUMENT_IS_NOT_CONVERTED],
            counts[IS_WARNED_OF]);
    map_free(&writer.written);
    arena_free(&writer.arena);
}

void icdd_write(const Icdd *icdd, Sink *sink)
{
    for (size_t i = 0; i < icdd->containers.count && !context_failed(sink->context); i++) {
        const IcddContainer *container = icdd->containers.items[i];
        /* Any other folder may have an index.rdf too. */
        if (container->links.documents.count || container->links.elements.count)
            write_container(sink, container);
    }
}
