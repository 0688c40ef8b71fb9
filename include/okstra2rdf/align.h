/* Suggesting which terms of two vocabularies mean the same. */
#ifndef OKSTRA2RDF_ALIGN_H
#define OKSTRA2RDF_ALIGN_H

#include <okstra2rdf/options.h>

/* Start from O2R_ALIGN_OPTIONS_INIT. Zero is each field's default, and later releases add fields at the end
 * only. The caller owns what the fields point to. */
typedef struct o2r_align_options {
    size_t size;

    const char *const *dictionaries; /* tables, dictd files, or folders of them */
    size_t dictionary_count;
    bool no_installed_dictionaries;
    double threshold;             /* the least confidence of a suggestion, up to 1 */
    const char *reviewed;         /* an SSSOM file whose decisions are kept */
    bool accepted_only;           /* leaves out the rows that no review has accepted */
    const o2r_options *modelling; /* gives the terms of XSD, XMI and INTERLIS their IRIs */
} o2r_align_options;

#define O2R_ALIGN_OPTIONS_INIT                                                                               \
    {                                                                                                        \
        .size = sizeof(o2r_align_options)                                                                    \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_align_options_init(o2r_align_options *options, size_t size);

typedef enum o2r_mappings_format {
    O2R_SSSOM,         /* TSV */
    O2R_OAEI_ALIGNMENT /* has no form for rejected rows and related matches, and leaves them out */
} o2r_mappings_format;

typedef struct o2r_mappings o2r_mappings;

/* Each side is a file, a folder, a zip archive or a COINS container. With both NULL, the result is the rows
 * of `reviewed`. `options` may be NULL. The caller frees the mappings. */
O2R_API o2r_status o2r_align(o2r_mappings **mappings, o2r_context *context, const char *source,
                             const char *target, const o2r_align_options *options);
O2R_API void o2r_mappings_free(o2r_mappings *mappings);

/* The rows that are not rejected. */
O2R_API size_t o2r_mappings_count(const o2r_mappings *mappings);

/* Writes to `path`, or to standard output if that is NULL or "-". Mappings that were made without a reviewed
 * file do not replace one. */
O2R_API o2r_status o2r_mappings_write(o2r_context *context, const char *path, o2r_mappings_format format,
                                      o2r_mappings *mappings);
/* Writes a triple for each row that is not rejected, and does not finish the sink. */
O2R_API o2r_status o2r_mappings_write_rdf(o2r_context *context, o2r_sink *sink, o2r_mappings *mappings);

/* Counts equivalences: those `found` in the mappings, those `expected` by the reference, and those in both.
 * The reference is in the OAEI format, SSSOM or RDF. */
O2R_API o2r_status o2r_mappings_compare(size_t *correct, size_t *found, size_t *expected,
                                        o2r_context *context, const o2r_mappings *mappings,
                                        const char *reference);

#endif
