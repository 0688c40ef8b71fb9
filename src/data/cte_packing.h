/* Parameters as bytes, which take half the room of their text and need no second parsing. */
#ifndef DATA_CTE_PACKING_H
#define DATA_CTE_PACKING_H

#include "base/buffer.h"
#include "data/cte_syntax.h"

/* Adds the items, and not the parent's own text. */
void cte_pack(Buffer *bytes, const Parameter *parent);
/* Gives the parent the items that cte_pack wrote. Their texts point into the bytes. Returns their end. */
const char *cte_unpack(Parameter *parent, Arena *arena, const char *bytes);

#endif
