/* Weighs what data, schema and the table of changed measures say about a unit. */
#include "object/value_unit.h"

#include "model/measures.h"

Text value_stated_unit(const Value *value)
{
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_UNIT)
            return detail->text;
    return NO_TEXT;
}

static const char *schema_unit(const Property *property)
{
    if (property->literal.unit || !property->target || property->target->kind != CLASS_SIMPLE)
        return property->literal.unit;
    return measure_type_unit(property->target->name);
}

/* An EXPRESS schema need not name its version. It fits the records, so it is taken for the data's own. */
static bool is_own_schema(const Model *schema, const Property *property, Version version)
{
    if (!schema)
        return false;
    return *schema->version.digits ? string_is(schema->version.digits, version.digits) : property->exact;
}

Text value_unit(const Value *value, Version version, const Model *schema)
{
    const Property *property = value->property;
    const Text stated = value_stated_unit(value);
    if (stated.data)
        return stated;
    if (!property->space->okstra)
        return text_of(property->literal.unit);
    const char *unit = schema_unit(property);
    if (!unit || !is_own_schema(schema, property, version))
        measure_unit_in(&unit, property->owner->name, property->name, version);
    return text_of(unit);
}
