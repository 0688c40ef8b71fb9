/* Tells what a geometry element says besides its shape, so that none of it is lost with the WKT. */
#ifndef GEOMETRY_GML_SURPLUS_H
#define GEOMETRY_GML_SURPLUS_H

#include "geometry/gml/names.h"

/* Whether an attribute of a geometry, or of any element in it, says something that the shape does not. */
bool gml_attribute_says_more(const Element *element, const Attribute *attribute);

/* Whether the element is of a type that an application schema has derived from a GML geometry. */
static inline bool gml_is_subtype(const Element *geometry)
{
    return geometry->name->kind != NAMESPACE_GML || element_attribute(geometry, TAG_SCHEMA_TYPE).data;
}

/* Whether a child is a property of the geometry: its name, its metadata, or what a subtype adds. */
static inline bool gml_is_addition(const Element *geometry, const Element *child)
{
    if (gml_is_shape_content(child))
        return false;
    if (gml_is_description(child))
        return true;
    if (child->name->kind == NAMESPACE_GML)
        return string_is(child->name->local, "descriptionReference");
    return gml_is_subtype(geometry);
}

#endif
