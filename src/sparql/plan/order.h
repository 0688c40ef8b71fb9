/* Chooses the order of a group's items, by estimates of their rows and costs. */
#ifndef SPARQL_PLAN_ORDER_H
#define SPARQL_PLAN_ORDER_H

#include "sparql/plan/algebra.h"

/* What is known at one point of an order. */
typedef struct Progress {
    VariableSet certain;
    VariableSet likely; /* may be bound, and count as bound in estimates */
    double *choices;    /* for each variable, among how many terms its values are; 0 if that is not known */
    uint32_t *binders;  /* for each variable, how many items that have not run may still bind it */
} Progress;

typedef struct OrderedItem {
    Item *item;
    const IndexLink *link; /* by which an ITEM_ASIDE is looked up, or NULL */
    double rows;           /* after it, for one row at the start */
} OrderedItem;

typedef struct ItemOrder {
    ARRAY(OrderedItem) items; /* without the shortcuts that do not help */
    Estimate estimate;
} ItemOrder;

/* order.c */

ItemOrder group_order(Planner *planner, Group *group, VariableSet certain, VariableSet likely);
/* The first link of an ITEM_ASIDE that can be used by now, or NULL. */
const IndexLink *progress_find_link(const Progress *progress, const Item *aside);

/* estimate.c */

Estimate estimate_item(Planner *planner, Item *item, const Progress *progress);
/* Notes in `choices` what the item, which gives that many rows, tells of its variables. */
void estimate_choices(Progress *progress, Planner *planner, Item *item, double rows);

#endif
