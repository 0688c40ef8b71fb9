/* What a load asks of a store, by the SPARQL and Graph Store protocols. *Lines* are N-Triples. */
#ifndef LOAD_PROTOCOL_H
#define LOAD_PROTOCOL_H

#include "http/http.h"
#include "load/target.h"
#include "rdf/read.h"

/* One thread's connection. */
typedef struct Store {
    Context *context;
    const Target *target;
    HttpClient *client;
    size_t batch_size; /* shrinks when the store finds a request too large */
    Arena arena;
    Buffer url;
    Buffer body;
} Store;

typedef enum Posted {
    POSTED,
    POST_SMALLER, /* batch_size has shrunk: cut the lines anew */
    POST_UNKNOWN, /* the connection broke, and the store may have the lines or not */
    POST_FAILED   /* and reported */
} Posted;

typedef enum Updated {
    UPDATED,
    UPDATE_TOO_SLOW, /* the store has undone it at its time limit; not reported */
    UPDATE_FAILED
} Updated;

typedef struct Post {
    const char *graph;
    Text lines;
    bool divisible;
    bool has_blanks;     /* so sending it twice would store it twice */
    bool may_be_unknown; /* the caller can deal with POST_UNKNOWN */
} Post;

/* Call store_close even if it fails. Makes no request. */
bool store_open(Store *store, Context *context, const Target *target);
void store_close(Store *store);

/* Before the first upload: fails if the URL turns out to be one that takes none. */
bool store_check_url(Store *store);

/* Whether one request may hold that much. */
bool store_takes(const Store *store, size_t bytes, size_t lines);
Posted store_post(Store *store, const Post *post);
/* The update must be one that can be repeated. `action` is for the message: "cannot <action>". */
bool store_update(Store *store, const char *action, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The same, for a caller that has a way round the store's time limit. */
Updated store_update_in_time(Store *store, const char *action, const char *update);
/* Whether the store itself has answered the last request with an error, and so is no longer at work on it. */
bool store_refused_last(const Store *store);
/* For a query that selects one number. */
bool store_count(uint64_t *count, Store *store, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool store_count_triples(uint64_t *count, Store *store, const char *graph, bool blanks_only);
/* Hands on a graph's triples; with `blanks_only`, perhaps only those with blank nodes. */
bool store_read(Store *store, const char *graph, bool blanks_only, StatementHandler *handler, void *user);

/* Takes the first line off, with its line break. */
static inline Text lines_next(Text *lines)
{
    const char *end = memchr(lines->data, '\n', lines->length);
    const Text line = {lines->data, end ? (size_t)(end + 1 - lines->data) : lines->length};
    *lines = text_from(*lines, line.length);
    return line;
}

static inline size_t lines_count(Text lines)
{
    size_t count = 0;
    for (; lines.length; lines_next(&lines))
        count++;
    return count;
}

#endif
