/* Transforms coordinates in three steps: out of the source's projection, from its datum to the target's, and
 * into the target's projection. The steps are kept apart so that the quality of the middle one is known. */
#include "geometry/crs.h"
#include "geometry/crs_proj.h"
#include "geometry/datum_shift.h"

#include <math.h>

enum {
    /* Both give about a tenth of a millimetre. */
    DEGREE_DECIMALS = 9,
    METRE_DECIMALS = 4
};

/* One end of a transformation. */
typedef struct ProjectedEnd {
    PJ *geodetic;   /* the CRS without its projection */
    PJ *projection; /* from that into the CRS; NULL if they are the same */
} ProjectedEnd;

typedef struct Transformation {
    ProjectedEnd ends[2];
    DatumShift *shift; /* NULL if there is no way from the one to the other */
} Transformation;

static bool open_end(ProjectedEnd *end, CrsRegistry *registry, const Crs *crs)
{
    PJ_CONTEXT *proj = crs_proj(registry);
    const PJ *object = crs_object(registry, crs);
    end->geodetic = object ? crs_own(registry, proj_crs_get_geodetic_crs(proj, object)) : NULL;
    if (!end->geodetic)
        return false;
    if (proj_get_type(object) == proj_get_type(end->geodetic))
        return true;
    end->projection =
        crs_own(registry, proj_create_crs_to_crs_from_pj(proj, end->geodetic, object, NULL, NULL));
    return end->projection != NULL;
}

static const Transformation *transformation(CrsRegistry *registry, const Crs *from, const Crs *to)
{
    const Crs *const pair[] = {from, to};
    void **slot = map_slot(&registry->transformations, KEY_OF(pair));
    if (!*slot) {
        Transformation *made = ARENA_NEW(&registry->arena, Transformation);
        *slot = made;
        if (open_end(&made->ends[0], registry, from) && open_end(&made->ends[1], registry, to))
            made->shift = datum_shift_new(registry, made->ends[0].geodetic, made->ends[1].geodetic);
    }
    return *slot;
}

/* Whether the data's order is not that of the CRS that PROJ is given; see crs_object. */
static bool is_against_proj(const Crs *crs)
{
    return crs->swapped || (crs->geographic && crs_is_crs84(crs));
}

static Vector swapped_if(bool swap, Vector value)
{
    return swap ? (Vector){value.y, value.x, value.z} : value;
}

static bool project(PJ_COORD *point, const ProjectedEnd *end, PJ_DIRECTION direction)
{
    if (end->projection)
        *point = proj_trans(end->projection, direction, *point);
    return isfinite(point->xy.x) && isfinite(point->xy.y);
}

static bool apply(Vector *position, CrsRegistry *registry, const Crs *from, const Crs *to, bool reports)
{
    /* The ways to and from CRS84 share their operations, since PROJ takes long to make them. */
    const bool backwards = from == crs_degrees(registry);
    const Transformation *way =
        backwards ? transformation(registry, to, from) : transformation(registry, from, to);
    const Vector source = swapped_if(is_against_proj(from), *position);
    const bool with_z = from->three_axes || to->three_axes;
    PJ_COORD point = proj_coord(source.x, source.y, with_z ? source.z : 0, HUGE_VAL);
    ShiftChoice choice;
    if (!way->shift) {
        crs_check_database(registry);
        return false;
    }
    if (!project(&point, &way->ends[backwards ? 1 : 0], PJ_INV) ||
        !datum_shift_apply(&point, &choice, way->shift, backwards ? PJ_INV : PJ_FWD) ||
        !project(&point, &way->ends[backwards ? 0 : 1], PJ_FWD))
        return false;
    if (reports)
        datum_shift_report(registry, way->shift, &choice);
    *position =
        swapped_if(is_against_proj(to), (Vector){point.xyz.x, point.xyz.y, with_z ? point.xyz.z : source.z});
    return true;
}

bool crs_transform(Vector *position, CrsRegistry *registry, const Crs *from, const Crs *to)
{
    return apply(position, registry, from, to, true);
}

bool crs_to_degrees(Vector *position, CrsRegistry *registry, const Crs *from)
{
    return apply(position, registry, from, crs_degrees(registry), false);
}

bool crs_from_degrees(Vector *position, CrsRegistry *registry, const Crs *to)
{
    return apply(position, registry, crs_degrees(registry), to, false);
}

typedef struct Transform {
    Arena *arena;
    CrsRegistry *registry;
    const Crs *from;
    const Crs *to;
} Transform;

static void write_position(const Transform *transform, Position *position, Vector value)
{
    const Position old = *position;
    const bool new_z = transform->to->three_axes || transform->from->three_axes;
    const unsigned decimals = transform->to->geographic ? DEGREE_DECIMALS : METRE_DECIMALS;
    *position = position_make(transform->arena, value, new_z, decimals);
    if (!new_z) {
        position->text[2] = old.text[2];
        position->length[2] = old.length[2];
    }
}

static void check_edge(const Transform *transform, Vector start, Vector end)
{
    CrsRegistry *registry = transform->registry;
    const double span = fabs(transform->to->northing_first ? end.y - start.y : end.x - start.x);
    /* An edge from one side of a world map to the other is meant as it is. */
    if (transform->to->geographic && !transform->from->geographic && span > 180 && span < 359.99 &&
        crs_is_news(registry, transform->from, 0))
        report_warning(
            registry->context, registry->place,
            "a geometry in %s seems to cross the antimeridian; it is not cut there, so in degrees it "
            "runs the long way round the earth",
            transform->from->name);
}

static bool transform_in_place(const Transform *transform, Geometry *geometry)
{
    Vector previous = {0, 0, 0};
    for (size_t i = 0; i < geometry->positions.count; i++) {
        Vector value = position_value(&geometry->positions.items[i]);
        if (!crs_transform(&value, transform->registry, transform->from, transform->to))
            return false;
        if (i > 0)
            check_edge(transform, previous, value);
        write_position(transform, &geometry->positions.items[i], value);
        previous = value;
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        if (!transform_in_place(transform, geometry->parts.items[i]))
            return false;
    return true;
}

const Geometry *crs_transform_geometry(Arena *arena, CrsRegistry *registry, const Geometry *geometry,
                                       const Crs *from, const Crs *to)
{
    const bool same_system = from == to || string_is(from->iri, to->iri);
    if (same_system && !from->swapped)
        return geometry;
    Geometry *copy = geometry_copy(arena, geometry);
    if (!same_system && !transform_in_place(&(Transform){arena, registry, from, to}, copy))
        return NULL;
    if (same_system || to->swapped)
        geometry_swap_axes(copy);
    return copy;
}
