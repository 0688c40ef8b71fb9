/* Checking instance data against its model. */
#ifndef OKSTRA2RDF_VALIDATE_H
#define OKSTRA2RDF_VALIDATE_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

/* Valid during the handler's call only. */
typedef struct o2r_finding {
    const char *file;
    uint64_t line;      /* or 0, for what concerns a whole data set */
    const char *object; /* the end of its IRI: its id, or its owner's followed by "/property" */
    const char *check;  /* such as "cardinality" or "reference" */
    const char *message;
} o2r_finding;

typedef void o2r_finding_handler(void *user, const o2r_finding *finding);

/* A rule that could not be checked. Valid during the handler's call only. Since 0.2. */
typedef struct o2r_omission {
    const char *kind;    /* a few words that many share, such as "open key tables" */
    const char *message; /* which rule, and why */
    uint64_t count;      /* how often it was passed over */
} o2r_omission;

typedef void o2r_omission_handler(void *user, const o2r_omission *omission);

/* At the end of each validation, the handler gets every rule that could not be checked, once. Data is known
 * to be valid only if it has neither findings nor omissions. Since 0.2. */
O2R_API void o2r_context_on_omission(o2r_context *context, o2r_omission_handler *handler, void *user);

/* Streams the files ("-" is standard input), hands on each finding, and counts them in `findings`. Invalid
 * data is no failure: the status says whether the check could be completed. Without a model only ids,
 * references and geometries are checked. `model`, `options` and `handler` may be NULL. */
O2R_API o2r_status o2r_validate(uint64_t *findings, o2r_context *context, o2r_finding_handler *handler,
                                void *user, const o2r_model *model, const o2r_options *options,
                                const char *const *paths, size_t count);

/* The same, with one line for each finding in the file `output`, which appears only when the check is
 * complete. NULL or "-" is standard output. */
O2R_API o2r_status o2r_write_findings(uint64_t *findings, o2r_context *context, const char *output,
                                      const o2r_model *model, const o2r_options *options,
                                      const char *const *paths, size_t count);

#endif
