/* A plan is a chain of steps. Each step takes the execution's row, and calls the next step once for each way
 * in which it can extend it. So rows stream from the first step to the last, and nothing is held but the
 * tables of those steps that need one. */
#ifndef SPARQL_STEP_H
#define SPARQL_STEP_H

#include "sparql/execution.h"

typedef struct Step Step;

/* An expression that is ready to be evaluated. */
typedef struct Formula {
    const Expression *source;
    ARRAY(struct Formula *) arguments;
    Operand constant;
    const Step *pattern; /* of EXISTS */
    bool is_remembered;  /* its last result is kept, and is used again while `inputs` stay the same */
    Variables inputs;
    struct FormulaState *state; /* NULL until it is needed */
} Formula;

typedef ARRAY(Formula *) Formulas;
typedef ARRAY(TermId) Predicates;

/* A property path with ids. */
typedef struct IdPath {
    PathKind kind;
    TermId predicate;
    bool is_portable;   /* the predicate is an ok: term */
    bool is_leads_into; /* the predicate is o2r:leadsInto */
    bool has_portable_nodes;
    bool may_be_empty; /* it leads from each node to that node itself */
    ARRAY(const struct IdPath *) parts;
} IdPath;

/* A value to search an index with. */
typedef struct Probe {
    Formula *value;
    bool is_spatial;
    Formulas lengths; /* of a spatial one: their sum is how far to search */
    Formulas units;   /* one for each length; NULL for metres */
} Probe;

typedef struct AggregatePlan {
    const AggregateCall *call;
    Formulas arguments;
} AggregatePlan;

typedef struct SelectPlan {
    const Select *select;
    const Step *where; /* ends by binding the keys of the groups */
    Variables visible; /* what COUNT(DISTINCT *) compares */
    ARRAY(AggregatePlan) aggregates;
    const Step *after; /* for each group, or each solution if there are no groups: HAVING, VALUES and AS */
    Formulas order;
} SelectPlan;

typedef enum TableSource {
    TABLE_OF_VALUES,
    TABLE_OF_STEPS,
    TABLE_OF_SELECT,
    TABLE_OF_SERVICE
} TableSource;

/* Rows that are found on their own, when they are first needed, and then joined by look-up. */
typedef struct TablePlan {
    TableSource source;
    Variables columns;
    const InlineData *data;
    const Step *steps;
    const SelectPlan *select;
    bool
        is_correlated; /* a SELECT within EXISTS that returns variables from outside, and so runs each time */
    const PatternElement *service;
    Slot service_name;
    Formula *key; /* if set, rows are looked up by its value, with `probe` */
    Probe probe;
    struct TableState *state; /* NULL until it is needed */
} TablePlan;

typedef enum RouteSetting {
    ROUTE_FROM,
    ROUTE_TO,
    ROUTE_EDGE_START,
    ROUTE_EDGE_END,
    ROUTE_EDGE_LENGTH,
    ROUTE_BOTH_WAYS,
    ROUTE_STEP,
    ROUTE_TOTAL,
    ROUTE_SETTING_COUNT
} RouteSetting;

typedef struct RouteSettings {
    Slot slots[ROUTE_SETTING_COUNT]; /* NO_SLOT where it is not given */
    uint32_t line;
} RouteSettings;

typedef enum StepKind {
    STEP_TRIPLE,
    STEP_QUAD,
    STEP_PATH,
    STEP_FILTER,
    STEP_BIND,
    STEP_TABLE,
    STEP_NEARBY, /* binds `variable` to the graph's geometries that lie near the probes */
    STEP_ROUTE,  /* joins those rows of its table that are the shortest route */
    STEP_UNION,
    STEP_OPTIONAL,
    STEP_MINUS,       /* passes a row that its branch cannot extend */
    STEP_MINUS_TABLE, /* passes a row that overlaps with no row of its table */
    STEP_SCOPE,       /* hides `variables` from its branch, and joins them afterwards */
    STEP_GRAPH,
    STEP_DISTINCT /* passes each subject and object of `slots` from its branch once */
} StepKind;

/* Each kind uses only some fields. A chain of no steps is NULL, and passes its row as it is. */
struct Step {
    StepKind kind;
    const Step *next;
    double expected_rows; /* after it, for one row at the start of its chain; negative if there is no guess */
    Slot slots[POSITION_COUNT];
    const struct PortablePattern *portable; /* NULL unless one of those is portable */
    Slot name;                              /* of a graph */
    const IdPath *path;
    const PropertyPath *written_path;
    Formula *formula;
    Variable variable;
    bool begins_solution; /* a BIND that follows no other; see Workspace.solution */
    Variables variables;
    ARRAY(const Step *) branches;
    TablePlan *table;
    ARRAY(Probe) probes;
    Predicates predicates; /* whose objects a search stands in for; NO_TERM for a variable or a path */
    const RouteSettings *route;
    /* What it keeps between calls, or NULL. A step is never entered again while it runs. */
    void **state;
};

/* plan/plan.c. NULL after an error. */
const SelectPlan *plan_query(Execution *execution);
/* explain.c */
void plan_explain(Buffer *out, Execution *execution, const SelectPlan *plan);

#endif
