/* Reads a geo:gmlLiteral into a geometry, by the rules that hold for the geometries of a GML file. */
#ifndef GEOMETRY_GML_LITERAL_READER_H
#define GEOMETRY_GML_LITERAL_READER_H

#include "geometry/literal.h"
#include "xml/fragment.h"

/* The parser starts zeroed, and is freed with fragment_parser_free. False, with a problem, for what is no
 * GML geometry with a simple form. The positions point into the parser, until its next use. A geometry
 * without an srsName is in the engineering CRS. */
bool gml_literal_read(GeometryLiteral *literal, FragmentParser *parser, Arena *arena, CrsRegistry *registry,
                      Text text);

#endif
