/* The day that a value of OKSTRA's type ASB_Datum names. */
#ifndef OBJECT_VALUE_DATE_H
#define OBJECT_VALUE_DATE_H

#include "object/object.h"

/* Whether it is ASB_Datum. Takes NULL. */
bool class_is_date(const Class *type);
/* As an xsd:date. Absent if the value is no ASB_Datum, lacks a part, or names a day that does not exist. */
Text value_whole_date(Arena *arena, const Value *value);

#endif
