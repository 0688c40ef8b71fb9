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
    const OwlNode *scheme = node_object(concept, IRI(skos, "inScheme"));
    const char *code = node_text(concept, IRI(skos, "notation"));
    if (!scheme || !code || !string_is(scheme->namespace_iri, MEANING_LISTS_IRI))
        return;
    MeaningList *list = model_meaning_list(model, text_of(owl_name(reader, scheme)));
    Ontology *ontology = &reader->ontology;
    const IdTriples triples = excerpt_triples(&ontology->arena, &ontology->excerpt, concept->id, NULL);
    for (size_t i = 0; i < triples.count; i++) {
        const OwlNode *predicate = &ontology->nodes[triples.items[i].ids[PREDICATE]];
        const Text text = text_of(ontology->nodes[triples.items[i].ids[OBJECT]].literal.text);
        const size_t colon = text.data ? text_find(text, ": ") : 0;
        if (node_is(predicate, IRI(skos, "notation")) && text.data)
            meaning_list_add(model, list, text.data, NULL, NULL);
        else if (node_is(predicate, IRI(rdfs, "label")) || node_is(predicate, IRI(skos, "altLabel")))
            meaning_list_add(model, list, code, text.data, NULL);
        else if (node_is(predicate, IRI(skos, "scopeNote")) && colon < text.length)
            meaning_list_add(model, list, code, text.data + colon + 2,
                             arena_text(&reader->ontology.arena, (Text){text.data, colon}).data);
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

/* What the OGC and the W3C publish, such as GeoSPARQL, has no part in a model. */
static void note_missing_imports(Context *context, Place place, const OwlNode *node)
{
    FOR_OBJECTS(imported, node, IRI(owl, "imports")) {
        const Text start = text_of(imported->namespace_iri);
        if (!node_has_type(imported, IRI(owl, "Ontology")) &&
            !text_starts_with(start, "http://www.opengis.net/") &&
            !text_starts_with(start, "http://www.w3.org/"))
            report(context, O2R_NOTE, place,
                   "the import of %s%s is not followed; give it as a further schema", imported->namespace_iri,
                   imported->local);
    }
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    OwlReader reader = {.model = model_new(), .trusted = model};
    const Place place = {files->paths.items[0], 0};
    if (ontology_read(&reader.ontology, context, &files->paths))
        owl_read_classes(&reader);
    for (TermId id = 1; id <= reader.ontology.last_id; id++) {
        read_meaning(model, &reader, &reader.ontology.nodes[id]);
        note_missing_imports(context, place, &reader.ontology.nodes[id]);
    }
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
    english_labels_free(&reader.english);
    ontology_free(&reader.ontology);
    o2r_model_free(reader.model);
}

const SchemaFormat schema_format_owl = {"OWL", RANK_OWL, NULL, rdf_recognises, read_files};
