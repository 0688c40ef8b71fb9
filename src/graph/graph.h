/* The one graph: a dictionary of terms, and its triples as ids, sorted in three orders. Any triple pattern is
 * a range of one order, and the size of a range is known without reading it. Memory (graph/builder.h) and the
 * store's file are two back ends of this interface.
 *
 * A graph never changes once it is made, and any number of threads may read it. Everything that it hands out
 * lives as long as it does. */
#ifndef GRAPH_GRAPH_H
#define GRAPH_GRAPH_H

#include "base/context.h"
#include "graph/dictionary.h"
#include "graph/geometry_box.h"

#include <pthread.h>

typedef enum TriplePosition {
    SUBJECT,
    PREDICATE,
    OBJECT,
    POSITION_COUNT
} TriplePosition;

/* Each order has the number of the position that it starts with. The other two follow in a circle. */
typedef enum TripleOrder {
    ORDER_SPO,
    ORDER_POS,
    ORDER_OSP,
    ORDER_COUNT
} TripleOrder;

/* Subject, predicate and object. In a pattern, NO_TERM matches all. */
typedef struct IdTriple {
    TermId ids[POSITION_COUNT];
} IdTriple;

/* A triple turned so that its ids stand as its order sorts them: in ORDER_POS, the predicate is first. */
typedef struct TripleKey {
    TermId ids[POSITION_COUNT];
} TripleKey;

static inline TripleKey triple_key(IdTriple triple, TripleOrder order)
{
    const TermId *ids = triple.ids;
    if (order == ORDER_SPO)
        return (TripleKey){{ids[SUBJECT], ids[PREDICATE], ids[OBJECT]}};
    if (order == ORDER_POS)
        return (TripleKey){{ids[PREDICATE], ids[OBJECT], ids[SUBJECT]}};
    return (TripleKey){{ids[OBJECT], ids[SUBJECT], ids[PREDICATE]}};
}

static inline IdTriple triple_of_key(TripleKey key, TripleOrder order)
{
    if (order == ORDER_SPO)
        return (IdTriple){{key.ids[0], key.ids[1], key.ids[2]}};
    if (order == ORDER_POS)
        return (IdTriple){{key.ids[2], key.ids[0], key.ids[1]}};
    return (IdTriple){{key.ids[1], key.ids[2], key.ids[0]}};
}

/* The triples from the `begin`th of an order up to, and without, the `end`th. */
typedef struct TripleRange {
    TripleOrder order;
    size_t begin;
    size_t end;
} TripleRange;

/* Triples that follow each other in an order, and lie together in memory. */
typedef struct TripleRun {
    const TripleKey *keys;
    const uint32_t *sets; /* the number of each triple's PartSet; NULL if all have `common_set` */
    uint32_t common_set;
    size_t count;
} TripleRun;

/* A named graph, in RDF's words. Statements that name no graph go into an implicit part, which is named after
 * their input. An implicit part and an explicit one may have the same name. */
typedef struct GraphPart {
    TermId name;
    bool is_implicit;
    uint64_t triple_count;
} GraphPart;

/* Each triple is stored once, with the set of the parts that have it. So the union of all parts has no
 * repeats, and needs no work. */
typedef struct PartSet {
    const uint32_t *parts; /* their numbers, ascending */
    size_t count;
} PartSet;

typedef struct Graph Graph;

typedef struct GraphMethods {
    TermId (*find_term)(const Graph *graph, const Term *term);
    StoredTerm (*term)(const Graph *graph, TermId id);
    /* The keys whose first `length` ids, 1 to 3, are those of `key`. */
    TripleRange (*range)(const Graph *graph, TripleOrder order, TripleKey key, size_t length);
    /* From that position on, which is below the number of triples. Empty only after a failure. */
    TripleRun (*run)(const Graph *graph, TripleOrder order, size_t position);
    void (*destroy)(Graph *graph); /* what the back end owns, not the graph itself */
    /* May be NULL. Hands over the box of every geometry literal, in any order. */
    void (*geometry_boxes)(const Graph *graph, GeometryBoxHandler *handler, void *user);
} GraphMethods;

/* The one thing in a graph that changes: see graph_geo_index. */
typedef struct LazyGeoIndex {
    pthread_mutex_t mutex;
    struct GeoIndex *index;
} LazyGeoIndex;

/* The first member of each back end's struct. */
struct Graph {
    const GraphMethods *methods;
    Arena arena;
    size_t term_count; /* the ids are 1 to this */
    size_t triple_count;
    const TermForms *forms;
    ARRAY(GraphPart) parts;
    ARRAY(PartSet) sets;
    ARRAY(Prefix) prefixes; /* as the inputs declared them, in order; one name may have several IRIs */
    const char *file;       /* of a store, for messages */
    LazyGeoIndex *geo_index;
    /* A back end that cannot read says why here, and gives empty terms and ranges. See graph_check. */
    _Atomic(const char *) failure;
};

/* Allocates a back end of `size` bytes, zeroed. */
void *graph_new(const GraphMethods *methods, size_t size);
/* Takes NULL. */
void graph_free(Graph *graph);
/* Reports and returns false if reading has failed. Ask before you hand on anything that was read. */
bool graph_check(const Graph *graph, Context *context);

/* NO_TERM if the graph does not know the term. It may know terms that no triple has any longer. */
static inline TermId graph_find_term(const Graph *graph, const Term *term)
{
    return graph->methods->find_term(graph, term);
}

/* The term has no prefix, and its text ends in NUL. */
static inline Term graph_term(const Graph *graph, TermId id)
{
    return stored_term_unpack(graph->methods->term(graph, id));
}

/* The name of a graph as a Statement has it: an IRI, or "_:" and a label. */
Term graph_name_term(Text name);
const char *graph_part_name(Arena *arena, const Graph *graph, size_t part);
bool graph_has_several_names(const Graph *graph);

/* The triples that match. Ids that the graph does not have match nothing. */
TripleRange graph_range(const Graph *graph, IdTriple pattern);

static inline size_t graph_count(const Graph *graph, IdTriple pattern)
{
    const TripleRange range = graph_range(graph, pattern);
    return range.end - range.begin;
}

/* Whether any triple has the term. */
bool graph_uses_term(const Graph *graph, TermId id);

/* Reads a range:
 *     for (TripleCursor cursor = graph_match(graph, pattern); cursor_next(&cursor);)
 *         use(cursor.triple);
 */
typedef struct TripleCursor {
    IdTriple triple;
    uint32_t set;
    const Graph *graph;
    TripleRange rest; /* after the run */
    TripleRun run;
} TripleCursor;

static inline TripleCursor graph_cursor(const Graph *graph, TripleRange range)
{
    return (TripleCursor){.graph = graph, .rest = range};
}

static inline TripleCursor graph_match(const Graph *graph, IdTriple pattern)
{
    return graph_cursor(graph, graph_range(graph, pattern));
}

bool cursor_refill(TripleCursor *cursor);

static inline bool cursor_next(TripleCursor *cursor)
{
    TripleRun *run = &cursor->run;
    if (run->count == 0 && !cursor_refill(cursor))
        return false;
    cursor->triple = triple_of_key(*run->keys++, cursor->rest.order);
    cursor->set = run->sets ? *run->sets++ : run->common_set;
    run->count--;
    return true;
}

#endif
