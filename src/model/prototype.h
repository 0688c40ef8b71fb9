/* CityGML's prototypes are geometries in coordinates of their own, so they say nothing of where a thing is.
 */
#ifndef MODEL_PROTOTYPE_H
#define MODEL_PROTOTYPE_H

#include "model/model.h"

static inline bool property_holds_prototype(const Property *property)
{
    const char *name = property->name;
    return name[0] == 'r' && (string_is(name, "relativeGMLGeometry") || string_is(name, "relativeGeometry"));
}

/* Whether a geometry in this property is its object's geo:hasGeometry. */
static inline bool property_gives_geometry(const Property *property)
{
    return property->standard == STANDARD_NONE && !property_holds_prototype(property);
}

#endif
