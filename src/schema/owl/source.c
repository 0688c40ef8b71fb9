/* Offers OWL as a schema format: it reads the ontologies into a model of their own, and merges that into the
 * model of the higher-ranked sources. */
#include "model/meanings.h"
#include "rdf/read.h"
#include "schema/owl/owl.h"

/* An ontology is often of an older version than the UML model beside it, and must not add to its parents. */
static void yield_hierarchy(const Model *source, const Model *trusted)
{
    for (size_t i = 0; i < source->classes.count; i++) {
        Class *type = source->classes.items[i];
        const Class *known = model_find_class(trusted, type->space->uri, text_of(type->name));
        if (known && known->knows_hierarchy)
            type->parents.count = 0;
    }
}

/* Reads a meaning back from the SKOS concept that export/ontology_meanings.c writes for it. */
static void read_meaning(Model *model, OwlReader *reader, const OwlNode *concept)
{
    const OwlNode *scheme = node_object(concept, SAYS_SCHEME);
    const char *code = node_text(concept, SAYS_NOTATION);
    if (!scheme || !code || !string_is(scheme->namespace_iri, MEANING_LISTS_IRI))
        return;
    MeaningList *list = model_meaning_list(model, text_of(owl_name(reader, scheme)));
    for (size_t i = 0; i < concept->facts.count; i++) {
        const OwlPredicate predicate = concept->facts.items[i].predicate;
        const Text text = text_of(concept->facts.items[i].literal.text);
        const size_t colon = text.data ? text_find(text, ": ") : 0;
        if (predicate == SAYS_NOTATION && text.data)
            meaning_list_add(model, list, text.data, NULL, NULL);
        else if (predicate == SAYS_LABEL || predicate == SAYS_OTHER_LABEL)
            meaning_list_add(model, list, code, text.data, NULL);
        else if (predicate == SAYS_SCOPE && colon < text.length)
            meaning_list_add(model, list, code, text.data + colon + 2,
                             arena_text(&reader->graph.arena, (Text){text.data, colon}).data);
    }
}

static void warn_of_versions(Context *context, Place place, const char *ours, const char *theirs)
{
    if (*ours && *theirs && *ours != *theirs)
        report_warning(context, place,
                       "this ontology is of OKSTRA %c.x, and the other sources are of %c.x; their models "
                       "differ widely",
                       *theirs, *ours);
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    OwlReader reader = {.model = model_new(), .trusted = model};
    const Place place = {files->paths.items[0], 0};
    if (owl_graph_read(&reader.graph, context, &files->paths))
        owl_read_classes(&reader);
    for (size_t i = 0; i < reader.graph.nodes.count; i++)
        read_meaning(model, &reader, reader.graph.nodes.items[i]);
    /* RDF that is no ontology may well lie in a folder of schemas. */
    if (reader.model->classes.count == 0 && model->meaning_lists.count == 0 && files->folders.count == 0)
        report_error(context, O2R_BAD_INPUT, place, "not a schema: this RDF declares no class");
    if (!context_failed(context) && model_check_hierarchy(reader.model, context, place.file)) {
        owl_read_properties(&reader);
        owl_settle_kinds(&reader);
        warn_of_versions(context, place, model->version.digits, reader.model->version.digits);
        yield_hierarchy(reader.model, model);
        model_merge(model, reader.model);
    }
    owl_graph_free(&reader.graph);
    o2r_model_free(reader.model);
}

const SchemaFormat schema_format_owl = {"OWL", RANK_OWL, NULL, rdf_recognises, read_files};
