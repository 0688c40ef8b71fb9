/* A clause is an expression within a constraint. Its names are resolved, and its types are known. Clauses
 * live in the model's arena, and may share their arguments. */
#ifndef MODEL_CLAUSE_H
#define MODEL_CLAUSE_H

#include "model/model.h"

typedef struct Clause Clause;
typedef ARRAY(const Clause *) Clauses;

typedef enum ClauseKind {
    CLAUSE_UNDEFINED,
    CLAUSE_CONSTANT,  /* `text`; for a class, `target` */
    CLAUSE_MEMBER,    /* a variable of an Extent: each object of `target`, or each value of its argument */
    CLAUSE_ALL,       /* the set of the objects of `extent` */
    CLAUSE_STEP,      /* what `routes` lead to from its argument */
    CLAUSE_OPERATION, /* on its arguments */
    CLAUSE_FUNCTION   /* `text` of the model `library`, whose meaning the schema does not give */
} ClauseKind;

/* From CLAUSE_CODE on, values have no order of their own. From CLAUSE_OBJECT on, they are nodes in RDF. */
typedef enum ClauseType {
    CLAUSE_ANY, /* not known */
    CLAUSE_BOOLEAN,
    CLAUSE_NUMBER,
    CLAUSE_TEXT,
    CLAUSE_CALENDAR,  /* a date or time, of `datatype` */
    CLAUSE_FORMATTED, /* a text made of numbers, the most significant first */
    CLAUSE_CODE,      /* of the key table `target`, or of an extension of it */
    CLAUSE_CLASS,
    CLAUSE_OBJECT,    /* of `target`, which may be NULL */
    CLAUSE_STRUCTURE, /* likewise */
    CLAUSE_POINT,
    CLAUSE_GEOMETRY /* any other */
} ClauseType;

/* Unless it says otherwise, an operation is undefined if an argument is. Positions in a text count from 0. */
typedef enum Operation {
    OPERATION_NOT,
    OPERATION_AND, /* these two look at their second argument only if the first leaves the result open */
    OPERATION_OR,
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_LESS,
    OPERATION_AT_MOST,
    OPERATION_GREATER,
    OPERATION_AT_LEAST,
    OPERATION_FIRST_DEFINED,

    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_REMAINDER,
    OPERATION_ABSOLUTE,
    OPERATION_SIGN,
    OPERATION_ROUND,
    OPERATION_LESSER,
    OPERATION_LARGER,
    OPERATION_POWER,
    OPERATION_SQUARE_ROOT,
    OPERATION_CUBE_ROOT,
    OPERATION_HYPOTENUSE,
    OPERATION_EXP,
    OPERATION_LOG,
    OPERATION_LOG10,
    OPERATION_RADIANS, /* of degrees */
    OPERATION_SIN,
    OPERATION_COS,
    OPERATION_TAN,
    OPERATION_ASIN,
    OPERATION_ACOS,
    OPERATION_ATAN,
    OPERATION_ATAN2,
    OPERATION_SINH,
    OPERATION_COSH,
    OPERATION_TANH,
    OPERATION_TO_NUMBER,

    OPERATION_TO_TEXT,
    OPERATION_LENGTH,
    OPERATION_TRIM,
    OPERATION_CONCATENATE,
    OPERATION_LOWER_CASE,
    OPERATION_UPPER_CASE,
    OPERATION_EQUAL_IN_ANY_CASE,
    OPERATION_COMPARE_IN_ANY_CASE, /* -1, 0 or 1 */
    OPERATION_STARTS_WITH,
    OPERATION_ENDS_WITH,
    OPERATION_INDEX_OF, /* the third argument of these three is a position, and may be undefined */
    OPERATION_LAST_INDEX_OF,
    OPERATION_SUBSTRING,
    OPERATION_MATCHES, /* the whole text, by a regular expression */
    OPERATION_REPLACE,
    OPERATION_IS_WITHIN, /* whether a code is another, or lies below it */
    OPERATION_PART_COUNT,

    OPERATION_DEFINED,
    OPERATION_KEY,    /* a value that is the same for equal values, however they are spelled */
    OPERATION_RECORD, /* likewise for a structure; its attributes follow it, and may be undefined */
    OPERATION_RANK,   /* a number that grows with a code's place in the table `target` */
    OPERATION_AXIS,   /* the coordinate `index` of a point */
    OPERATION_CLASS_OF,
    OPERATION_IS_A, /* whether a class is `target` or descends from it */

    OPERATION_UNION, /* of two sets; it is not evaluated itself, but only taken apart */

    /* The first argument of these is a set. Only the first two are defined for an empty one. */
    OPERATION_COUNT,
    OPERATION_CONTAINS,
    OPERATION_SUM,
    OPERATION_AVERAGE,
    OPERATION_MINIMUM,
    OPERATION_MAXIMUM,
    OPERATION_KINDS
} Operation;

/* A property that is followed from an object of `holder`, or back to one. */
typedef struct Hop {
    const Class *holder;
    const Property *property;
    bool backwards;
} Hop;

/* One way in which the data may join two things: directly, or through the object of a link. */
typedef struct Route {
    Hop hops[2];
    size_t count;
} Route;

/* The objects that a constraint is about: each combination of the members for which the condition is true. */
typedef struct Extent {
    Clauses members;         /* the first is the object that gets the blame */
    const Clause *condition; /* may be NULL */
    const Clause *element;   /* the member that stands for a combination; NULL if no single one does */
    const Clause *outer;     /* the member of another extent that the first member starts from; may be NULL */
} Extent;

enum {
    CLAUSE_MAX_AXES = 3,
    /* In one constraint. Views can be defined by each other, so a short one may stand for a huge one. */
    MAX_CLAUSES = 20000,
    NOT_ROUNDED = -1
};

#define INDEX_LAST UINT32_MAX

/* How exact a number or a geometry is. */
typedef struct Accuracy {
    int decimals[CLAUSE_MAX_AXES]; /* of each axis, or NOT_ROUNDED; a number has only the first */
    const char *overlap;           /* that surfaces may have; NULL or "" for none */
} Accuracy;

struct Clause {
    ClauseKind kind;
    ClauseType type;
    Operation operation;
    Clauses arguments;
    const char *text;
    const char *library;
    const Class *target;
    const Datatype *datatype;
    const Extent *extent;

    /* Of a step. A member has the accuracy of its values too. */
    ARRAY(Route) routes;
    uint32_t index; /* takes only that value, counted from 1; 0 takes all */
    bool many;      /* this step may lead to several values */
    bool is_role;   /* its values are the objects at one end of an association, or its links */
    bool external;  /* it may lead to an object that is not in the data */
    bool is_multi;  /* each of its values is a MULTICOORD; a member has this too */
    Accuracy accuracy;
};

/* The clause that a chain of steps starts from. */
const Clause *clause_origin(const Clause *clause);
/* Whether it may have several values. */
bool clause_is_set(const Clause *clause);

static inline bool clause_is_operation(const Clause *clause, Operation operation)
{
    return clause->kind == CLAUSE_OPERATION && clause->operation == operation;
}

static inline bool clause_is_path(const Clause *clause)
{
    return clause->kind == CLAUSE_MEMBER || clause->kind == CLAUSE_ALL || clause->kind == CLAUSE_STEP;
}

#endif
