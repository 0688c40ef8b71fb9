/* The OKSTRA measures whose unit is not the same in all versions. A number may come without its unit: `uom`
 * is optional in the XML of 1.x, and CTE has none. */
#ifndef MODEL_MEASURES_H
#define MODEL_MEASURES_H

#include "base/arena.h"
#include "xml/namespaces.h"

/* The newest version whose schema was compared with the others. */
#define NEWEST_COMPARED_VERSION ((Version){"2018"})

/* False if the class's property is no measure, or has had one unit in all compared versions. Otherwise `unit`
 * becomes its unit in that version, or NULL if that version leaves the unit open. A later version, or none,
 * counts as the newest compared one. */
bool measure_unit_of(const char **unit, Text class_name, Text property_name, Version version);

static inline bool measure_unit_in(const char **unit, const char *class_name, const char *property_name,
                                   Version version)
{
    return measure_unit_of(unit, text_of(class_name), text_of(property_name), version);
}

/* The unit of a simple type such as Kilometer, for the schema languages that give only its name. NULL for a
 * type that none of these measures has. */
const char *measure_type_unit(const char *type_name);

/* What a number in one unit is multiplied by to be in the other. 0 if they cannot be converted. */
double measure_factor(Text from_unit, Text to_unit);
/* The number in the other unit, or absent if it cannot be converted. It is rounded to about 14 significant
 * digits, which hides the error of the multiplication; a number too small or too large for that is refused.
 */
Text measure_convert(Arena *arena, Text text, Text from_unit, Text to_unit);

#endif
