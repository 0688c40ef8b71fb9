/* What the functions that make strings share. */
#ifndef SPARQL_FUNCTIONS_STRINGS_H
#define SPARQL_FUNCTIONS_STRINGS_H

#include "sparql/operand.h"

/* Whether a string of that length may be made, which takes `extra` more bytes of memory. False if the query
 * has failed or would pass its memory limit, and with a warning if the string is too long for any query. */
bool string_may_grow(Workspace *workspace, size_t length, size_t extra);
/* Room in the scratch for a string and a NUL after it, or NULL if string_may_grow forbids it. */
char *string_allocate(Workspace *workspace, size_t length);
/* A copy in the scratch, or absent text if string_may_grow forbids it. */
Text string_keep(Workspace *workspace, Text text);
/* Appends to the buffer, unless string_may_grow forbids it. */
bool string_append(Buffer *buffer, Workspace *workspace, Text text);

/* A string with the language of another. */
static inline Operand string_like(const Operand *model, Text text)
{
    return (Operand){.type = model->type, .text = text, .language = model->language};
}

static inline bool byte_continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

#endif
