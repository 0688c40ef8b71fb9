/* A scene holds features that can be compared with each other, in one plane and with a spatial index. All
 * features in known CRSs form one scene. The others form one scene for each file, or for each CRS name. */
#ifndef LINK_SCENE_H
#define LINK_SCENE_H

#include "link/links.h"
#include "link/plane.h"

typedef struct SceneFeature {
    const char *iri;
    Outline outline;
    GEOSGeometry *shape; /* in the plane: the outline's geometry, or one of its own */
    BoundingBox box;     /* of the shape */
    size_t vertex_count;
    bool is_from;
    bool is_to;
    const GEOSPreparedGeometry *prepared; /* of the shape, once it was needed */
} SceneFeature;

typedef ARRAY(SceneFeature *) SceneFeatures;

typedef struct Scene {
    Linker *linker;
    GEOSContextHandle_t handle;
    ScenePlane plane;
    SceneFeatures features;
    GEOSSTRtree *index;
    SceneFeatures found;
} Scene;

typedef struct SceneTask {
    bool measures;  /* it needs true distances; topological relations work in any one CRS */
    bool index_all; /* if false, only the features of the class `to` are indexed */
    void (*link)(Scene *scene, SceneFeature *feature);
} SceneTask;

/* Reads the files, and calls the task for each feature of the classes `from` and `to`. */
void scenes_run(Linker *linker, const SceneTask *task);

/* Fills `found` with the indexed features that may be within that many metres. The feature itself may be
 * among them. */
void scene_search(Scene *scene, const SceneFeature *feature, double metres);
const GEOSPreparedGeometry *scene_prepared(const Scene *scene, SceneFeature *feature);
/* In the plane's units, and in metres. Infinite, with a warning, where GEOS fails. */
double scene_distance(const Scene *scene, SceneFeature *a, SceneFeature *b);
double scene_metres(const Scene *scene, SceneFeature *a, SceneFeature *b);
void scene_warn_of_pair(const Scene *scene, const SceneFeature *a, const SceneFeature *b);

#endif
