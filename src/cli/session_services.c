/* This file defines the flags for data at a URL, and hands them to the library. */
#include "cli/session.h"

#include <math.h>

enum {
    MAX_PAGE_SIZE = 1000000000,
    MAX_RETRIES = 1000000
};

const FlagGroup service_flags = {
    "URLs",
    (const Flag[]){
        {"type", 0, "NAME", "a feature type of a WFS; repeat for several; without it they are listed"},
        {"bbox", 0, "W,S,E,N[,CRS]",
         "only the features of a WFS in this box; default: degrees, or the type's CRS"},
        {"page-size", 0, "N", "features in one request; default: as many as the WFS gives"},
        {"retries", 0, "N", "for each request; default 6"},
        {"timeout", 0, "SECONDS", "for each request; default 3600"},
        {0},
    }};

unsigned session_attempts(Session *session)
{
    return (unsigned)(fmin(session_number(session, "retries", 0, -1), MAX_RETRIES) + 1);
}

static bool has_url(Words words)
{
    for (size_t i = 0; i < words.count; i++)
        if (o2r_is_url(words.items[i]))
            return true;
    return false;
}

void session_read_service_options(Session *session)
{
    const Arguments *arguments = &session->arguments;
    const char *store = flag_value(arguments, "store");
    o2r_service_options options = O2R_SERVICE_OPTIONS_INIT;
    options.types = flag_values(arguments, "type").items;
    options.type_count = flag_values(arguments, "type").count;
    options.bbox = flag_value(arguments, "bbox");
    options.page_size = (unsigned)fmin(session_number(session, "page-size", 1, 0), MAX_PAGE_SIZE);
    options.attempts = session_attempts(session);
    options.time_limit = session_number(session, "timeout", 0.001, 0);
    /* The password of a store must not reach the server that the data comes from. */
    options.credentials_url = store && o2r_is_url(store) ? store : NULL;
    if (has_url(arguments->operands) && session_ok(session))
        session_check(session, o2r_context_set_service_options(session->context, &options));
    else if (options.type_count || options.bbox)
        session_fail(session, O2R_BAD_ARGUMENT, "--type and --bbox choose from a WFS, so they need its URL");
}
