/* The one object stream: what the data readers hand on, one object at a time, already matched with the model.
 * Everything but the DataFile and the model's parts is valid during the handler's call only.
 *
 * A *path* identifies something within its data set. It is the id, escaped as a path segment; what has no id
 * gets its owner's path, "/" and the property's name. "~" marks what we made up. */
#ifndef OBJECT_OBJECT_H
#define OBJECT_OBJECT_H

#include "base/context.h"
#include "geometry/crs.h"
#include "model/model.h"
#include "object/pages.h"

/* What an INTERLIS transfer says of a basket. */
typedef struct Basket {
    Text id;      /* absent if it has none */
    Text topic;   /* "Model.Topic" */
    Text domains; /* "Generic=Concrete" for each generic domain, with spaces between */
    bool version_24;
    bool is_update;
    bool is_partial; /* it refers to what earlier transfers held, or to what was cut off */
} Basket;

typedef struct DataFile {
    const char *name; /* for messages */
    Text stem;
    Text segment; /* the stem, escaped, and made unique among the inputs */
    Text basket;  /* the path of the INTERLIS basket that holds the object at hand; else empty */
    bool one_of_several;
    const char *path;                     /* normalised */
    const struct DataFile *namesakes;     /* the first input whose stem another input has too; may be NULL */
    const struct DataFile *next_namesake; /* the next such input */
    Version version;                      /* of OKSTRA, as of the object at hand */
    bool is_gml;
    /* The Fachbedeutungsliste that its header names, such as "Fachbedeutungen Bayern 2.0"; else NULL. */
    const char *meaning_list;
    /* These are known once the file is read. */
    bool incomplete;           /* it is a service's answer that lacks some of the objects */
    bool unknown_kind;         /* it is XML with nothing of GML or OKSTRA in it */
    bool has_complex_instance; /* a STEP record of several entities */
    bool is_page;              /* it is a part of an answer, whose other parts may be among the inputs */
    Page page;
} DataFile;

typedef enum DetailKind {
    DETAIL_UNIT,
    DETAIL_CODE_SPACE,
    DETAIL_NIL_REASON,
    DETAIL_TITLE,
    DETAIL_SYMBOL,
    DETAIL_INDEX,    /* a position that the source gives as a number */
    DETAIL_SPELLING, /* how the source wrote a value that its datatype writes otherwise */
    DETAIL_TURN,     /* the turn of a repeated group of elements that the value is in, from 1 */
    DETAIL_DATE,     /* the day of the ASB_Datum that the value refers to */
    DETAIL_OTHER
} DetailKind;

/* Something said about a value, such as an XML attribute. */
typedef struct Detail {
    DetailKind kind;
    const char *name;
    Text text;
    const struct Detail *next;
} Detail;

typedef enum ValueKind {
    VALUE_TEXT,
    VALUE_KEY, /* text: the code. type: the table, if any source names it. object: an embedded entry */
    VALUE_OBJECT,
    VALUE_GEOMETRY,  /* text: the path of a geometry that the handler gets separately */
    VALUE_REFERENCE, /* text: the target's path */
    VALUE_FOREIGN,   /* text: the target's path in the file whose segment is `file` */
    VALUE_IRI,       /* text: an absolute IRI */
    VALUE_SYMBOL,    /* text: the target's name in the real world */
    VALUE_NIL
} ValueKind;

typedef struct Object Object;

typedef struct Value {
    ValueKind kind;
    uint32_t line;
    const Property *property;
    Text segment;             /* the property's part of a path */
    uint32_t position;        /* among the property's values, from 1 */
    uint32_t count;           /* of those values */
    const struct Value *next; /* of those values */
    Text text;
    Text file;
    const char *language;
    const Class *type; /* what a reference says that its target is */
    const Object *object;
    const char *geometry_name; /* of a geometry that stands in the property as one of GML's own elements */
    const Detail *details;
} Value;

struct Object {
    const Class *type; /* NULL for a plain collection, and for what a geometry has besides its shape */
    Text path;
    uint32_t line;
    bool collection;
    bool deleted; /* by an incremental transfer: it has a path, perhaps a type, and no values */
    bool updated; /* by an incremental transfer: it replaces all that was said of it */
    Text code;    /* of an entry of a key table */
    const Value *values;
    size_t value_count;

    /* Only of what stands at the top of an INTERLIS basket. */
    const Basket *basket; /* the one that holds the object, or that the collection stands for */
    Text id;              /* the TID as it is written; may be absent */
};

typedef struct GeometryNode {
    Text path;
    uint32_t line;
    Text whole;               /* the geometry that this one is a part of; else empty */
    const Geometry *geometry; /* NULL if it has no simple form */
    bool has_z;
    bool is_envelope;    /* `geometry` is its outline, which may have no area */
    const Crs *crs;      /* NULL if nothing names one */
    Text gml;            /* where it is asked for, or says more than `geometry` */
    const char *problem; /* why there is no `geometry`, or what is doubtful about it */
    bool unsupported;    /* the problem is a limit of ours or of WKT, and no fault of the data */
    bool patched;        /* the problem is a fault of the data, though there is a `geometry` */

    Text derived_for;       /* the object that gets a geometry which the data does not hold; else absent */
    const char *derivation; /* from what */
    bool is_secondary;      /* it is derived, but is not its object's default geometry */

    Geometries solids;                             /* those parts of `geometry` that must be closed */
    const struct TransferredGeometry *transferred; /* from INTERLIS; see object/transferred.h */
} GeometryNode;

typedef enum TargetKind {
    TARGET_MISSING,
    TARGET_OBJECT,
    TARGET_GEOMETRY,
    TARGET_KEY
} TargetKind;

typedef enum LinkRole {
    LINK_REFERENCE,
    /* The others are about IRIs in GML, and come at the end. Their kind is TARGET_OBJECT, with no type. */
    LINK_OUTSIDE,   /* the target is the IRI of a VALUE_IRI, which names nothing in the data */
    LINK_ALIAS,     /* the target is an IRI that names the owner */
    LINK_VERSION_OF /* the target is an IRI that names a thing of which the owner is one version */
} LinkRole;

/* What a VALUE_REFERENCE turned out to point at: at once if the target came earlier, else at the end. */
typedef struct Link {
    Text owner;
    const Property *property;
    uint32_t line;
    Text target;
    TargetKind kind;
    const Class *type; /* the target's; for a missing one what the reference says, if anything */
    Text code;         /* of a key */

    const Class *claimed; /* what the reference says that its target is; may be NULL */
    LinkRole role;
} Link;

/* A handler stops the reader by reporting an error. */
typedef struct ObjectHandler {
    void *user;
    void (*object)(void *user, const DataFile *file, const Object *object);
    void (*geometry)(void *user, const DataFile *file, const GeometryNode *node);
    void (*link)(void *user, const DataFile *file, const Link *link);
    /* A data set is complete, and its files and undeclared classes and properties are about to go. */
    void (*end)(void *user);
} ObjectHandler;

/* The path for what a value holds, or for what is said about it. */
Text value_path(Arena *arena, Text owner, const Value *value);
void value_add_detail(Arena *arena, Value *value, DetailKind kind, const char *name, Text text);
/* The path for an id. It may be the same text. */
Text id_path(Arena *arena, Text id);
/* Whether the value is OKSTRA's choice of a point, line, area or solid, which is its owner's geometry. */
bool value_is_geometry_choice(const Value *value);
/* The path of the object that holds the link's owner, if that owner is such a choice. Else empty. */
Text link_choice_holder(const Link *link);
/* The first value of a property by name, or NULL. Takes NULL. */
const Value *object_value(const Object *object, const char *name);

#endif
