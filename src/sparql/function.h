/* Operators, built-in functions, casts, GeoSPARQL's functions, and aggregates. Those that do not simply take
 * the values of all their arguments, such as IF and "&&", are kinds of Expression instead. */
#ifndef SPARQL_FUNCTION_H
#define SPARQL_FUNCTION_H

#include "sparql/operand.h"

typedef struct Function Function;

/* No argument is OPERAND_NONE, and their number is one that the function takes. */
typedef struct Call {
    Workspace *workspace;
    const Function *function;
    const Operand *arguments;
    size_t count;
} Call;

/* What the planner may assume about a function. */
typedef enum FunctionTrait {
    TRAIT_VOLATILE = 1 << 0, /* the same arguments may give another result, as with RAND */
    TRAIT_COSTLY = 1 << 1, /* takes microseconds or more, so it is called late, and its last result is kept */
    TRAIT_CONTACT = 1 << 2,  /* true only if its two geometries have a point in common */
    TRAIT_DISTANCE = 1 << 3, /* of two geometries, in the unit of a third argument, or else in metres */
    TRAIT_INSIDE = 1 << 4,   /* gives a geometry within the bounding box of its first argument */
    TRAIT_BUFFER = 1 << 5,   /* widens a geometry by a radius, in the unit of a third argument or in metres */
    TRAIT_RELATE = 1 << 6    /* as TRAIT_CONTACT if its pattern says so; see geo_pattern_needs_contact */
} FunctionTrait;

#define ANY_NUMBER SIZE_MAX

struct Function {
    /* A keyword in upper case, a whole IRI, or an operator: = != < > <= >= + - * / ! and, for the signs,
     * "unary+" and "unary-". */
    const char *name;
    size_t least_arguments;
    size_t most_arguments;
    /* False is SPARQL's error, which ends no query. The result is zeroed beforehand, and may point into the
     * arguments and into the workspace's scratch. */
    bool (*evaluate)(Operand *result, const Call *call);
    int variant;     /* tells functions apart that share `evaluate` */
    unsigned traits; /* FunctionTraits */
};

/* Folds the values of a group. The evaluator applies DISTINCT, and does COUNT itself. */
typedef struct AggregateFunction {
    const char *name; /* a keyword in upper case, or a whole IRI */
    size_t least_arguments;
    size_t most_arguments; /* GROUP_CONCAT's separator is its second argument */
    size_t state_size;     /* the state starts zeroed, is aligned for pointers, and does not move */
    /* The arguments live during the call only, and may be OPERAND_NONE. The call's `function` is NULL. */
    void (*add)(void *state, int variant, const Call *call);
    /* False for no value. The result may point into the state and into the workspace's scratch. */
    bool (*finish)(Operand *result, void *state, int variant, Workspace *workspace);
    void (*release)(void *state); /* may be NULL */
    int variant;
} AggregateFunction;

/* NULL if there is none of that name. Keywords match in any case. */
const Function *function_find(Text name);
const AggregateFunction *aggregate_find(Text name);
/* For one of GeoSPARQL's relations, such as geo:sfWithin, the function of that name. Else NULL. */
const Function *function_of_relation(Arena *arena, Text iri);

#endif
