/* Fetches answers from one server into one temporary file, one after another. An answer can be looked at
 * before it is kept, and one that breaks off is fetched again from its start. */
#ifndef HTTP_DOWNLOAD_H
#define HTTP_DOWNLOAD_H

#include "http/http.h"
#include "io/input.h"

/* Set the fields up to `time_limit`, and zero the rest. The caller owns the client and the file. */
typedef struct Download {
    Context *context;
    HttpClient *client;
    int descriptor;
    unsigned retries;
    double time_limit;

    uint64_t kept_size;     /* the last answer follows these bytes */
    uint64_t answer_size;   /* of the last answer */
    uint64_t expected_size; /* of all answers together, for the progress; 0 where it is not known */
    HttpRequest request;    /* the last one */
} Download;

/* The answer replaces the last one, unless that was kept. `name` is for messages, and must last until the
 * next request. A failure of the request is left to download_report. */
bool download_try(Download *download, const char *url, const char *name);
/* Always false. */
bool download_report(Download *download);
/* Whether the server ended its last answer only by hanging up, so that HTTP cannot tell if it is whole. */
bool download_may_be_cut(Download *download);

/* NULL after an error. */
Input *download_open_answer(Download *download);
FilePart download_keep_answer(Download *download);
bool download_drop_answer(Download *download);

#endif
