/* Gives each property its type: a literal with facets and a unit, an enumeration, a geometry or a class. */
#include "base/memory.h"
#include "base/number.h"
#include "schema/interlis/build.h"

IliNode *ili_typed(IliNode *node)
{
    FOR_REFINED(step, node)
        if (step->kind & ILI_VIEWABLE || step->type.kind > ILI_TYPE_NAMED)
            return step;
    return NULL;
}

unsigned ili_decimals(const char *number)
{
    const char *point = strchr(number, '.');
    return point ? (unsigned)strspn(point + 1, "0123456789") : 0;
}

/* Short names mean different things from model to model: the "ms" of Units is a speed. */
static const char *unit_symbol(const IliNode *unit)
{
    static const char *const symbols[][2] = {
        {"Angle_Degree", "°"},
        {"Are", "Are"},
        {"Degree_Celsius", "°C"},
        {"Liter", "l"},
        {"Percent", "%"},
        {"Month", "Month"},
        {"Kilometer_per_Hour", "km/h"},
        {"Meter_per_Second", "m/s"},
        {"Permille", "Promille"},
        {"Year", "Year"},
    };
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (string_is(unit->long_name, symbols[i][0]))
            return symbols[i][1];
    const bool standard = string_is(unit->model->name, "INTERLIS") || string_is(unit->model->name, "Units");
    return standard ? unit->name : unit->long_name;
}

static const char *numeric_datatype(const IliType *type)
{
    if (type->minimum && (strpbrk(type->minimum, "eE") || strpbrk(type->maximum, "eE")))
        return "double";
    return !type->minimum || strchr(type->minimum, '.') || strchr(type->maximum, '.') ? "decimal" : "integer";
}

static const char *calendar_datatype(IliNode *node)
{
    static const char *const domains[][2] = {
        {"XMLDate", "date"}, {"XMLTime", "time"}, {"XMLDateTime", "dateTime"}};
    FOR_REFINED(step, node) {
        for (size_t i = 0; i < COUNT_OF(domains) && step->model->flags & ILI_BUILT_IN; i++)
            if (string_is(step->name, domains[i][0]))
                return domains[i][1];
        if (step->type.pattern)
            break;
    }
    return "string";
}

static const Datatype *datatype_of(IliNode *node)
{
    const IliNode *typed = ili_typed(node);
    switch (typed ? typed->type.kind : ILI_TYPE_NONE) {
    case ILI_TYPE_URI:
        return datatype_find("anyURI");
    case ILI_TYPE_BINARY:
        return datatype_find("base64Binary");
    case ILI_TYPE_BOOLEAN:
        return datatype_find("boolean");
    case ILI_TYPE_NUMBER:
        return datatype_find(numeric_datatype(&typed->type));
    case ILI_TYPE_FORMATTED:
        return datatype_find(calendar_datatype(node));
    default:
        return datatype_string;
    }
}

/* NULL for a bound that is no value of the datatype. */
static const char *bound(IliBuilder *builder, const Datatype *datatype, const char *written)
{
    Text text = text_of(written);
    double value = 0;
    if (datatype->pattern) {
        text = ili_padded_calendar(builder->arena, text);
    } else if (!datatype_fits(datatype, text) && number_parse(&value, text)) {
        Buffer digits = {0};
        number_write(&digits, value, 12);
        text = arena_text(builder->arena, buffer_text(&digits));
        buffer_free(&digits);
    }
    return (datatype->numeric || datatype->pattern) && datatype_fits(datatype, text) ? text.data : NULL;
}

/* Completes a literal type that has its datatype. */
static void add_facets(IliBuilder *builder, LiteralType *literal, IliNode *node)
{
    const char **facets = literal->facets;
    bool ranged = false, formatted = literal->datatype != datatype_string;
    FOR_REFINED(step, node) {
        const IliType *type = &step->type;
        if (type->minimum && !ranged) {
            facets[FACET_MIN_INCLUSIVE] = bound(builder, literal->datatype, type->minimum);
            facets[FACET_MAX_INCLUSIVE] = bound(builder, literal->datatype, type->maximum);
            ranged = true;
        }
        if (!facets[FACET_MAX_LENGTH])
            facets[FACET_MAX_LENGTH] = type->kind == ILI_TYPE_URI ? "1023" : type->length;
        if (type->pattern && !formatted) {
            facets[FACET_PATTERN] =
                arena_printf(builder->arena, "%s%s", type->continues_format ? ".+" : "", type->pattern);
            formatted = true;
        }
        const IliNode *unit = ili_original(type->unit.target);
        if (!literal->unit && unit && !(unit->flags & ILI_ABSTRACT))
            literal->unit = unit_symbol(unit);
    }
}

void ili_set_literal(IliBuilder *builder, LiteralType *literal, IliNode *node)
{
    literal->datatype = datatype_of(node);
    add_facets(builder, literal, node);
}

/* An extended attribute is the same RDF property as its base, and so keeps that one's datatype and box. */
static void set_literal_property(IliBuilder *builder, Property *property, IliNode *node)
{
    IliNode *first = node;
    while (ili_parent(first))
        first = ili_parent(first);
    const Datatype *own = datatype_of(node), *inherited = datatype_of(first);
    const bool keeps = own == inherited || (own->numeric && inherited->numeric) || !own->fits;
    property->kind = PROPERTY_LITERAL;
    property->literal = (LiteralType){.datatype = keeps ? inherited : own};
    add_facets(builder, &property->literal, node);
    FOR_REFINED(step, keeps ? first : node)
        if (step->kind == ILI_DOMAIN && !(step->model->flags & ILI_BUILT_IN) && !property->target)
            property->target = ili_class(builder, step);
    if (ili_typed(node)->type.kind == ILI_TYPE_XML)
        ili_add_note(builder->model, &property->description, NOTE_XML, "");
}

/* The nearest class that all choices are; NULL if there is none. */
static Class *common_class(IliBuilder *builder, const IliReferences *choices)
{
    for (IliNode *candidate = ili_original(choices->items[0].target); candidate;
         candidate = ili_parent(candidate)) {
        Class *type = ili_class(builder, candidate);
        size_t fitting = 1;
        while (fitting < choices->count && choices->items[fitting].target &&
               class_is_a(ili_class(builder, choices->items[fitting].target), type))
            fitting++;
        if (fitting == choices->count)
            return type;
    }
    return NULL;
}

void ili_set_type(IliBuilder *builder, Property *property, IliNode *node)
{
    IliNode *typed = ili_typed(node);
    if (!typed)
        return;
    if (ili_wrapped_geometry(typed) || typed->type.kind == ILI_TYPE_POINT ||
        typed->type.kind == ILI_TYPE_LINE) {
        property->kind = PROPERTY_GEOMETRY;
        ili_note_geometry(builder, property, node);
    } else if (typed->kind & ILI_VIEWABLE) {
        property->kind = typed->kind == ILI_STRUCTURE ? PROPERTY_NESTED : PROPERTY_RELATION;
        property->target = ili_class(builder, typed);
    } else if (typed->type.kind == ILI_TYPE_ENUMERATION) {
        property->kind = PROPERTY_KEY;
        property->target = ili_class(builder, typed);
    } else if (typed->type.kind == ILI_TYPE_REFERENCE) {
        property->kind = PROPERTY_RELATION;
        property->target = common_class(builder, &typed->type.choices);
    } else if (typed->type.kind == ILI_TYPE_ANY_STRUCTURE) {
        property->kind = PROPERTY_NESTED;
    } else {
        set_literal_property(builder, property, node);
    }
}

/* An extension of a translated enumeration calls the inherited values by their translated names. */
static KeyValue *inherited_value(const Class *table, const char *written)
{
    for (size_t i = 0; i < table->key_values.count; i++)
        if (ili_has_alias(&table->key_values.items[i]->description, NO_TEXT, text_of(written)))
            return table->key_values.items[i];
    return NULL;
}

static void add_tree(IliBuilder *builder, Class *table, const IliNode *node, const char *broader,
                     bool translated)
{
    for (size_t i = 0; i < node->members.count; i++) {
        const IliNode *member = node->members.items[i];
        KeyValue *value = translated ? inherited_value(table, ili_full_name(builder->arena, member)) : NULL;
        if (!value)
            value = model_key_value(builder->model, table,
                                    broader ? arena_printf(builder->arena, "%s.%s", broader, member->name)
                                            : member->name);
        if (!value->text)
            value->text = member->name;
        value->broader = broader;
        ili_describe(builder, &value->description, member, value->code);
        add_tree(builder, table, member, value->code, translated);
    }
}

/* A table lists the values that it inherits too. */
void ili_add_values(IliBuilder *builder, Class *table, IliNode *node)
{
    IliNode *parent = ili_typed(ili_parent(node));
    if (parent && parent->type.kind == ILI_TYPE_ENUMERATION)
        ili_add_values(builder, table, parent);
    const IliNode *written = node->extends.target;
    add_tree(builder, table, node, NULL,
             written &&
                 (written->original || (written->type.named.target && written->type.named.target->original)));
}
