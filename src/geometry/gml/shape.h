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

/* No srsName counts within such a scope. Some programs write the file's on a prototype too. */
static inline bool scope_is_local(GmlScope scope)
{
    return scope.crs_stated && scope.crs->local;
}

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
    bool unsupported;  /* it failed through no fault of the data */
    bool unresolved;   /* it failed for a reference that may yet be resolved */
    bool says_more;    /* the GML has something that the result lacks, such as topology */
    Geometries solids; /* the faces of each gml:Solid in it */
    size_t budget;
    size_t loaded;   /* the bytes that references have brought in */
    size_t distinct; /* the same, with each part once */
    Map followed;
    Map computed_ends; /* see joints.c */
    unsigned depth;
} ShapeBuilder;

GmlScope scope_enter(CrsRegistry *registry, GmlScope scope, const Element *element);

/* NULL, with a problem, for what has no simple form. */
Geometry *shape_build(ShapeBuilder *builder, const Element *element, GmlScope scope);

/* How many metres a `uom` is, or 0 if it is no known length. */
double gml_unit_metres(Arena *arena, Text unit);
/* The same for an angle. */
double gml_unit_degrees(Arena *arena, Text unit);

/* The following serve the builder's own parts. */

/* Sets the problem. Returns false. */
bool shape_fail(ShapeBuilder *builder, const Element *element, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The same for a limit of ours or of WKT, which is no fault of the data. */
bool shape_give_up(ShapeBuilder *builder, const Element *element, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Sets a problem for a child that has no place in its parent, unless it is an addition. Building goes on. */
void shape_pass_over(ShapeBuilder *builder, const Element *parent, const Element *child);
/* The same for the text of an element that should hold only elements. */
void shape_pass_over_text(ShapeBuilder *builder, const Element *element);
/* Adds all the geometries in a property. */
bool shape_add_members(Geometries *parts, ShapeBuilder *builder, const Element *property, GmlScope scope);
/* The geometry in a property, whether inline or by reference. */
Geometry *shape_of_property(ShapeBuilder *builder, const Element *property, GmlScope scope);
/* Notes the scope's CRS. False if that contradicts another part's. */
bool shape_use_scope(ShapeBuilder *builder, const Element *element, GmlScope scope);
/* Follows a reference, within the limits on depth and size. On success it increments `depth`, which the
 * caller decrements when done with the target. The builder's owner frees `followed`. */
const Element *shape_follow(ShapeBuilder *builder, GmlScope *scope, const Element *property, Text href);

/* Whether a part states the builder's CRS with the other axis order. */
bool shape_has_other_order(const ShapeBuilder *builder, GmlScope scope);
/* The outline, or one on each side of the antimeridian. */
Geometry *shape_of_envelope(ShapeBuilder *builder, const Element *element, GmlScope scope,
                            const Positions *corners);

/* Adds the positions of all pos, posList, coordinates, coord and point children. */
bool shape_read_positions(Positions *positions, ShapeBuilder *builder, const Element *element,
                          GmlScope scope);

/* segments.c */

Lineariser shape_lineariser(ShapeBuilder *builder, GmlScope scope);
/* The line for a curved segment with these control points. */
Geometry *shape_of_segment(ShapeBuilder *builder, const Element *element, GmlScope scope,
                           const Positions *points);
/* Whether the child is one that shape_of_segment reads, such as a radius. */
bool shape_is_parameter(const Element *segment, const Element *child);
/* A length with no unit is in that of the CRS. */
bool shape_read_metres(double *value, ShapeBuilder *builder, const Element *length, GmlScope scope);

/* joints.c. Ends that are up to `gap` apart stay as they are. */

void joints_note_arc(ShapeBuilder *builder, const Geometry *arc, const Position *center);
void joints_fit_pieces(const ShapeBuilder *builder, const Geometries *pieces, double gap);
void joints_fit_ring(const ShapeBuilder *builder, Geometry *ring, double gap);

/* tin.c */

/* Whether a child of a TIN is one of those that its triangles are made from. */
bool tin_is_constraint(const Element *property);
Geometry *tin_triangulate(ShapeBuilder *builder, const Element *tin, GmlScope scope);

#endif
