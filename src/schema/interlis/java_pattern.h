/* Text.matches takes Java's regular expressions. Some of their parts mean something else to a SPARQL engine,
 * or nothing. */
#ifndef SCHEMA_INTERLIS_JAVA_PATTERN_H
#define SCHEMA_INTERLIS_JAVA_PATTERN_H

#include "base/arena.h"

/* The pattern with those parts spelled out. NULL if it has a class of characters within another. */
const char *ili_portable_pattern(Arena *arena, const char *pattern);

#endif
