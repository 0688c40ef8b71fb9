/* CityGML draws a shape such as a tree once, as a prototype around its own origin. An ImplicitGeometry says
 * where one use of it stands. */
#ifndef DERIVE_IMPLICIT_H
#define DERIVE_IMPLICIT_H

#include "derive/derivation.h"

/* Whether the object, or one inside it, has an ImplicitGeometry. */
bool holds_implicit_geometry(const Object *object);
/* Adds the facts of an ImplicitGeometry, and a FACT_IMPLICIT for each that any other object has. */
void gather_implicit_facts(ObjectFacts *facts, Arena *arena, const Object *object);
/* Places the object's first FACT_IMPLICIT. See derivation.h for the result. */
bool derive_implicit(Derivation *derivation, const ObjectFacts *object);

#endif
