/* Tags stand for the element and attribute names that the GML reader acts on. Their order matters, because
 * the reader tests for ranges of them. */
#ifndef GEOMETRY_GML_NAMES_H
#define GEOMETRY_GML_NAMES_H

#include "xml/element.h"

typedef enum GmlTag {
    TAG_OTHER,

    TAG_COLLECTION,
    TAG_MEMBER,
    TAG_STUB, /* stands for an object that was handed on already; its text is the path */
    TAG_NULL,
    TAG_TEXT,
    TAG_BOUNDED_BY,
    TAG_PROTOTYPE, /* holds a geometry in coordinates of its own */

    /* What any object may have, geometries too. */
    TAG_NAME,
    TAG_DESCRIPTION,
    TAG_IDENTIFIER,
    TAG_METADATA,

    TAG_INSPIRE_ID,

    TAG_ID,
    TAG_PLAIN_ID,
    TAG_HREF,
    TAG_LINK_TYPE,
    TAG_TITLE,
    TAG_NIL,
    TAG_NIL_REASON,
    TAG_SCHEMA_LOCATION,
    TAG_SCHEMA_TYPE,
    TAG_LANGUAGE,
    TAG_UNIT,
    TAG_CODE_SPACE,
    TAG_OBJECT_CLASS,
    TAG_CODE,
    TAG_SRS_NAME,
    TAG_SRS_DIMENSION,
    TAG_AXIS_LABELS,
    TAG_UNIT_LABELS,
    TAG_COUNT,
    TAG_ARC_COUNT,
    TAG_INTERPOLATION,
    TAG_ORIENTATION,
    TAG_COORDINATE_SEPARATOR,
    TAG_TUPLE_SEPARATOR,
    TAG_DECIMAL,

    TAG_POS,
    TAG_POS_LIST,
    TAG_COORDINATES,
    TAG_COORD,
    TAG_POINT_PROPERTY,
    TAG_REALISATION,
    TAG_EXTERIOR,
    TAG_INTERIOR,
    TAG_PARTS, /* holds members, segments or patches */

    TAG_ABSTRACT, /* only a base for the geometries of application schemas */

    /* Geometries and their segments and patches, up to the end. */
    TAG_POINT,
    TAG_LINE,
    TAG_GEODESIC,
    TAG_ARC,
    TAG_CIRCLE,
    TAG_CENTER_ARC,
    TAG_CENTER_CIRCLE,
    TAG_BULGE_ARC,
    TAG_SPLINE,
    TAG_SIMPLE_POLYGON,
    TAG_SIMPLE_MULTI_POINT,
    TAG_CHAIN,
    TAG_ORIENTABLE,
    TAG_POLYGON,
    TAG_PATCHES,
    TAG_TIN,
    TAG_MULTI_POINT,
    TAG_MULTI_CURVE,
    TAG_MULTI_SURFACE,
    TAG_MULTI_GEOMETRY,
    TAG_ENVELOPE,
    TAG_NODE,
    TAG_EDGE,
    TAG_FACE,
    TAG_TOPO_SOLID,
    TAG_UNSUPPORTED
} GmlTag;

int gml_classify(const QualifiedName *name);
/* The tag that a local name has in GML's namespace. */
GmlTag gml_tag_of(const char *local);
/* The kind of segment that a value of `interpolation` stands for, or TAG_UNSUPPORTED. */
GmlTag gml_tag_of_interpolation(Text interpolation);

/* Whether such a geometry holds positions, and no other geometries. */
static inline bool gml_tag_has_positions(GmlTag tag)
{
    return (tag >= TAG_POINT && tag <= TAG_SIMPLE_MULTI_POINT) || tag == TAG_ENVELOPE;
}

/* Whether it gives a geometry its positions or its parts. */
static inline bool gml_is_shape_content(const Element *element)
{
    return element->name->tag >= TAG_POS && element->name->tag <= TAG_PARTS;
}

static inline bool gml_is_geometry(const Element *element)
{
    return element->name->tag >= TAG_POINT;
}

static inline bool gml_is_topology(const Element *element)
{
    return element->name->tag >= TAG_NODE && element->name->tag <= TAG_TOPO_SOLID;
}

static inline bool gml_is_identifier(const Element *element)
{
    return element->name->tag == TAG_IDENTIFIER || element->name->tag == TAG_INSPIRE_ID;
}

static inline bool gml_is_description(const Element *element)
{
    return element->name->tag >= TAG_NAME && element->name->tag <= TAG_METADATA;
}

#endif
