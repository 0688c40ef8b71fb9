/* Tells which unit a value is in, also where the schema is missing or is that of another OKSTRA version. */
#ifndef OBJECT_VALUE_UNIT_H
#define OBJECT_VALUE_UNIT_H

#include "object/object.h"

/* The unit that the data writes beside the value, or absent. */
Text value_stated_unit(const Value *value);

/* The first of: the stated unit; that of the schema, if it is the data's own; that of the measure in the
 * data's version; that of any other schema. Absent if none is known. `schema` may be NULL. */
Text value_unit(const Value *value, Version version, const Model *schema);

#endif
