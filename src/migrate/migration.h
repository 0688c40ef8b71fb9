/* Declares the state and the functions that the files of the migrator share. */
#ifndef MIGRATE_MIGRATION_H
#define MIGRATE_MIGRATION_H

#include "migrate/migrator.h"
#include "model/renames.h"
#include "object/binding.h"

/* How often a name had no counterpart. */
typedef struct NameTally {
    const char *name;
    uint64_t count;
} NameTally;

/* What a property of one class becomes. `renamed` and `additional` may be NULL. */
typedef struct PropertyRoute {
    Role *renamed;
    const char *condition;
    Role *additional;
    Role *kept; /* in the old namespace */
    NameTally *tally;
} PropertyRoute;

typedef struct Gradients {
    Map nodes; /* by path */
    ARRAY(struct GradientNode *) gradients;
} Gradients;

/* The kinds of entries in the migrator's `known` map. */
typedef enum KnownKind {
    KNOWN_KEPT_SPACE,
    KNOWN_KEPT_CLASS,
    KNOWN_COUNTERPART,
    KNOWN_ROLE,
    KNOWN_ROUTE,
    KNOWN_UNIT_WARNING,
    KNOWN_PORTABLE_MEASURE,
    KNOWN_LAST_ROUTE /* the route that a property's latest reference took; its link follows later */
} KnownKind;

struct Migrator {
    Context *context;
    const Model *schema; /* of the data; may be NULL */
    const Model *target;
    Model *later_parts; /* for the portable vocabulary: the target, whose parts are only added. Else NULL */
    ObjectHandler next;
    Arena lasting;
    Renames renames;
    Map tallied;
    ARRAY(NameTally *) tallies;
    uint64_t kept_objects;
    uint64_t kept_values;
    uint64_t converted_values;
    uint64_t unchecked_codes; /* each is counted once in a data set */

    /* For the data set at hand. */
    Arena set_arena;
    Map known; /* files, spaces, classes, routes and roles */
    Map pending;
    Map meanings; /* the Langtext of the key entries in the data, by table and code */
    Map codes;    /* what each code has become */
    Gradients gradients;

    /* For the call at hand. */
    Arena arena;
    Version version; /* of the data */
    const DataFile *file;
};

/* counterparts.c */

/* The slot in `known` for this kind of entry, these two pointers and the data's version. */
void **migration_slot(Migrator *migrator, KnownKind kind, const void *first, const void *second);
/* NULL if the target has none. */
const Class *migration_find_class(Migrator *migrator, Text name);
/* The class's counterpart, or else itself in the old namespace. Takes NULL. */
const Class *migration_class(Migrator *migrator, const Class *type);
Class *migration_kept_class(Migrator *migrator, const Class *type);
/* `type` is the object's class, and `counterpart` what it has become. Both may be NULL. */
const PropertyRoute *migration_route(Migrator *migrator, const Class *type, const Class *counterpart,
                                     const Property *property);
/* NULL if the class, which may be NULL, has no such property. */
Role *migration_role(Migrator *migrator, const Class *type, const char *name);
NameTally *migration_tally(Migrator *migrator, const char *name);

/* values.c */

/* Whether the property can hold the value, if need be converted. */
bool migration_admits(Migrator *migrator, const Property *property, const Value *value);
/* `value` is a copy of `source` that has its new property and position. */
void migration_convert(Migrator *migrator, Value *value, const Value *source, Text owner);
/* For a copy of a value: if it holds an object, it now only refers to it, so that the object is written once.
 */
void migration_make_reference(Value *value);
/* Replaces the unit that stands beside the value. Absent leaves none. */
void migration_set_unit(Migrator *migrator, Value *value, Text unit);
/* Warns once for each property, and only if its numbers may be in another unit than `unit`. */
void migration_warn_of_unknown_unit(Migrator *migrator, const Value *source, const char *unit);

/* codes.c */

/* The Kennung in a reference to "Table.Kennung"; absent for any other. */
Text migration_referenced_code(Migrator *migrator, Text target);
/* The code that means in the target what the value's code meant. Absent if the value has no code, and with a
 * warning if there is none for its meaning. `table` is the target's, and may be NULL. */
Text migration_code(Migrator *migrator, const Class *table, const Value *value);
/* Whether the code means the same in the counterpart of the old table. */
bool migration_keeps_code(Migrator *migrator, const Class *old_table, Text code, uint32_t line);
/* Whether the object has that key value. */
bool migration_has_key(Migrator *migrator, const Object *object, Text property, Text code);
/* Notes what an entry of a key table in the data means. */
void migration_note_entry(Migrator *migrator, const Object *entry);

/* places.c */

/* The object with its stations in Strassenpunkte, if it has them as values of its own and its counterpart has
 * not. Else the object itself. */
const Object *migration_nest_places(Migrator *migrator, const Object *source);

/* gradients.c */

void gradients_note(Migrator *migrator, const Object *object);
void gradients_deliver(Migrator *migrator);

#endif
