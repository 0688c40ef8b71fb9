/* Parses one statement of an ISO 10303-21 file, such as "#7=PUNKT(#8,$);", into its keyword and
 * parameters. */
#ifndef READERS_STEP_SYNTAX_H
#define READERS_STEP_SYNTAX_H

#include "base/arena.h"
#include "base/buffer.h"

#include <stdint.h>

#define CTE_MAX_NESTING 32
#define CTE_MAX_RECORD_MEGABYTES 32

typedef enum ParameterKind {
    PARAMETER_UNSET, /* "$", and "*" for what the schema derives */
    PARAMETER_INTEGER,
    PARAMETER_REAL,
    PARAMETER_STRING, /* also a binary, as its hexadecimal digits */
    PARAMETER_ENUMERATION,
    PARAMETER_REFERENCE,
    PARAMETER_LIST,
    PARAMETER_TYPED /* a keyword with its items: a typed value, or an entity with its arguments */
} ParameterKind;

typedef struct Parameter {
    ParameterKind kind;
    uint32_t count; /* of the items */
    Text text;      /* of a string: decoded. Of an enumeration: without the dots */
    union {
        uint64_t number; /* of a reference */
        const struct Parameter *items;
    };
    const struct Parameter *next;
} Parameter;

#define FOR_ITEMS(item, parent) for (const Parameter *(item) = (parent)->items; (item); (item) = (item)->next)

typedef struct CteStatement {
    const char *start; /* after any comments */
    const char *end;   /* after the ";", or where the problem is */
    const char *problem;
    bool numbered;
    uint64_t number;
    Text keyword;            /* absent for a complex instance, whose parts are its items */
    const Parameter *record; /* typed; only from cte_parse */
} CteStatement;

/* Adds the items as a packed list (packing.h). A NUL must follow the text. The statement points into the
 * text and the arena. */
bool cte_scan(CteStatement *statement, Buffer *packed, Arena *arena, Text text);
/* The same, with the items as a record in the arena. */
bool cte_parse(CteStatement *statement, Arena *arena, Text text);

/* Undoes the escapes between a string's quotes. Absent for a broken one. */
Text cte_decode_string(Arena *arena, Text raw);

/* From 0. What is not there is unset, so calls can be chained. Takes NULL. */
const Parameter *parameter_item(const Parameter *parent, size_t index);
/* Looks through a typed value. False for what is no number. */
bool parameter_number(double *number, const Parameter *parameter);
bool parameter_is_keyword(const Parameter *parameter, const char *keyword);

/* Over the items of a list, or else over the parameter itself if it is set. */
#define FOR_EACH(item, parameter)                                                                            \
    for (const Parameter *(item) = (parameter)->kind == PARAMETER_LIST    ? (parameter)->items               \
                                   : (parameter)->kind == PARAMETER_UNSET ? NULL                             \
                                                                          : (parameter);                     \
         (item); (item) = (item) == (parameter) ? NULL : (item)->next)

#endif
