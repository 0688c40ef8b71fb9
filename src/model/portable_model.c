/* Looks up a model's properties in the tables of names and units. */
#include "model/portable_model.h"

#include "model/measures.h"

PortableProperty portable_property_of(const Renames *renames, const Property *property, Version version)
{
    const OkstraTerm term = {.version = version,
                             .name = text_of(property->name),
                             .owner = text_of(property->declaration->owner->name)};
    return portable_property(renames, &term);
}

const char *portable_unit(const Property *property)
{
    const char *unit = NULL;
    if (property->space->okstra)
        measure_unit_in(&unit, property->owner->name, property->name, NEWEST_COMPARED_VERSION);
    return unit;
}

LiteralType portable_literal(const Property *property, Version version)
{
    const char *newest = portable_unit(property), *own = NULL;
    if (!newest || property->kind != PROPERTY_LITERAL)
        return property->literal;
    measure_unit_in(&own, property->owner->name, property->name, version);
    if (string_is(own, newest) && string_is(property->literal.unit, newest))
        return property->literal;
    /* The bounds were for another unit, and whole numbers do not stay whole. */
    return (LiteralType){.datatype = datatype_find("double"), .unit = newest};
}
