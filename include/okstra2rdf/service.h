/* Data from the web. Wherever a call takes paths of data, an http or https URL may stand: that of a file, of
 * a GetFeature request, or of a WFS. All of it is fetched into a temporary file before any of it is read. A
 * call that only looks for the data's schema leaves it in the context, for the call that reads it. Since 0.2.
 */
#ifndef OKSTRA2RDF_SERVICE_H
#define OKSTRA2RDF_SERVICE_H

#include <okstra2rdf/context.h>

/* Start from O2R_SERVICE_OPTIONS_INIT. Zero is each field's default, and later releases add fields at the end
 * only. */
typedef struct o2r_service_options {
    size_t size;

    /* The feature types to fetch from a WFS whose URL names none; the prefix may be left out. Without any, a
     * call lists the service's types in notes, and fails with O2R_BAD_ARGUMENT. */
    const char *const *types;
    size_t type_count;
    /* "west,south,east,north", and perhaps ",CRS". Without a CRS it is in degrees if the numbers can be, and
     * else in the CRS of the type. */
    const char *bbox;

    unsigned page_size; /* in features; default the URL's COUNT, or else as many as the server gives */
    unsigned attempts;  /* for each request; default 7 */
    double time_limit;  /* of each request with its attempts, in seconds; default 3600 */

    /* Only the server of this URL gets OKSTRA2RDF_USER, OKSTRA2RDF_PASSWORD and OKSTRA2RDF_TOKEN. The default
     * is the first URL among the paths of a call. Other servers get what their URL or ~/.netrc holds. */
    const char *credentials_url;
} o2r_service_options;

#define O2R_SERVICE_OPTIONS_INIT                                                                             \
    {                                                                                                        \
        .size = sizeof(o2r_service_options)                                                                  \
    }
/* The same as a function. `size` is sizeof *options. */
O2R_API void o2r_service_options_init(o2r_service_options *options, size_t size);

/* Copies the options, which hold for all later calls. NULL restores the defaults. They do not touch local
 * files. */
O2R_API o2r_status o2r_context_set_service_options(o2r_context *context, const o2r_service_options *options);

/* Whether it starts with "http://" or "https://", in any case. */
O2R_API bool o2r_is_url(const char *path);

#endif
