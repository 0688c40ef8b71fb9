#include "rdf/read.h"
#include "schema/owl.h"

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    OwlReader reader = {.model = model_new(), .trusted = model};
    const Place place = {files->paths.items[0], 0};
    if (owl_graph_read(&reader.graph, context, &files->paths)) {
        owl_read_classes(&reader);
        owl_read_properties(&reader);
        owl_settle_kinds(&reader);
        const char *ours = model->version.digits;
        const char *theirs = reader.model->version.digits;
        if (*ours && *theirs && *ours != *theirs)
            report_warning(context, place,
                           "this ontology is of OKSTRA %c.x, and the other sources are of %c.x; their models "
                           "differ widely",
                           *theirs, *ours);
        /* RDF that is no ontology may well lie in a folder of schemas. */
        if (reader.model->classes.count == 0 && files->folders.count == 0)
            report_error(context, O2R_BAD_INPUT, place, "not a schema: this RDF declares no class");
        model_merge(model, reader.model);
    }
    owl_graph_free(&reader.graph);
    o2r_model_free(reader.model);
}

const SchemaFormat schema_format_owl = {"OWL", RANK_OWL, NULL, rdf_recognises, read_files};
