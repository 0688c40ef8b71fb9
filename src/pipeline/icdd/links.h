/* What the index and the linksets of an ICDD container say:
 *
 *     link element --hasDocument--> document --filename--> text
 *     link element --hasIdentifier--> identifier --identifier, identifierField, uri, queryExpression--> text
 */
#ifndef PIPELINE_ICDD_LINKS_H
#define PIPELINE_ICDD_LINKS_H

#include "rdf/sink.h"

typedef struct IcddNode IcddNode;
typedef ARRAY(IcddNode *) IcddNodes;

/* Where a node is described, so that what is added to it gets into the same graph. */
typedef struct IcddOrigin {
    const char *file;
    const char *source; /* for sink_source */
    const char *graph;  /* that the statement names; may be NULL */
} IcddOrigin;

/* What is not said is NULL. */
struct IcddNode {
    Term term;
    IcddOrigin origin;

    /* Of a link element. */
    IcddNode *document;
    IcddNodes identifiers;

    /* Of a document. */
    const char *file_name;
    const char *folder_name;
    const char *requested;
    bool is_document;

    /* Of an identifier. */
    const char *value;
    const char *field;
    const char *uri;
    const char *query;
};

/* A zeroed one is empty. */
typedef struct IcddLinks {
    IcddOrigin reading; /* the caller sets its file and source */
    IcddNodes elements; /* in the order of the files */
    IcddNodes documents;
    Map nodes;
    Map by_fragment; /* the documents */
    Arena arena;
    Buffer text;
} IcddLinks;

/* A StatementHandler, whose user is the IcddLinks. */
void icdd_links_note(void *user, const Statement *statement);
/* The document that an element names, as the index describes it. NULL if the index lacks it. */
const IcddNode *icdd_document_of(const IcddLinks *links, const IcddNode *element);
void icdd_links_free(IcddLinks *links);

#endif
