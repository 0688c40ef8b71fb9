/* Implements `link nearest`: it links each feature of one class to the nearest feature of another. */
#include "link/scene.h"

#include <float.h>
#include <math.h>

static const Term nearest = IRI_INIT(o2r, "nearest");

/* Distances that agree to a micrometre are equal, so that rounding does not decide a tie. */
static double settled(double metres)
{
    return round(metres * 1e6) / 1e6;
}

static int measure(const void *a, const void *b, double *distance, void *user)
{
    /* A feature is not its own neighbour. GEOS needs a number below infinity. */
    *distance = a == b ? DBL_MAX : fmin(scene_distance(user, (SceneFeature *)a, (SceneFeature *)b), DBL_MAX);
    return 1;
}

/* The index gives the nearest in the plane. Another may be as near, or nearer on the ellipsoid. */
static void link_feature(Scene *scene, SceneFeature *feature)
{
    const o2r_link_options *options = &scene->linker->options;
    if (!feature->is_from)
        return;
    SceneFeature *best = (SceneFeature *)GEOSSTRtree_nearest_generic_r(scene->handle, scene->index, feature,
                                                                       feature->shape, measure, scene);
    if (!best || best == feature)
        return;
    const SceneFeature *first = best;
    const double limit = options->limited ? options->within : DBL_MAX;
    double metres = settled(scene_metres(scene, feature, best));
    scene_search(scene, feature, fmin(metres, limit));
    for (size_t i = 0; i < scene->found.count; i++) {
        SceneFeature *other = scene->found.items[i];
        if (other == feature || other == first)
            continue;
        const double distance = settled(scene_metres(scene, feature, other));
        if (distance < metres || (distance == metres && strcmp(other->iri, best->iri) < 0)) {
            best = other;
            metres = distance;
        }
    }
    if (metres <= limit)
        linker_add_measured(scene->linker, (FoundLink){feature->iri, &nearest, best->iri, metres});
}

void link_nearest(Linker *linker)
{
    scenes_run(linker, &(SceneTask){.measures = true, .link = link_feature});
}
