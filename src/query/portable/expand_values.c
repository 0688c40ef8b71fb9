/* This file expands a triple with an ok: property. It says in SPARQL what sparql/portable/values.c does in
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

/* The variables that serve all stated properties of one triple. */
typedef struct ValuePlaces {
    Expander *expander;
    PatternTerm subject;
    PatternTerm object;
    bool is_key_link;
    /* Virtuoso does not group a string that it has computed with a stored one. So each code is written out,
     * or if there are too many, all strings are computed. */
    bool lists_codes;
    bool computes_strings;
    const char *stated; /* the object as it is stated */
    const char *held;   /* the literal in a box, or the class of a key's instance */
    const char *qualifier;
    const char *unit;
} ValuePlaces;

/* Stated properties that are treated alike. */
typedef struct Branch {
    Strings iris;
    const char *rest; /* what follows their triple; NULL if their object is the portable one */
} Branch;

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

static bool changes_literals(const PropertyReading *reading, const HeldProperty *held)
{
    return is_renumbered(reading) || differs_in_unit(reading, reading->own_unit) ||
           needs_qualifier(reading, held);
}

/* It does not where the classes differ only in units that need no converting. */
static bool class_matters(const Expander *expander, const PropertyReading *reading)
{
    const PropertyReadings all = inventory_readings_of(&expander->held->inventory, text_of(reading->iri));
    for (size_t i = 0; i < all.count; i++)
        if (!text_equal(all.items[i]->name, reading->name) ||
            changes_literals(all.items[i], held_property(expander->held, reading)))
            return reading->subject_class || reading->other_classes.count;
    return false;
}

bool reading_is_plain(const Expander *expander, const PropertyReading *reading)
{
    const HeldProperty *held = held_property(expander->held, reading);
    return !reading->is_second && !class_matters(expander, reading) && held->keys.count == 0 &&
           held->accessors.count == 0 && !changes_literals(reading, held);
}

static void add_case(Cases *cases, const ValuePlaces *places, const char *value, Text wanted,
                     const char *then)
{
    const QueryWriter *writer = &places->expander->writer;
    const char *condition = arena_printf(writer->arena, "STR(%s) = %s", value, write_string(writer, wanted));
    ARRAY_PUSH(writer->arena, *cases, (Case){condition, then});
}

/* Decimals keep the noise of binary numbers out. A string stays a string, and so does what is no number. */
static const char *converted(const ValuePlaces *places, const PropertyReading *reading, const char *value,
                             const char *unit)
{
    Arena *arena = places->expander->arena;
    const QueryWriter *writer = &places->expander->writer;
    if (!differs_in_unit(reading, unit))
        return value;
    const double factor = measure_factor(text_of(unit), text_of(reading->unit)), power = log10(factor);
    const char *decimal = write_term(writer, IRI(xsd, "decimal")),
               *real = write_term(writer, IRI(xsd, "double"));
    Buffer digits = {0};
    const char *number = NULL;
    if (fabs(power - round(power)) < 1e-9) {
        number_write(&digits, factor, FACTOR_DECIMALS);
        number = arena_printf(arena, "COALESCE(%s(STR(%s)), %s(%s(%s))) * %s", decimal, value, decimal, real,
                              value, buffer_text(&digits).data);
    } else {
        number_write_exactly(&digits, factor);
        number = arena_printf(arena, "%s(ROUND(%s(%s) * %s(\"%s\") * 1e12)) / 1000000000000", decimal, real,
                              value, real, buffer_text(&digits).data);
    }
    buffer_free(&digits);
    return arena_printf(arena, "COALESCE(IF(isNumeric(%s), %s(STR(%s)), STR(%s)), %s)", value, real, number,
                        number, value);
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

/* Adds the patterns that find what the stated object holds, and gives that or else the object. */
static const char *opened(Strings *patterns, const ValuePlaces *places, const HeldProperty *held)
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

/* Adds the patterns that the expression needs. */
static const char *value_expression(Strings *patterns, const ValuePlaces *places,
                                    const PropertyReading *reading)
{
    const HeldProperty *held = held_property(places->expander->held, reading);
    const char *value = opened(patterns, places, held);
    const char *expression = is_renumbered(reading) ? renumbered(places, reading, value)
                                                    : in_newest_unit(patterns, places, reading, value);
    if (places->computes_strings)
        expression =
            arena_printf(places->expander->arena, "IF(isIRI(%s), %s, STR(%s))", value, value, expression);
    return with_named_keys(places,
                           held->keys.count ? code_of(places, &held->keys, value, expression) : expression);
}

static const char *give_object(const ValuePlaces *places, const char *expression)
{
    Expander *expander = places->expander;
    const bool is_given = places->object.constant || places->object.variable == places->subject.variable;
    return arena_printf(expander->arena, is_given ? "FILTER(%s = %s)" : "BIND(%s AS %s)", expression,
                        write_node(&expander->writer, places->object));
}

/* False if the property leads to no key value that could match. */
static bool add_link_to_keys(Strings *patterns, const ValuePlaces *places, const PropertyReading *reading)
{
    Expander *expander = places->expander;
    Arena *arena = expander->arena;
    const QueryWriter *writer = &expander->writer;
    const HeldProperty *held = held_property(expander->held, reading);
    const Term *wanted = places->object.constant;
    const char *key = opened(patterns, places, held);
    Strings keys = {0};
    for (size_t i = 0; i < held->keys.count; i++) {
        const Text portable =
            inventory_portable_iri(&expander->held->inventory, text_of(held->keys.items[i]));
        if (!wanted || text_equal(wanted->text, portable))
            ARRAY_PUSH(arena, keys, held->keys.items[i]);
    }
    if (keys.count == 0)
        return false;
    if (wanted)
        ARRAY_PUSH(arena, *patterns, write_choice(writer, key, &keys));
    else
        ARRAY_PUSH(arena, *patterns,
                   expand_renaming(expander, key, &keys, write_node(writer, places->object)));
    return true;
}

static void add_conditions(Strings *patterns, const ValuePlaces *places, const PropertyReading *reading)
{
    Expander *expander = places->expander;
    Arena *arena = expander->arena;
    QueryWriter *writer = &expander->writer;
    const char *subject = write_node(writer, places->subject);
    const PortableProperty *property = &reading->property;
    if (class_matters(expander, reading))
        ARRAY_PUSH(arena, *patterns, write_class_condition(writer, subject, reading));
    if (reading->is_second && property->condition_property.data) {
        const Term code = term_literal(property->condition_code, NULL);
        const char *iri =
            arena_printf(arena, PORTABLE_NAMESPACE "%.*s", TEXT_SHOWN(property->condition_property));
        ARRAY_PUSH(
            arena, *patterns,
            expand_property(expander, places->subject, text_of(iri), (PatternTerm){&code, NO_VARIABLE}));
    } else if (reading->is_second) {
        const char *other = write_node(writer, writer_new_variable(writer));
        ARRAY_PUSH(arena, *patterns,
                   arena_printf(arena, "OPTIONAL { %s %s %s FILTER(%s != %s) } FILTER(!BOUND(%s))", subject,
                                write_iri(writer, reading->iri), other, other, places->stated, other));
    }
}

/* False if the reading can give no row. */
static bool describe(Branch *branch, const ValuePlaces *places, const PropertyReading *reading)
{
    Expander *expander = places->expander;
    Strings patterns = {0};
    add_conditions(&patterns, places, reading);
    if (places->is_key_link && !reading->term.is_portable) {
        if (!add_link_to_keys(&patterns, places, reading))
            return false;
    } else {
        const char *expression = value_expression(&patterns, places, reading);
        if (patterns.count == 0 && string_is(expression, places->stated))
            return true;
        ARRAY_PUSH(expander->arena, patterns, give_object(places, expression));
    }
    branch->rest = write_joined(&expander->writer, &patterns, " . ");
    return true;
}

static ValuePlaces new_places(Expander *expander, PatternTerm subject, Text iri, PatternTerm object)
{
    QueryWriter *writer = &expander->writer;
    ValuePlaces places = {expander, subject, object, .is_key_link = iri_is_key_link(iri)};
    places.stated = write_node(writer, writer_new_variable(writer));
    places.held = write_node(writer, writer_new_variable(writer));
    places.qualifier = write_node(writer, writer_new_variable(writer));
    places.unit = write_node(writer, writer_new_variable(writer));
    const Text code = term_is_portable(object.constant) && !places.is_key_link
                          ? inventory_code(&expander->held->inventory, object.constant->text)
                          : NO_TEXT;
    if (code.data) {
        Term *literal = ARENA_NEW(expander->arena, Term);
        *literal = term_literal(code, NULL);
        places.object.constant = literal;
    }
    return places;
}

static void choose_way_to_codes(ValuePlaces *places, const PropertyReadings *readings)
{
    const HeldTerms *held = places->expander->held;
    size_t key_count = 0;
    for (size_t i = 0; i < readings->count; i++)
        key_count += held_property(held, readings->items[i])->keys.count;
    if (held->data->view.is_virtuoso && !places->is_key_link && !places->object.constant) {
        places->lists_codes = key_count <= MOST_CASES;
        places->computes_strings = !places->lists_codes;
    }
}

const char *expand_property(Expander *expander, PatternTerm subject, Text iri, PatternTerm object)
{
    Arena *arena = expander->arena;
    const QueryWriter *writer = &expander->writer;
    const PropertyReadings readings = held_readings(expander->held, iri);
    ValuePlaces places = new_places(expander, subject, iri, object);
    choose_way_to_codes(&places, &readings);
    ARRAY(Branch) branches = {0};
    Strings stated = {0}, texts = {0};
    for (size_t i = 0; i < readings.count; i++) {
        Branch branch = {0};
        if (!describe(&branch, &places, readings.items[i]))
            continue;
        size_t alike = 0;
        while (alike < branches.count && !string_is(branches.items[alike].rest, branch.rest))
            alike++;
        if (alike == branches.count)
            ARRAY_PUSH(arena, branches, branch);
        strings_add_once(&branches.items[alike].iris, arena, readings.items[i]->iri);
        strings_add_once(&stated, arena, readings.items[i]->iri);
    }
    const char *from = write_node(writer, subject), *to = write_node(writer, places.object);
    if (branches.count == 0)
        return arena_printf(arena, "%s %s %s", from, write_iri(writer, iri.data), to);
    if (held_have_repeats(expander->held, &stated, false))
        expander->may_repeat = true;
    for (size_t i = 0; i < branches.count; i++) {
        const Branch *branch = &branches.items[i];
        const char *triple =
            expand_predicates(expander, from, &branch->iris, branch->rest ? places.stated : to);
        /* Virtuoso misplaces the filters that it moves into a branch with OPTIONAL. A subquery keeps them
         * out. */
        if (branch->rest && strstr(branch->rest, "OPTIONAL") && expander->held->data->view.is_virtuoso)
            expander->needs_subquery = true;
        ARRAY_PUSH(arena, texts,
                   branch->rest ? arena_printf(arena, "%s . %s", triple, branch->rest) : triple);
    }
    if (branches.count == 1 && branches.items[0].rest)
        return arena_printf(arena, "{ %s }", texts.items[0]);
    return write_union(writer, &texts);
}
