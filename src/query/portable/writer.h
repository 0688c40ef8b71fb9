/* Writes pieces of a parsed query back as SPARQL that any store reads. All texts live in the arena. */
#ifndef QUERY_PORTABLE_WRITER_H
#define QUERY_PORTABLE_WRITER_H

#include "query/query.h"
#include "sparql/portable/inventory.h"

typedef struct QueryWriter {
    Arena *arena;
    const Query *query;
    const Syntax *syntax;
    Prefixes prefixes;
    const char *stem;       /* of the variables that the query has no name for; none of its own starts so */
    Variable next_variable; /* the first that is not in use */
} QueryWriter;

QueryWriter query_writer(Arena *arena, const Query *query, const Syntax *syntax, const Prefixes *given);
PatternTerm writer_new_variable(QueryWriter *writer);
bool writer_is_unnamed(const QueryWriter *writer, PatternTerm term);

const char *write_iri(const QueryWriter *writer, const char *iri);
const char *write_term(const QueryWriter *writer, const Term *term);
const char *write_string(const QueryWriter *writer, Text text);
const char *write_node(const QueryWriter *writer, PatternTerm term);
/* With its parts in brackets. */
const char *write_path(const QueryWriter *writer, const PropertyPath *path);
/* A triple or a path from the tree, and any other element as the query has it. */
const char *write_element(const QueryWriter *writer, const PatternElement *element);
const char *write_joined(const QueryWriter *writer, const Strings *texts, const char *separator);
const char *write_iris(const QueryWriter *writer, const Strings *iris, const char *separator);
/* A filter that lets only these IRIs pass. */
const char *write_choice(const QueryWriter *writer, const char *value, const Strings *iris);
/* One pattern stays as it is. */
const char *write_union(const QueryWriter *writer, const Strings *patterns);

typedef struct Case {
    const char *condition; /* must never be an error */
    const char *value;
} Case;

typedef ARRAY(Case) Cases;

/* An expression that gives the value of the first case that applies. */
const char *write_cases(const QueryWriter *writer, const Cases *cases, const char *otherwise);

/* The pattern that finds the unit in a value's qualifier. */
const char *write_unit_pattern(const QueryWriter *writer, const char *subject, const char *property,
                               const char *value, const char *qualifier, const char *unit);
/* What the reading demands of the subject's class, or an empty text. It must follow a triple with the
 * subject. */
const char *write_class_condition(QueryWriter *writer, const char *subject, const PropertyReading *reading);

#endif
