/* Turns operands into figures and units, and figures into operands. What cannot be turned gets a warning. */
#ifndef SPARQL_FUNCTIONS_GEO_OPERANDS_H
#define SPARQL_FUNCTIONS_GEO_OPERANDS_H

#include "geometry/figure.h"
#include "sparql/functions/families.h"

#define GEOF(name) "http://www.opengis.net/def/function/geosparql/" name

Geometer *geo_geometer(Workspace *workspace);
/* True the first time in a query that it gets this key. */
bool geo_is_first_time(Workspace *workspace, Text key);

/* The figure lives at least as long as the workspace's scratch. NULL if there is none. */
Figure *geo_figure(Workspace *workspace, const Operand *operand);
/* Notes that the operand has got this id, so that a computed figure need not be read from its text again. */
void geo_remember_figure(Workspace *workspace, const Operand *operand, TermId id);
/* The geometry as it is written, with its heights. Valid until the next literal or figure is read. */
bool geo_literal(GeometryLiteral *literal, Workspace *workspace, const Operand *operand);
/* The text of an IRI, of an xsd:anyURI or of a string. Absent, without a warning, for anything else. */
Text geo_iri_of(const Operand *operand);

/* Hands the figure over to the workspace's scratch. False if it is NULL. `type` is OPERAND_WKT or _GML. */
bool geo_give_figure(Operand *result, Workspace *workspace, Figure *figure, OperandType type);

/* geo_text.c */

/* The lexical form of a geometry whose coordinates are in that CRS, in the workspace's scratch. */
Text geo_write(Workspace *workspace, const Geometry *geometry, const Crs *crs, OperandType type);
/* The same for an operand that has a computed figure. */
Text geo_spell(Workspace *workspace, const Operand *operand);

/* geo_units.c */

typedef struct GeoUnit {
    Gauge gauge;
    double size; /* in metres or degrees; of an area, in their squares */
} GeoUnit;

/* The operand may be NULL, for metres. False, without a warning, for what is no unit of length or angle. */
bool geo_find_length_unit(GeoUnit *unit, const Operand *operand);
/* The unit in the argument with that index, or metres if the call has fewer. */
bool geo_length_unit(GeoUnit *unit, const Call *call, size_t index);
/* The same for areas. A unit of length stands for its square. */
bool geo_area_unit(GeoUnit *unit, const Call *call, size_t index);

#endif
