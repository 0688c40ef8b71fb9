/* What geometry is derived from. Objects refer forwards and backwards, so the few facts that matter, and all
 * geometries, wait in temporary files for the end of the data set. */
#ifndef DERIVE_FACTS_H
#define DERIVE_FACTS_H

#include "object/id_index.h"
#include "object/object.h"

/* Before the name of a symbolic reference, where that stands in place of a path. No path starts so. */
#define SYMBOL_MARK "="

typedef enum FactKind {
    FACT_NONE,
    FACT_GEOMETRY, /* the object's own */
    FACT_LENGTH,
    FACT_START, /* the point object at the start of a section or an axis element */
    FACT_END,

    FACT_JUNCTION, /* of a Nullpunkt. With the next three it makes up the names of sections */
    FACT_SUFFIX,
    FACT_DISTRICT,
    FACT_NUMBER,

    FACT_ELEMENT, /* of an axis */
    FACT_ELEMENT_TYPE,
    FACT_START_RADIUS,
    FACT_END_RADIUS,

    /* A place on a section: one of these three, and then what is known of the next four. */
    FACT_PLACE,
    FACT_PLACE_FROM,
    FACT_PLACE_TO,
    FACT_STATION,
    FACT_OFFSET,
    FACT_HEIGHT,
    FACT_SECTION,
    FACT_STRETCH, /* a part of a stretch or an area of the network */

    FACT_FOOTPRINT, /* a geometry that is one */
    FACT_BOUNDARY,  /* a ground, wall or roof surface */
    FACT_PART,      /* of a building */
    FACT_CONTENT    /* anything else in a building */
} FactKind;

typedef struct Fact {
    FactKind kind;
    double number; /* in metres; NAN if it is none */
    Text text;     /* a path, or a code */
} Fact;

typedef ARRAY(Fact) FactList;

typedef struct Facts {
    const DataFile *file;
    const Class *type;
    uint32_t line;
    Text path;
    FactList list;
} Facts;

/* A geometry with its CRS, which may be NULL. */
typedef struct Shape {
    Geometry *geometry;
    bool has_z;
    const Crs *crs;
} Shape;

typedef struct FactStore {
    CrsRegistry *registry;
    Spill log;
    IdIndex objects;
    IdIndex geometries;
    Map reverse;    /* by path: what other objects say of it through an inverse relation */
    Spill sections; /* the paths of those that are not in `section_names` yet */
    Map section_names;
    Arena arena; /* for both maps */
    Buffer scratch;
} FactStore;

void fact_store_init(FactStore *store, Context *context, CrsRegistry *registry);
void fact_store_free(FactStore *store);

void facts_add(FactStore *store, const Facts *facts);
/* It counts only for an object that states no fact of this kind itself. Such facts come in the order of their
 * numbers. */
void facts_add_reverse(FactStore *store, Text path, Fact fact);
void facts_add_geometry(FactStore *store, const GeometryNode *node);

/* False for a path of which nothing was added, and for an absent one. */
bool facts_find(Facts *facts, FactStore *store, Arena *arena, Text path);
bool facts_find_geometry(Shape *shape, FactStore *store, Arena *arena, Text path);
/* The object's first geometry of that type. Takes an absent path. */
bool facts_find_shape_of(Shape *shape, FactStore *store, Arena *arena, Text path, GeometryType type);

/* The first of its kind; where there is none, one with no text and no number. */
Fact fact_of(const Facts *facts, FactKind kind);

#endif
