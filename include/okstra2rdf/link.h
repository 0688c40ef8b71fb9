/* Links that follow from the data, as RDF of their own. */
#ifndef OKSTRA2RDF_LINK_H
#define OKSTRA2RDF_LINK_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

typedef enum o2r_link_kind {
    O2R_LINK_NETWORK, /* o2r:continuesInto between sections */
    O2R_LINK_SPATIAL, /* the Simple Features relations */
    O2R_LINK_NEAREST, /* o2r:nearest, with the distance */
    O2R_LINK_MAPPED   /* rdf:type in another vocabulary */
} o2r_link_kind;

/* Start from O2R_LINK_OPTIONS_INIT. Zero is each field's default, and later releases add fields at the end
 * only. The caller owns what the fields point to. A kind ignores the fields that are not for it. */
typedef struct o2r_link_options {
    size_t size;
    o2r_link_kind kind;

    /* Classes, by IRI or local name. Nearest needs both; for spatial NULL means all features. */
    const char *from;
    const char *to;
    double buffer; /* spatial: in metres */
    bool limited;  /* nearest: no farther than `within` metres */
    double within;

    const char *const *mappings; /* mapped: SSSOM or RDF files, or names of published mappings */
    size_t mapping_count;
} o2r_link_options;

#define O2R_LINK_OPTIONS_INIT                                                                                \
    {                                                                                                        \
        .size = sizeof(o2r_link_options)                                                                     \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_link_options_init(o2r_link_options *options, size_t size);

/* Reads RDF and instance data ("-" is standard input), and writes only the links. Objects have the IRIs that
 * o2r_convert gives them with the same options and paths. `model` and `options` may be NULL. */
O2R_API o2r_status o2r_link(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                            const o2r_options *options, const o2r_link_options *link,
                            const char *const *paths, size_t count);

#endif
