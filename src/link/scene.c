/* Sorts features into scenes, projects and indexes each scene, and measures distances between its features.
 */
#include "link/scene.h"

#include <math.h>

/* Covers rounding, and the bend of lines in the projection. */
#define SEARCH_MARGIN_METRES 0.5

enum {
    NODE_CAPACITY = 10, /* of the STR tree */
    MAX_NESTING = 32,
    /* Up to so many pairs of segments, trying all is quicker than building an index. */
    MAX_PLAIN_PAIRS = 400
};

typedef struct Survey {
    Linker *linker;
    Outliner outliner;
    const bool *from; /* by node: whether it is of the class asked for; NULL if any class will do */
    const bool *to;
    Map scene_index;
    ARRAY(Scene *) scenes;
} Survey;

/* Features with the same key share a scene. The key is empty for all that are in a known CRS. */
static Text scene_key(Buffer *key, LinkFacts *facts, const SceneFeature *feature)
{
    const Crs *crs = feature->outline.crs;
    key->length = 0;
    if (crs->iri)
        return buffer_text(key);
    if (!text_contains(text_of(crs->name), "/Engineering")) {
        buffer_printf(key, "named %s", crs->name);
    } else if (facts->concepts.natural.shared_ids) {
        buffer_add_string(key, "shared");
    } else {
        /* One RDF file may have been converted from several, whose names are then in the IRIs. */
        const Text iri = text_of(feature->iri);
        const char *base = options_root(&facts->arena, &facts->concepts.natural);
        const Text rest = text_starts_with(iri, base) ? text_from(iri, strlen(base)) : TEXT("");
        const size_t slash = text_find(rest, "/");
        buffer_printf(key, "file %s ", feature->outline.file ? feature->outline.file : "");
        buffer_add(key, rest.data, slash < rest.length ? slash : 0);
    }
    return buffer_text(key);
}

static void add_to_scene(Survey *survey, SceneFeature *feature)
{
    LinkFacts *facts = &survey->linker->facts;
    void **slot = map_slot(&survey->scene_index, scene_key(&facts->scratch, facts, feature));
    if (!*slot) {
        Scene *scene = ARENA_NEW(&facts->arena, Scene);
        *slot = scene;
        *scene = (Scene){survey->linker, survey->outliner.geos.handle,
                         .plane = {.outliner = &survey->outliner, .unit = feature->outline.crs->metres}};
        ARRAY_PUSH(&facts->arena, survey->scenes, scene);
    }
    Scene *scene = *slot;
    ARRAY_PUSH(&facts->arena, scene->features, feature);
}

/* The instances of a class that was asked for. */
typedef struct ClassCount {
    size_t all;
    size_t placed; /* those that have a usable geometry */
} ClassCount;

static void count_instance(ClassCount *count, bool placed)
{
    count->all++;
    if (placed)
        count->placed++;
}

static void check_class(Context *context, const char *name, size_t placed, size_t all)
{
    if (name && placed == 0)
        report_error(context, O2R_BAD_INPUT, NOWHERE,
                     "nothing of the class \"%s\" has a geometry as WKT; for objects with a station, try "
                     "--derive-geometry",
                     name);
    else if (name && placed < all)
        report_warning(context, NOWHERE, "%zu of %zu of the class \"%s\" have no geometry, and get no links",
                       all - placed, all, name);
}

/* An object whose class was asked for may have its geometry in a nested value, such as a Multigeometrie. */
static void find_nested_holders(IdList *holders, const LinkFacts *facts, TermId owner, int depth)
{
    for (TripleCursor owned = facts_match(facts, NO_TERM, ROLE_OWNER, owner); cursor_next(&owned);) {
        const TermId value = owned.triple.ids[SUBJECT];
        if (node_owner(facts, value) != owner)
            continue;
        if (node_has_geometry(facts, value))
            id_list_add(holders, value);
        if (depth < MAX_NESTING)
            find_nested_holders(holders, facts, value, depth + 1);
    }
}

static void collect_features(Survey *survey)
{
    LinkFacts *facts = &survey->linker->facts;
    ClassCount from = {0}, to = {0};
    IdList nested = {0};
    for (TermId node = 1; node <= facts->graph->term_count && !context_failed(facts->context); node++) {
        SceneFeature feature = {.is_from = !survey->from || survey->from[node],
                                .is_to = !survey->to || survey->to[node]};
        nested.count = 0;
        if ((survey->from && feature.is_from) || (survey->to && feature.is_to))
            find_nested_holders(&nested, facts, node, 1);
        const bool placed = (feature.is_from || feature.is_to) &&
                            (nested.count || node_is_feature(facts, node)) && facts_can_link(facts, node) &&
                            outline_of(&feature.outline, &survey->outliner, node, &nested);
        if (feature.is_from)
            count_instance(&from, placed);
        if (feature.is_to)
            count_instance(&to, placed);
        if (!placed)
            continue;
        feature.iri = node_name(facts, node);
        feature.shape = feature.outline.geometry;
        feature.box = geos_box(survey->outliner.geos.handle, feature.shape);
        SceneFeature *kept = ARENA_NEW(&facts->arena, SceneFeature);
        *kept = feature;
        add_to_scene(survey, kept);
    }
    id_list_free(&nested);
    check_class(facts->context, survey->linker->options.from, from.placed, from.all);
    check_class(facts->context, survey->linker->options.to, to.placed, to.all);
    if (survey->scenes.count == 0 && !context_failed(facts->context))
        report_warning(facts->context, NOWHERE, "the data has no feature with a geometry as WKT");
}

static bool needs_projection(const Scene *scene, const SceneTask *task)
{
    const Crs *crs = scene->features.items[0]->outline.crs;
    BoundingBox all = scene->features.items[0]->box;
    if (!crs->iri)
        return false;
    for (size_t i = 0; i < scene->features.count; i++) {
        const SceneFeature *feature = scene->features.items[i];
        if (feature->outline.crs != crs)
            return true;
        all = box_union(all, feature->box);
    }
    return task->measures && !grid_is_true(&scene->plane.outliner->registry, crs, all);
}

/* Averages the directions from the earth's centre. Averaging longitudes would fail at the date line. */
static Vector centre_of(const Scene *scene)
{
    const double radians = M_PI / 180;
    Vector sum = {0, 0, 0};
    for (size_t i = 0; i < scene->features.count; i++) {
        Vector place;
        if (!outline_locate(&place, scene->plane.outliner, &scene->features.items[i]->outline))
            continue;
        sum.x += cos(place.y * radians) * cos(place.x * radians);
        sum.y += cos(place.y * radians) * sin(place.x * radians);
        sum.z += sin(place.y * radians);
    }
    return (Vector){atan2(sum.y, sum.x) / radians, atan2(sum.z, hypot(sum.x, sum.y)) / radians, 0};
}

static void project_features(Scene *scene)
{
    Context *context = scene->linker->facts.context;
    plane_start_projection(&scene->plane, centre_of(scene));
    for (size_t i = 0; i < scene->features.count && !context_failed(context); i++) {
        SceneFeature *feature = scene->features.items[i];
        const bool outgrown = plane_is_outgrown(&scene->plane, &feature->outline, feature->box);
        feature->shape = outgrown ? NULL : plane_project(&scene->plane, &feature->outline);
        if (feature->shape)
            feature->box = geos_box(scene->handle, feature->shape);
        else if (outgrown)
            report_warning(context, (Place){feature->outline.file, 0},
                           "%s reaches too far round the earth to be measured, and gets no links",
                           feature->iri);
        else
            report_warning(
                context, (Place){feature->outline.file, 0},
                "%s has no place on the earth, and gets no links; are its coordinates really in %s?",
                feature->iri, feature->outline.crs->code);
    }
}

static void run_scene(Scene *scene, const SceneTask *task)
{
    Context *context = scene->linker->facts.context;
    if (needs_projection(scene, task))
        project_features(scene);
    scene->index = GEOSSTRtree_create_r(scene->handle, NODE_CAPACITY);
    for (size_t i = 0; i < scene->features.count; i++) {
        SceneFeature *feature = scene->features.items[i];
        if (!feature->shape)
            continue;
        feature->vertex_count = (size_t)GEOSGetNumCoordinates_r(scene->handle, feature->shape);
        if (task->index_all || feature->is_to)
            GEOSSTRtree_insert_r(scene->handle, scene->index, feature->shape, feature);
    }
    for (size_t i = 0; i < scene->features.count && !context_failed(context); i++)
        if (scene->features.items[i]->shape)
            task->link(scene, scene->features.items[i]);
    GEOSSTRtree_destroy_r(scene->handle, scene->index);
}

static void free_scene(Scene *scene)
{
    for (size_t i = 0; i < scene->features.count; i++) {
        SceneFeature *feature = scene->features.items[i];
        GEOSPreparedGeom_destroy_r(scene->handle, feature->prepared);
        if (feature->shape != feature->outline.geometry)
            GEOSGeom_destroy_r(scene->handle, feature->shape);
        GEOSGeom_destroy_r(scene->handle, feature->outline.geometry);
    }
    plane_free(&scene->plane);
}

void scenes_run(Linker *linker, const SceneTask *task)
{
    LinkFacts *facts = &linker->facts;
    Survey survey = {.linker = linker, .outliner = outliner_make(facts)};
    const bool by_class = linker->options.from || linker->options.to;
    const unsigned roles = CLASS_ROLES | GEOMETRY_ROLES | (by_class ? ROLE_BIT(ROLE_OWNER) : 0);
    if (facts_read(facts, roles, linker->paths, linker->path_count)) {
        if (by_class)
            facts_warn_of_opaque_names(facts);
        survey.from = linker->options.from ? facts_instances(facts, linker->options.from) : NULL;
        survey.to = linker->options.to ? facts_instances(facts, linker->options.to) : NULL;
        collect_features(&survey);
    }
    for (size_t i = 0; i < survey.scenes.count; i++) {
        Scene *scene = survey.scenes.items[i];
        const SceneFeature *first = scene->features.items[0];
        if (survey.scenes.count > 1 && !first->outline.crs->iri)
            report_warning(facts->context, (Place){first->outline.file, 0},
                           "%s and %zu more have no known CRS, and are compared only with each other; name "
                           "the CRS with --source-crs, or say with --shared-ids that the files share it",
                           first->iri, scene->features.count - 1);
        if (!context_failed(facts->context))
            run_scene(scene, task);
        free_scene(scene);
    }
    map_free(&survey.scene_index);
    outliner_free(&survey.outliner);
}

static void on_found(void *item, void *user)
{
    Scene *scene = user;
    ARRAY_PUSH(&scene->linker->facts.arena, scene->found, item);
}

void scene_search(Scene *scene, const SceneFeature *feature, double metres)
{
    const BoundingBox box = plane_reach(&scene->plane, feature->box, metres + SEARCH_MARGIN_METRES);
    GEOSGeometry *window = GEOSGeom_createRectangle_r(scene->handle, box.x0, box.y0, box.x1, box.y1);
    scene->found.count = 0;
    if (window)
        GEOSSTRtree_query_r(scene->handle, scene->index, window, on_found, scene);
    GEOSGeom_destroy_r(scene->handle, window);
}

const GEOSPreparedGeometry *scene_prepared(const Scene *scene, SceneFeature *feature)
{
    if (!feature->prepared)
        feature->prepared = GEOSPrepare_r(scene->handle, feature->shape);
    return feature->prepared;
}

void scene_warn_of_pair(const Scene *scene, const SceneFeature *a, const SceneFeature *b)
{
    report_warning(scene->linker->facts.context, (Place){a->outline.file, 0},
                   "%s cannot be compared with %s: %s", a->iri, b->iri,
                   buffer_text(&scene->plane.outliner->geos.error).data);
}

/* Returns the larger feature's prepared geometry, and puts the smaller one's shape in `other`. Returns NULL
 * if both are so small that preparing does not pay. */
static const GEOSPreparedGeometry *prepare_larger(const GEOSGeometry **other, const Scene *scene,
                                                  SceneFeature *a, SceneFeature *b)
{
    if (a->vertex_count * b->vertex_count <= MAX_PLAIN_PAIRS)
        return NULL;
    *other = a->vertex_count < b->vertex_count ? a->shape : b->shape;
    return scene_prepared(scene, a->vertex_count < b->vertex_count ? b : a);
}

double scene_distance(const Scene *scene, SceneFeature *a, SceneFeature *b)
{
    const GEOSGeometry *other = NULL;
    const GEOSPreparedGeometry *prepared = prepare_larger(&other, scene, a, b);
    double distance = 0;
    /* A prepared line measures to a polygon's boundary, even from inside. */
    if (prepared && GEOSPreparedIntersects_r(scene->handle, prepared, other) == 1)
        return 0;
    const int measured = prepared ? GEOSPreparedDistance_r(scene->handle, prepared, other, &distance)
                                  : GEOSDistance_r(scene->handle, a->shape, b->shape, &distance);
    if (measured)
        return distance;
    scene_warn_of_pair(scene, a, b);
    return INFINITY;
}

double scene_metres(const Scene *scene, SceneFeature *a, SceneFeature *b)
{
    if (!scene->plane.projection)
        return scene_distance(scene, a, b) * scene->plane.unit;
    const GEOSGeometry *other = NULL;
    const GEOSPreparedGeometry *prepared = prepare_larger(&other, scene, a, b);
    if (prepared && GEOSPreparedIntersects_r(scene->handle, prepared, other) == 1)
        return 0;
    GEOSCoordSequence *ends = prepared ? GEOSPreparedNearestPoints_r(scene->handle, prepared, other)
                                       : GEOSNearestPoints_r(scene->handle, a->shape, b->shape);
    if (!ends) {
        scene_warn_of_pair(scene, a, b);
        return INFINITY;
    }
    Vector points[2] = {{0, 0, 0}, {0, 0, 0}};
    for (unsigned i = 0; i < 2; i++)
        GEOSCoordSeq_getXY_r(scene->handle, ends, i, &points[i].x, &points[i].y);
    GEOSCoordSeq_destroy_r(scene->handle, ends);
    return plane_metres(&scene->plane, points[0], points[1]);
}
