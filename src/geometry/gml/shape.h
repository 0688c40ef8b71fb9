/* Converts GML geometry elements to simple geometries. */
#ifndef GEOMETRY_GML_SHAPE_H
#define GEOMETRY_GML_SHAPE_H

#include "geometry/curves.h"
#include "geometry/gml/names.h"

/* The CRS and dimension that a geometry inherits. They are `stated` if the geometry or one around it has the
 * attribute; what comes from a boundedBy envelope is only a default. */
typedef struct GmlScope {
    const Crs *crs;
    uint8_t dimension; /* or 0 */
    bool crs_stated;
    bool dimension_stated;
} GmlScope;

/* Gives the geometry that an href names, and what that inherits; NULL if there is none, or none yet. */
typedef const Element *GeometryResolver(void *user, GmlScope *scope, Text href);

/* Set the first five, and zero the rest. */
typedef struct ShapeBuilder {
    Arena *arena;
    CrsRegistry *registry;
    double tolerance;
    GeometryResolver *resolve;
    void *user;

    const Crs *crs;      /* the first that was stated */
    const char *problem; /* why it failed, or what is doubtful */
    uint32_t problem_line;
    bool unsupported; /* it failed through no fault of the data */
    bool unresolved;  /* it failed for a reference that may yet be resolved */
    bool has_topology;
    size_t budget;
    size_t loaded;   /* the bytes that references have brought in */
    size_t distinct; /* the same, with each part once */
    Map followed;
    unsigned depth;
} ShapeBuilder;

GmlScope scope_enter(CrsRegistry *registry, GmlScope scope, const Element *element);

/* NULL, with a problem, for what has no simple form. */
Geometry *shape_build(ShapeBuilder *builder, const Element *element, GmlScope scope);

/* The following serve the builder's own parts. */

/* Sets the problem. Returns false. */
bool shape_fail(ShapeBuilder *builder, const Element *element, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The geometry in a property, whether inline or by reference. */
Geometry *shape_of_property(ShapeBuilder *builder, const Element *property, GmlScope scope);
/* Notes the scope's CRS. False if that contradicts another part's. */
bool shape_use_scope(ShapeBuilder *builder, const Element *element, GmlScope scope);
/* Follows a reference, within the limits on depth and size. On success it increments `depth`, which the
 * caller decrements when done with the target. The builder's owner frees `followed`. */
const Element *shape_follow(ShapeBuilder *builder, GmlScope *scope, const Element *property, Text href);

/* Adds the positions of all pos, posList, coordinates, coord and point children. */
bool shape_read_positions(Positions *positions, ShapeBuilder *builder, const Element *element,
                          GmlScope scope);

/* segments.c */

Lineariser shape_lineariser(ShapeBuilder *builder, GmlScope scope);
/* The line for a curved segment with these control points. */
Geometry *shape_of_segment(ShapeBuilder *builder, const Element *element, GmlScope scope,
                           const Positions *points);

#endif
