/* rasqal over a graph. It matches patterns and evaluates expressions, and is handed only what it gets right:
 * repair.h says how a query is brought into that form. It leaks, and crashes on some queries, so it runs in a
 * child process. */
#ifndef QUERY_ENGINE_H
#define QUERY_ENGINE_H

#include "base/map.h"
#include "query/graph.h"
#include "query/query.h"

/* Predicates that the engine answers itself. A number follows each. */
#define ENGINE_PREDICATE "urn:okstra2rdf:engine:"
#define ENGINE_ROWS ENGINE_PREDICATE "r"  /* the subject is each row of that table */
#define ENGINE_CELL ENGINE_PREDICATE "c"  /* "T.C": the object is what the subject's row has there */
#define ENGINE_ONCE ENGINE_PREDICATE "o0" /* matches once */

/* A datatype: the value is the negative of this double. */
#define ENGINE_NEGATIVE ENGINE_PREDICATE "negative"
/* How rasqal spells xsd:positiveInteger, which it would not take for a number. */
#define ENGINE_POSITIVE "http://www.w3.org/2001/XMLSchema#postiveInteger"

typedef ARRAY(size_t) RowNumbers;

/* Rows that a query can match like triples. */
typedef struct EngineTable {
    Answer answer;
    Map *indexes; /* RowNumbers by text, for each column; empty where a cell is unbound */
} EngineTable;

typedef struct Engine {
    const Query *query;
    const RedlandGraph *graph;
    Arena *arena;
    rasqal_world *world;
    ARRAY(EngineTable) tables;
    Map originals; /* the literals of the data, by how rasqal has respelled them */
    const char *running;
} Engine;

/* Set `query`, `graph` and `arena`, and zero the rest. */
void engine_open(Engine *engine);
void engine_close(Engine *engine);
/* Returns the table's number. */
size_t engine_add_table(Engine *engine, const Answer *answer);
/* Runs a SELECT, whose rows get the answer's columns, or a CONSTRUCT for an ANSWER_GRAPH. A line "#N" in the
 * text says that what follows is from line N of the query. `limit` is of rows. */
bool engine_run(Answer *answer, Engine *engine, const char *text, size_t limit);

/* For engine_source.c, which serves rasqal the triples. The caller frees the literal. */
void engine_attach_source(Engine *engine);
rasqal_literal *engine_literal(Engine *engine, const raptor_term *node);
/* NULL for NULL and for an unbound variable. The caller frees the node. */
librdf_node *engine_node(const Engine *engine, rasqal_literal *literal);

#endif
