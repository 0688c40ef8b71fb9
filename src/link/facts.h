/* The few statements that a kind of link needs, by subject. All files are read before anything is concluded,
 * so the order of statements does not matter. */
#ifndef LINK_FACTS_H
#define LINK_FACTS_H

#include "link/concepts.h"

typedef enum Role {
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
} Role;

#define ROLE_BIT(role) (1U << (role))
#define CLASS_ROLES (ROLE_BIT(ROLE_TYPE) | ROLE_BIT(ROLE_SUBCLASS) | ROLE_BIT(ROLE_EQUIVALENT))
#define GEOMETRY_ROLES (ROLE_BIT(ROLE_GEOMETRY) | ROLE_BIT(ROLE_DEFAULT_GEOMETRY) | ROLE_BIT(ROLE_WKT))

/* Has a node, a concept or a text. */
typedef struct Fact {
    struct Fact *next;
    Role role;
    struct Node *node;
    Concept *notion;
    const char *text;
    const char *file;
} Fact;

typedef struct Node {
    const char *iri; /* or "_:label" */
    Fact *facts;
    size_t index;
    bool is_geometry; /* of another node */
} Node;

typedef ARRAY(Node *) Nodes;

typedef struct Facts {
    Context *context;
    Arena arena;
    Concepts concepts;
    unsigned roles; /* the bits of those to keep */
    /* Gets the statements whose predicate has no role and is in no well-known namespace; may be NULL. */
    void (*on_other)(void *user, const Statement *statement, Text predicate_name);
    void *user;
    Nodes nodes;
    Strings okstra_namespaces; /* of the types */
    bool has_opaque_names;     /* that the model does not explain */
    const char *file;          /* that is being read */
    Map node_index;
    Map predicates;
    Node *last;
    Buffer scratch;
} Facts;

#define FOR_ROLE(fact, node, wanted)                                                                         \
    for (const Fact *(fact) = fact_from((node)->facts, (wanted)); (fact);                                    \
         (fact) = fact_from((fact)->next, (wanted)))

static inline const Fact *fact_from(const Fact *fact, Role role)
{
    while (fact && fact->role != role)
        fact = fact->next;
    return fact;
}

static inline bool node_is_blank(const Node *node)
{
    return node->iri[0] == '_';
}

/* NULL for what is no nested value. */
static inline Node *node_owner(const Node *node)
{
    const Fact *fact = fact_from(node->facts, ROLE_OWNER);
    return fact ? fact->node : NULL;
}

/* The facts must not move. */
void facts_init(Facts *facts, Context *context, const Model *model, const Options *options);
void facts_free(Facts *facts);
bool facts_read(Facts *facts, unsigned roles, const char *const *paths, size_t count);
void facts_warn_of_opaque_names(const Facts *facts);

/* Finds or adds the node of an IRI or a blank node. */
Node *facts_node(Facts *facts, const Term *term);
void facts_keep(Facts *facts, Node *subject, Fact fact);
/* False, with a warning, for a blank node: a statement in another file cannot be about it. */
bool facts_can_link(const Facts *facts, const Node *node);
/* For each node by its index, whether it is an instance of the class that the user named. If none is, reports
 * the classes that there are, and returns NULL. */
const bool *facts_instances(Facts *facts, const char *name);

#endif
