/* Reads and changes the parameters of URLs. Their names may be in any case, as in all services of the OGC. */
#ifndef HTTP_URL_H
#define HTTP_URL_H

#include "base/arena.h"

typedef struct UrlParameter {
    Text whole; /* "name=value" */
    Text name;
    Text value; /* still escaped; absent if there is no "=" */
} UrlParameter;

/* Without user, password and port. */
Text url_host(Text url);
/* What stands between "?" and "#". */
Text url_query(Text url);
/* Removes the first parameter from a query. False once none is left. */
bool url_take_parameter(UrlParameter *parameter, Text *query);
/* The value as it is written, or absent. */
Text url_parameter(Text url, const char *name);
/* A value with "%XX" and "+" undone. */
const char *url_unescaped(Arena *arena, Text value);

/* The URL with the parameter set to the value, which gets escaped. NULL removes the parameter. */
const char *url_with(Arena *arena, const char *url, const char *name, const char *value);
/* The URL with a parameter added as it is written. */
const char *url_with_parameter(Arena *arena, const char *url, const UrlParameter *parameter);
/* Escapes what a browser would escape in a URL that was typed, such as the spaces of a filter. */
const char *url_as_sent(Arena *arena, const char *url);
/* For messages: without user, password, query and fragment. */
const char *url_shown(Arena *arena, const char *url);

#endif
