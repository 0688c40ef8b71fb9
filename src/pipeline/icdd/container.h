/* What the files of this folder know of one container. */
#ifndef PIPELINE_ICDD_CONTAINER_H
#define PIPELINE_ICDD_CONTAINER_H

#include "pipeline/icdd/icdd.h"
#include "pipeline/icdd/links.h"
#include "pipeline/icdd/search.h"

/* An input below "Payload documents". */
typedef struct IcddPayload {
    const char *path;
    Text name; /* below that folder, in lower case */
    bool is_rdf;
    IcddSearch search;
} IcddPayload;

typedef ARRAY(IcddPayload *) IcddPayloads;

/* One identifier of a link element, and what is looked for on its behalf. */
typedef struct IcddTarget {
    const IcddNode *element;
    const IcddNode *identifier; /* NULL where the element means the whole document */
    const IcddNode *document;   /* NULL if the index lacks it */
    IcddPayloads payloads;      /* the document's files that are read */
    ARRAY(const IcddWish *) wishes;
} IcddTarget;

struct IcddContainer {
    const char *path; /* for messages */
    Text root;        /* its normalised folder, with the closing "/" */
    IcddLinks links;
    IcddPayloads payloads;
    Map payloads_by_name;
    Map file_names; /* of all documents, also those that are passed over */
    bool is_listed; /* `file_names` could be filled */
    ARRAY(IcddTarget) targets;
};

/* The inputs that hold a document: one, all of a folder, or none. */
IcddPayloads icdd_payloads_of(Arena *arena, const IcddContainer *container, const IcddNode *document);
/* Whether the index names a file that should be in the container, and is not. */
bool icdd_is_missing(Arena *arena, const IcddContainer *container, const IcddNode *document);

#endif
