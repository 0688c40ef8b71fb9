/* Declares what the files share that write a constraint as SPARQL.
 *
 * A path may be undefined, so its steps become nested OPTIONALs, and an undefined value is SPARQL's error. A
 * FILTER drops a row whose condition is an error, so a constraint that cannot be computed holds.
 *
 * SHACL wants each subquery to return $this. One that has no use for it returns it unbound, which joins with
 * any value. */
#ifndef EXPORT_CONSTRAINT_WRITER_H
#define EXPORT_CONSTRAINT_WRITER_H

#include "export/constraint_functions.h"
#include "export/constraint_queries.h"

/* It is never bound, so any use of it is an error. */
#define UNDEFINED_VALUE "?undefined"
/* It is no object and no value, so it joins with nothing. An unbound variable would join with all. */
#define NO_NODE "rdf:nil"

typedef struct QueryWriter {
    Vocabulary *vocabulary;
    bool has_own_functions;
    Arena *arena; /* lasts for one query */
    Arena *lasting;
    const Constraint *constraint;
    ConstraintQuery *query;
    Map noted; /* the classes and properties that the query lists */
    size_t variable_count;
    size_t clause_count;
    size_t byte_count; /* of the pieces that have been made */
    unsigned depth;
} QueryWriter;

/* A variable, and the pattern that binds it from its parent's. */
typedef struct Reach {
    struct Reach *parent;
    const Clause *clause; /* the member or step that it stands for; NULL for one that only has a verb */
    const char *verb;
    const char *variable;
    const char *pattern;
    const char *cell; /* tells equal values of one list apart; may be NULL */
    bool required;    /* else its pattern is OPTIONAL */
    bool foreign;     /* another object, or part of one */
} Reach;

/* A group of patterns that is being written. */
typedef struct QueryScope {
    QueryWriter *writer;
    ARRAY(Reach *) reaches;
    Reach *start;         /* a step whose value comes from outside; may be NULL */
    Strings calculations; /* BINDs and subqueries, which follow the patterns */
    Strings filters;
    const char *basket; /* for a constraint that holds per basket: the variable of that basket */
} QueryScope;

/* constraint_text.c */

/* Gives the query a reason, unless it has one. Returns an undefined value, so that writing can go on. */
const char *query_refuse(QueryWriter *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *query_format(QueryWriter *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Frees the buffer. */
const char *query_take(QueryWriter *writer, Buffer *piece);
const char *query_join(QueryWriter *writer, const Strings *parts, const char *separator);
const char *query_variable(QueryWriter *writer, const char *name);
const char *query_iri(QueryWriter *writer, const Term *term);
const char *query_string(QueryWriter *writer, Text text);
/* The whole query as it is handed out: indented, and with IRIs for the prefixed names. */
const char *query_finish(QueryWriter *writer, const char *text);

/* constraint_patterns.c */

/* A class and all its descendants. */
Classes query_family(QueryWriter *writer, const Class *type);
/* The same as IRIs. */
Strings query_class_iris(QueryWriter *writer, const Class *type);
/* The pattern for the objects of a class and its descendants. */
const char *query_instances(QueryWriter *writer, const char *variable, const Class *type);
/* A hop's property, and the forms that the descendants of its class give it. */
Properties query_forms(QueryWriter *writer, const Hop *hop);
/* Sets the pattern of a reach whose clause is a step. */
void query_write_step(QueryWriter *writer, Reach *reach);
/* Makes a reach tell equal values of a list apart, which are one triple. */
void query_add_cells(QueryWriter *writer, Reach *reach);
void query_note_class(QueryWriter *writer, const Class *type);

/* constraint_scopes.c */

/* Adds the objects of an extent, the first member as `variable` unless that is NULL. */
void query_add_extent(QueryScope *scope, const Extent *extent, const char *variable);
/* Likewise for the set of those objects. Returns its element. */
Reach *query_add_all(QueryScope *scope, const Clause *all, const char *variable);
/* Of a path. */
Reach *query_reach(QueryScope *scope, const Clause *path);
/* Likewise, but the scope has rows only where the path is defined. */
Reach *query_require(QueryScope *scope, const Clause *path);
Reach *query_follow_verb(QueryScope *scope, Reach *from, const char *verb);
/* A scope for going through a set. `*shared` is the variable that it has in common with `outer`, or "". */
QueryScope query_scope_for_set(const char **shared, QueryScope *outer, const Clause *set);
/* Likewise for a subquery. Where many objects refer to one, as in "town->roads", it looks at each town once.
 */
QueryScope query_scope_for_grouping(const char **shared, QueryScope *outer, const Clause *set);
/* A variable with the expression's value, or the expression itself if it is one or a constant. */
const char *query_bind(QueryScope *scope, const char *expression);
void query_filter(QueryScope *scope, const char *condition);
/* Its lines, without braces around them. */
const char *query_scope_text(const QueryScope *scope);

/* constraint_values.c: the texts are expressions. */

Reach *query_wkt(QueryScope *scope, Reach *geometry);
const char *query_value(QueryScope *scope, const Clause *clause);
/* The same term for equal values. */
const char *query_key(QueryScope *scope, const Clause *clause);
const char *query_axis(QueryScope *scope, const Clause *point, size_t axis);
const char *query_rank(QueryScope *scope, const Clause *rank);

/* constraint_operations.c */

const char *query_operation(QueryScope *scope, const Clause *clause);
const char *query_class_of(QueryScope *scope, const Clause *object);
/* NULL, with a reason, if the call cannot be written. */
const ConstraintFunction *query_find_function(QueryWriter *writer, const Clause *call);
const char *query_function(QueryScope *scope, const Clause *clause);
/* Replaces $1 to $9, $t by the tolerated overlap, and $u by an undefined value. "$$" is a dollar sign. */
const char *query_fill(QueryScope *scope, const char *text, const Strings *arguments,
                       const Accuracy *accuracy);

/* constraint_sets.c */

const char *query_defined(QueryScope *scope, const Clause *clause);
const char *query_count(QueryScope *scope, const Clause *set);
const char *query_contains(QueryScope *scope, const Clause *set, const Clause *value);
/* `aggregate` is a text for query_fill. The result is undefined for an empty set. */
const char *query_aggregate(QueryScope *scope, const Clause *set, const char *aggregate);
/* Whether the surfaces pass a function such as areAreas. */
const char *query_surfaces_pass(QueryScope *scope, const Clause *surfaces,
                                const ConstraintFunction *function);
/* The IRI of a geometry as a text. One that could not be read is a literal, which "-" stands for. */
const char *query_node_name(QueryWriter *writer, const Reach *geometry);
/* For a function's `own_text`: the IRIs of a path's geometries, as one text. */
const char *query_geometry_nodes(QueryScope *scope, const Clause *geometries);
/* The patterns for each object, as $this, that has a surface which clashes with another, which ?value names.
 */
const char *query_clashing_objects(QueryScope *scope, const Clause *surfaces,
                                   const ConstraintFunction *function);

/* constraint_selects.c */

/* Sets the query's text or its reason, and what it reads. */
void query_translate(QueryWriter *writer);

#endif
