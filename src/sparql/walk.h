/* Visits all parts of a syntax tree, also those within subqueries, EXISTS and SERVICE. */
#ifndef SPARQL_WALK_H
#define SPARQL_WALK_H

#include "sparql/syntax.h"

/* A group, and the way to it from the top of the query. It is valid during a visit only. */
typedef struct Nesting {
    const GroupPattern *group;
    const Select *select;         /* of which it is the pattern, or NULL */
    const PatternElement *holder; /* in the outer group; NULL for an EXISTS outside any element */
    const struct Nesting *outer;  /* NULL at the top */
} Nesting;

/* Our own services work on the graph. What another endpoint has is unknown. */
static inline bool service_is_own(const PatternElement *service)
{
    return service->name.constant && text_starts_with(service->name.constant->text, prefix_o2r.iri.data);
}

/* Each function may be NULL. */
typedef struct SyntaxVisitor {
    void (*select)(void *user, const Select *select);
    void (*element)(void *user, const PatternElement *element, const Nesting *nesting);
    void (*expression)(void *user, const Expression *expression);
    void *user;
} SyntaxVisitor;

void syntax_walk(const Syntax *syntax, const SyntaxVisitor *visitor);
/* The same for one element and all within it. */
void syntax_walk_element(const PatternElement *element, const Nesting *nesting, const SyntaxVisitor *visitor);

#endif
