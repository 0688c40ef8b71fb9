/* Stores the facts that geometries are derived from. An object may refer to one that comes later, so these
 * facts and all geometries are kept in temporary files until the data set ends. */
#ifndef DERIVE_FACTS_H
#define DERIVE_FACTS_H

#include "object/id_index.h"
#include "object/object.h"

/* Marks a fact's text as a symbolic name, as in "=5208012A". No path starts with it. */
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

    /* A place on a section is a run of facts: one of the three FACT_PLACE kinds, then any of station, offset,
     * height and section, and FACT_NONE to end it. */
    FACT_PLACE,
    FACT_PLACE_FROM,
    FACT_PLACE_TO,
    FACT_STATION,
    FACT_OFFSET,
    FACT_HEIGHT,
    FACT_SECTION,
    FACT_STRETCH, /* a part of a stretch or an area of the network */

    FACT_BEARER, /* said of an IRI: the object that it names */

    /* INSPIRE's network. A piece is followed by its positions and its offset. */
    FACT_WHOLE_ELEMENT,
    FACT_ELEMENT_PIECE,
    FACT_DIRECTED_LINK, /* of a sequence; its number is 1 or -1 */
    FACT_SET_MEMBER,
    FACT_FROM_POSITION,
    FACT_TO_POSITION,
    FACT_SIDE_OFFSET,

    FACT_IMPLICIT, /* an ImplicitGeometry, which has the next three */
    FACT_PROTOTYPE,
    FACT_ANCHOR,
    FACT_MATRIX,

    FACT_FOOTPRINT, /* a footprint that the data states */
    FACT_BOUNDARY,  /* a ground, wall or roof surface */
    FACT_PART,      /* of a building */
    FACT_CONTENT    /* anything else in a building */
} FactKind;

typedef struct ObjectFact {
    FactKind kind;
    double number; /* in metres; NAN if it is none */
    Text text;     /* a path, or a code */
} ObjectFact;

typedef ARRAY(ObjectFact) FactList;

typedef struct ObjectFacts {
    const DataFile *file;
    const Class *type;
    uint32_t line;
    Text path;
    FactList list;
} ObjectFacts;

/* A geometry with its CRS, which may be NULL. */
typedef struct CrsGeometry {
    Geometry *geometry;
    bool has_z;
    const Crs *crs;
} CrsGeometry;

typedef struct FactStore {
    CrsRegistry *registry;
    Spill log;
    IdIndex objects;
    IdIndex geometries;
    Map reverse;    /* a FactList by path: what other objects say of it through inverse relations */
    Spill sections; /* the paths of those that are not in `section_names` yet */
    Map section_names;
    Arena arena; /* for both maps */
    Buffer scratch;
} FactStore;

void fact_store_init(FactStore *store, Context *context, CrsRegistry *registry);
void fact_store_free(FactStore *store);

void facts_add(FactStore *store, const ObjectFacts *facts);
/* Adds a fact that another object states about `path`. It is used only if the object at `path` states no fact
 * of this kind itself. Such facts are sorted by their numbers. */
void facts_add_reverse(FactStore *store, Text path, ObjectFact fact);
void facts_add_geometry(FactStore *store, const GeometryNode *node);

/* A value as a fact's text: its own, or the path or the IRI that it leads to. */
Text fact_text_of(Arena *arena, const Value *value);
/* The path of the object that an IRI names. Any other text stays as it is. */
Text facts_path_of(const FactStore *store, Text target);

/* False if nothing was added for the path, or if the path is NO_TEXT. */
bool facts_find(ObjectFacts *facts, FactStore *store, Arena *arena, Text path);
bool facts_find_geometry(CrsGeometry *shape, FactStore *store, Arena *arena, Text path);
/* Finds the object's first geometry of that type. The path may be NO_TEXT. */
bool facts_find_shape_of(CrsGeometry *shape, FactStore *store, Arena *arena, Text path, GeometryType type);

/* The first fact of that kind. If there is none, the result has the kind FACT_NONE, no text and NAN. */
ObjectFact fact_of(const ObjectFacts *facts, FactKind kind);

#endif
