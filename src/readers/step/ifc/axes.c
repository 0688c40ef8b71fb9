/* Reads IFC's local placements: the origin and axes of one system of coordinates within another. */
#include "readers/step/ifc/ifc.h"

/* In radians. A placement whose z axis leans more is tilted. */
#define MAX_LEAN 1e-9

/* The positions of attributes in their records, from 0. */
enum {
    AXES_2D_DIRECTION = 1,
    AXES_3D_UP = 1,
    AXES_3D_DIRECTION = 2
};

static bool is_spatial(const Parameter *axes)
{
    return parameter_is_keyword(axes, "IFCAXIS2PLACEMENT3D");
}

const Parameter *ifc_axes_direction(CteReader *reader, const Parameter *axes)
{
    return ifc_follow(reader, axes, is_spatial(axes) ? AXES_3D_DIRECTION : AXES_2D_DIRECTION);
}

static Vector up_of(CteReader *reader, const Parameter *axes)
{
    return ifc_vector(is_spatial(axes) ? ifc_follow(reader, axes, AXES_3D_UP) : NULL, (Vector){0, 0, 1});
}

bool ifc_read_axes(AlignmentMap *map, CteReader *reader, const Parameter *axes)
{
    const Vector up = up_of(reader, axes);
    const Vector x = scaled_to(ifc_vector(ifc_axes_direction(reader, axes), (Vector){1, 0, 0}), 1);
    *map =
        (AlignmentMap){.origin = ifc_vector(ifc_follow(reader, axes, AXES_LOCATION), (Vector){NAN, NAN, 0}),
                       .x_axis = x,
                       .y_axis = {-x.y, x.x, 0},
                       .z_scale = 1};
    return hypot(up.x, up.y) < up.z * MAX_LEAN;
}

static Vector unit(Vector a)
{
    const double length = hypot(hypot(a.x, a.y), a.z);
    return (Vector){a.x / length, a.y / length, a.z / length};
}

static Vector cross(Vector a, Vector b)
{
    return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Vector ifc_turn_by_axes(CteReader *reader, const Parameter *axes, Vector point)
{
    const Vector z = unit(up_of(reader, axes));
    const Vector standard = fabs(z.x) == 1 ? (Vector){0, 1, 0} : (Vector){1, 0, 0};
    const Vector y = unit(cross(z, ifc_vector(ifc_axes_direction(reader, axes), standard)));
    const Vector x = cross(y, z);
    return (Vector){point.x * x.x + point.y * y.x + point.z * z.x,
                    point.x * x.y + point.y * y.y + point.z * z.y,
                    point.x * x.z + point.y * y.z + point.z * z.z};
}

static void then_apply(AlignmentMap *map, const AlignmentMap *outer)
{
    AlignmentMap turn = *outer;
    turn.origin = (Vector){0, 0, 0};
    *map = (AlignmentMap){.origin = alignment_map_apply(outer, map->origin),
                          .x_axis = alignment_map_apply(&turn, map->x_axis),
                          .y_axis = alignment_map_apply(&turn, map->y_axis),
                          .z_scale = map->z_scale * outer->z_scale};
}

/* Returns the problem, or NULL. */
static const char *read_chain(AlignmentMap *map, CteReader *reader, const Parameter *placement)
{
    *map = alignment_map_scaling(1);
    for (size_t depth = 0; placement; depth++) {
        if (depth == IFC_MAX_CHAIN || !parameter_is_keyword(placement, "IFCLOCALPLACEMENT"))
            return "its placement is circular, or no IfcLocalPlacement";
        AlignmentMap local;
        if (!ifc_read_axes(&local, reader, ifc_follow(reader, placement, PLACEMENT_AXES)))
            return "its placement is tilted";
        then_apply(map, &local);
        placement = ifc_follow(reader, placement, PLACEMENT_RELATIVE_TO);
    }
    return NULL;
}

void ifc_place_course(IfcCourse *course, CteReader *reader, const Parameter *placement)
{
    const char *problem = read_chain(&course->alignment.map, reader, placement);
    course->is_placed = !problem;
    if (problem)
        course->fault = ifc_failure(problem, 0);
    then_apply(&course->alignment.map, &ifc_file(reader)->frame.to_map);
}
