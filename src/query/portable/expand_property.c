/* This file expands a triple with an ok: property into one branch for each way in which stated properties
 * must be read. */
#include "query/portable/expander.h"

/* Stated properties that are treated alike. */
typedef struct Branch {
    Strings iris;
    const char *rest; /* what follows their triple; NULL if their object is the portable one */
} Branch;

/* It does not where the classes differ only in units that need no converting. */
static bool class_matters(const Expander *expander, const PropertyReading *reading)
{
    const PropertyReadings all = inventory_readings_of(&expander->held->inventory, text_of(reading->iri));
    for (size_t i = 0; i < all.count; i++)
        if (!text_equal(all.items[i]->name, reading->name) ||
            reading_changes_literals(all.items[i], held_property(expander->held, reading)))
            return reading->subject_class || reading->other_classes.count;
    return false;
}

bool reading_is_plain(const Expander *expander, const PropertyReading *reading)
{
    const HeldProperty *held = held_property(expander->held, reading);
    return !reading->is_second && !class_matters(expander, reading) &&
           (reading->term.is_key_link || held->keys.count == 0) && held->accessors.count == 0 &&
           !reading_changes_literals(reading, held);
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
    const char *key = opened_value(patterns, places, held);
    Strings keys = {0};
    for (size_t i = 0; i < held->keys.count; i++) {
        const Text portable =
            inventory_portable_iri(&expander->held->inventory, text_of(held->keys.items[i]));
        if (!wanted || text_equal(wanted->text, portable))
            ARRAY_PUSH(arena, keys, held->keys.items[i]);
    }
    if (keys.count == 0)
        return false;
    if (expander_leaves_stated(expander, places->object))
        ARRAY_PUSH(arena, *patterns,
                   arena_printf(arena, "%s %s", write_choice(writer, key, &keys), give_object(places, key)));
    else if (wanted)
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
    if (reading->term.is_key_link)
        return true;
    if (places->is_key_link) {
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
    if (branches.count > 1)
        expander->has_several_forms = true;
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
