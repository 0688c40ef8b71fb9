/* A census is a sink that hands everything on to another, and counts and measures what passes. */
#ifndef PIPELINE_DESCRIBE_CENSUS_H
#define PIPELINE_DESCRIBE_CENSUS_H

#include "geometry/crs.h"
#include "rdf/sink.h"
#include "xml/fragment.h"

typedef struct ClassCount {
    Text iri;
    uint64_t count;
} ClassCount;

/* The box around all geometries in one CRS, in that CRS's order of axes. */
typedef struct CrsBox {
    const Crs *crs;
    BoundingBox box;
} CrsBox;

typedef struct Census {
    Sink sink; /* its `count` is that of the statements */
    Sink *target;
    Arena lasting;
    Arena arena; /* lasts for one geometry */
    Buffer iri;

    Strings sources; /* the base IRIs that were announced, each once */
    Map source_set;
    ARRAY(ClassCount *) classes; /* in the order of their first use */
    Map classes_by_iri;
    Map properties;
    Strings vocabularies; /* the namespaces of the classes and properties */
    Map vocabulary_set;

    CrsRegistry registry;
    FragmentParser parser;
    ARRAY(CrsBox) boxes;
    bool has_unplaced_geometry; /* one with no known CRS */
    const Crs *position_crs;    /* with --geometry nodes: of the positions that follow; may be NULL */
    double position_x;
} Census;

/* Nothing else may write to the target until the census is freed. `copies_store` says that a store's graphs
 * will be among the statements. */
Census *census_new(Sink *target, bool copies_store);
void census_free(Census *census);
/* The box around all geometries, in longitude and latitude. It is empty if none has a place on the earth. */
BoundingBox census_extent(Census *census);

#endif
