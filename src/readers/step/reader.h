/* Declares what the files of the CTE reader share. A record says nothing about itself but its entity: its
 * geometry, its key values and often the names of its arguments depend on records anywhere in the file. So
 * the file is first stored, then surveyed, and then handed on one object at a time. */
#ifndef READERS_STEP_READER_H
#define READERS_STEP_READER_H

#include "readers/common/data_set.h"
#include "readers/step/store.h"

/* For what the format has and no schema does: the header, and lists in lists. */
#define CTE_OWN_SPACE "urn:okstra2rdf:step#"

/* How the records of an entity are treated. Those from SHAPE_POSITION on are parts of OKSTRA's geometry, and
 * those from SHAPE_POINT on can become geometry nodes. */
typedef enum EntityShape {
    SHAPE_OBJECT,
    SHAPE_NESTED, /* a data type: it is written where it is used */
    SHAPE_KEY,
    SHAPE_SYMBOL,
    SHAPE_POSITION,
    SHAPE_STRAIGHT,
    SHAPE_ARC,
    SHAPE_RING_ROLE,
    SHAPE_RING, /* ties a line to a surface */
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_SURFACE
} EntityShape;

enum {
    INSTANCE_SURVEYED = 1, /* as a geometry, while the file was read */
    INSTANCE_REFERENCED = 2,
    INSTANCE_USED = 4,      /* it has been handed on, or has gone into something that was */
    INSTANCE_SAYS_MORE = 8, /* it has values besides its geometry */
    INSTANCE_NODE = 16,     /* its geometry has been handed on */
    INSTANCE_MULTI_NODE = 32
};

typedef enum WrittenType {
    WRITTEN_INTEGER,
    WRITTEN_REAL,
    WRITTEN_BOOLEAN,
    WRITTEN_COUNT
} WrittenType;

/* The property that an argument fills. */
typedef struct CteSlot {
    const Property *property;
    Text segment;
    const Property *typed[WRITTEN_COUNT]; /* for a property without a type: the same with a datatype */
} CteSlot;

/* What all records of an entity have in one argument. */
typedef struct CteColumn {
    unsigned kinds; /* a bit for each ParameterKind, of the argument or its items */
    bool single;
    bool list;
    ARRAY(const struct CteEntity *) targets;
} CteColumn;

typedef ARRAY(CteSlot *) CteSlots;

typedef struct CteEntity {
    Text keyword; /* in upper case, and ending in NUL */
    size_t number;
    struct CteEntity *follower; /* the entity that last came after this one in the file */
    const Class *type;          /* NULL for the one entity of all complex instances */
    EntityShape shape;
    const Class *symbolises;
    InstanceId first;
    uint32_t line;  /* of the first */
    uint64_t start; /* of the stretch of the store that has its records */
    uint64_t end;
    uint32_t arity;
    bool arity_varies;
    uint32_t surveyed;  /* how many of its records are INSTANCE_SURVEYED, */
    uint32_t count;     /* and how many there are */
    CteColumn *columns; /* where names are to come from an XSD */
    CteSlots named; /* for each argument of a record that has as many; NULL where the name is not certain */
    CteSlots positional;
} CteEntity;

typedef struct CteReader {
    DataSet *set;
    DataFile *file;
    Arena arena; /* lasts for the file */
    CteStore store;
    Buffer scratch;

    const char *space; /* of the classes: OKSTRA_SPACE, or the schema's name */
    const char *prefix;
    ARRAY(CteStatement) header;
    uint32_t header_line;
    bool okstra;
    bool same_version; /* as the model */

    Map classes; /* the model's, by upper-case name */
    Map keywords;
    Map slots;
    Map surveyed;
    ARRAY(CteEntity *) entities;
    CteEntity *last_entity;
    uint64_t unused; /* how many records lack INSTANCE_USED */
    uint64_t positional_values;
    bool says_more; /* some record has INSTANCE_SAYS_MORE */

    Map parts; /* an InstanceIds for each arc and surface: its inner points, or its rings */
    const Parameter *last_point_record;
    InstanceId last_point; /* the record just stored, if that is a point; else 0 */
    bool has_linear_placements;
    bool trassen_disagree;
    const Crs *trasse_crs;
    struct IfcFile *ifc;

    /* For the top-level object at hand. */
    uint64_t number;
    uint32_t line;
    unsigned depth;
    size_t budget; /* the nested objects that may still be made */
    ARRAY(GeometryNode) nodes;
} CteReader;

typedef ARRAY(InstanceId) InstanceIds;

static inline Place cte_place(const CteReader *reader, uint32_t line)
{
    return (Place){reader->file->name, line};
}

static inline CteEntity *cte_entity_of(const CteReader *reader, InstanceId id)
{
    return reader->entities.items[cte_instance(&reader->store, id)->entity - 1];
}

/* 0 unless the parameter refers to a record of the file. */
static inline InstanceId cte_target(CteReader *reader, const Parameter *parameter)
{
    return parameter->kind == PARAMETER_REFERENCE ? cte_store_find(&reader->store, parameter->number) : 0;
}

static inline bool cte_has_flag(const CteReader *reader, InstanceId id, unsigned flag)
{
    return cte_instance(&reader->store, id)->flags & flag;
}

/* False if it was set before. */
static inline bool cte_set_flag(CteReader *reader, InstanceId id, unsigned flag)
{
    CteInstance *instance = cte_instance(&reader->store, id);
    const bool fresh = !(instance->flags & flag);
    instance->flags = (instance->flags | flag) & 0xFF;
    if (fresh && flag == INSTANCE_USED)
        reader->unused--;
    if (flag == INSTANCE_SAYS_MORE)
        reader->says_more = true;
    return fresh;
}

static inline void cte_clear_flag(CteReader *reader, InstanceId id, unsigned flag)
{
    CteInstance *instance = cte_instance(&reader->store, id);
    instance->flags = (instance->flags & ~flag) & 0xFF;
}

/* The entity with its arguments, or a complex instance with its parts. Valid for the top-level object at
 * hand. */
static inline const Parameter *cte_load_with_line(uint32_t *line, CteReader *reader, InstanceId id)
{
    Parameter *record = ARENA_NEW(&reader->set->arena, Parameter);
    record->kind = PARAMETER_TYPED;
    record->text = cte_entity_of(reader, id)->keyword;
    *line = cte_store_load(record, &reader->store, &reader->set->arena, id);
    return record;
}

/* NULL for the id 0. */
static inline const Parameter *cte_load(CteReader *reader, InstanceId id)
{
    uint32_t line;
    return id ? cte_load_with_line(&line, reader, id) : NULL;
}

/* input.c */

/* Reads the header, and stores the records. */
bool cte_read_records(CteReader *reader, Input *input);

/* header.c */

void cte_choose_schema(CteReader *reader);
void cte_deliver_header(CteReader *reader);

/* entities.c */

void cte_index_classes(CteReader *reader);
/* An absent keyword gives the entity of complex instances. */
CteEntity *cte_entity(CteReader *reader, Text keyword);
/* A class that no schema is expected to have. */
const Class *cte_made_up_class(CteReader *reader, const char *space, const char *prefix, Text name);
/* The class's property of that name; one is made up where there is none. */
CteSlot *cte_slot(CteReader *reader, const Class *type, const char *name);
CteSlot *cte_positional_slot(CteReader *reader, CteEntity *entity, size_t index);
/* The slots that an EXPRESS schema gives the class's arguments: all, or those that `declaring` declares. */
CteSlots cte_express_slots(CteReader *reader, Arena *arena, const Class *type, const Class *declaring);

/* naming.c */

void cte_survey_arguments(CteReader *reader, CteEntity *entity, const Parameter *arguments);
void cte_name_arguments(CteReader *reader, CteEntity *entity);

/* object.c */

typedef struct SlotFilling {
    CteSlot *slot;
    const Parameter *parameter;
} SlotFilling;

typedef ARRAY(SlotFilling) SlotFillings;

enum {
    CTE_MAX_NESTED_OBJECTS = 100000 /* in one top-level object */
};

/* The path for an instance number. With several files in one data set it starts with the file's segment. */
Text cte_path(CteReader *reader, uint64_t number, const char *suffix);
Object *cte_build_object(CteReader *reader, const Class *type, Text path, const SlotFilling *fillings,
                         size_t count);
/* Pairs each argument that is set with its slot. `without_shape` leaves out those that make a geometry. */
void cte_add_fillings(SlotFillings *fillings, CteReader *reader, CteEntity *entity, const CteSlots *named,
                      const Parameter *arguments, bool without_shape);
Object *cte_build_record(CteReader *reader, CteEntity *entity, Text path, const Parameter *arguments,
                         bool without_shape);
/* The code of a key or symbol: its Kennung, or else its first argument. Absent if that is no usable text. */
Text cte_code_of(const CteEntity *entity, const Parameter *arguments);

/* delivery.c */

void cte_begin_object(CteReader *reader, uint64_t number, uint32_t line);
/* Hands on the object, which may be NULL, and the queued nodes. */
void cte_end_object(CteReader *reader, const Object *object);
void cte_deliver_record(CteReader *reader, InstanceId id);

/* geometry_survey.c */

void cte_survey_geometry(CteReader *reader, InstanceId id, const Parameter *arguments);
/* Takes each record as it is stored, with its packed arguments unless none is set. What can be surveyed here
 * costs no time, because the parser's thread is the slower one. */
void cte_survey_early(CteReader *reader, InstanceId id, Text packed);
void cte_survey_trasse(CteReader *reader, const Parameter *arguments);
/* Whether an argument of a geometry's record is a part of its shape. */
bool cte_is_shape_argument(CteReader *reader, const CteEntity *entity, const Parameter *argument);

/* geometry.c */

/* Queues the node of a point, line or surface unless it has one, and returns its path. */
Text cte_add_geometry(CteReader *reader, InstanceId id, bool multi);

/* path_order.c */

typedef struct CteEdge {
    InstanceId id;
    InstanceId from;
    InstanceId to;
} CteEdge;

/* Orders the edges so that each starts where the last ended, as far as that can be. */
void cte_order_edges(Arena *arena, CteEdge *edges, size_t count);

/* ifc/ */

/* Queues the nodes of an IfcAlignment's lines. */
void cte_add_alignment(CteReader *reader, Text path, InstanceId id);
bool cte_has_linear_placements(const CteReader *reader);
/* Queues the node of the object's point, if it is placed along an alignment. */
void cte_add_placed_point(CteReader *reader, Text path, const Parameter *arguments);
/* Gives the notes on the alignments, and frees what was kept for them. */
void cte_end_ifc(CteReader *reader);

#endif
