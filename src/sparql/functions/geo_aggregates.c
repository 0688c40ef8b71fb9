/* GeoSPARQL's aggregates. The result has the CRS and the serialisation of the first geometry that is not
 * empty. Unbound values are passed over, and so is what cannot be used, after a warning. */
#include "base/memory.h"
#include "sparql/functions/geo_operands.h"

enum {
    AGGREGATE_UNION = -1, /* the other variants are Derivations */
    /* GEOS cannot be interrupted, so it gets no more figures than this at a time where that can be helped. */
    BATCH_SIZE = 2048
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

/* One figure for some, which it releases: their union, or else a collection that is fit only for deriving. */
static Figure *merge(Figure **figures, size_t count, bool unites)
{
    GEOSContextHandle_t handle = figure_handle(figures[0]);
    GEOSGeometry **shapes = memory_zeroed(count, sizeof *shapes);
    for (size_t i = 0; i < count; i++)
        shapes[i] = GEOSGeom_clone_r(handle, figures[i]->shape);
    Figure *merged =
        figure_like(figures[0], unites ? overlay_unite(handle, shapes, count)
                                       : GEOSGeom_createCollection_r(handle, GEOS_GEOMETRYCOLLECTION, shapes,
                                                                     (unsigned)count));
    memory_free(shapes);
    for (size_t i = 0; i < count; i++)
        figure_release(figures[i]);
    return merged;
}

static void set_only_figure(FigureGroup *group, Figure *figure)
{
    group->figures[0] = figure;
    group->count = figure ? 1 : 0;
    group->has_failed = !figure;
}

static void reduce(FigureGroup *group, Derivation derivation)
{
    Figure *all = merge(group->figures, group->count, false);
    set_only_figure(group, all ? figure_derive(all, derivation) : NULL);
    figure_release(all);
}

/* Unites each batch, and leaves the unions. */
static void unite_batches(FigureGroup *group, Context *context)
{
    size_t kept = 0;
    for (size_t start = 0; start < group->count; start += BATCH_SIZE) {
        const size_t rest = group->count - start;
        group->has_failed = group->has_failed || context_failed(context);
        Figure *united =
            merge(group->figures + start, rest < BATCH_SIZE ? rest : BATCH_SIZE, !group->has_failed);
        if (united)
            group->figures[kept++] = united;
        else
            group->has_failed = true;
    }
    group->count = kept;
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
    while (group->count > 1 && !group->has_failed)
        unite_batches(group, workspace->context);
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
