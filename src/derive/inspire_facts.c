/* Turns INSPIRE's network references and lists of links into facts. It goes by names, so it needs no schema.
 */
#include "base/number.h"
#include "derive/inspire.h"
#include "geometry/gml/shape.h"
#include "object/value_unit.h"

#include <math.h>

/* The namespace is urn:x-inspire:specification:gmlas:Network:3.2, or http://inspire.ec.europa.eu/schemas/net/
 * with a later version. */
static bool is_network_property(const Value *value, const char *name)
{
    if (!value || !string_is(value->property->name, name) || value->kind == VALUE_NIL)
        return false;
    const Text uri = text_of(value->property->space->uri);
    return text_contains(uri, "inspire") && (text_contains(uri, "/net/") || text_contains(uri, ":Network:"));
}

/* NAN for what is no number, or has no unit of length. */
static double metres_of(Arena *arena, const Value *value)
{
    const Text stated = value_stated_unit(value);
    const Text unit = stated.data ? stated : text_of(value->property->literal.unit);
    const double factor = unit.length ? gml_unit_metres(arena, unit) : 0;
    double number;
    return factor > 0 && number_parse(&number, text_trim(value->text)) ? number * factor : NAN;
}

static void add_length(ObjectFacts *facts, Arena *arena, FactKind kind, const Value *value)
{
    if (value && value->kind != VALUE_NIL)
        ARRAY_PUSH(arena, facts->list, (ObjectFact){kind, metres_of(arena, value), NO_TEXT});
}

/* A crossing and a connection have an `element` too, but are no references. */
static bool is_reference(const Object *object)
{
    return object->type && is_network_property(object_value(object, "element"), "element") &&
           (text_ends_with(text_of(object->type->name), "Reference") ||
            object_value(object, "fromPosition") || object_value(object, "atPosition"));
}

static void add_reference(ObjectFacts *facts, Arena *arena, const Object *reference)
{
    const Value *at = object_value(reference, "atPosition");
    const bool is_measured = at || text_starts_with(text_of(reference->type->name), "Simple") ||
                             object_value(reference, "fromPosition");
    const Text element = fact_text_of(arena, object_value(reference, "element"));
    ARRAY_PUSH(arena, facts->list,
               (ObjectFact){is_measured ? FACT_ELEMENT_PIECE : FACT_WHOLE_ELEMENT, NAN, element});
    add_length(facts, arena, FACT_FROM_POSITION, at ? at : object_value(reference, "fromPosition"));
    add_length(facts, arena, FACT_TO_POSITION, at ? at : object_value(reference, "toPosition"));
    add_length(facts, arena, FACT_SIDE_OFFSET, object_value(reference, "offset"));
}

static void add_link(ObjectFacts *facts, Arena *arena, const Value *value)
{
    const Object *held = value->object;
    if (!held || !held->type || !string_is(held->type->name, "DirectedLink")) {
        ARRAY_PUSH(arena, facts->list, (ObjectFact){FACT_SET_MEMBER, NAN, fact_text_of(arena, value)});
        return;
    }
    const Value *link = object_value(held, "link"), *direction = object_value(held, "direction");
    const Text sign = direction ? text_trim(direction->text) : NO_TEXT;
    double number = NAN;
    if (text_is(sign, "+"))
        number = 1;
    else if (text_is(sign, "-"))
        number = -1;
    ARRAY_PUSH(arena, facts->list,
               (ObjectFact){FACT_DIRECTED_LINK, number, link ? fact_text_of(arena, link) : TEXT("")});
}

/* What has an id is placed for itself, except a location of TN-ITS, which only wraps a reference. */
static bool serves_owner(const Object *held)
{
    return held->type &&
           (text_contains(held->path, "/") || text_ends_with(text_of(held->type->name), "Location"));
}

static void add_references(ObjectFacts *facts, Arena *arena, const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Object *held = object->values[i].object;
        if (held && is_reference(held))
            add_reference(facts, arena, held);
        else if (held && serves_owner(held))
            add_references(facts, arena, held);
    }
}

static void add_facts(ObjectFacts *facts, Arena *arena, const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        /* A reference may lead to a geometry that comes later, so the property has to tell. */
        const bool is_geometry =
            value->kind == VALUE_GEOMETRY ||
            (value->kind == VALUE_REFERENCE && text_ends_with(text_of(value->property->name), "eometry"));
        if (is_geometry && value->property->standard == STANDARD_NONE)
            ARRAY_PUSH(arena, facts->list, (ObjectFact){FACT_GEOMETRY, NAN, value->text});
        else if (is_network_property(value, "link"))
            add_link(facts, arena, value);
    }
    add_references(facts, arena, object);
}

void gather_network_facts(ObjectFacts *facts, Arena *arena, const Object *object)
{
    /* A value without an id, such as a DirectedLink, is read with its owner. */
    if (!text_contains(object->path, "/"))
        add_facts(facts, arena, object);
}

bool is_placed_on_network(const ObjectFacts *facts)
{
    for (size_t i = 0; i < facts->list.count; i++)
        if (facts->list.items[i].kind >= FACT_WHOLE_ELEMENT && facts->list.items[i].kind <= FACT_SET_MEMBER)
            return fact_of(facts, FACT_GEOMETRY).kind == FACT_NONE;
    return false;
}
