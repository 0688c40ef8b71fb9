/* An answer is the whole result of a query, held in memory as rows of terms. */
#ifndef QUERY_ANSWER_H
#define QUERY_ANSWER_H

#include "query/prefixes.h"

typedef enum AnswerKind {
    ANSWER_TABLE,
    ANSWER_BOOLEAN,
    ANSWER_GRAPH /* a table of subject, predicate and object */
} AnswerKind;

/* A term for each column, NULL where it is unbound. The terms have no prefix, and their texts end in NUL. */
typedef const Term **Row;

/* Lives in an arena. A zeroed one is an empty table. */
typedef struct Answer {
    AnswerKind kind;
    bool truth;
    Strings columns;
    ARRAY(Row) rows;
} Answer;

/* A new last row with nothing bound. */
Row answer_add_row(Answer *answer, Arena *arena);
/* The number of columns if there is none of that name. */
size_t answer_column(const Answer *answer, const char *name);
void answer_begin_graph(Answer *answer, Arena *arena);
/* Keeps the first of the rows that are the same in all columns. */
void answer_drop_repeats(Answer *answer);

/* Copies a term into the form that rows have: without a prefix, and without the datatype xsd:string. */
const Term *answer_term(Arena *arena, const Term *term);
const Term *answer_literal(Arena *arena, const char *text, const Term *datatype);
/* Adds a key for a map. Two lists of terms have the same key only if they are equal. */
void answer_add_key(Buffer *key, const Term *const *terms, size_t count);

/* Whether a row's term is that well-known IRI, or has it as its datatype. They take NULL. */
bool cell_is(const Term *term, const Term *iri);
bool cell_has_type(const Term *term, const Term *datatype);
/* False unless it has a numeric datatype and is a finite number. */
bool cell_number(double *value, const Term *term);
/* Compares in the order of ORDER BY. */
int cell_compare(const Term *a, const Term *b);

#endif
