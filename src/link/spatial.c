/* The Simple Features relations between features. */
#include "link/scene.h"

/* Coordinates from different CRSs never agree exactly. */
#define SNAP_METRES 0.01
#define ROUNDING_METRES 1e-6

enum {
    MAX_SNAPPED_PAIRS = 10000000,
    /* A buffer's arcs are then at most 0.03% too narrow. */
    QUARTER_SEGMENTS = 32
};

static const Term intersects = IRI_INIT(geo, "sfIntersects");
static const Term within = IRI_INIT(geo, "sfWithin");
static const Term contains = IRI_INIT(geo, "sfContains");
static const Term touches = IRI_INIT(geo, "sfTouches");
static const Term crosses = IRI_INIT(geo, "sfCrosses");
static const Term overlaps = IRI_INIT(geo, "sfOverlaps");

/* The cells of the DE-9IM matrix: interior, boundary and exterior of the one against those of the other. */
enum {
    II,
    IB,
    IE,
    BI,
    BB,
    BE,
    EI,
    EB
};

/* A feature while it is compared with its neighbours. Each part is made when it is first needed. */
typedef struct Subject {
    Scene *scene;
    Feature *feature;
    const GEOSPreparedGeometry *native;
    GEOSGeometry *buffer;
    const GEOSPreparedGeometry *prepared_buffer;
} Subject;

static void add_both_ways(const Subject *subject, const Term *relation, const Feature *other)
{
    const Feature *feature = subject->feature;
    const Term *inverse = relation == &within ? &contains : relation == &contains ? &within : relation;
    if (feature->is_from && other->is_to)
        linker_add(subject->scene->linker, feature->node->iri, relation, other->node->iri);
    if (other->is_from && feature->is_to)
        linker_add(subject->scene->linker, other->node->iri, inverse, feature->node->iri);
}

static void add_by_matrix(const Subject *subject, const Feature *other, const char *matrix, int dimension,
                          int other_dimension)
{
    const bool inner = matrix[II] != 'F';
    if (!inner && matrix[IB] == 'F' && matrix[BI] == 'F' && matrix[BB] == 'F')
        return;
    add_both_ways(subject, &intersects, other);
    if (!inner) {
        add_both_ways(subject, &touches, other);
        return;
    }
    if (matrix[IE] == 'F' && matrix[BE] == 'F')
        add_both_ways(subject, &within, other);
    if (matrix[EI] == 'F' && matrix[EB] == 'F')
        add_both_ways(subject, &contains, other);
    if (dimension != other_dimension ? matrix[dimension < other_dimension ? IE : EI] != 'F'
                                     : dimension == 1 && matrix[II] == '0')
        add_both_ways(subject, &crosses, other);
    else if (dimension == other_dimension && matrix[IE] != 'F' && matrix[EI] != 'F')
        add_both_ways(subject, &overlaps, other);
}

static void relate(const Subject *subject, const Feature *other, const GEOSGeometry *a, const GEOSGeometry *b)
{
    GEOSContextHandle_t handle = subject->scene->handle;
    char *matrix = GEOSRelate_r(handle, a, b);
    if (matrix)
        add_by_matrix(subject, other, matrix, GEOSGeom_getDimensions_r(handle, a),
                      GEOSGeom_getDimensions_r(handle, b));
    else
        scene_warn_of_pair(subject->scene, subject->feature, other);
    GEOSFree_r(handle, matrix);
}

/* In their own coordinates, so the answer is the one that a GeoSPARQL store gives. */
static void relate_in_one_crs(Subject *subject, const Feature *other)
{
    GEOSContextHandle_t handle = subject->scene->handle;
    const GEOSGeometry *a = subject->feature->outline.geometry;
    const GEOSGeometry *b = other->outline.geometry;
    if (!subject->native)
        subject->native = GEOSPrepare_r(handle, a);
    if (GEOSPreparedIntersects_r(handle, subject->native, b) == 0)
        return;
    if (GEOSGeom_getDimensions_r(handle, a) == 2 &&
        GEOSPreparedContainsProperly_r(handle, subject->native, b) == 1) {
        add_both_ways(subject, &intersects, other);
        add_both_ways(subject, &contains, other);
    } else {
        relate(subject, other, a, b);
    }
}

static GEOSGeometry *snapped(GEOSContextHandle_t handle, const GEOSGeometry *geometry, const GEOSGeometry *to,
                             double tolerance)
{
    GEOSGeometry *result = GEOSSnap_r(handle, geometry, to, tolerance);
    if (result && GEOSisValid_r(handle, result) == 1)
        return result;
    GEOSGeom_destroy_r(handle, result);
    return NULL;
}

static void relate_across_crs(const Subject *subject, Feature *other)
{
    const Scene *scene = subject->scene;
    Feature *feature = subject->feature;
    const double tolerance = SNAP_METRES * plane_scale(&scene->plane, other->box);
    if (scene_distance(scene, feature, other) > tolerance)
        return;
    const bool small = feature->vertex_count * other->vertex_count <= MAX_SNAPPED_PAIRS;
    GEOSGeometry *b = small ? snapped(scene->handle, other->shape, feature->shape, tolerance) : NULL;
    GEOSGeometry *a = b ? snapped(scene->handle, feature->shape, b, tolerance) : NULL;
    relate(subject, other, a ? a : feature->shape, a ? b : other->shape);
    GEOSGeom_destroy_r(scene->handle, a);
    GEOSGeom_destroy_r(scene->handle, b);
}

static bool box_holds(Box outer, Box inner)
{
    return outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && outer.x1 >= inner.x1 && outer.y1 >= inner.y1;
}

static bool buffer_covers(Subject *subject, const Feature *other, double metres)
{
    const Scene *scene = subject->scene;
    const Feature *feature = subject->feature;
    if (other->vertex_count == 1)
        return true;
    if (!box_holds(plane_reach(&scene->plane, feature->box, metres), other->box))
        return false;
    if (!subject->buffer) {
        const double width = metres * plane_scale(&scene->plane, feature->box);
        subject->buffer = GEOSBuffer_r(scene->handle, feature->shape, width, QUARTER_SEGMENTS);
        subject->prepared_buffer = subject->buffer ? GEOSPrepare_r(scene->handle, subject->buffer) : NULL;
    }
    const int covers = subject->prepared_buffer
                           ? GEOSPreparedCovers_r(scene->handle, subject->prepared_buffer, other->shape)
                           : 2;
    if (covers == 2)
        scene_warn_of_pair(scene, feature, other);
    return covers == 1;
}

static void relate_buffer(Subject *subject, Feature *other, double metres)
{
    if (scene_metres(subject->scene, subject->feature, other) > metres)
        return;
    add_both_ways(subject, &intersects, other);
    if (buffer_covers(subject, other, metres))
        add_both_ways(subject, &contains, other);
}

/* Of a pair, the larger one leads, because preparing it pays. */
static bool leads(const Feature *a, const Feature *b)
{
    return a->vertex_count != b->vertex_count ? a->vertex_count > b->vertex_count
                                              : strcmp(a->node->iri, b->node->iri) < 0;
}

static void link_feature(Scene *scene, Feature *feature)
{
    const double buffer = scene->linker->options.buffer;
    Subject subject = {.scene = scene, .feature = feature};
    scene_search(scene, feature, buffer);
    for (size_t i = 0; i < scene->found.count; i++) {
        Feature *other = scene->found.items[i];
        if (other == feature || !((feature->is_from && other->is_to) || (other->is_from && feature->is_to)))
            continue;
        if (buffer > 0)
            relate_buffer(&subject, other, buffer + ROUNDING_METRES);
        if (!leads(feature, other))
            continue;
        if (feature->outline.crs == other->outline.crs || !scene->plane.projection)
            relate_in_one_crs(&subject, other);
        else
            relate_across_crs(&subject, other);
    }
    GEOSPreparedGeom_destroy_r(scene->handle, subject.native);
    GEOSPreparedGeom_destroy_r(scene->handle, subject.prepared_buffer);
    GEOSGeom_destroy_r(scene->handle, subject.buffer);
}

void link_spatial(Linker *linker)
{
    scenes_run(linker,
               &(SceneTask){.measures = linker->options.buffer > 0, .index_all = true, .link = link_feature});
}
