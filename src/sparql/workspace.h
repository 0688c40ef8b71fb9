/* What the functions of one running query share. It belongs to that query's thread. */
#ifndef SPARQL_WORKSPACE_H
#define SPARQL_WORKSPACE_H

#include "base/context.h"
#include "rdf/term.h"

typedef struct ScratchCleanup ScratchCleanup;

/* Holds computed values until it is reset, which is mostly after one expression. A zeroed one is empty. */
typedef struct Scratch {
    Arena arena;
    ScratchCleanup *cleanups;
} Scratch;

/* Has `release` called with the object at the next reset. */
void scratch_defer(Scratch *scratch, void (*release)(void *object), void *object);
void scratch_reset(Scratch *scratch);
void scratch_free(Scratch *scratch);

/* The first member of what a family of functions keeps for a whole query, such as compiled patterns. */
typedef struct WorkspacePart {
    void (*destroy)(struct WorkspacePart *part);
} WorkspacePart;

typedef enum WorkspacePartKind {
    PART_REGEX,
    PART_GENERATORS, /* the time of NOW, and the state of RAND and BNODE */
    PART_GEOMETRY,
    PART_HISTORY,
    PART_KIND_COUNT
} WorkspacePartKind;

/* Set the first five fields, and zero the rest. */
typedef struct Workspace {
    Context *context;
    Place place;            /* the query, for warnings */
    Text base;              /* for the function IRI; may be absent */
    Scratch *scratch;       /* for the result of the function that is running; the evaluator changes it */
    Buffer *number_as_text; /* see QuerySettings; NULL once it has its string */
    uint64_t solution;      /* differs from one solution to the next, for BNODE */
    WorkspacePart *parts[PART_KIND_COUNT]; /* each is NULL until it is needed */
    struct Execution *execution;           /* for a function that reads the graph; NULL where there is none */
} Workspace;

/* Free every Scratch first. */
void workspace_free(Workspace *workspace);

#endif
