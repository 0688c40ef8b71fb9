/* The OKSTRA measures whose name does not tell their unit: the Laenge of an Abschnitt is in km, and that of
 * an Achselement in m. The portable vocabulary has one property for both, so a query can mix them. */
#ifndef MODEL_NAMESAKE_UNITS_H
#define MODEL_NAMESAKE_UNITS_H

#include "base/text.h"

/* Whether the classes that have a measure of this name disagree on its unit. */
bool namesakes_differ_in_unit(Text property_name);
/* The unit of such a measure in the newest version that has the class. NULL for any other. */
const char *namesake_unit(Text class_name, Text property_name);

#endif
