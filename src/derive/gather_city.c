/* Decides which values of CityGML objects matter for deriving geometry, and turns them into facts. */
#include "derive/gather.h"
#include "derive/implicit.h"

#include <math.h>

static bool is_citygml_class(const Class *type, const char *const *names)
{
    return text_starts_with(text_of(type->space->uri), "http://www.opengis.net/citygml/") &&
           (!names || text_is_one_of(text_of(type->name), names));
}

/* Whether the class or an ancestor is a CityGML class with one of these names, or with any for NULL. */
static bool is_in_citygml(const Class *type, const char *const *names)
{
    if (is_citygml_class(type, names))
        return true;
    for (size_t i = 0; i < type->ancestors.count; i++)
        if (is_citygml_class(type->ancestors.items[i], names))
            return true;
    return false;
}

bool is_building(const Class *type)
{
    return is_in_citygml(type, (const char *const[]){"Building", "BuildingPart", "Bridge", "BridgePart",
                                                     "Tunnel", "TunnelPart", "OtherConstruction", NULL});
}

bool is_city_object(const Class *type)
{
    return is_in_citygml(type, NULL);
}

void gather_city_facts(ObjectFacts *facts, Arena *arena, const Object *object)
{
    gather_implicit_facts(facts, arena, object);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        const Text name = text_of(value->property->name);
        const Text target = gather_target(value);
        if (!target.data || value->property->standard != STANDARD_NONE || text_contains(name, "Implicit"))
            continue;
        if (gather_may_be_geometry(value))
            gather_fact(facts, arena, text_is(name, "lod0FootPrint") ? FACT_FOOTPRINT : FACT_GEOMETRY, target,
                        NAN);
        else if (text_is(name, "boundedBy") || text_is(name, "boundary"))
            gather_fact(facts, arena, FACT_BOUNDARY, target, NAN);
        else if (text_ends_with(name, "Part"))
            gather_fact(facts, arena, FACT_PART, target, NAN);
        else if (!text_is_one_of(name, (const char *const[]){"relatedTo", "generalizesTo", "address", NULL}))
            gather_fact(facts, arena, FACT_CONTENT, target, NAN);
    }
}
