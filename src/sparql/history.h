/* What the engine knows of OKSTRA's history: the function o2r:validOn, and the
 * property o2r:leadsInto, which no triple states. See docs/routes.md. */
#ifndef SPARQL_HISTORY_H
#define SPARQL_HISTORY_H

#include "sparql/execution.h"

bool term_is_leads_into(const Term *term);

/* Adds the sections that `section` leads into, or those that lead into it, each once. For NO_TERM it adds all
 * sections that may be such a one. */
void history_add_neighbours(IdList *neighbours, Execution *execution, TermId section, bool is_forward);

#endif
