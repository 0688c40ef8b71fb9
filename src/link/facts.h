/* Makes a graph of the few statements that a kind of link needs, with a role in the place of each predicate.
 * All files are read before anything is concluded, so the order of statements does not matter. */
#ifndef LINK_FACTS_H
#define LINK_FACTS_H

#include "graph/lookup.h"
#include "link/concepts.h"

/* What a predicate means for linking. */
typedef enum FactRole {
    ROLE_NONE,
    ROLE_TYPE,
    ROLE_SUBCLASS, /* this and the next go into the concepts */
    ROLE_EQUIVALENT,
    ROLE_GEOMETRY,
    ROLE_DEFAULT_GEOMETRY,
    ROLE_WKT,
    ROLE_SAME,
    ROLE_SYMBOL,
    ROLE_BEGINS,
    ROLE_ENDS,
    ROLE_JUNCTION,
    ROLE_DISTRICT,
    ROLE_NUMBER,
    ROLE_SUFFIX,
    ROLE_VALID_FROM,
    ROLE_VALID_UNTIL,
    ROLE_VALUE, /* what a box holds */
    ROLE_KEY,
    ROLE_OWNER, /* of a nested value */
    ROLE_COUNT
} FactRole;

#define ROLE_BIT(role) (1U << (role))
#define CLASS_ROLES (ROLE_BIT(ROLE_TYPE) | ROLE_BIT(ROLE_SUBCLASS) | ROLE_BIT(ROLE_EQUIVALENT))
#define GEOMETRY_ROLES (ROLE_BIT(ROLE_GEOMETRY) | ROLE_BIT(ROLE_DEFAULT_GEOMETRY) | ROLE_BIT(ROLE_WKT))

typedef struct LinkFacts {
    Context *context;
    Arena arena;
    Concepts concepts;
    unsigned roles; /* the ROLE_BITs of the statements to keep */
    /* Gets the statements whose predicate has no role and is in no well-known namespace; may be NULL. */
    void (*on_other)(void *user, const Statement *statement, Text predicate_name);
    void *user;
    Strings okstra_namespaces; /* of the types */
    bool has_opaque_names;     /* that the model does not explain */
    const char *file;          /* that is being read */
    Sink *builder;             /* while reading */
    Graph *graph;              /* after reading; it has a part for each file */
    Term role_terms[ROLE_COUNT];
    TermId role_ids[ROLE_COUNT];
    Map predicates;
    Buffer scratch;
} LinkFacts;

/* Gives a node's objects in one role, each once for every file that states it. */
typedef struct FactCursor {
    TermId object;
    const char *file;
    TripleCursor triples;
    size_t files_left; /* of the current triple */
} FactCursor;

#define FOR_ROLE(fact, facts, node, role)                                                                    \
    for (FactCursor fact = {.triples = facts_match((facts), (node), (role), NO_TERM)}; fact_next(&(fact));)

bool fact_next(FactCursor *fact);

static inline TripleCursor facts_match(const LinkFacts *facts, TermId subject, FactRole role, TermId object)
{
    return graph_match(facts->graph, (IdTriple){{subject, facts->role_ids[role], object}});
}

static inline bool node_has_role(const LinkFacts *facts, TermId node, FactRole role)
{
    return graph_count(facts->graph, (IdTriple){{node, facts->role_ids[role], NO_TERM}}) > 0;
}

/* The lexical form, or absent if the term is no literal. */
Text facts_literal(const LinkFacts *facts, TermId term);
/* The concept that the object of ROLE_TYPE or ROLE_KEY names. */
Concept *facts_concept(LinkFacts *facts, TermId term);
/* The IRI, or "_:label". It lives as long as the facts. */
const char *node_name(LinkFacts *facts, TermId node);
/* A file that says something about the node, or NULL. */
const char *node_file(const LinkFacts *facts, TermId node);
/* The object that holds this nested value, or NO_TERM if the node is not one. */
TermId node_owner(const LinkFacts *facts, TermId node);

/* The struct must stay at its address afterwards. */
void facts_init(LinkFacts *facts, Context *context, const Model *model, const Options *options);
void facts_free(LinkFacts *facts);
bool facts_read(LinkFacts *facts, unsigned roles, const char *const *paths, size_t count);
void facts_warn_of_opaque_names(const LinkFacts *facts);

/* For `on_other`. */
void facts_keep(LinkFacts *facts, const Term *subject, FactRole role, const Term *object);
/* False, with a warning, for a blank node: a statement in another file cannot be about it. */
bool facts_can_link(const LinkFacts *facts, TermId node);
/* For each term by its id, whether it is an instance of the class that the user named. If none is, reports
 * the classes that there are, and returns NULL. */
const bool *facts_instances(LinkFacts *facts, const char *name);

#endif
