/* The algebra is the form of a query between its syntax tree and its plan. A group is a list of items, each
 * of which knows its variables and the items that must run before it. Any order that keeps to this gives the
 * same answer.
 *
 *   algebra.c    makes items from the syntax tree, with triples.c, relations.c and route_settings.c
 *   group.c      works out what the items of a group need of each other
 *   shortcuts.c  adds items that find what a filter wants, such as a search in the spatial index
 *   partition.c  sets parts of a group aside that share no variable with the rest
 *   estimate.c   guesses the rows and the cost of an item
 *   order.c      chooses the order
 *   plan.c       turns the ordered items into steps
 */
#ifndef SPARQL_PLAN_ALGEBRA_H
#define SPARQL_PLAN_ALGEBRA_H

#include "sparql/execution.h"
#include "sparql/plan/variable_set.h"
#include "sparql/step.h"

typedef struct Group Group;

typedef struct Planner {
    Execution *execution;
    Arena *arena;
    Map groups;        /* of each GroupPattern within an EXISTS */
    VariableSet noted; /* the user has been told that these are not seen somewhere */
    bool has_noted_product;
    size_t condition_count; /* of the filters that were taken apart */
} Planner;

/* What an item or a group does with variables. Each set holds the next. */
typedef struct VariableUse {
    VariableSet mentioned; /* all that it binds or looks at */
    VariableSet possible;  /* are bound in some of its solutions */
    VariableSet certain;   /* are bound in all of them */
    VariableSet stored;    /* are always bound to terms of the graph */
} VariableUse;

typedef enum ItemKind {
    /* These are joined with the rest, so their order does not matter. */
    ITEM_TRIPLE,
    ITEM_QUAD, /* a triple in the named graph `name` */
    ITEM_PATH,
    ITEM_VALUES,
    ITEM_SELECT,
    ITEM_UNION, /* a nested group is a union of one */
    ITEM_GRAPH,
    ITEM_DISTINCT, /* a group whose solutions count once for each subject and object of `slots` */
    ITEM_SERVICE,
    ITEM_ROUTE,
    ITEM_ASIDE, /* a group that is answered once, and then looked up through one of its `links` */
    /* These apply to what is written before them. */
    ITEM_OPTIONAL,
    ITEM_MINUS,
    ITEM_BIND,
    /* This applies to the whole group. */
    ITEM_FILTER,
    /* These shortcuts bind `variable` to the terms that a filter may accept. They can be left out. */
    ITEM_CHOICES,
    ITEM_NEARBY
} ItemKind;

/* A length and its unit, which is NULL for metres. */
typedef struct Reach {
    const Expression *length;
    const Expression *unit;
} Reach;

/* A filter can hold only if `key` equals `probe`, or if the two are geometries that lie within the sum of the
 * reaches of each other. So an index of keys can be searched with the probe. */
typedef struct IndexLink {
    const Expression *key;
    const Expression *probe;
    bool is_spatial;
    ARRAY(Reach) reaches;
    VariableSet probe_variables; /* with those of the reaches */
} IndexLink;

typedef ARRAY(IndexLink) IndexLinks;

/* How many rows one row becomes, and what that costs, in look-ups of a triple. */
typedef struct Estimate {
    double rows;
    double cost;
} Estimate;

typedef struct Item {
    ItemKind kind;
    VariableUse use;
    VariableSet needs;   /* must have their final values before it runs */
    ARRAY(size_t) after; /* the items that must run before it */
    bool is_volatile;    /* calls a function such as RAND */

    /* Each kind uses only some of these. */
    Slot slots[POSITION_COUNT];
    const struct PortablePattern *portable; /* as in a Step */
    Slot name;                              /* of a graph or a service */
    const PropertyPath *path;
    const Expression *expression;
    Variable variable;
    const InlineData *data;
    const Select *select;
    const PatternElement *service;
    const RouteSettings *route;
    ARRAY(Group *) groups;
    IndexLinks links;
    Predicates predicates; /* as in a Step */
    bool surely_overlaps;  /* a MINUS that shares a bound variable with every row */

    struct TripleStatistics *statistics; /* NULL until they are needed */
} Item;

typedef ARRAY(Item) Items;

typedef struct KnownEstimate {
    VariableSet bound;
    Estimate estimate;
} KnownEstimate;

struct Group {
    Items items;
    VariableUse use;
    /* Values that these have outside the group must be hidden from it, because a filter, a BIND, an OPTIONAL
     * or a MINUS in it would see them. */
    VariableSet unsafe;
    VariableSet needs;        /* by its routes and services, from outside */
    bool filters_see_outside; /* as those of an OPTIONAL do */
    ARRAY(KnownEstimate) estimates;
};

static inline bool item_is_join(const Item *item)
{
    return item->kind < ITEM_OPTIONAL;
}

static inline bool item_is_shortcut(const Item *item)
{
    return item->kind > ITEM_FILTER;
}

/* Whether it is one of the items that make the group's solutions. */
static inline bool item_is_binder(const Item *item)
{
    return item->kind < ITEM_FILTER;
}

/* algebra.c. Faults are reported in the context, and the result can still be used. */

Group *algebra_group(Planner *planner, const GroupPattern *pattern);
/* The pattern of a SELECT, joined with its closing VALUES unless it is grouped. */
Group *algebra_where(Planner *planner, const Select *select);

/* expressions.c */

Group *algebra_exists(Planner *planner, const Expression *exists);
VariableSet expression_variables(Planner *planner, const Expression *expression);
/* Whether it calls a function with one of these FunctionTraits. */
bool expression_has_trait(const Expression *expression, unsigned traits);
bool expression_is_call(const Expression *expression, const char *name);
/* NULL beyond the last. */
const Expression *expression_argument(const Expression *call, size_t index);

/* item.c */

Item item_new(ItemKind kind);
/* An item with that one group, and its variables. */
Item item_around(Planner *planner, ItemKind kind, Group *group);
/* Adds a group as an alternative to those that the item has. */
void item_add_branch(Item *item, Planner *planner, Group *branch);
/* The variables of its `slots` and its `name`. */
VariableSet item_slot_variables(Arena *arena, const Item *item);
/* For an item that always binds all of them. */
VariableUse variable_use_of_all(VariableSet variables, bool is_stored);

/* triples.c */

void items_add_triple(Items *items, Planner *planner, const TriplePattern *triple);
void items_add_path(Items *items, Planner *planner, PatternTerm from, const PropertyPath *path,
                    PatternTerm to);

/* group.c */

/* Takes the items in the order in which they are written. Each has its `use`. */
Group *group_new(Planner *planner, Items items, bool filters_see_outside);

/* shortcuts.c */

void group_add_shortcuts(Planner *planner, Group *group);

/* links.c */

/* The links that a filter of the group gives, in both directions. */
IndexLinks filter_links(Planner *planner, const Group *group, const Expression *filter);

/* partition.c */

/* The group itself, or one with ITEM_ASIDEs. `outside` may be bound when it starts. */
Group *group_partition(Planner *planner, Group *group, VariableSet outside);

/* relations.c */

/* For a triple such as "?a geo:sfWithin ?b": a pattern that finds the stated pairs, and those whose
 * geometries are so related. NULL for another predicate. */
const GroupPattern *relation_pattern(Planner *planner, const TriplePattern *triple);
/* Reports an error if a path that is followed in the graph has such a relation. */
void relations_refuse_within(Planner *planner, const PropertyPath *path);

/* route_settings.c */

/* Whether the SERVICE is our own o2r:shortestRoute. */
bool service_is_route(const PatternElement *service);
/* Parts the settings from the pattern of the network's edges. */
const RouteSettings *route_settings_read(GroupPattern *edges, Planner *planner,
                                         const PatternElement *service);

#endif
