/* Builds a simple geometry by walking a GML geometry element. It follows references to parts, and joins
 * them into lines, polygons and collections. */
#include "geometry/gml/shape.h"

#include "base/memory.h"
#include "geometry/chain.h"
#include "geometry/gml/surplus.h"

#include <math.h>

enum {
    MAX_REFERENCE_DEPTH = 32,
    MAX_LOADED_BYTES = 256 * 1024 * 1024,
    UNWATCHED_BYTES = 256 * 1024,
    /* How often a part may be used on average, beyond the first UNWATCHED_BYTES. Without a limit, parts that
     * each refer twice to the next would double the work with each step. */
    MAX_USES = 100
};

/* Exports round to millimetres, so ends that are meant to meet can lie this far apart, in metres. */
#define JOINT_GAP 0.01

bool shape_use_scope(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    if (!scope.crs_stated)
        return true;
    if (builder->crs == scope.crs)
        return true;
    if (builder->crs && !crs_same(builder->crs, scope.crs) && !shape_has_other_order(builder, scope))
        return shape_give_up(builder, element, "its parts are in different CRSs, %s and %s",
                             builder->crs->name, scope.crs->name);
    /* Only one name is written, and the other may be that of another height system. */
    if (builder->crs && builder->crs->says_more && scope.crs->says_more)
        builder->says_more = true;
    if (!builder->crs)
        builder->crs = scope.crs;
    else if (scope.crs->says_more && !builder->crs->says_more)
        builder->crs = crs_in_order(builder->registry, scope.crs, builder->crs->northing_first);
    return true;
}

const Element *shape_follow(ShapeBuilder *builder, GmlScope *scope, const Element *property, Text href)
{
    if (builder->depth == MAX_REFERENCE_DEPTH || builder->loaded > MAX_LOADED_BYTES) {
        shape_fail(builder, property,
                   "its references are circular, more than %d deep, or add up to more than 256 MB",
                   MAX_REFERENCE_DEPTH);
        return NULL;
    }
    const Element *target = builder->resolve(builder->user, scope, href);
    if (!target) {
        builder->unresolved = true;
        shape_fail(builder, property, "the part \"%.*s\" is not in the data", TEXT_SHOWN(href));
        return NULL;
    }
    builder->loaded += target->size;
    if (builder->loaded > UNWATCHED_BYTES && map_add(&builder->followed, href))
        builder->distinct += target->size;
    if (builder->loaded > UNWATCHED_BYTES + builder->distinct * MAX_USES) {
        shape_fail(builder, property, "its references name the same parts more than %d times over", MAX_USES);
        return NULL;
    }
    builder->depth++;
    return target;
}

static Geometry *build(ShapeBuilder *builder, const Element *element, GmlScope scope);

static Geometry *oriented(Geometry *geometry, const Element *element)
{
    if (geometry && text_is(element_attribute(element, TAG_ORIENTATION), "-"))
        geometry_reverse(geometry);
    return geometry;
}

static Geometry *build_referenced(ShapeBuilder *builder, const Element *property, Text href)
{
    GmlScope scope;
    const Element *target = shape_follow(builder, &scope, property, href);
    if (!target)
        return NULL;
    Geometry *geometry = build(builder, target, scope);
    builder->depth--;
    return geometry;
}

Geometry *shape_of_property(ShapeBuilder *builder, const Element *property, GmlScope scope)
{
    FOR_CHILDREN(child, property) {
        if (property->content + child->size == property->size)
            return oriented(build(builder, child, scope), property);
        shape_fail(builder, property, "<%s> holds more than one geometry", property->name->local);
        return NULL;
    }
    shape_pass_over_text(builder, property);
    const Text href = element_attribute(property, TAG_HREF);
    if (href.data)
        return oriented(build_referenced(builder, property, href), property);
    shape_fail(builder, property, "<%s> is empty", property->name->local);
    return NULL;
}

static bool add_part(Geometries *parts, ShapeBuilder *builder, Geometry *part)
{
    if (part)
        ARRAY_PUSH(builder->arena, *parts, part);
    return part != NULL;
}

bool shape_add_members(Geometries *parts, ShapeBuilder *builder, const Element *property, GmlScope scope)
{
    if (!element_has_children(property) && element_attribute(property, TAG_HREF).data)
        return add_part(parts, builder, shape_of_property(builder, property, scope));
    shape_pass_over_text(builder, property);
    FOR_CHILDREN(child, property)
        if (!add_part(parts, builder, oriented(build(builder, child, scope), property)))
            return false;
    return true;
}

/* The geometries in all of the element's properties, or in those with one name. */
static bool collect_parts(Geometries *parts, ShapeBuilder *builder, const Element *element, GmlScope scope,
                          const char *only)
{
    FOR_CHILDREN(property, element) {
        if (only ? !string_is(property->name->local, only) : gml_is_addition(element, property))
            continue;
        if (!gml_is_shape_content(property) && tin_is_constraint(property))
            builder->says_more = true;
        else if (gml_is_geometry(property) || property->name->tag == TAG_TEXT)
            shape_pass_over(builder, element, property);
        else if (!shape_add_members(parts, builder, property, scope))
            return false;
    }
    return true;
}

/* Replaces multi geometries by their members, all of which must be of the type. */
static Geometry *flatten(ShapeBuilder *builder, const Element *element, const Geometries *parts,
                         GeometryType member)
{
    const GeometryType multi = (GeometryType)(member + GEOMETRY_MULTI_POINT);
    Geometry *result = geometry_new(builder->arena, multi);
    for (size_t i = 0; i < parts->count; i++) {
        Geometry *part = parts->items[i];
        if (part->type != member && part->type != multi) {
            shape_fail(builder, element, "a %s holds a %s", element->name->local,
                       geometry_type_name(part->type));
            return NULL;
        }
        const bool is_empty = !geometry_first_position(part);
        if (is_empty && parts->count > 1 && !builder->problem)
            shape_fail(builder, element, "a part of a %s has no positions", element->name->local);
        if (part->type == member && !is_empty)
            ARRAY_PUSH(builder->arena, result->parts, part);
        for (size_t j = 0; j < part->parts.count && part->type == multi; j++)
            ARRAY_PUSH(builder->arena, result->parts, part->parts.items[j]);
    }
    return result;
}

static Geometry *build_multi(ShapeBuilder *builder, const Element *element, GmlScope scope,
                             GeometryType member, const char *only)
{
    Geometries parts = {0};
    if (!collect_parts(&parts, builder, element, scope, only))
        return NULL;
    return flatten(builder, element, &parts, member);
}

static double joint_gap(ShapeBuilder *builder, GmlScope scope)
{
    const Crs *crs = shape_lineariser(builder, scope).crs;
    return JOINT_GAP / (crs ? crs->metres : 1);
}

static Geometry *build_chain(ShapeBuilder *builder, const Element *element, GmlScope scope, const char *only)
{
    Geometry *pieces = build_multi(builder, element, scope, GEOMETRY_LINE_STRING, only);
    if (!pieces)
        return NULL;
    const double gap = joint_gap(builder, scope);
    joints_fit_pieces(builder, &pieces->parts, gap);
    Geometry *line = chain_join(builder->arena, &pieces->parts, gap);
    if (line->type != GEOMETRY_LINE_STRING)
        shape_fail(builder, element, "the pieces of a %s do not meet", element->name->local);
    return line;
}

static bool add_ring(Geometry *polygon, ShapeBuilder *builder, const Element *element, GmlScope scope,
                     Geometry *ring)
{
    if (!ring)
        return false;
    const double gap = joint_gap(builder, scope);
    joints_fit_ring(builder, ring, gap);
    if (ring->type != GEOMETRY_LINE_STRING || !chain_close(builder->arena, ring, gap))
        return shape_fail(builder, element, "a ring is not a closed line");
    if (ring->positions.count < 4)
        return shape_fail(builder, element, "a ring has fewer than four positions");
    return add_part(&polygon->parts, builder, ring);
}

static Geometry *build_polygon(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    Geometry *polygon = geometry_new(builder->arena, GEOMETRY_POLYGON);
    for (int tag = TAG_EXTERIOR; tag <= TAG_INTERIOR; tag++) {
        FOR_CHILDREN(boundary, element) {
            if (tag == TAG_EXTERIOR && boundary->name->tag != tag && boundary->name->tag != TAG_INTERIOR)
                shape_pass_over(builder, element, boundary);
            if (boundary->name->tag != tag)
                continue;
            /* The first ring must be an exterior, and no later one may be. */
            if ((tag == TAG_EXTERIOR) != (polygon->parts.count == 0)) {
                shape_fail(builder, boundary, "a polygon needs exactly one exterior");
                return NULL;
            }
            if (!add_ring(polygon, builder, boundary, scope, shape_of_property(builder, boundary, scope)))
                return NULL;
        }
    }
    return polygon;
}

/* GML 3.3 leaves out the position that closes the ring. */
static Geometry *build_simple_polygon(ShapeBuilder *builder, const Element *element, GmlScope scope,
                                      const Positions *corners)
{
    Geometry *polygon = geometry_new(builder->arena, GEOMETRY_POLYGON);
    Geometry *ring = geometry_new(builder->arena, GEOMETRY_LINE_STRING);
    ring->positions = *corners;
    chain_close(builder->arena, ring, INFINITY);
    return add_ring(polygon, builder, element, scope, ring) ? polygon : NULL;
}

static Geometry *build_simple_multi_point(ShapeBuilder *builder, const Positions *points)
{
    Geometry *all = geometry_new(builder->arena, GEOMETRY_MULTI_POINT);
    for (size_t i = 0; i < points->count; i++) {
        Geometry *point = geometry_new(builder->arena, GEOMETRY_POINT);
        point->positions = (Positions){&points->items[i], 1, 1};
        add_part(&all->parts, builder, point);
    }
    return all;
}

/* GML fixes the interpolation of each kind of segment, so a line with another one contradicts itself. */
static void check_linear(ShapeBuilder *builder, const Element *line)
{
    const Text interpolation = element_attribute(line, TAG_INTERPOLATION);
    if (interpolation.length && !text_is_in_any_case(interpolation, "linear"))
        shape_fail(builder, line, "a %s is drawn straight, but its interpolation is \"%.*s\"",
                   line->name->local, TEXT_SHOWN(interpolation));
}

static Geometry *build_from_positions(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    const int tag = element->name->tag;
    Positions points = {0};
    if (!shape_read_positions(&points, builder, element, scope))
        return NULL;
    if (tag == TAG_ENVELOPE)
        return shape_of_envelope(builder, element, scope, &points);
    if (tag == TAG_SIMPLE_POLYGON)
        return build_simple_polygon(builder, element, scope, &points);
    if (tag == TAG_SIMPLE_MULTI_POINT)
        return build_simple_multi_point(builder, &points);
    if (tag != TAG_POINT && tag != TAG_LINE)
        return shape_of_segment(builder, element, scope, &points);
    if (tag == TAG_LINE)
        check_linear(builder, element);
    Geometry *geometry =
        geometry_new(builder->arena, tag == TAG_POINT ? GEOMETRY_POINT : GEOMETRY_LINE_STRING);
    geometry->positions = points;
    if (tag == TAG_POINT ? points.count <= 1 : points.count != 1)
        return geometry;
    shape_fail(builder, element, "a %s cannot have %zu position(s)", element->name->local, points.count);
    return NULL;
}

/* A topological element has the geometry that realises it. Without one, a face is the area within its edges,
 * and a solid the set of its faces. */
static Geometry *build_topology(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    builder->says_more = true;
    FOR_CHILDREN(child, element)
        if (child->name->tag == TAG_REALISATION || child->name->tag == TAG_POINT_PROPERTY)
            return shape_of_property(builder, child, scope);
    if (element->name->tag == TAG_TOPO_SOLID)
        return build_multi(builder, element, scope, GEOMETRY_POLYGON, "directedFace");
    if (element->name->tag == TAG_FACE && element_child(element, "directedEdge")) {
        Geometry *polygon = geometry_new(builder->arena, GEOMETRY_POLYGON);
        Geometry *ring = build_chain(builder, element, scope, "directedEdge");
        return add_ring(polygon, builder, element, scope, ring) ? polygon : NULL;
    }
    shape_give_up(builder, element, "a %s has no geometric realisation", element->name->local);
    return NULL;
}

static Geometry *build_faces(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    Geometry *faces = build_multi(builder, element, scope, GEOMETRY_POLYGON, NULL);
    if (faces && string_is(element->name->local, "Solid")) {
        ARRAY_PUSH(builder->arena, builder->solids, faces);
        /* WKT cannot tell the faces of a void from those of the hull. */
        if (element_child(element, "interior"))
            builder->says_more = true;
    }
    return faces;
}

static Geometry *build_collection(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    Geometry *collection = geometry_new(builder->arena, GEOMETRY_COLLECTION);
    if (!collect_parts(&collection->parts, builder, element, scope, NULL))
        return NULL;
    if (element->name->tag != TAG_ORIENTABLE)
        return collection;
    if (collection->parts.count == 1)
        return oriented(collection->parts.items[0], element);
    shape_fail(builder, element, "a %s needs exactly one base", element->name->local);
    return NULL;
}

static Geometry *build(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    const int tag = element->name->tag;
    scope = scope_enter(builder->registry, scope, element);
    if (!shape_use_scope(builder, element, scope))
        return NULL;
    shape_pass_over_text(builder, element);
    if (gml_tag_has_positions((GmlTag)tag))
        return build_from_positions(builder, element, scope);
    if (gml_is_topology(element))
        return build_topology(builder, element, scope);
    switch (tag) {
    case TAG_CHAIN:
        return build_chain(builder, element, scope, NULL);
    case TAG_POLYGON:
        return build_polygon(builder, element, scope);
    case TAG_MULTI_POINT:
        return build_multi(builder, element, scope, GEOMETRY_POINT, NULL);
    case TAG_MULTI_CURVE:
        return build_multi(builder, element, scope, GEOMETRY_LINE_STRING, NULL);
    case TAG_MULTI_SURFACE:
        return build_faces(builder, element, scope);
    case TAG_PATCHES: {
        Geometry *patches = build_multi(builder, element, scope, GEOMETRY_POLYGON, NULL);
        return patches && patches->parts.count == 1 ? patches->parts.items[0] : patches;
    }
    case TAG_TIN: {
        Geometry *triangles = build_multi(builder, element, scope, GEOMETRY_POLYGON, NULL);
        return triangles && triangles->parts.count == 0 ? tin_triangulate(builder, element, scope)
                                                        : triangles;
    }
    case TAG_ORIENTABLE:
    case TAG_MULTI_GEOMETRY:
        return build_collection(builder, element, scope);
    default:
        shape_give_up(builder, element, "WKT has nothing for a %s", element->name->local);
        return NULL;
    }
}

Geometry *shape_build(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    builder->budget = MAX_CURVE_POINTS;
    Geometry *geometry = build(builder, element, scope);
    map_free(&builder->followed);
    map_free(&builder->computed_ends);
    /* It is not known to be empty if some of it was not read. */
    return geometry && builder->problem && !geometry_first_position(geometry) ? NULL : geometry;
}
