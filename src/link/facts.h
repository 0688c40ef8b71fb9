/* Keeps the few statements that a kind of link needs, grouped by subject. All files are read before anything
 * is concluded, so the order of statements does not matter. */
#ifndef LINK_FACTS_H
#define LINK_FACTS_H

#include "link/concepts.h"

/* What a predicate means for linking. */
typedef enum FactRole {
    ROLE_NONE,
    ROLE_TYPE,
    ROLE_SUBCLASS, /* this and the next go into the concepts */
    ROLE_EQUIVALENT,
    ROLE_GEOMETRY,
    ROLE_DEFAULT_GEOMETRY,
    ROLE_NESTED_GEOMETRY, /* of a value that it owns */
    ROLE_WKT,
    ROLE_SAME,
    ROLE_SYMBOL,
    ROLE_BEGINS,
    ROLE_ENDS,
    ROLE_JUNCTION,
    ROLE_DISTRICT,
    ROLE_NUMBER,
    ROLE_SUFFIX,
    ROLE_VALUE, /* what a box holds */
    ROLE_KEY,
    ROLE_OWNER /* of a nested value */
} FactRole;

#define ROLE_BIT(role) (1U << (role))
#define CLASS_ROLES (ROLE_BIT(ROLE_TYPE) | ROLE_BIT(ROLE_SUBCLASS) | ROLE_BIT(ROLE_EQUIVALENT))
#define GEOMETRY_ROLES (ROLE_BIT(ROLE_GEOMETRY) | ROLE_BIT(ROLE_DEFAULT_GEOMETRY) | ROLE_BIT(ROLE_WKT))

/* One statement about a node. Its object is in `node`, `notion` or `text`. */
typedef struct LinkFact {
    struct LinkFact *next;
    FactRole role;
    struct LinkNode *node;
    Concept *notion;
    const char *text;
    const char *file;
} LinkFact;

/* An IRI or a blank node, with the facts that it is the subject of. */
typedef struct LinkNode {
    const char *iri; /* or "_:label" */
    LinkFact *facts;
    size_t index;
    bool is_geometry; /* of another node */
} LinkNode;

typedef ARRAY(LinkNode *) LinkNodes;

typedef struct LinkFacts {
    Context *context;
    Arena arena;
    Concepts concepts;
    unsigned roles; /* the ROLE_BITs of the statements to keep */
    /* Gets the statements whose predicate has no role and is in no well-known namespace; may be NULL. */
    void (*on_other)(void *user, const Statement *statement, Text predicate_name);
    void *user;
    LinkNodes nodes;
    Strings okstra_namespaces; /* of the types */
    bool has_opaque_names;     /* that the model does not explain */
    const char *file;          /* that is being read */
    Map node_index;
    Map predicates;
    LinkNode *last;
    Buffer scratch;
} LinkFacts;

#define FOR_ROLE(fact, node, wanted)                                                                         \
    for (const LinkFact *(fact) = fact_from((node)->facts, (wanted)); (fact);                                \
         (fact) = fact_from((fact)->next, (wanted)))

static inline const LinkFact *fact_from(const LinkFact *fact, FactRole role)
{
    while (fact && fact->role != role)
        fact = fact->next;
    return fact;
}

static inline bool node_is_blank(const LinkNode *node)
{
    return node->iri[0] == '_';
}

/* The object that holds this nested value, or NULL if the node is not one. */
static inline LinkNode *node_owner(const LinkNode *node)
{
    const LinkFact *fact = fact_from(node->facts, ROLE_OWNER);
    return fact ? fact->node : NULL;
}

/* The struct must stay at its address afterwards. */
void facts_init(LinkFacts *facts, Context *context, const Model *model, const Options *options);
void facts_free(LinkFacts *facts);
bool facts_read(LinkFacts *facts, unsigned roles, const char *const *paths, size_t count);
void facts_warn_of_opaque_names(const LinkFacts *facts);

/* Finds or adds the node of an IRI or a blank node. */
LinkNode *facts_node(LinkFacts *facts, const Term *term);
void facts_keep(LinkFacts *facts, LinkNode *subject, LinkFact fact);
/* False, with a warning, for a blank node: a statement in another file cannot be about it. */
bool facts_can_link(const LinkFacts *facts, const LinkNode *node);
/* For each node by its index, whether it is an instance of the class that the user named. If none is, reports
 * the classes that there are, and returns NULL. */
const bool *facts_instances(LinkFacts *facts, const char *name);

#endif
