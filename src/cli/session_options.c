/* This file defines the flags that several commands share, and sets the library's options from them. */
#include "cli/session.h"

#include <string.h>

const FlagGroup output_flags = {
    "Output",
    (const Flag[]){
        {"output", 'o', "PATH", "write here, not to standard output; .gz compresses"},
        {"format", 'f', "FORMAT", "turtle, ntriples, nquads, trig, rdfxml or jsonld; default: by extension"},
        {"graph", 0, "IRI", "write into this named graph (nquads, trig, jsonld)"},
        FORCE_FLAG,
        {0},
    }};

const FlagGroup schema_flags = {
    "Schema",
    (const Flag[]){
        {"schema", 's', "SCHEMA", "a schema file, folder, zip or catalogue entry; several are merged"},
        {"no-catalogue", 0, NULL, "without -s, do not look for a schema in the catalogue"},
        {0},
    }};

const FlagGroup modelling_flags = {
    "Modelling (the first value is the default; use the same for ontology, shapes and data)",
    (const Flag[]){
        {"preset", 0, "NAME", "portable: names for all versions; okstraowl-2017: as the published ontology"},
        {"types", 0, "HOW", "plain, boxed"},
        {"names", 0, "HOW", "natural, uuid"},
        {"properties", 0, "HOW", "scoped, global"},
        {"keys", 0, "HOW", "individuals, classes, strings"},
        {"lists", 0, "HOW", "rdf, owl, index, none"},
        {"cardinality", 0, "HOW", "inline, separate, none"},
        {"modules", 0, "HOW", "single, packages"},
        {"geometry", 0, "HOW", "wkt, gml, both, nodes"},
        {"namespace", 0, "IRI", "the namespace of the model's terms"},
        {"separator", 0, "TEXT", "between a property and its class; default ___"},
        XMI_PARTS_FLAG,
        {"profile", 0, "FILE", "an OKSTRA profile, which cuts the model down and tightens it"},
        {"profile-name", 0, "NAME",
         "which of the file's profiles; default: the one for the schema's version"},
        {0},
    }};

const FlagGroup data_flags = {
    "Data",
    (const Flag[]){
        {"base", 0, "IRI", "of the objects; default http://example.org/<file name>/"},
        {"root", 0, "IRI", "instead of --base: replace only the default's http://example.org/"},
        {"shared-ids", 0, NULL, "the inputs are one data set"},
        {"basket-graphs", 0, NULL, "a named graph for each INTERLIS basket"},
        {"line-attributes", 0, NULL, "keep those of INTERLIS 2.3 boundaries, as parts of their surface"},
        {"crs", 0, "CRS", "native (default), CRS84 or EPSG:n; repeat for several"},
        {"source-crs", 0, "CRS", "for geometries whose CRS is missing or unknown"},
        AXIS_ORDER_FLAG,
        {"dimension", 0, "N", "2 drops heights; default 3"},
        {"tolerance", 0, "METRES", "of linearised curves; default 0.001"},
        {"jobs", 'j', "N", "convert N inputs at once; 1 also keeps the parser on the same thread"},
        {"target-schema", 0, "SCHEMA", "write OKSTRA data in the vocabulary of this newer version"},
        {"derive-geometry", 0, NULL, "give WKT to axes, and to objects that have only stations"},
        {"no-labels", 0, NULL, "do not make an rdfs:label, such as \"A 71\", from an object's values"},
        {0},
    }};

/* clang-format off */
#define PUBLICATION_FLAGS \
    {"title", 0, "TEXT", "its title"}, \
    {"publisher", 0, "WHO", "its publisher: an IRI or a name"}, \
    {"license", 0, "LICENCE", "its licence: an IRI or a name"}
/* clang-format on */

const FlagGroup describe_flags = {
    "Description of the data set",
    (const Flag[]){
        {"describe", 0, NULL, "add DCAT, VoID and PROV: sources, tool, options, schemas, counts and extent"},
        PUBLICATION_FLAGS,
        {0},
    }};

const FlagGroup header_flags = {
    "Header of the ontology",
    (const Flag[]){
        PUBLICATION_FLAGS,
        {"describe", 0, NULL, "also declare the terms that convert --describe uses"},
        {0},
    }};

static void choose_xmi_parts(Session *session)
{
    const char *parts = flag_value(&session->arguments, "xmi-parts");
    if (!parts)
        return;
    if (strcmp(parts, "all") == 0)
        o2r_context_set_xmi_parts(session->context, O2R_XMI_ALL);
    else if (strcmp(parts, "encoded") == 0)
        o2r_context_set_xmi_parts(session->context, O2R_XMI_ENCODED);
    else
        session_fail(session, O2R_BAD_ARGUMENT, "--xmi-parts is all or encoded, not \"%s\"", parts);
}

void session_read_options(Session *session)
{
    /* The preset comes first, so that single flags override it. */
    static const char *const choices[] = {"preset",      "types",   "names",    "properties", "keys", "lists",
                                          "cardinality", "modules", "geometry", "axis-order", "shacl"};
    const Arguments *arguments = &session->arguments;
    o2r_options *options = &session->options;
    *options = (o2r_options)O2R_OPTIONS_INIT;
    for (size_t i = 0; i < sizeof choices / sizeof choices[0] && session_ok(session); i++)
        if (flag_value(arguments, choices[i]))
            session_check(session, o2r_options_choose(options, session->context, choices[i],
                                                      flag_value(arguments, choices[i])));
    choose_xmi_parts(session);
    options->namespace_iri = flag_value(arguments, "namespace");
    options->separator = flag_value(arguments, "separator");
    options->base = flag_value(arguments, "base");
    options->root = flag_value(arguments, "root");
    options->shared_ids = flag_value(arguments, "shared-ids");
    options->basket_graphs = flag_value(arguments, "basket-graphs");
    options->line_attributes = flag_value(arguments, "line-attributes");
    options->crs = flag_values(arguments, "crs").items;
    options->crs_count = flag_values(arguments, "crs").count;
    options->derive_geometry = flag_value(arguments, "derive-geometry");
    options->no_labels = flag_value(arguments, "no-labels");
    options->title = flag_value(arguments, "title");
    options->publisher = flag_value(arguments, "publisher");
    options->license = flag_value(arguments, "license");
    /* Only the description has a place for these, so each of them asks for it. */
    options->describe =
        flag_value(arguments, "describe") || options->title || options->publisher || options->license;
    o2r_context_skip_schema_checksums(session->context, !options->describe);
    options->source_crs = flag_value(arguments, "source-crs");
    options->tolerance = session_number(session, "tolerance", 1e-9, 0);
    const char *dimension = flag_value(arguments, "dimension");
    options->drop_z = dimension && strcmp(dimension, "2") == 0;
    if (dimension && !options->drop_z && strcmp(dimension, "3") != 0)
        session_fail(session, O2R_BAD_ARGUMENT, "--dimension is 2 or 3, not \"%s\"", dimension);
}
