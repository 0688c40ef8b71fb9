/* Decides which values of OKSTRA objects matter for deriving geometry, and turns them into facts. Lengths
 * are converted to metres on the way. */
#include "derive/gather.h"

#include "base/lower_case.h"
#include "base/memory.h"
#include "base/number.h"
#include "derive/gather_rules.h"
#include "geometry/gml/shape.h"
#include "model/network.h"
#include "object/value_unit.h"

#include <math.h>

Text gather_target(const Value *value)
{
    if (value->kind == VALUE_OBJECT)
        return value->object->path;
    return value->kind == VALUE_REFERENCE || value->kind == VALUE_GEOMETRY ? value->text : NO_TEXT;
}

/* A reference may lead to a geometry that comes later, so the property has to tell. "eometrie" matches both
 * "Geometrie" and names such as "Liniengeometrie". */
bool gather_may_be_geometry(const Value *value)
{
    const Text name = text_of(value->property->name);
    if (value->property->standard != STANDARD_NONE)
        return false;
    return value->kind == VALUE_GEOMETRY ||
           (value->kind == VALUE_REFERENCE &&
            (value->property->kind == PROPERTY_GEOMETRY || text_contains(name, "eometrie") ||
             text_starts_with(name, "dargestellt_von_") || text_starts_with(name, "lod")));
}

void gather_fact(ObjectFacts *facts, Arena *arena, FactKind kind, Text text, double number)
{
    ARRAY_PUSH(arena, facts->list, (ObjectFact){kind, number, text});
}

/* The state of gathering one OKSTRA object's facts. */
typedef struct RoadGatherer {
    ObjectFacts *facts;
    FactStore *store;
    Arena *arena;
    const Model *schema;
    const PropertyGatherRule *design_rules; /* may be NULL */
} RoadGatherer;

/* NAN for what is no number, or has a unit that is no length. A length that has always been in metres needs
 * no schema to say so. */
static double metres_of(const RoadGatherer *gatherer, const Value *value)
{
    const Text unit = value_unit(value, gatherer->facts->file->version, gatherer->schema);
    const double factor = unit.data ? gml_unit_metres(gatherer->arena, unit) : 1;
    double number;
    return factor > 0 && number_parse(&number, text_trim(value->text)) ? number * factor : NAN;
}

/* NAN for what is no date. */
static double day_of(const Value *value)
{
    uint32_t day;
    return date_read_day(&day, value->text) ? (double)day : NAN;
}

static const GatherRule network_rules[NETWORK_ROLE_COUNT] = {
    [NETWORK_START_POINT] = {FACT_START, AS_TARGET},
    [NETWORK_END_POINT] = {FACT_END, AS_TARGET},
    [NETWORK_JUNCTION] = {FACT_JUNCTION, AS_TARGET},
    [NETWORK_SUFFIX] = {FACT_SUFFIX, AS_CODE},
    [NETWORK_DISTRICT] = {FACT_DISTRICT, AS_CODE},
    [NETWORK_NUMBER] = {FACT_NUMBER, AS_CODE},
    [NETWORK_ELEMENT_START] = {FACT_START, AS_TARGET},
    [NETWORK_ELEMENT_END] = {FACT_END, AS_TARGET},
    [NETWORK_LENGTH] = {FACT_LENGTH, AS_METRES},
    [NETWORK_VALID_FROM] = {FACT_VALID_FROM, AS_DAY},
    [NETWORK_VALID_UNTIL] = {FACT_VALID_UNTIL, AS_DAY},
    [NETWORK_SECTION] = {FACT_SECTION, AS_TARGET},
    [NETWORK_STATION] = {FACT_STATION, AS_METRES},
    [NETWORK_OFFSET] = {FACT_OFFSET, AS_METRES},
    [NETWORK_HEIGHT] = {FACT_HEIGHT, AS_METRES},
    [NETWORK_FROM_STATION] = {FACT_FROM_STATION, AS_METRES},
    [NETWORK_FROM_OFFSET] = {FACT_FROM_OFFSET, AS_METRES},
    [NETWORK_FROM_HEIGHT] = {FACT_FROM_HEIGHT, AS_METRES},
    [NETWORK_TO_STATION] = {FACT_TO_STATION, AS_METRES},
    [NETWORK_TO_OFFSET] = {FACT_TO_OFFSET, AS_METRES},
    [NETWORK_TO_HEIGHT] = {FACT_TO_HEIGHT, AS_METRES},
    [NETWORK_PLACE] = {FACT_PLACE, AS_TARGET},
    [NETWORK_PLACE_FROM] = {FACT_PLACE_FROM, AS_TARGET},
    [NETWORK_PLACE_TO] = {FACT_PLACE_TO, AS_TARGET},
    [NETWORK_STRETCH] = {FACT_STRETCH, AS_TARGET},
    [NETWORK_NODE] = {FACT_NODE, AS_TARGET},
    [NETWORK_FOREIGN_PLACE] = {FACT_FOREIGN_PLACE, AS_TARGET},
    [NETWORK_POINT_DISTANCE] = {FACT_POINT_DISTANCE, AS_METRES},
    [NETWORK_START_DISTANCE] = {FACT_START_DISTANCE, AS_METRES},
    [NETWORK_END_DISTANCE] = {FACT_END_DISTANCE, AS_METRES},
};

/* The side of the road is no part of the network. */
static const PropertyGatherRule side_rules[] = {
    {"Lage", {FACT_SIDE, AS_CODE}}, {"Lage_Leitung", {FACT_SIDE, AS_CODE}}, {NULL, {FACT_NONE, AS_CODE}}};

/* Takes NULL. */
static GatherRule rule_among(const PropertyGatherRule *rules, const char *name)
{
    for (; rules && rules->name; rules++)
        if (name[0] == rules->name[0] && string_is(name, rules->name))
            return rules->rule;
    return (GatherRule){.kind = FACT_NONE};
}

/* The rule's kind is FACT_NONE for a property that gives no fact. */
static GatherRule rule_for(const RoadGatherer *gatherer, const char *name)
{
    const GatherRule own = rule_among(gatherer->design_rules, name);
    if (own.kind != FACT_NONE)
        return own;
    const NetworkProperty *property = network_property(name);
    if (!property)
        return rule_among(side_rules, name);
    const GatherRule rule = network_rules[property->role];
    return property->inverse ? (GatherRule){rule.kind, AS_INVERSE} : rule;
}

/* The station puts the elements of an axis, and the points of a Gradiente, in order. */
static void add_inverse(const RoadGatherer *gatherer, const Object *object, const Value *value, FactKind kind)
{
    if (!gather_target(value).data)
        return;
    const Value *station =
        object_value(object, kind == FACT_VERTEX ? "Station" : "Anfangsstation_rechnerisch");
    facts_add_reverse(gatherer->store, gather_target(value),
                      (ObjectFact){kind, station ? metres_of(gatherer, station) : NAN, object->path});
}

/* No published table has a code for the Bloss curve, so it is known by the text that data or schema give it.
 */
static void note_type_text(const RoadGatherer *gatherer, Text code, Text text)
{
    const Text lower = arena_lower_case(gatherer->arena, text);
    if (text_contains(lower, "bloss") || text_contains(lower, "bloß"))
        map_add(&gatherer->store->bloss_codes, code);
}

static void note_type_entry(const RoadGatherer *gatherer, const Object *entry)
{
    const Value *text = object_value(entry, "Langtext");
    if (text && text->kind == VALUE_TEXT && entry->code.data)
        note_type_text(gatherer, entry->code, text->text);
}

static void add_type(const RoadGatherer *gatherer, const Value *value)
{
    if (value->kind != VALUE_TEXT && value->kind != VALUE_KEY) {
        gather_fact(gatherer->facts, gatherer->arena, FACT_TYPE_ENTRY, gather_target(value), NAN);
        return;
    }
    const Text code = text_trim(value->text);
    const KeyValue *declared =
        gatherer->schema && value->type ? model_find_key_value(gatherer->schema, value->type, code) : NULL;
    note_type_text(gatherer, code, declared && declared->text ? text_of(declared->text) : code);
    note_type_entry(gatherer, value->object);
    gather_fact(gatherer->facts, gatherer->arena, FACT_ELEMENT_TYPE, code, NAN);
}

/* Empty for a target elsewhere. Without a schema, a symbolic name is plain text. */
static Text target_or_symbol(Arena *arena, const Value *value)
{
    if (value->kind != VALUE_SYMBOL && value->kind != VALUE_TEXT)
        return gather_target(value).data ? gather_target(value) : TEXT("");
    const Text name = text_trim(value->text);
    return text_of(arena_printf(arena, SYMBOL_MARK "%.*s", (int)name.length, name.data));
}

static void apply(const RoadGatherer *gatherer, const Object *object, const Value *value)
{
    ObjectFacts *facts = gatherer->facts;
    Arena *arena = gatherer->arena;
    const GatherRule rule = rule_for(gatherer, value->property->name);
    /* The Teilabschnitte that a section lists lie on it, and are not its place. */
    if (rule.kind == FACT_NONE || value->kind == VALUE_NIL ||
        (rule.kind == FACT_STRETCH && rule.reading == AS_TARGET && is_section(facts->type)))
        return;
    switch (rule.reading) {
    case AS_METRES:
        gather_fact(facts, arena, rule.kind, NO_TEXT, metres_of(gatherer, value));
        break;
    case AS_DAY:
        if (text_trim(value->text).length)
            gather_fact(facts, arena, rule.kind, NO_TEXT, day_of(value));
        break;
    case AS_CODE: {
        const bool is_code = value->kind == VALUE_TEXT || value->kind == VALUE_KEY;
        gather_fact(facts, arena, rule.kind, is_code ? text_trim(value->text) : NO_TEXT, NAN);
        break;
    }
    case AS_TYPE:
        add_type(gatherer, value);
        break;
    case AS_TARGET:
        gather_fact(facts, arena, rule.kind, target_or_symbol(arena, value), NAN);
        break;
    case AS_INVERSE:
        add_inverse(gatherer, object, value, rule.kind);
        break;
    }
}

/* A Strassenpunkt is a place under any name, so that a property which the table lacks is not passed over. */
static void add_place(const RoadGatherer *gatherer, const Value *value)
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
    gather_fact(gatherer->facts, gatherer->arena, kind, value->object->path, NAN);
}

void gather_road_facts(ObjectFacts *facts, FactStore *store, Arena *arena, const Object *object,
                       const Model *schema)
{
    const RoadGatherer gatherer = {facts, store, arena, schema, design_rules_of(object->type)};
    if (gatherer.design_rules && object->code.data)
        note_type_entry(&gatherer, object);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        const bool holds_object = value->kind == VALUE_OBJECT;
        if (holds_object && is_road_point(value->object->type))
            add_place(&gatherer, value);
        else if (holds_object && value_is_geometry_choice(value))
            gather_road_facts(facts, store, arena, value->object, schema);
        else if (gather_may_be_geometry(value))
            gather_fact(facts, arena, FACT_GEOMETRY, value->text, NAN);
        else
            apply(&gatherer, object, value);
    }
}
