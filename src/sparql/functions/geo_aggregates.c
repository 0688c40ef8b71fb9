/* GeoSPARQL's aggregates. The result has the CRS and the serialisation of the first geometry that is not
 * empty. Unbound values are passed over, and so is what cannot be used, after a warning. */
#include "base/memory.h"
#include "geometry/cascade.h"
#include "sparql/functions/geo_operands.h"

enum {
    AGGREGATE_UNION = -1, /* the other variants are Derivations */
    BATCH_SIZE = 2048     /* of figures that are replaced by their convex hull, where that is enough */
};

typedef struct FigureGroup {
    Figure **figures; /* in the plane of the first */
    size_t count;
    size_t capacity;
    OperandType type;
    bool has_failed;
} FigureGroup;

static void release_group(void *state)
{
    FigureGroup *group = state;
    for (size_t i = 0; i < group->count; i++)
        figure_release(group->figures[i]);
    memory_free(group->figures);
}

/* The union of the group's figures, or else a collection that is fit only for deriving. */
static Figure *merge(const FigureGroup *group, bool unites)
{
    const Figure *first = group->figures[0];
    GEOSContextHandle_t handle = figure_handle(first);
    GEOSGeometry **shapes = memory_zeroed(group->count, sizeof *shapes);
    for (size_t i = 0; i < group->count; i++)
        shapes[i] = unites ? group->figures[i]->shape : GEOSGeom_clone_r(handle, group->figures[i]->shape);
    GEOSGeometry *merged =
        unites ? cascade_unite_shapes(first->geometer->context, handle, shapes, group->count)
               : GEOSGeom_createCollection_r(handle, GEOS_GEOMETRYCOLLECTION, shapes, (unsigned)group->count);
    memory_free(shapes);
    return figure_like(first, merged);
}

static void set_only_figure(FigureGroup *group, Figure *figure)
{
    for (size_t i = 0; i < group->count; i++)
        figure_release(group->figures[i]);
    group->figures[0] = figure;
    group->count = figure ? 1 : 0;
    group->has_failed = !figure;
}

static void reduce(FigureGroup *group, Derivation derivation)
{
    Figure *all = merge(group, false);
    set_only_figure(group, all ? figure_derive(all, derivation) : NULL);
    figure_release(all);
}

static bool needs_only_convex_hull(int variant)
{
    return variant == DERIVE_ENVELOPE || variant == DERIVE_CONVEX_HULL || variant == DERIVE_BOUNDING_CIRCLE;
}

/* A new reference to the figure, or to a copy of it in the group's plane; or NULL. */
static Figure *figure_for(const FigureGroup *group, Figure *figure)
{
    if (group->count == 0 || group->figures[0]->plane == figure->plane)
        return figure_retain(figure);
    GEOSGeometry *shape = figure_shape_like(group->figures[0], figure);
    return shape ? figure_like(group->figures[0], shape) : NULL;
}

static void add_figure(void *state, int variant, const Call *call)
{
    FigureGroup *group = state;
    const Operand *operand = &call->arguments[0];
    Figure *figure =
        operand->type == OPERAND_NONE || group->has_failed ? NULL : geo_figure(call->workspace, operand);
    Figure *added = figure && !figure_is_empty(figure) ? figure_for(group, figure) : NULL;
    if (figure && group->count == 0)
        group->type = operand->type;
    if (!added)
        return;
    if (group->count == group->capacity) {
        group->capacity = 2 * group->capacity + 1;
        group->figures = memory_resize(group->figures, group->capacity * sizeof *group->figures);
    }
    group->figures[group->count++] = added;
    if (group->count == BATCH_SIZE && needs_only_convex_hull(variant))
        reduce(group, DERIVE_CONVEX_HULL);
}

static bool finish_group(Operand *result, void *state, int variant, Workspace *workspace)
{
    FigureGroup *group = state;
    /* Only empty geometries give an empty one. No geometry at all gives no value, as with MIN. */
    if (group->count == 0) {
        const Geometry nothing = {.type = GEOMETRY_COLLECTION};
        const Crs *crs84 = crs_degrees(&geo_geometer(workspace)->registry);
        *result = (Operand){.type = group->type, .text = geo_write(workspace, &nothing, crs84, group->type)};
        return group->type != OPERAND_NONE && !group->has_failed;
    }
    if (variant != AGGREGATE_UNION)
        reduce(group, (Derivation)variant);
    else if (group->count > 1)
        set_only_figure(group, merge(group, true));
    return !group->has_failed &&
           geo_give_figure(result, workspace, figure_retain(group->figures[0]), group->type);
}

#define GROUP_METHODS sizeof(FigureGroup), add_figure, finish_group, release_group

const AggregateFunction geo_aggregates[] = {
    {GEOF("aggBoundingBox"), 1, 1, GROUP_METHODS, DERIVE_ENVELOPE},
    {GEOF("aggBoundingCircle"), 1, 1, GROUP_METHODS, DERIVE_BOUNDING_CIRCLE},
    {GEOF("aggCentroid"), 1, 1, GROUP_METHODS, DERIVE_CENTROID},
    {GEOF("aggConcaveHull"), 1, 1, GROUP_METHODS, DERIVE_CONCAVE_HULL},
    {GEOF("aggConvexHull"), 1, 1, GROUP_METHODS, DERIVE_CONVEX_HULL},
    {GEOF("aggUnion"), 1, 1, GROUP_METHODS, AGGREGATE_UNION},
    {0},
};
