/* Prepares objects for the portable vocabulary, which needs no target schema. Measures get the newest unit,
 * and old objects get the later parts besides what they have. The exporter renames. */
#include "migrate/migration.h"
#include "model/later_parts.h"
#include "model/measures.h"
#include "model/namesake_units.h"
#include "model/portable_model.h"
#include "model/unit.h"
#include "object/value_unit.h"

/* The property as it is for a number in the newest unit. `unit` is that, or NULL if the number's is not
 * known. */
static const Property *portable_measure(Migrator *migrator, const Property *property, const char *unit)
{
    void **slot = migration_slot(migrator, KNOWN_PORTABLE_MEASURE, property, unit);
    if (!*slot) {
        Property *measure = ARENA_NEW(&migrator->set_arena, Property);
        *slot = measure;
        *measure = *property;
        measure->literal = portable_literal(property, migrator->version);
        if (!unit)
            measure->literal.unit = NULL;
    }
    return *slot;
}

/* A number that cannot be converted keeps its unit beside it. */
static void convert_number(Migrator *migrator, Value *value, Text unit, Text newest)
{
    if (unit_same(unit, newest))
        return;
    const Text converted = measure_convert(&migrator->arena, value->text, unit, newest);
    const Datatype *datatype = value->property->literal.datatype;
    const bool fits = converted.data && (!datatype || datatype_fits(datatype, converted));
    if (fits) {
        value->text = converted;
        migrator->converted_values++;
    }
    migration_set_unit(migrator, value, fits ? newest : unit);
}

/* Its unit has not changed with the versions, but the number may name another. */
static void convert_stated_unit(Migrator *migrator, Value *value)
{
    const Property *property = value->property;
    const Text stated = value_stated_unit(value);
    if (!stated.data || !property->space->okstra)
        return;
    const char *listed = namesake_unit(text_of(property->owner->name), text_of(property->name));
    const Text unit = text_of(property->literal.unit ? property->literal.unit : listed);
    if (unit.data && (!listed || unit_same(unit, text_of(listed))))
        convert_number(migrator, value, stated, unit);
}

static void convert_measure(Migrator *migrator, Value *value)
{
    const Value source = *value;
    const char *newest = portable_unit(source.property);
    if (!newest) {
        convert_stated_unit(migrator, value);
        return;
    }
    const Text unit = value_unit(&source, migrator->version, migrator->schema);
    value->property = portable_measure(migrator, source.property, unit.data ? newest : NULL);
    if (unit.data)
        convert_number(migrator, value, unit, text_of(newest));
    else
        migration_warn_of_unknown_unit(migrator, &source, newest);
}

/* The role of the value's second name, if it has one. Else NULL. */
static const Role *second_role(Migrator *migrator, const Object *object, const Value *value)
{
    if (value->count > 1 || !renames_find(&migrator->renames, text_of(value->property->name)))
        return NULL;
    const PortableProperty portable =
        portable_property_of(&migrator->renames, value->property, migrator->version);
    if (!portable.second_name.data || object_value(object, portable.second_name.data))
        return NULL;
    if (portable.condition_property.data &&
        !migration_has_key(migrator, object, portable.condition_property, portable.condition_code))
        return NULL;
    const Class *type = migration_find_class(migrator, text_of(object->type->name));
    const Role *role = migration_role(migrator, type, portable.second_name.data);
    return role && migration_admits(migrator, role->property, value) ? role : NULL;
}

static Value second_value(const Value *value, const Role *role)
{
    Value second = *value;
    second.property = role->property;
    second.segment = role->segment;
    migration_make_reference(&second);
    return second;
}

static const Object *prepare(Migrator *migrator, const Object *source)
{
    const bool gets_later_parts =
        later_parts_apply(migrator->version) && source->type && source->type->space->okstra;
    Object *object = ARENA_NEW(&migrator->arena, Object);
    *object = *source;
    if (gets_later_parts) {
        gradients_note(migrator, source);
        *object = *migration_nest_places(migrator, source);
    }
    /* Each value may have a second name. */
    const size_t count = object->value_count;
    Value *values = arena_alloc(&migrator->arena, 2 * count * sizeof *values);
    size_t total = count;
    for (size_t i = 0; i < count; i++) {
        Value *value = &values[i];
        *value = object->values[i];
        /* Nesting keeps the source's values at their places, and adds only single ones. */
        if (value->next)
            value->next = values + (value->next - source->values);
        const Role *role = gets_later_parts ? second_role(migrator, source, value) : NULL;
        if (role)
            values[total++] = second_value(value, role);
        if (value->object)
            value->object = prepare(migrator, value->object);
        else if (value->kind == VALUE_TEXT)
            convert_measure(migrator, value);
    }
    object->values = values;
    object->value_count = total;
    return object;
}

static void on_object(void *user, const DataFile *file, const Object *object)
{
    Migrator *migrator = user;
    arena_reset(&migrator->arena);
    migrator->version = file->version;
    migrator->file = file;
    migrator->next.object(migrator->next.user, file, prepare(migrator, object));
}

static void on_geometry(void *user, const DataFile *file, const GeometryNode *node)
{
    const Migrator *migrator = user;
    migrator->next.geometry(migrator->next.user, file, node);
}

static void on_link(void *user, const DataFile *file, const Link *link)
{
    const Migrator *migrator = user;
    migrator->next.link(migrator->next.user, file, link);
}

Migrator *migrator_new_portable(Context *context, DataSettings *settings, const Model *schema)
{
    Model *later_parts = later_parts_new();
    Migrator *migrator = migrator_new(context, settings, later_parts);
    migrator->later_parts = later_parts;
    migrator->schema = schema;
    settings->handler.object = on_object;
    settings->handler.geometry = on_geometry;
    settings->handler.link = on_link;
    return migrator;
}
