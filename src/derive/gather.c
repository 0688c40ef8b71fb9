/* Decides which values of OKSTRA and CityGML objects matter for deriving geometry, and turns them into facts.
 * Lengths are converted to metres on the way. */
#include "derive/gather.h"

#include "base/memory.h"
#include "base/number.h"
#include "derive/implicit.h"
#include "model/network.h"
#include "model/unit.h"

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

/* The path of what a value leads to, if that is in this data set. */
static Text target_of(const Value *value)
{
    if (value->kind == VALUE_OBJECT)
        return value->object->path;
    return value->kind == VALUE_REFERENCE || value->kind == VALUE_GEOMETRY ? value->text : NO_TEXT;
}

/* A reference may lead to a geometry that comes later, so the property has to tell. "eometrie" matches both
 * "Geometrie" and names such as "Liniengeometrie". */
static bool may_be_geometry(const Value *value)
{
    const Text name = text_of(value->property->name);
    if (value->property->standard != STANDARD_NONE)
        return false;
    return value->kind == VALUE_GEOMETRY ||
           (value->kind == VALUE_REFERENCE &&
            (value->property->kind == PROPERTY_GEOMETRY || text_contains(name, "eometrie") ||
             text_starts_with(name, "dargestellt_von_") || text_starts_with(name, "lod")));
}

static void add(ObjectFacts *facts, Arena *arena, FactKind kind, Text text, double number)
{
    ARRAY_PUSH(arena, facts->list, (ObjectFact){kind, number, text});
}

void gather_city_facts(ObjectFacts *facts, Arena *arena, const Object *object)
{
    gather_implicit_facts(facts, arena, object);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        const Text name = text_of(value->property->name);
        const Text target = target_of(value);
        if (!target.data || value->property->standard != STANDARD_NONE || text_contains(name, "Implicit"))
            continue;
        if (may_be_geometry(value))
            add(facts, arena, text_is(name, "lod0FootPrint") ? FACT_FOOTPRINT : FACT_GEOMETRY, target, NAN);
        else if (text_is(name, "boundedBy") || text_is(name, "boundary"))
            add(facts, arena, FACT_BOUNDARY, target, NAN);
        else if (text_ends_with(name, "Part"))
            add(facts, arena, FACT_PART, target, NAN);
        else if (!text_is_one_of(name, (const char *const[]){"relatedTo", "generalizesTo", "address", NULL}))
            add(facts, arena, FACT_CONTENT, target, NAN);
    }
}

/* NAN for what is no number, or has a unit that is no length. */
static double metres_of(const Value *value, const char *usual_unit)
{
    static const struct {
        const char *unit;
        double metres;
    } units[] = {{"m", 1}, {"km", 1000}, {"cm", 0.01}, {"mm", 0.001}};
    Text unit = text_of(value->property->literal.unit ? value->property->literal.unit : usual_unit);
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_UNIT)
            unit = text_trim(detail->text);
    double number;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (unit_same(unit, text_of(units[i].unit)) && number_parse(&number, text_trim(value->text)))
            return number * units[i].metres;
    return NAN;
}

typedef enum ValueReading {
    AS_METRES,
    AS_NETWORK_LENGTH, /* kilometres on an Abschnitt or Ast, else metres */
    AS_CODE,
    AS_TARGET,
    AS_INVERSE
} ValueReading;

/* Which fact a property gives, and how its value is read. */
typedef struct GatherRule {
    FactKind kind;
    ValueReading reading;
} GatherRule;

static const GatherRule network_rules[NETWORK_ROLE_COUNT] = {
    [NETWORK_START_POINT] = {FACT_START, AS_TARGET},       [NETWORK_END_POINT] = {FACT_END, AS_TARGET},
    [NETWORK_JUNCTION] = {FACT_JUNCTION, AS_TARGET},       [NETWORK_SUFFIX] = {FACT_SUFFIX, AS_CODE},
    [NETWORK_DISTRICT] = {FACT_DISTRICT, AS_CODE},         [NETWORK_NUMBER] = {FACT_NUMBER, AS_CODE},
    [NETWORK_ELEMENT_START] = {FACT_START, AS_TARGET},     [NETWORK_ELEMENT_END] = {FACT_END, AS_TARGET},
    [NETWORK_LENGTH] = {FACT_LENGTH, AS_NETWORK_LENGTH},   [NETWORK_SECTION] = {FACT_SECTION, AS_TARGET},
    [NETWORK_STATION] = {FACT_STATION, AS_NETWORK_LENGTH}, [NETWORK_OFFSET] = {FACT_OFFSET, AS_METRES},
    [NETWORK_HEIGHT] = {FACT_HEIGHT, AS_METRES},           [NETWORK_STRETCH] = {FACT_STRETCH, AS_TARGET},
};

/* The properties of a designed axis, which is no part of the network. */
static const struct {
    const char *name;
    GatherRule rule;
} axis_rules[] = {
    {"beginnt_bei_Achshauptpunkt", {FACT_START, AS_TARGET}},
    {"endet_bei_Achshauptpunkt", {FACT_END, AS_TARGET}},
    {"Beginn_von_Achselement", {FACT_START, AS_INVERSE}},
    {"Ende_von_Achselement", {FACT_END, AS_INVERSE}},
    {"hat_Achselement", {FACT_ELEMENT, AS_TARGET}},
    {"gehoert_zu_Achse", {FACT_ELEMENT, AS_INVERSE}},
    {"Elementtyp", {FACT_ELEMENT_TYPE, AS_CODE}},
    {"Radius_zu_Beginn", {FACT_START_RADIUS, AS_METRES}},
    {"Radius_am_Ende", {FACT_END_RADIUS, AS_METRES}},
};

/* The rule's kind is FACT_NONE for a property that gives no fact. */
static GatherRule rule_for(const char *name)
{
    const NetworkProperty *property = network_property(name);
    if (property) {
        const GatherRule rule = network_rules[property->role];
        return property->inverse ? (GatherRule){rule.kind, AS_INVERSE} : rule;
    }
    for (size_t i = 0; i < COUNT_OF(axis_rules); i++)
        if (name[0] == axis_rules[i].name[0] && string_is(name, axis_rules[i].name))
            return axis_rules[i].rule;
    return (GatherRule){.kind = FACT_NONE};
}

static bool is_named(const Object *object, const char *const *names)
{
    return object && object->type && text_is_one_of(text_of(object->type->name), names);
}

static void add_inverse(FactStore *store, const Object *object, const Value *value, FactKind kind)
{
    /* Many classes have gehoert_zu_Achse, but only an Achselement is a piece of the axis. */
    if (!target_of(value).data ||
        (kind == FACT_ELEMENT && !is_named(object, (const char *const[]){"Achselement", NULL})))
        return;
    const Value *station = object_value(object, "Anfangsstation_rechnerisch");
    facts_add_reverse(store, target_of(value),
                      (ObjectFact){kind, station ? metres_of(station, "m") : NAN, object->path});
}

/* Empty for a target elsewhere. Without a schema, a symbolic name is plain text. */
static Text target_or_symbol(Arena *arena, const Value *value)
{
    if (value->kind != VALUE_SYMBOL && value->kind != VALUE_TEXT)
        return target_of(value).data ? target_of(value) : TEXT("");
    const Text name = text_trim(value->text);
    return text_of(arena_printf(arena, SYMBOL_MARK "%.*s", (int)name.length, name.data));
}

static void apply(ObjectFacts *facts, FactStore *store, Arena *arena, const Object *object,
                  const Value *value)
{
    const GatherRule rule = rule_for(value->property->name);
    if (rule.kind == FACT_NONE || value->kind == VALUE_NIL)
        return;
    switch (rule.reading) {
    case AS_METRES:
        add(facts, arena, rule.kind, NO_TEXT, metres_of(value, "m"));
        break;
    case AS_NETWORK_LENGTH: {
        const bool in_km = is_named(object, (const char *const[]){"Abschnitt", "Ast", "Strassenpunkt", NULL});
        add(facts, arena, rule.kind, NO_TEXT, metres_of(value, in_km ? "km" : "m"));
        break;
    }
    case AS_CODE: {
        const bool is_code = value->kind == VALUE_TEXT || value->kind == VALUE_KEY;
        add(facts, arena, rule.kind, is_code ? text_trim(value->text) : NO_TEXT, NAN);
        break;
    }
    case AS_TARGET:
        add(facts, arena, rule.kind, target_or_symbol(arena, value), NAN);
        break;
    case AS_INVERSE:
        add_inverse(store, object, value, rule.kind);
        break;
    }
}

static void add_place(ObjectFacts *facts, FactStore *store, Arena *arena, const Value *value)
{
    const Text name = text_of(value->property->name);
    /* An Unterhaltsbezug says who maintains the object, not where it is. */
    if (text_starts_with(name, "Unterhaltsbezug"))
        return;
    FactKind kind = FACT_PLACE;
    if (text_starts_with(name, "beginnt_bei"))
        kind = FACT_PLACE_FROM;
    else if (text_starts_with(name, "endet_bei"))
        kind = FACT_PLACE_TO;
    add(facts, arena, kind, NO_TEXT, NAN);
    gather_road_facts(facts, store, arena, value->object);
    add(facts, arena, FACT_NONE, NO_TEXT, NAN);
}

void gather_road_facts(ObjectFacts *facts, FactStore *store, Arena *arena, const Object *object)
{
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (is_named(value->object, (const char *const[]){"Strassenpunkt", "Strassenelementpunkt", NULL}))
            add_place(facts, store, arena, value);
        else if (value_is_geometry_choice(value))
            gather_road_facts(facts, store, arena, value->object);
        else if (may_be_geometry(value))
            add(facts, arena, FACT_GEOMETRY, value->text, NAN);
        else
            apply(facts, store, arena, object, value);
    }
}
