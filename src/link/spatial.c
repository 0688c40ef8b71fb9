/* Implements `link spatial`: it finds the Simple Features relations, such as sfWithin, between features. */
#include "base/memory.h"
#include "geometry/plane_buffer.h"
#include "geometry/relation.h"
#include "link/scene.h"

#define ROUNDING_METRES 1e-6

static const Term intersects = IRI_INIT(geo, "sfIntersects");
static const Term within = IRI_INIT(geo, "sfWithin");
static const Term contains = IRI_INIT(geo, "sfContains");
static const Term touches = IRI_INIT(geo, "sfTouches");
static const Term crosses = IRI_INIT(geo, "sfCrosses");
static const Term overlaps = IRI_INIT(geo, "sfOverlaps");

/* A feature while it is compared with its neighbours. Each part is made when it is first needed. */
typedef struct ComparedFeature {
    Scene *scene;
    SceneFeature *feature;
    const GEOSPreparedGeometry *native;
    GEOSGeometry *buffer;
    const GEOSPreparedGeometry *prepared_buffer;
} ComparedFeature;

static const Term *inverse_of(const Term *relation)
{
    if (relation == &within)
        return &contains;
    return relation == &contains ? &within : relation;
}

static void add_both_ways(const ComparedFeature *subject, const Term *relation, const SceneFeature *other)
{
    const SceneFeature *feature = subject->feature;
    const Term *inverse = inverse_of(relation);
    if (feature->is_from && other->is_to)
        linker_add(subject->scene->linker, feature->iri, relation, other->iri);
    if (other->is_from && feature->is_to)
        linker_add(subject->scene->linker, other->iri, inverse, feature->iri);
}

static void relate(const ComparedFeature *subject, const SceneFeature *other, const GEOSGeometry *a,
                   const GEOSGeometry *b, double tolerance)
{
    static const struct {
        SpatialRelation relation;
        const Term *property;
    } linked[] = {{SF_INTERSECTS, &intersects}, {SF_TOUCHES, &touches}, {SF_WITHIN, &within},
                  {SF_CONTAINS, &contains},     {SF_CROSSES, &crosses}, {SF_OVERLAPS, &overlaps}};
    RelationMatrix matrix;
    if (!matrix_of(&matrix, subject->scene->linker->facts.context, subject->scene->handle, a, b, tolerance)) {
        scene_warn_of_pair(subject->scene, subject->feature, other);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(linked); i++)
        if (matrix_has_relation(&matrix, linked[i].relation))
            add_both_ways(subject, linked[i].property, other);
}

/* In their own coordinates, so the answer is the one that a GeoSPARQL store gives. */
static void relate_in_one_crs(ComparedFeature *subject, const SceneFeature *other)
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
        relate(subject, other, a, b, 0);
    }
}

static void relate_across_crs(const ComparedFeature *subject, SceneFeature *other)
{
    const Scene *scene = subject->scene;
    SceneFeature *feature = subject->feature;
    const double tolerance = SNAP_METRES * plane_scale(&scene->plane, other->box);
    if (scene_distance(scene, feature, other) <= tolerance)
        relate(subject, other, feature->shape, other->shape, tolerance);
}

static bool buffer_covers(ComparedFeature *subject, const SceneFeature *other, double metres)
{
    const Scene *scene = subject->scene;
    const SceneFeature *feature = subject->feature;
    if (other->vertex_count == 1)
        return true;
    if (!box_holds(plane_reach(&scene->plane, feature->box, metres), other->box))
        return false;
    if (!subject->buffer) {
        const double width = metres * plane_scale(&scene->plane, feature->box);
        subject->buffer = plane_buffer(scene->linker->facts.context, scene->handle, feature->shape, width);
        subject->prepared_buffer = subject->buffer ? GEOSPrepare_r(scene->handle, subject->buffer) : NULL;
    }
    const int covers = subject->prepared_buffer
                           ? GEOSPreparedCovers_r(scene->handle, subject->prepared_buffer, other->shape)
                           : GEOS_PREDICATE_FAILED;
    if (covers == GEOS_PREDICATE_FAILED)
        scene_warn_of_pair(scene, feature, other);
    return covers == 1;
}

static void relate_buffer(ComparedFeature *subject, SceneFeature *other, double metres)
{
    if (scene_metres(subject->scene, subject->feature, other) > metres)
        return;
    add_both_ways(subject, &intersects, other);
    if (buffer_covers(subject, other, metres))
        add_both_ways(subject, &contains, other);
}

/* Each pair is related only once, from its larger feature, because preparing that one saves most. */
static bool leads(const SceneFeature *a, const SceneFeature *b)
{
    return a->vertex_count != b->vertex_count ? a->vertex_count > b->vertex_count
                                              : strcmp(a->iri, b->iri) < 0;
}

static void link_feature(Scene *scene, SceneFeature *feature)
{
    const double buffer = scene->linker->options.buffer;
    ComparedFeature subject = {.scene = scene, .feature = feature};
    scene_search(scene, feature, buffer);
    for (size_t i = 0; i < scene->found.count; i++) {
        SceneFeature *other = scene->found.items[i];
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
