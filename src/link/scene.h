/* The features that can be compared with each other, in one plane and with an index. All features on the
 * earth make one scene. Those in a CRS that is not known make one for each file, or for each name. */
#ifndef LINK_SCENE_H
#define LINK_SCENE_H

#include "link/links.h"
#include "link/plane.h"

typedef struct Feature {
    const Node *node;
    Outline outline;
    GEOSGeometry *shape; /* in the plane: the outline's geometry, or one of its own */
    Box box;             /* of the shape */
    size_t vertex_count;
    bool is_from;
    bool is_to;
    const GEOSPreparedGeometry *prepared; /* of the shape, once it was needed */
} Feature;

typedef ARRAY(Feature *) Features;

typedef struct Scene {
    Linker *linker;
    GEOSContextHandle_t handle;
    Plane plane;
    Features features;
    GEOSSTRtree *index;
    Features found;
} Scene;

typedef struct SceneTask {
    bool measures;  /* or only relates, for which any one CRS will do */
    bool index_all; /* or only the features of the class `to` */
    void (*link)(Scene *scene, Feature *feature);
} SceneTask;

/* Reads the files, and calls the task for each feature of the classes `from` and `to`. */
void scenes_run(Linker *linker, const SceneTask *task);

/* Fills `found` with the indexed features that may be within so many metres, the feature itself among them.
 */
void scene_search(Scene *scene, const Feature *feature, double metres);
const GEOSPreparedGeometry *scene_prepared(const Scene *scene, Feature *feature);
/* In the plane's units, and in metres. Infinite, with a warning, where GEOS fails. */
double scene_distance(const Scene *scene, Feature *a, Feature *b);
double scene_metres(const Scene *scene, Feature *a, Feature *b);
void scene_warn_of_pair(const Scene *scene, const Feature *a, const Feature *b);

#endif
