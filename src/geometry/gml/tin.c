/* Reads a gml:Tin, or a TIN of GML 3.3. One that lists its triangles has those; any other is triangulated. */
#include "base/memory.h"
#include "geometry/gml/shape.h"
#include "geometry/triangulation.h"

#include <math.h>

enum {
    POSITIONS_PER_POST = 8 /* each makes about two triangles of four positions */
};

typedef enum TinRole {
    TIN_POSTS,
    TIN_BREAK_LINES,
    TIN_STOP_LINES
} TinRole;

/* The properties of a gml:Tin, and the values of elementType in GML 3.3. */
static const struct {
    const char *name;
    TinRole role;
} roles[] = {
    {"breakLines", TIN_BREAK_LINES},     {"stopLines", TIN_STOP_LINES},
    {"randomPoints", TIN_POSTS},         {"groupSpot", TIN_POSTS},
    {"breakline", TIN_BREAK_LINES},      {"softBreak", TIN_BREAK_LINES},
    {"controlContour", TIN_BREAK_LINES}, {"stopLine", TIN_STOP_LINES},
};

bool tin_is_constraint(const Element *property)
{
    static const char *const names[] = {"stopLines",    "breakLines", "maxLength",
                                        "controlPoint", "tinElement", NULL};
    return text_is_one_of(text_of(property->name->local), names);
}

static void add_geometry(TinSource *source, Arena *arena, TinRole role, Geometry *geometry)
{
    if (role == TIN_STOP_LINES && geometry->positions.count > 1)
        ARRAY_PUSH(arena, source->stop_lines->parts, geometry);
    else if (role == TIN_BREAK_LINES && geometry->positions.count > 1)
        ARRAY_PUSH(arena, source->break_lines->parts, geometry);
    else
        for (size_t i = 0; i < geometry->positions.count; i++)
            ARRAY_PUSH(arena, source->posts, geometry->positions.items[i]);
    for (size_t i = 0; i < geometry->parts.count; i++)
        add_geometry(source, arena, role, geometry->parts.items[i]);
}

/* `kind` says what the geometries in the property are to the TIN. */
static bool add_geometries(TinSource *source, ShapeBuilder *builder, Text kind, const Element *property,
                           GmlScope scope)
{
    size_t row = 0;
    while (row < COUNT_OF(roles) && !text_is(kind, roles[row].name))
        row++;
    if (row == COUNT_OF(roles))
        return shape_give_up(builder, property, "a TIN with a \"%.*s\" is not triangulated",
                             TEXT_SHOWN(kind));
    Geometries parts = {0};
    if (!shape_add_members(&parts, builder, property, scope))
        return false;
    for (size_t i = 0; i < parts.count; i++)
        add_geometry(source, builder->arena, roles[row].role, parts.items[i]);
    return true;
}

static bool add_element(TinSource *source, ShapeBuilder *builder, const Element *property, GmlScope scope)
{
    const Element *element = element_child(property, "TINElement");
    const Element *type = element_child(element, "elementType");
    const Element *geometry = element_child(element, "elementGeometry");
    if (!type || !geometry)
        return shape_give_up(builder, property, "a tinElement holds no type and geometry of its own");
    return add_geometries(source, builder, text_trim(element_text(type)), geometry, scope);
}

static bool read_constraint(TinSource *source, ShapeBuilder *builder, const Element *property, GmlScope scope)
{
    const Text name = text_of(property->name->local);
    if (text_is(name, "controlPoint"))
        return shape_read_positions(&source->posts, builder, property, scope);
    if (text_is(name, "tinElement"))
        return add_element(source, builder, property, scope);
    if (text_is(name, "maxLength"))
        return shape_read_metres(&source->max_length, builder, property, scope);
    return add_geometries(source, builder, name, property, scope);
}

Geometry *tin_triangulate(ShapeBuilder *builder, const Element *tin, GmlScope scope)
{
    TinSource source = {.break_lines = geometry_new(builder->arena, GEOMETRY_MULTI_LINE_STRING),
                        .stop_lines = geometry_new(builder->arena, GEOMETRY_MULTI_LINE_STRING),
                        .max_length = INFINITY};
    FOR_CHILDREN(property, tin)
        if (tin_is_constraint(property) && !read_constraint(&source, builder, property, scope))
            return NULL;
    size_t counts[2] = {source.posts.count, 0};
    geometry_count_positions(counts, source.break_lines);
    const size_t posts = counts[POSITIONS_WITHOUT_Z] + counts[POSITIONS_WITH_Z];
    source.crs = shape_lineariser(builder, scope).crs;
    const char *problem = "its CRS is geocentric";
    Geometry *triangles = NULL;
    if (posts > builder->budget / POSITIONS_PER_POST) {
        problem = "it has too many points";
    } else if (!source.crs || !crs_is_geocentric(source.crs)) {
        builder->budget -= posts * POSITIONS_PER_POST;
        triangles = triangulate(&problem, builder->arena, &source);
    }
    if (!triangles)
        shape_give_up(builder, tin, "a TIN without triangles cannot be triangulated: %s", problem);
    return triangles;
}
