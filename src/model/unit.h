/* Compares and identifies units of measure, however schemas and data spell them. */
#ifndef MODEL_UNIT_H
#define MODEL_UNIT_H

#include "base/text.h"

/* Looks through OKSTRA's Latin-1 percent escapes ("m%B2" is "m²") and prefixes such as "urn:adv:uom:". */
bool unit_same(Text a, Text b);
/* The local name in http://qudt.org/vocab/unit/, or NULL. */
const char *unit_qudt_name(Text unit);

#endif
