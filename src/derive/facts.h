/* Stores the facts that geometries are derived from. An object may refer to one that comes later, so these
 * facts and all geometries are kept in temporary files until the data set ends. */
#ifndef DERIVE_FACTS_H
#define DERIVE_FACTS_H

#include "model/period.h"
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

    FACT_ELEMENT,      /* of an axis */
    FACT_ELEMENT_TYPE, /* the code of an element's type, or of a rounding's */
    FACT_TYPE_ENTRY,   /* the key entry that has this code, where that came later */
    FACT_START_RADIUS,
    FACT_END_RADIUS,

    FACT_GRADIENT, /* of an axis, or of its Laengsschnitt */
    FACT_LONG_SECTION,
    FACT_VERTEX,     /* of a Gradiente, a Querprofil or a Profillinie */
    FACT_CHAIN_LINK, /* the next object on the way from an LS_Koor to a Tangentenfolge */
    FACT_ROUNDING,
    FACT_CROSS_SECTION, /* of an axis, or of its Trassenkoerper */
    FACT_ROAD_BODY,
    FACT_SECTION_LINE, /* of a Querprofil */
    FACT_SECTION_PLANE,
    FACT_BEND, /* of a Schnittebene */

    /* These are the roles of the same names in model/network.h. */
    FACT_VALID_FROM,
    FACT_VALID_UNTIL,
    FACT_SECTION,
    FACT_STATION,
    FACT_OFFSET,
    FACT_HEIGHT,
    FACT_FROM_STATION,
    FACT_FROM_OFFSET,
    FACT_FROM_HEIGHT,
    FACT_TO_STATION,
    FACT_TO_OFFSET,
    FACT_TO_HEIGHT,
    FACT_PLACE,
    FACT_PLACE_FROM,
    FACT_PLACE_TO,
    FACT_STRETCH,
    FACT_NODE,
    FACT_FOREIGN_PLACE,
    FACT_POINT_DISTANCE,
    FACT_START_DISTANCE,
    FACT_END_DISTANCE,

    FACT_SIDE,   /* the code of the place in the road's cross-section */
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
    double number; /* a length in metres, or a day; NAN if it is none */
    Text text;     /* a path, or a code */
} ObjectFact;

typedef ARRAY(ObjectFact) FactList;

typedef ARRAY(Text) Paths;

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
    Map reverse;     /* a FactList by path: what other objects say of it through inverse relations */
    Spill unnamed;   /* the paths of the sections and Nullpunkte that are not in `names` yet */
    Map names;       /* their Paths by real-world name */
    Arena arena;     /* for both maps */
    Map bloss_codes; /* those of Achselementtyp that stand for a Bloss curve */
    Map placed;      /* the paths of the objects that have got a geometry from an axis */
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
/* The time in which the object is valid. It is open at an end that has no date. */
Period facts_period(const ObjectFacts *facts);
bool is_section(const Class *type);
/* Whether the class is a Strassenpunkt or a Strassenelementpunkt. Takes NULL. */
bool is_road_point(const Class *type);
/* Whether the object itself is a station on a section. */
bool facts_are_a_place(const ObjectFacts *facts);
/* Whether it is a place, or has a place or a stretch. */
bool facts_give_stations(const ObjectFacts *facts);
/* Whether it is placed in that or any other way, apart from a geometry. */
bool facts_give_position(const ObjectFacts *facts);
/* The name in a fact's text that is a symbolic reference. Absent if the text is a path. */
Text symbol_in(Text target);

#endif
