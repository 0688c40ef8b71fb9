/* Declares what the files share that compile the calls of functions. */
#ifndef SCHEMA_INTERLIS_CALLS_H
#define SCHEMA_INTERLIS_CALLS_H

#include "schema/interlis/compile.h"

typedef struct KnownFunction KnownFunction;

typedef struct FunctionCall {
    IliCompiler *compiler;
    const IliValue *self;
    IliExpression *const *arguments;
    const KnownFunction *function;
} FunctionCall;

struct KnownFunction {
    const char *model; /* without a version such as "_V2" */
    const char *name;
    /* A letter for each: Number, Degrees, Text, Path in a text, or Any. */
    const char *parameters;
    ClauseType result;
    Operation operation;
    IliValue (*compile)(const FunctionCall *call); /* NULL if the operation takes the arguments as they are */
};

static inline IliValue value_of(const Clause *clause)
{
    return (IliValue){.clause = clause};
}

/* compile_calls.c */

IliValue ili_argument(const FunctionCall *call, size_t index);
/* The argument as the kind of value that the function's row asks for. */
const Clause *ili_parameter(const FunctionCall *call, size_t index);

/* compile_sets.c */

/* An argument that stands for objects. A class constant means all of its objects. */
IliValue ili_objects(const FunctionCall *call, size_t index);
/* Follows an attribute that is given as ">>name", or as a path in a text. */
IliValue ili_follow_named(IliCompiler *compiler, IliValue from, const IliExpression *name);
IliValue ili_call_all_objects(const FunctionCall *call);
IliValue ili_call_filter(const FunctionCall *call);
IliValue ili_call_count(const FunctionCall *call);
IliValue ili_call_exists_in_list(const FunctionCall *call);
IliValue ili_call_values(const FunctionCall *call);
IliValue ili_call_values_of_path(const FunctionCall *call);

#endif
