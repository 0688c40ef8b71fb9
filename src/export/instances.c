/* Connects the exporter to the object stream. It tracks which file is being read, and chooses the base IRI
 * and the graph for its triples. */
#include "export/instances.h"

#include "base/memory.h"
#include "model/constraint.h"
#include "model/profile.h"

bool exporter_init(Exporter *exporter, Sink *sink, const Model *model, const Options *options,
                   CrsRegistry *registry)
{
    static const Prefix *const prefixes[] = {&prefix_rdf,  &prefix_rdfs, &prefix_xsd,     &prefix_geo,
                                             &prefix_sf,   &prefix_skos, &prefix_dcterms, &prefix_qudt,
                                             &prefix_unit, &prefix_o2r};
    *exporter = (Exporter){.context = sink->context, .sink = sink, .options = options, .registry = registry};
    crs_report_to(registry, sink->context, NOWHERE);
    vocabulary_init(&exporter->vocabulary, model, options);
    exporter->root = text_of(options_root(&exporter->lasting, options));
    const Sink *list_sink = options->list_sink ? options->list_sink : sink;
    if (options->list_graph && !list_sink->takes_graphs)
        return report_error(sink->context, O2R_BAD_ARGUMENT, NOWHERE,
                            "a graph for the lists needs nquads, trig or jsonld");
    if (options->basket_graphs && !sink->takes_graphs)
        return report_error(sink->context, O2R_BAD_ARGUMENT, NOWHERE,
                            "graphs for the baskets need nquads, trig or jsonld");
    if (!exporter_choose_targets(exporter))
        return false;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(sink, prefixes[i]);
    if (options->lists == O2R_LISTS_OWL)
        sink_prefix(sink, &prefix_list);
    if (options->list_sink) {
        sink_prefix(options->list_sink, &prefix_rdf);
        sink_prefix(options->list_sink, &prefix_o2r);
    }
    vocabulary_attach(&exporter->vocabulary, sink);
    return true;
}

static void forget_data_set(Exporter *exporter)
{
    labeller_free(exporter->labeller);
    exporter->labeller = NULL;
    vocabulary_forget(&exporter->vocabulary);
    map_free(&exporter->keys);
    map_free(&exporter->entry_nodes);
    map_free(&exporter->written);
    exporter->base = NULL;
    exporter->meanings_file = NULL;
}

static void on_end(void *user)
{
    export_waiting_labels(user);
    forget_data_set(user);
}

void exporter_free(Exporter *exporter)
{
    forget_data_set(exporter);
    vocabulary_free(&exporter->vocabulary);
    arena_free(&exporter->lasting);
    arena_free(&exporter->arena);
    buffer_free(&exporter->scratch);
}

static Exporter *enter(void *user, const DataFile *file)
{
    Exporter *exporter = user;
    arena_reset(&exporter->arena);
    exporter->file = file;
    vocabulary_use_version(&exporter->vocabulary, file->version);
    if (exporter->base)
        return exporter;
    Prefix *base = ARENA_NEW(&exporter->lasting, Prefix);
    *base = (Prefix){"", exporter->root};
    if (!options_have_whole_base(exporter->options) ||
        (file->one_of_several && !exporter->options->shared_ids))
        base->iri =
            text_of(arena_printf(&exporter->lasting, "%s%s/", exporter->root.data, file->segment.data));
    exporter->base = base;
    sink_source(exporter->sink, base->iri, false);
    sink_prefix(exporter->sink, base);
    if (exporter->options->list_sink)
        sink_prefix(exporter->options->list_sink, base);
    return exporter;
}

/* Directs what follows to the basket's graph if it is to have one. Returns the graph to go back to. */
static char *enter_basket(Exporter *exporter)
{
    char *outer = exporter->sink->graph;
    const Text basket = exporter->file->basket;
    if (exporter->options->basket_graphs && basket.length)
        exporter->sink->graph = (char *)arena_printf(&exporter->arena, "%s%.*s", exporter->base->iri.data,
                                                     (int)basket.length, basket.data);
    return outer;
}

static void warn_of_profile(Exporter *exporter, const Object *object)
{
    const bool excluded = object->type && profile_excludes(object->type);
    if (excluded)
        report_warning(exporter->context, exporter_place(exporter, object->line),
                       "the class %s is not in the profile; it is written anyway", object->type->name);
    for (size_t i = 0; i < object->value_count && !excluded; i++) {
        const Value *value = &object->values[i];
        if (value->property->rule && value->property->maximum == 0)
            report_warning(exporter->context, exporter_place(exporter, value->line),
                           "the property %s is not in the profile; it is written anyway",
                           value->property->name);
        else if (value->object)
            warn_of_profile(exporter, value->object);
    }
}

/* A constraint that holds within each basket cannot be checked in a store without this. */
static void export_membership(Exporter *exporter, const Term *node, const Object *object)
{
    if (!exporter->file->basket.length || !object->type || !class_needs_basket(object->type))
        return;
    const Term basket = exporter_node(exporter, exporter->file->basket);
    sink_triple(exporter->sink, &basket, IRI(rdfs, "member"), node);
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Exporter *exporter = enter(user, file);
    if (exporter->vocabulary.model && exporter->vocabulary.model->profile && !object->deleted)
        warn_of_profile(exporter, object);
    char *outer = enter_basket(exporter);
    const Term node = exporter_node(exporter, object->path);
    if (object->deleted || object->updated)
        sink_forget(exporter->sink, &node);
    if (!object->deleted) {
        export_object(exporter, object);
        export_membership(exporter, &node, object);
    }
    exporter->sink->graph = outer;
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    Exporter *exporter = enter(user, file);
    char *outer = enter_basket(exporter);
    export_geometry(exporter, node);
    exporter->sink->graph = outer;
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    const Exporter *exporter = user;
    if (link->role == LINK_ALIAS || link->role == LINK_VERSION_OF)
        export_identifier(enter(user, file), link);
    else if (link->kind != TARGET_OBJECT || link->property->kind == PROPERTY_KEY ||
             exporter->vocabulary.portable || (link->claimed && link->claimed != link->type))
        export_link(enter(user, file), link);
}

ObjectHandler exporter_handler(Exporter *exporter)
{
    return (ObjectHandler){exporter, on_object, on_geometry, on_link, on_end};
}

Term exporter_derived(Exporter *exporter, Text path, const char *suffix)
{
    const size_t length = strlen(suffix);
    char *joined = arena_alloc(&exporter->arena, path.length + length + 1);
    memcpy(joined, path.data, path.length);
    memcpy(joined + path.length, suffix, length + 1);
    return exporter_node(exporter, (Text){joined, path.length + length});
}

bool exporter_first_time(Exporter *exporter, const void *scope, Text text)
{
    Buffer key = {0};
    buffer_add_text(&key, KEY_OF(scope));
    buffer_add_text(&key, text);
    const bool first = map_add(&exporter->written, buffer_text(&key));
    buffer_free(&key);
    return first;
}
