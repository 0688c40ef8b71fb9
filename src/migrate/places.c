/* Up to 1.011 a Teilabschnitt and a Nullpunktsort have their stations as values of their own. Later they hold
 * a Strassenpunkt for each. This file gives an old object that form, and the usual migration does the rest.
 */
#include "base/memory.h"
#include "migrate/migration.h"
#include "object/value_unit.h"

#define SECTION "auf_Abschnitt_oder_Ast"

enum {
    PLACE_MEASURES = 3
};

static const char *const measure_names[PLACE_MEASURES] = {"Station", "Abstand_zur_Bestandsachse",
                                                          "Abstand_zur_Fahrbahnoberkante"};

typedef struct FlatPlace {
    const char *type;
    const char *holder;                   /* the property that holds the Strassenpunkt */
    const char *measures[PLACE_MEASURES]; /* the old names, the station first */
    bool keeps_section;                   /* the object names the section too */
} FlatPlace;

static const FlatPlace flat_places[] = {
    {"Teilabschnitt",
     "beginnt_bei_SP",
     {"beginnt_bei_Station", "beginnt_mit_Abstand_zur_Bestandsachse",
      "beginnt_mit_Abstand_zur_Fahrbahnoberkante"},
     true},
    {"Teilabschnitt",
     "endet_bei_SP",
     {"endet_bei_Station", "endet_mit_Abstand_zur_Bestandsachse", "endet_mit_Abstand_zur_Fahrbahnoberkante"},
     true},
    {"Nullpunktsort",
     "bei_Strassenpunkt",
     {"Station", "Abstand_zur_Bestandsachse", "Abstand_zur_Fahrbahnoberkante"},
     false},
};

/* An object while its values are added. */
typedef struct Assembly {
    Object *object;
    Value *values;
} Assembly;

static Assembly assemble(Arena *arena, Object like, size_t room)
{
    const Assembly assembly = {ARENA_NEW(arena, Object), arena_alloc(arena, room * sizeof(Value))};
    *assembly.object = like;
    assembly.object->values = assembly.values;
    assembly.object->value_count = 0;
    return assembly;
}

/* The copy's `next` still leads through the original's siblings, which is all that the migration follows. */
static Value *add(const Assembly *assembly, const Value *value)
{
    Value *copy = &assembly->values[assembly->object->value_count++];
    *copy = *value;
    return copy;
}

static void rename_value(Value *value, const Role *role)
{
    value->property = role->property;
    value->segment = role->segment;
}

/* The new property no longer tells the old unit, so the value must. Where nothing else says it, that is
 * metres. */
static void state_unit(Migrator *migrator, Value *value)
{
    if (value_stated_unit(value).data)
        return;
    const Text unit = value_unit(value, migrator->version, migrator->schema);
    Detail *detail = ARENA_NEW(&migrator->arena, Detail);
    *detail = (Detail){DETAIL_UNIT, "uom", unit.data ? unit : TEXT("m"), value->details};
    value->details = detail;
}

/* The measure's index in the place, or PLACE_MEASURES. */
static size_t measure_index(const FlatPlace *place, const Value *value)
{
    size_t index = 0;
    while (index < PLACE_MEASURES && !string_is(value->property->name, place->measures[index]))
        index++;
    return index;
}

/* Whether the target has the holder and a Strassenpunkt with all its properties, and the object one value for
 * each. */
static bool can_nest(Migrator *migrator, const Object *source, const FlatPlace *place, const Class *point)
{
    if (!object_value(source, place->measures[0]) || object_value(source, place->holder) ||
        !migration_role(migrator, migration_class(migrator, source->type), place->holder) ||
        !migration_role(migrator, point, SECTION))
        return false;
    for (size_t i = 0; i < PLACE_MEASURES; i++) {
        const Value *value = object_value(source, place->measures[i]);
        if (value && (value->next || !migration_role(migrator, point, measure_names[i])))
            return false;
    }
    const Value *section = object_value(source, SECTION);
    if (migrator->later_parts)
        return !section || !section->next;
    return !section || !section->object || !place->keeps_section;
}

static const Object *nest(Migrator *migrator, const Object *source, const FlatPlace *place, const Class *type)
{
    Arena *arena = &migrator->arena;
    Value holder = {VALUE_OBJECT, source->line, .position = 1, .count = 1, .type = type};
    rename_value(&holder, migration_role(migrator, migration_class(migrator, source->type), place->holder));
    const Assembly owner = assemble(arena, *source, source->value_count + 1);
    const Assembly point =
        assemble(arena, (Object){type, value_path(arena, source->path, &holder), .line = source->line},
                 source->value_count);
    for (const Value *value = source->values; value < source->values + source->value_count; value++) {
        const size_t index = measure_index(place, value);
        const bool is_section = string_is(value->property->name, SECTION);
        if (index < PLACE_MEASURES) {
            Value *measure = add(&point, value);
            state_unit(migrator, measure);
            rename_value(measure, migration_role(migrator, type, measure_names[index]));
        } else if (is_section) {
            Value *section = add(&point, value);
            rename_value(section, migration_role(migrator, type, SECTION));
            if (migrator->later_parts)
                migration_make_reference(section);
        }
        const bool has_moved = index < PLACE_MEASURES || (is_section && !place->keeps_section);
        if (!has_moved || migrator->later_parts)
            add(&owner, value);
    }
    holder.object = point.object;
    add(&owner, &holder);
    return owner.object;
}

const Object *migration_nest_places(Migrator *migrator, const Object *source)
{
    for (const FlatPlace *place = flat_places; place < flat_places + COUNT_OF(flat_places); place++) {
        if (!source->type || !source->type->space->okstra || !string_is(source->type->name, place->type))
            continue;
        const Class *point = migration_find_class(migrator, TEXT("Strassenpunkt"));
        if (can_nest(migrator, source, place, point))
            source = nest(migrator, source, place, point);
    }
    return source;
}
