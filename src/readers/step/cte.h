/* What the rest of the program may ask about a CTE file without reading it. */
#ifndef DATA_CTE_H
#define DATA_CTE_H

#include "base/sniff.h"

/* Adds the namespaces of the schemas that the header names. Does nothing for another kind of file. */
void cte_add_namespaces(Strings *namespaces, Arena *arena, const Sniff *sniff);

#endif
