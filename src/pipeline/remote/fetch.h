/* Declares the state and the functions that serve to fetch one URL. */
#ifndef PIPELINE_REMOTE_FETCH_H
#define PIPELINE_REMOTE_FETCH_H

#include "http/download.h"
#include "pipeline/remote/bbox.h"
#include "pipeline/remote/remote.h"
#include "readers/gml/page_survey.h"

#include <okstra2rdf/service.h>

typedef struct Fetch {
    Context *context;
    const char *url; /* the user's, as it is sent */
    const o2r_service_options *options;
    const ChosenBox *box; /* may be NULL */
    Download download;
    Fetched *result;
    Arena arena;
    Capabilities capabilities; /* has no version until it is fetched */
} Fetch;

typedef enum DocumentKind {
    DOCUMENT_COLLECTION,
    DOCUMENT_CAPABILITIES,
    DOCUMENT_ERROR_REPORT,
    DOCUMENT_WEB_PAGE, /* or nothing at all */
    DOCUMENT_FILE
} DocumentKind;

/* fetch.c */

/* Fills in the result, or reports an error. */
void fetch_run(Fetch *fetch);
/* Asks for them unless they are there. False, with no error, if the server answers with something else. */
bool fetch_capabilities(Fetch *fetch);

/* answer.c. These look at the last answer. */

DocumentKind fetch_answer_kind(Fetch *fetch);
/* As gml_survey_page. */
PageSurvey fetch_survey_answer(Fetch *fetch, Arena *arena, const PageRegister *objects);
/* For an answer that is not what was asked for. */
const char *fetch_describe_answer(Fetch *fetch);

/* request.c */

/* Whether a parameter is the server's own, and none of the standard. Such a one may be a key. */
bool request_is_vendor_parameter(Text name);
/* The names in TYPENAMES or TYPENAME, or NULL. */
const char *request_types(Arena *arena, const char *request);
/* The value of COUNT or MAXFEATURES, or 0. */
uint32_t request_count(const char *request);
/* 0 asks for as many as the server gives. */
const char *request_with_count(Arena *arena, const char *request, uint32_t count);
/* These start from any URL of the service. */
const char *request_for_capabilities(Arena *arena, const char *url);
const char *request_for_type(Arena *arena, const char *url, const char *version, const char *type);
/* The link with those of the user's vendor parameters that it lacks. */
const char *request_with_vendor_parameters(Arena *arena, const char *link, const char *url);

/* paging.c */

/* Adds all pages of the answer to a GetFeature request to the result. `type` is for messages, and may be
 * NULL. */
void paging_fetch_request(Fetch *fetch, const char *request, const char *type);
/* The same for the last answer, if that names a next page on its server. Else false. */
bool paging_follow_links(Fetch *fetch);

#endif
