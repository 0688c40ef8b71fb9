/* The option structs of the public API. Each starts with its size as the caller was compiled, and only ever
 * grows at its end, so a program that was built against any release keeps working. */
#ifndef OPTIONS_SIZED_H
#define OPTIONS_SIZED_H

#include "base/context.h"

/* Fills `own`, of `size` bytes, from the caller's struct. What that lacks is zero, which is every field's
 * default. `given` may be NULL. `macro` names the initialiser, for the message. */
bool sized_copy(void *own, size_t size, const void *given, Context *context, const char *macro);

#endif
