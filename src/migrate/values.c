/* Converts values whose type differs in the target version: numbers in another unit, codes that became key
 * values, and dates that became a data type. */
#include "base/memory.h"
#include "migrate/migration.h"
#include "model/measures.h"
#include "model/period.h"
#include "model/unit.h"
#include "object/value_unit.h"

/* The number in the type's unit, or absent if it cannot be converted. */
static Text in_unit(Arena *arena, Text text, Text unit, const LiteralType *type)
{
    text = type->unit ? measure_convert(arena, text, unit, text_of(type->unit)) : NO_TEXT;
    return text.data && datatype_fits(type->datatype, text) ? text : NO_TEXT;
}

static void push_detail(Arena *arena, Value *value, Detail detail)
{
    Detail *copy = ARENA_NEW(arena, Detail);
    *copy = detail;
    copy->next = value->details;
    value->details = copy;
}

void migration_make_reference(Value *value)
{
    if (value->kind != VALUE_OBJECT)
        return;
    value->kind = VALUE_REFERENCE;
    value->text = value->object->path;
    value->object = NULL;
}

void migration_set_unit(Migrator *migrator, Value *value, Text unit)
{
    const Detail *details = value->details;
    value->details = NULL;
    for (const Detail *detail = details; detail; detail = detail->next)
        if (detail->kind != DETAIL_UNIT)
            push_detail(&migrator->arena, value, *detail);
    if (unit.data)
        push_detail(&migrator->arena, value, (Detail){DETAIL_UNIT, "uom", unit, NULL});
}

/* Whether a number whose unit is not known may be in another unit than the target's. */
static bool may_differ(const Migrator *migrator, const Value *source)
{
    const char *own = migrator->version.digits, *target = migrator->target->version.digits;
    const char *newest = NEWEST_COMPARED_VERSION.digits, *unit = NULL;
    if (string_is(own, target))
        return false;
    return measure_unit_in(&unit, source->property->owner->name, source->property->name, migrator->version) ||
           strcmp(own, newest) > 0 || strcmp(target, newest) > 0;
}

void migration_warn_of_unknown_unit(Migrator *migrator, const Value *source, const char *unit)
{
    const char *version = migrator->target->version.digits;
    void **warned = migration_slot(migrator, KNOWN_UNIT_WARNING, source->property, NULL);
    if (*warned)
        return;
    *warned = migrator;
    if (may_differ(migrator, source))
        report_warning(
            migrator->context, (Place){migrator->file->name, source->line},
            "the unit of %s.%s is not known; its numbers are written as they are, though OKSTRA %c.%s "
            "has them in \"%s\"",
            source->property->owner->name, source->property->name, version[0], version + 1, unit);
}

/* A unit that cannot be converted stays beside the value. */
static void convert_unit(Migrator *migrator, Value *value, const Value *source)
{
    const LiteralType *type = &value->property->literal;
    const Text unit = value_unit(source, migrator->version, migrator->schema);
    if (!unit.data && type->unit)
        migration_warn_of_unknown_unit(migrator, source, type->unit);
    if (!unit.data || (type->unit && unit_same(unit, text_of(type->unit))))
        return;
    const Text converted = in_unit(&migrator->arena, value->text, unit, type);
    if (converted.data) {
        value->text = converted;
        migrator->converted_values++;
    }
    migration_set_unit(migrator, value, converted.data ? NO_TEXT : unit);
}

static const char *const date_parts[] = {"Jahr", "Monat", "Tag"};

static bool is_date_type(const Class *type)
{
    for (size_t i = 0; i < COUNT_OF(date_parts); i++)
        if (!type || !properties_find(&type->slots, NULL, date_parts[i]))
            return false;
    return true;
}

static const Object *date_object(Migrator *migrator, const Value *value, Text owner)
{
    uint32_t parts[3] = {0};
    date_read_parts(parts, value->text);
    Object *object = ARENA_NEW(&migrator->arena, Object);
    Value *values = arena_zeroed(&migrator->arena, COUNT_OF(parts) * sizeof *values);
    *object = (Object){value->property->target, value_path(&migrator->arena, owner, value), value->line,
                       .values = values};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (i && !parts[i])
            continue;
        const Role *role = migration_role(migrator, object->type, date_parts[i]);
        const bool key = role->property->kind == PROPERTY_KEY;
        values[object->value_count++] =
            (Value){key ? VALUE_KEY : VALUE_TEXT,
                    value->line,
                    role->property,
                    role->segment,
                    .position = 1,
                    .count = 1,
                    .text = text_of(arena_printf(&migrator->arena, "%u", parts[i])),
                    .type = key ? role->property->target : NULL};
    }
    return object;
}

/* If the property is an xsd:date, a date such as 31.12.2020 becomes 2020-12-31. Other texts stay. */
static Text as_literal(Migrator *migrator, const Property *property, Text text)
{
    uint32_t parts[3];
    if (!string_is(property->literal.datatype->name, "date") || !date_read_parts(parts, text))
        return text;
    return text_of(arena_printf(&migrator->arena, "%04u-%02u-%02u", parts[0], parts[1], parts[2]));
}

bool migration_admits(Migrator *migrator, const Property *property, const Value *value)
{
    const PropertyKind kind = property->kind;
    uint32_t parts[3];
    switch (value->kind) {
    case VALUE_TEXT:
    case VALUE_KEY:
        if (kind == PROPERTY_LITERAL)
            return datatype_fits(property->literal.datatype,
                                 text_trim(as_literal(migrator, property, value->text)));
        if (kind == PROPERTY_NESTED)
            return is_date_type(property->target) && date_read_parts(parts, value->text);
        if (kind == PROPERTY_KEY)
            return migration_code(migrator, property->target, value).data;
        return kind == PROPERTY_UNKNOWN || (kind == PROPERTY_RELATION && value->kind == VALUE_TEXT &&
                                            value->property->kind == PROPERTY_UNKNOWN);
    case VALUE_OBJECT:
        if (kind == PROPERTY_NESTED && property->target) {
            const Class *type = migration_class(migrator, value->object->type);
            return type && class_is_a(type, property->target);
        }
        return kind == PROPERTY_NESTED || kind == PROPERTY_RELATION || kind == PROPERTY_UNKNOWN;
    case VALUE_GEOMETRY:
        return kind == PROPERTY_GEOMETRY || kind == PROPERTY_UNKNOWN;
    case VALUE_REFERENCE:
    case VALUE_FOREIGN:
    case VALUE_IRI:
    case VALUE_SYMBOL:
        if (kind == PROPERTY_KEY)
            return value->kind != VALUE_SYMBOL && migration_code(migrator, property->target, value).data;
        return kind != PROPERTY_LITERAL;
    case VALUE_NIL:
        break;
    }
    return true;
}

void migration_convert(Migrator *migrator, Value *value, const Value *source, Text owner)
{
    const Property *property = value->property;
    const bool textual = source->kind == VALUE_TEXT || source->kind == VALUE_KEY;
    if (source->kind == VALUE_NIL)
        return;
    if (property->kind == PROPERTY_KEY) {
        value->text = migration_code(migrator, property->target, source);
        value->kind = value->text.length ? VALUE_KEY : VALUE_NIL;
        if (property->target || property->literal.datatype)
            value->type = property->target;
    } else if (property->kind == PROPERTY_LITERAL) {
        value->kind = VALUE_TEXT;
        value->type = NULL;
        value->text = as_literal(migrator, property, source->text);
        convert_unit(migrator, value, source);
    } else if (textual && property->kind == PROPERTY_NESTED) {
        value->kind = VALUE_OBJECT;
        value->object = date_object(migrator, value, owner);
    } else if (textual && property->kind == PROPERTY_RELATION) {
        value->text = text_trim(source->text);
        value->kind = value->text.length ? VALUE_SYMBOL : VALUE_NIL;
    }
}
