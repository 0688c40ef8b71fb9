/* Picks the facts out of objects. It goes by names, so it works with any version's schema or with none. */
#ifndef DERIVE_GATHER_H
#define DERIVE_GATHER_H

#include "derive/facts.h"

/* Whether it is a CityGML building, bridge or tunnel, or a part of one. */
bool is_building(const Class *type);
bool is_city_object(const Class *type);

/* These add to `facts`, and give the store what the object says of others through inverse relations. `schema`
 * is the one that the object was read with, and may be NULL. */
void gather_road_facts(ObjectFacts *facts, FactStore *store, Arena *arena, const Object *object,
                       const Model *schema);
void gather_city_facts(ObjectFacts *facts, Arena *arena, const Object *object);

/* For both of them. */

/* The path of what a value leads to, if that is in this data set. */
Text gather_target(const Value *value);
bool gather_may_be_geometry(const Value *value);
void gather_fact(ObjectFacts *facts, Arena *arena, FactKind kind, Text text, double number);

#endif
