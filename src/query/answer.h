/* An answer is the whole result of a query, held in memory as rows of terms. */
#ifndef QUERY_ANSWER_H
#define QUERY_ANSWER_H

#include "query/prefixes.h"
#include "sparql/engine.h"

typedef enum AnswerKind {
    ANSWER_TABLE,
    ANSWER_BOOLEAN,
    ANSWER_GRAPH /* a table of subject, predicate and object */
} AnswerKind;

/* A term for each column, NULL where it is unbound. The terms have no prefix, and their texts end in NUL. */
typedef const Term **AnswerRow;

/* Lives in an arena. A zeroed one is an empty table. */
typedef struct Answer {
    AnswerKind kind;
    bool truth;
    Strings columns;
    ARRAY(AnswerRow) rows;
} Answer;

/* A new last row with nothing bound. */
AnswerRow answer_add_row(Answer *answer, Arena *arena);
/* These two copy what a RowReceiver gets. */
void answer_set_columns(Answer *answer, Arena *arena, const char *const *columns, size_t count);
void answer_copy_row(Answer *answer, Arena *arena, const Term *const *cells);
/* Gives the answer to a receiver, as the engine would. */
void answer_replay(const Answer *answer, Context *context, const RowReceiver *receiver);
/* The number of columns if there is none of that name. */
size_t answer_column(const Answer *answer, const char *name);
void answer_begin_graph(Answer *answer, Arena *arena);
/* Keeps the first of the rows that are the same in all columns. */
void answer_drop_repeats(Answer *answer);

/* Copies a term into the form that rows have: without a prefix, and without the datatype xsd:string. */
const Term *answer_term(Arena *arena, const Term *term);
/* Adds a key for a map. Two lists of terms have the same key only if they are equal. */
void answer_add_key(Buffer *key, const Term *const *terms, size_t count);

/* Whether a row's term is that well-known IRI, or has it as its datatype. They take NULL. */
bool cell_is(const Term *term, const Term *iri);
bool cell_has_type(const Term *term, const Term *datatype);
/* False unless it has a numeric datatype and is a finite number. */
bool cell_number(double *value, const Term *term);

#endif
