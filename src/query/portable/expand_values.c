/* This file says in SPARQL what sparql/portable/values.c does in
 * the engine: a key value becomes its code, a box its literal, and a measure comes in the newest unit. Each
 * of these is written only for the stated properties that need it. */
#include "base/number.h"
#include "model/measures.h"
#include "model/unit.h"
#include "query/portable/expander.h"

#include <math.h>

enum {
    FACTOR_DECIMALS = 12
};

static bool differs_in_unit(const PropertyReading *reading, const char *unit)
{
    return unit && reading->unit && !unit_same(text_of(unit), text_of(reading->unit)) &&
           measure_factor(text_of(unit), text_of(reading->unit)) != 0;
}

/* Whether a qualifier makes a difference to any value. */
static bool needs_qualifier(const PropertyReading *reading, const HeldProperty *held)
{
    for (size_t i = 0; i < held->units.count; i++)
        if (differs_in_unit(reading, reading->own_unit) ||
            differs_in_unit(reading, held->units.items[i].name))
            return true;
    return false;
}

static bool is_renumbered(const PropertyReading *reading)
{
    return reading->property.renumbered_table && *reading->term.version.digits &&
           strcmp(reading->term.version.digits, NEWEST_COMPARED_VERSION.digits) < 0;
}

bool reading_changes_literals(const PropertyReading *reading, const HeldProperty *held)
{
    return is_renumbered(reading) || differs_in_unit(reading, reading->own_unit) ||
           needs_qualifier(reading, held);
}

static void add_case(Cases *cases, const ValuePlaces *places, const char *value, Text wanted,
                     const char *then)
{
    const QueryWriter *writer = &places->expander->writer;
    const char *condition = arena_printf(writer->arena, "STR(%s) = %s", value, write_string(writer, wanted));
    ARRAY_PUSH(writer->arena, *cases, (Case){condition, then});
}

/* By way of its text if it can, because a cast from a double adds noise in some stores. */
static const char *as_decimal(const QueryWriter *writer, const char *number)
{
    const char *decimal = write_term(writer, IRI(xsd, "decimal"));
    return arena_printf(writer->arena, "COALESCE(%s(STR(%s)), %s(%s(%s)))", decimal, number, decimal,
                        write_term(writer, IRI(xsd, "double")), number);
}

/* The product is a decimal with the digits that measure_convert would give. */
static const char *multiplied(const Expander *expander, const char *value, double factor)
{
    static const double tolerance = 1e-9;
    const QueryWriter *writer = &expander->writer;
    Arena *arena = expander->arena;
    const bool is_power_of_ten = fabs(remainder(log10(factor), 1)) < tolerance;
    Buffer digits = {0};
    if (is_power_of_ten)
        number_write(&digits, factor, FACTOR_DECIMALS);
    else
        number_write_exactly(&digits, factor);
    const char *spelled = arena_text(arena, buffer_text(&digits)).data,
               *real = write_term(writer, IRI(xsd, "double"));
    buffer_free(&digits);
    /* Virtuoso has noise in the very text of a double. */
    if (is_power_of_ten && !expander->held->data->view.is_virtuoso)
        return arena_printf(arena, "%s * %s", as_decimal(writer, value), spelled);
    const char *rounded =
        arena_printf(arena, "ROUND(%s(%s) * %s(\"%s\") * 1e12)", real, value, real, spelled);
    return arena_printf(arena, "%s / 1000000000000", as_decimal(writer, rounded));
}

/* A string stays a string, and so does what is no number. */
static const char *converted(const ValuePlaces *places, const PropertyReading *reading, const char *value,
                             const char *unit)
{
    Arena *arena = places->expander->arena;
    const QueryWriter *writer = &places->expander->writer;
    if (!differs_in_unit(reading, unit))
        return value;
    const char *number =
        multiplied(places->expander, value, measure_factor(text_of(unit), text_of(reading->unit)));
    return arena_printf(arena, "COALESCE(IF(isNumeric(%s), %s(STR(%s)), STR(%s)), %s)", value,
                        write_term(writer, IRI(xsd, "double")), number, number, value);
}

static const char *in_newest_unit(Strings *patterns, const ValuePlaces *places,
                                  const PropertyReading *reading, const char *value)
{
    Expander *expander = places->expander;
    const QueryWriter *writer = &expander->writer;
    const HeldProperty *held = held_property(expander->held, reading);
    const char *expression = converted(places, reading, value, reading->own_unit);
    if (!needs_qualifier(reading, held))
        return expression;
    ARRAY_PUSH(expander->arena, *patterns,
               arena_printf(expander->arena, "OPTIONAL { %s }",
                            write_unit_pattern(writer, write_node(writer, places->subject),
                                               write_iri(writer, reading->iri), places->stated,
                                               places->qualifier, places->unit)));
    const char *unit = arena_printf(expander->arena, "COALESCE(%s, \"\")", places->unit);
    Cases cases = {0};
    for (size_t i = 0; i < held->units.count; i++) {
        const char *name = held->units.items[i].name;
        if (differs_in_unit(reading, name) || differs_in_unit(reading, reading->own_unit))
            add_case(&cases, places, unit, text_of(name), converted(places, reading, value, name));
    }
    return write_cases(&places->expander->writer, &cases, expression);
}

static const char *renumbered(const ValuePlaces *places, const PropertyReading *reading, const char *value)
{
    const QueryWriter *writer = &places->expander->writer;
    const Text table = text_of(reading->property.renumbered_table);
    Cases cases = {0};
    for (unsigned number = 0; number < RENUMBERED_CODE_LIMIT; number++) {
        const Text old = text_of(arena_printf(writer->arena, "%u", number));
        const Text code = portable_code(writer->arena, table, old, reading->term.version);
        if (!text_equal(code, old))
            add_case(&cases, places, value, old, write_string(writer, code));
    }
    return write_cases(&places->expander->writer, &cases, value);
}

/* Most codes are what follows the full stop in their IRI. `otherwise` is for a value that is no key value. */
static const char *code_of(const ValuePlaces *places, const Strings *keys, const char *value,
                           const char *otherwise)
{
    Expander *expander = places->expander;
    Cases cases = {0};
    for (size_t i = 0; i < keys->count; i++) {
        const Text iri = text_of(keys->items[i]), code = inventory_code(&expander->held->inventory, iri);
        OkstraTerm key;
        portable_split_node(&key, iri);
        if (places->lists_codes || !text_equal(code, key.code))
            add_case(&cases, places, value, iri, write_string(&expander->writer, code));
    }
    if (cases.count < keys->count)
        otherwise = arena_printf(expander->arena,
                                 "IF(isIRI(%s) && CONTAINS(STR(%s), \"/okstraowl#\"), "
                                 "STRAFTER(STRAFTER(STR(%s), \"#\"), \".\"), %s)",
                                 value, value, value, otherwise);
    return write_cases(&places->expander->writer, &cases, otherwise);
}

/* A variable that is compared with ok:Baumgattung.030 gets that in the place of the code. */
static const char *with_named_keys(const ValuePlaces *places, const char *value)
{
    Expander *expander = places->expander;
    Cases cases = {0};
    for (size_t i = 0; i < expander->variables.named.count && !places->is_key_link; i++) {
        const NamedTerm *named = &expander->variables.named.items[i];
        if (named->variable != places->object.variable || !term_is_portable(named->term))
            continue;
        const Text code = inventory_code(&expander->held->inventory, named->term->text);
        if (code.data)
            add_case(&cases, places, value, code, write_term(&expander->writer, named->term));
    }
    return write_cases(&places->expander->writer, &cases, value);
}

const char *opened_value(Strings *patterns, const ValuePlaces *places, const HeldProperty *held)
{
    Expander *expander = places->expander;
    Arena *arena = expander->arena;
    if (held->accessors.count)
        ARRAY_PUSH(arena, *patterns,
                   arena_printf(arena, "OPTIONAL { %s }",
                                expand_predicates(expander, places->stated, &held->accessors, places->held)));
    if (held->has_key_instances)
        ARRAY_PUSH(arena, *patterns,
                   arena_printf(arena, "OPTIONAL { %s a %s FILTER(%s IN (%s)) }", places->stated,
                                places->held, places->held,
                                write_iris(&expander->writer, &held->keys, ", ")));
    if (held->accessors.count || held->has_key_instances)
        return arena_printf(arena, "COALESCE(%s, %s)", places->held, places->stated);
    return places->stated;
}

const char *value_expression(Strings *patterns, const ValuePlaces *places, const PropertyReading *reading)
{
    const HeldProperty *held = held_property(places->expander->held, reading);
    const char *value = opened_value(patterns, places, held);
    const char *expression = is_renumbered(reading) ? renumbered(places, reading, value)
                                                    : in_newest_unit(patterns, places, reading, value);
    if (places->computes_strings)
        expression =
            arena_printf(places->expander->arena, "IF(isIRI(%s), %s, STR(%s))", value, value, expression);
    return with_named_keys(places,
                           held->keys.count ? code_of(places, &held->keys, value, expression) : expression);
}
