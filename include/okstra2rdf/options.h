/* The modelling options. Use the same ones for an ontology, its shapes and its data. */
#ifndef OKSTRA2RDF_OPTIONS_H
#define OKSTRA2RDF_OPTIONS_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/sink.h>

typedef enum o2r_types {
    O2R_TYPES_PLAIN,
    O2R_TYPES_BOXED
} o2r_types;

typedef enum o2r_names {
    O2R_NAMES_NATURAL,
    O2R_NAMES_UUID
} o2r_names;

typedef enum o2r_properties {
    O2R_PROPERTIES_SCOPED,
    O2R_PROPERTIES_GLOBAL
} o2r_properties;

typedef enum o2r_keys {
    O2R_KEYS_INDIVIDUALS,
    O2R_KEYS_CLASSES,
    O2R_KEYS_STRINGS
} o2r_keys;

typedef enum o2r_lists {
    O2R_LISTS_RDF,
    O2R_LISTS_OWL,
    O2R_LISTS_INDEX,
    O2R_LISTS_NONE
} o2r_lists;

typedef enum o2r_cardinality {
    O2R_CARDINALITY_INLINE,
    O2R_CARDINALITY_SEPARATE,
    O2R_CARDINALITY_NONE
} o2r_cardinality;

typedef enum o2r_modules {
    O2R_MODULES_SINGLE,
    O2R_MODULES_PACKAGES
} o2r_modules;

typedef enum o2r_geometry {
    O2R_GEOMETRY_WKT,
    O2R_GEOMETRY_GML,
    O2R_GEOMETRY_BOTH,
    O2R_GEOMETRY_NODES
} o2r_geometry;

/* Which coordinate comes first in the data. Since 0.2. */
typedef enum o2r_axis_order {
    O2R_AXIS_ORDER_AUTO,     /* as axisLabels say, or else the form of the CRS's name */
    O2R_AXIS_ORDER_XY,       /* the easting or longitude */
    O2R_AXIS_ORDER_YX,       /* the northing or latitude */
    O2R_AXIS_ORDER_AUTHORITY /* as EPSG defines the CRS, even if its name is "EPSG:n" */
} o2r_axis_order;

/* How much of SHACL the shapes may use. Since 0.2. */
typedef enum o2r_shacl {
    O2R_SHACL_SPARQL, /* queries too, for the constraints that SHACL Core cannot say */
    O2R_SHACL_CORE    /* leaves those constraints out */
} o2r_shacl;

/* Which names OKSTRA's classes and properties have. Since 0.2. */
typedef enum o2r_terms {
    O2R_TERMS_VERSIONED, /* in the namespace of their version */
    O2R_TERMS_PORTABLE   /* in http://okstraowl.org/def/okstraowl#, whatever the version and the schema */
} o2r_terms;

/* What an ontology says. Since 0.2. */
typedef enum o2r_axioms {
    O2R_AXIOMS_MODEL,
    O2R_AXIOMS_BRIDGE /* only how the terms of the model's OKSTRA version relate to the portable ones */
} o2r_axioms;

/* Start from O2R_OPTIONS_INIT. Zero is each field's default, and later releases add fields at the end only.
 * The caller owns what the fields point to. */
typedef struct o2r_options {
    size_t size;

    o2r_types types;
    o2r_names names;
    o2r_properties properties;
    o2r_keys keys;
    o2r_lists lists;
    o2r_cardinality cardinality;
    o2r_modules modules;
    o2r_geometry geometry;
    const char *namespace_iri; /* replaces the namespace of the model's terms */
    const char *separator;     /* between a property and its class; default "___" */

    const char *base;       /* of the objects' IRIs; default http://example.org/<file name>/ */
    bool shared_ids;        /* the inputs are one data set */
    const char *list_graph; /* puts list cells in this named graph */
    o2r_sink *list_sink;    /* puts list cells in this sink */

    const char *const *crs; /* "native", "CRS84" or "EPSG:n": one geometry node for each */
    size_t crs_count;
    const char *source_crs; /* for geometries whose own CRS is missing or unknown */
    double tolerance;       /* of linearised curves, in metres; default 0.001 */
    bool drop_z;

    bool basket_graphs;   /* puts each INTERLIS basket in a named graph of its own */
    bool line_attributes; /* keeps those of the boundaries of INTERLIS 2.3 surfaces */
    bool derive_geometry; /* for OKSTRA's axes, and objects that have only stations */

    const o2r_model *target_model; /* writes OKSTRA data in the vocabulary of this model's version */

    const char *root; /* instead of `base`: replaces only its default's http://example.org/ */

    o2r_axis_order axis_order; /* Since 0.2. */
    o2r_shacl shacl;           /* Since 0.2. */

    bool no_labels; /* leaves out the rdfs:label that is made from an object's values. Since 0.2. */
    bool describe;  /* adds a description of the converted data in DCAT, VoID and PROV. Since 0.2. */
    /* For that description, and for an ontology's header. Each may be NULL. Since 0.2. */
    const char *title;
    const char *publisher; /* an IRI or a name */
    const char *license;   /* an IRI or a name */

    o2r_terms terms;   /* Since 0.2. */
    o2r_axioms axioms; /* Since 0.2. */
} o2r_options;

#define O2R_OPTIONS_INIT                                                                                     \
    {                                                                                                        \
        .size = sizeof(o2r_options)                                                                          \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_options_init(o2r_options *options, size_t size);

/* Sets one of the enumerated options by the names that the command line uses, such as ("keys", "classes") or
 * ("preset", "okstraowl-2017"). The error lists the values that there are. */
O2R_API o2r_status o2r_options_choose(o2r_options *options, o2r_context *context, const char *name,
                                      const char *value);

#endif
