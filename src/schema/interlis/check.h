/* Declares the checks that a resolved model must pass, beyond its grammar and the meaning of its names. */
#ifndef SCHEMA_INTERLIS_CHECK_H
#define SCHEMA_INTERLIS_CHECK_H

#include "schema/interlis/build.h"

typedef struct IliChecker {
    Context *context;
    Arena *arena;
    const char *file;
    size_t error_count;
    /* The newest error waits, because reporting the last one is what ends the call. */
    const IliToken *token;
    const char *message;
} IliChecker;

/* check.c */

/* Reports all errors of the model, up to a limit. False if it has any. */
bool ili_check(IliNode *model, Arena *arena, Context *context);
/* For what the reference compiler refuses too. */
void ili_reject(IliChecker *checker, const IliNode *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* For what the manual forbids, but the reference compiler may let pass. Published models can have it. */
void ili_doubt(IliChecker *checker, const IliNode *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* check_types.c: the type and cardinality of a domain, an attribute or a role. */

void ili_check_type(IliChecker *checker, IliNode *node);

#endif
