/* What each target does with its input. Readers are chosen by content, so targets that share a function
 * differ in their seeds and dictionaries. */
#include "align/sssom_write.h"
#include "sparql.h"
#include "trial.h"

#include "geometry/geos.h"
#include "geometry/gml_writer.h"
#include "geometry/wkt_reader.h"
#include "http/url.h"
#include "model/model.h"
#include "pipeline/remote/fetch.h"
#include "query/query.h"
#include "sssom/sssom.h"

#include <okstra2rdf/convert.h>
#include <okstra2rdf/ontology.h>
#include <okstra2rdf/profile.h>
#include <okstra2rdf/shapes.h>
#include <okstra2rdf/validate.h>

static void describe(Trial *trial, const Model *model)
{
    o2r_sink *sink = trial_sink(trial);
    trial_check_output(trial, sink, o2r_write_ontology(trial->context, sink, model, &trial->options));
    sink = trial_sink(trial);
    trial_check_output(trial, sink, o2r_write_shapes(trial->context, sink, model, &trial->options));
}

static void convert(Trial *trial, const Model *model, const char *path)
{
    o2r_sink *sink = trial_sink(trial);
    trial_check_output(trial, sink, o2r_convert(trial->context, sink, model, &trial->options, &path, 1));
}

static void run_data(Trial *trial)
{
    Model *model = NULL;
    const char *const *paths = trial->paths.items;
    if (!trial_succeeded(trial, o2r_model_load_for(&model, trial->context, trial->schemas.items,
                                                   trial->schemas.count, paths, 1)))
        return;
    uint64_t findings = 0;
    convert(trial, model, paths[0]);
    trial_succeeded(trial,
                    o2r_validate(&findings, trial->context, NULL, NULL, model, &trial->options, paths, 1));
    o2r_model_free(model);
}

static void run_schema(Trial *trial)
{
    Model *model = NULL;
    ARRAY_PUSH(&trial->arena, trial->schemas, trial->paths.items[0]);
    if (trial_succeeded(trial,
                        o2r_model_load(&model, trial->context, trial->schemas.items, trial->schemas.count)))
        describe(trial, model);
    o2r_model_free(model);
}

static void run_profile(Trial *trial)
{
    Model *model = NULL;
    if (trial_succeeded(trial,
                        o2r_model_load(&model, trial->context, trial->schemas.items, trial->schemas.count)) &&
        trial_succeeded(trial, o2r_model_apply_profile(model, trial->context, trial->paths.items[0], NULL)))
        describe(trial, model);
    o2r_model_free(model);
}

/* An archive holds data or schemas, and RDF is data or an ontology. */
static void run_data_and_schema(Trial *trial)
{
    convert(trial, NULL, trial->paths.items[0]);
    run_schema(trial);
}

/* Unpacked, so that no checksum stands in the way. */
static void run_container(Trial *trial)
{
    convert(trial, NULL, trial->folder);
}

static void run_sssom(Trial *trial)
{
    MappingSet set = {0};
    Input *input = input_open_text(trial->context, "mappings", trial->first);
    sssom_read(&set, trial->context, input);
    input_close(input);
    if (trial_succeeded(trial, context_end_call(trial->context))) {
        o2r_sink *sink = trial_sink(trial);
        sssom_write_rdf(sink, &set);
        trial_check_output(trial, sink, context_end_call(trial->context));
    }
    mapping_set_free(&set);
}

static void run_wkt(Trial *trial)
{
    static CrsRegistry registry; /* starting PROJ takes as long as a thousand inputs */
    GeometryLiteral literal = {0};
    if (wkt_read(&literal, &trial->arena, &registry, trial->first)) {
        Geos geos = {0};
        const Crs *crs = crs_refine(&registry, literal.crs, literal.geometry);
        geometry_write_wkt(&trial->log, literal.geometry, literal.has_z);
        geos_is_valid(&trial->log, &geos, literal.geometry, literal.has_z, 1);
        geos_free(&geos);
        if (crs->iri) {
            geometry_write_gml(&trial->log, literal.geometry, literal.has_z, crs->iri);
            crs_transform_geometry(&trial->arena, &registry, literal.geometry, crs,
                                   crs_find_target(&registry, TEXT("CRS84")));
        }
    }
    if (registry.names.count > 1000) {
        crs_registry_free(&registry);
        registry = (CrsRegistry){0};
    }
}

/* The outline that an endpoint gets, and the check of the syntax. */
static void run_query(Trial *trial)
{
    Query *query = query_parse(trial->context, "query", trial->first);
    if (trial_succeeded(trial, context_end_call(trial->context))) {
        query_needs_prefix(query, "okstra");
        trial_succeeded(trial, o2r_query_check_for_files(query));
    }
    o2r_query_free(query);
}

/* What is made of a server's answers before the readers get them. */
static void run_service(Trial *trial)
{
    Context *context = trial->context;
    Arena *arena = &trial->arena;
    IdIndex sightings, ids;
    gml_sightings_init(&sightings, context);
    id_index_init(&ids, context, 0);
    for (uint64_t number = 1; number <= 2; number++) {
        Input *input = input_open_text(context, "page", trial->first);
        const PageSurvey page =
            gml_survey_page(arena, context, input, &(PageRegister){number, &sightings, &ids});
        input_close(input);
        if (page.next) {
            url_host(text_of(url_shown(arena, page.next)));
            request_for_capabilities(arena, request_with_count(arena, url_as_sent(arena, page.next), 1));
        }
    }
    id_index_free(&sightings);
    id_index_free(&ids);
    Capabilities capabilities;
    Input *input = input_open_text(context, "capabilities", trial->first);
    if (capabilities_read(&capabilities, arena, context, input)) {
        const FeatureType *type = capabilities_find_type(&capabilities, context, NOWHERE, TEXT("Baum"));
        if (type)
            bbox_for_type(arena, context, NOWHERE, &(ChosenBox){{9, 51, 0}, {10, 52, 0}, NULL}, type);
    }
    input_close(input);
    trial_succeeded(trial, context_end_call(context));
}

const Target targets[] = {
    {"gml", "data.xml", run_data},
    {"landxml", "data.xml", run_data},
    {"xtf", "data.xtf", run_data},
    {"cte", "data.cte", run_data},
    {"xsd", "schema.xsd", run_schema},
    {"xmi", "model.xmi", run_schema},
    {"interlis", "model.ili", run_schema},
    {"express", "schema.exp", run_schema},
    {"profile", "profile.xml", run_profile},
    {"table", "table.csv", run_schema},
    {"sssom", "mappings.tsv", run_sssom},
    {"rdf", "graph", run_data_and_schema},
    {"wkt", "literal", run_wkt},
    {"query", "query.rq", run_query},
    {"archive", "archive", run_data_and_schema},
    {"figures", "literals", run_figures},
    {"coins", "bim/model.ttl", run_container},
    {"icdd", "index.rdf", run_container},
    {"store", "store.o2r", run_store},
    {"sparql", "query.rq", run_sparql},
    {"service", "answer.xml", run_service},
    {0},
};
