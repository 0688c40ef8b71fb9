/* One portable property may have values in several units. This check warns where a query can meet that. */
#ifndef QUERY_PORTABLE_UNIT_CHECK_H
#define QUERY_PORTABLE_UNIT_CHECK_H

#include "query/portable/held.h"

/* Warns of each ok: property that gives the query values in different units, or in one that cannot be
 * converted. A note names a unit that only the values state. The run's query is the one that the syntax is
 * of. */
void check_units(const QueryRun *run, HeldTerms *held, const Syntax *syntax);

#endif
