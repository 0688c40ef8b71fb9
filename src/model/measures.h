/* The OKSTRA measures whose unit is not the same in all versions. A number may come without its unit: `uom`
 * is optional in the XML of 1.x, and CTE has none. */
#ifndef MODEL_MEASURES_H
#define MODEL_MEASURES_H

#include "xml/namespaces.h"

/* The newest version whose schema was compared with the others. */
#define NEWEST_COMPARED_VERSION ((Version){"2018"})

/* False if the class's property is no measure, or has had one unit in all compared versions. Otherwise `unit`
 * becomes its unit in that version, or NULL if that version leaves the unit open. A later version, or none,
 * counts as the newest compared one. */
bool measure_unit_in(const char **unit, const char *class_name, const char *property_name, Version version);

/* The unit of a simple type such as Kilometer, for the schema languages that give only its name. NULL for a
 * type that none of these measures has. */
const char *measure_type_unit(const char *type_name);

#endif
