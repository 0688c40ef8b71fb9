/* Writes the part of a query that narrows down which objects one of its variables can stand for. */
#ifndef QUERY_PORTABLE_SURROUNDINGS_H
#define QUERY_PORTABLE_SURROUNDINGS_H

#include "query/portable/writer.h"
#include "sparql/walk.h"

/* A group in which `pattern` takes the place of a triple or path. Beside it stand those elements of the
 * groups around it that are tied to its subject. Filters on its object are left out, so that they hide no
 * value. */
const char *write_surroundings(const QueryWriter *writer, const PatternElement *element,
                               const Nesting *nesting, const char *pattern);

#endif
