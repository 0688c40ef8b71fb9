/* This file sorts a property's values into lots by the unit in which ok: gives them. If the data has more
 * than one lot, it asks for each whether the rest of the query lets any of its values through. So a query
 * that names the class gets no warning, however its joins are ordered. */
#include "query/portable/unit_check.h"

#include "model/measures.h"
#include "model/namesake_units.h"
#include "model/unit.h"
#include "query/portable/surroundings.h"
#include "sparql/portable/variables.h"

/* The values that come in one unit. */
typedef struct Lot {
    const char *unit;    /* NULL if it is not known */
    Strings patterns;    /* each finds some of them */
    ARRAY(Text) classes; /* for each of those; may be absent */
    bool is_as_stated;   /* only the values themselves name the unit */
} Lot;

typedef ARRAY(Lot) Lots;

typedef struct UnitCheck {
    const QueryRun *run;
    HeldTerms *held;
    QueryWriter writer;
    PortableVariables variables;
    Strings noted; /* the properties whose unit a note has named */
    /* What follows is of the property that is being checked. */
    const PatternElement *element;
    const Nesting *nesting;
    const char *name;
    const char *way; /* from the element's subject to `subject`, with a full stop; or "" */
    const char *subject;
    const char *value;
    bool has_versioned;
    Lots lots;
} UnitCheck;

static void keep_error(void *error, const Diagnostic *diagnostic)
{
    if (diagnostic->severity == O2R_ERROR)
        buffer_add_string(error, diagnostic->message);
}

static Place place_of(const UnitCheck *check)
{
    return (Place){check->run->query->name, check->element->line};
}

/* The question runs in a context of its own, because its notes would repeat those of the query. */
static bool query_meets(const UnitCheck *check, const Strings *patterns)
{
    const QueryWriter *writer = &check->writer;
    const Query *outer = check->run->query;
    Snapshot *data = check->run->data;
    Context *context = data->context;
    const char *pattern = arena_printf(writer->arena, "%s%s", check->way, write_union(writer, patterns));
    const char *text =
        arena_printf(writer->arena, "%.*sSELECT (1 AS ?%s) %s LIMIT 1",
                     (int)(tokens_at(outer->body, 0)->text.data - outer->text.data), outer->text.data,
                     writer->stem, write_surroundings(writer, check->element, check->nesting, pattern));
    Buffer error = {0};
    data->context = context_new_child(context, keep_error, &error);
    Query *query = query_parse(data->context, outer->name, text_of(text));
    QueryRun run = {data, query, check->run->settings, .is_probe = true};
    if (run.settings.from.count == 0 && run.settings.from_named.count == 0) {
        run.settings.from = writer->syntax->from;
        run.settings.from_named = writer->syntax->from_named;
    }
    Answer answer = {0};
    if (query)
        run_into_answer(&answer, writer->arena, &run, 0);
    o2r_query_free(query);
    o2r_context_free(data->context);
    data->context = context;
    if (error.length && !context_failed(context))
        report_warning(context, place_of(check),
                       "the values of %s may differ in their unit, and checking that failed: %s", check->name,
                       buffer_text(&error).data);
    buffer_free(&error);
    return run.row_count > 0;
}

static bool query_meets_one(const UnitCheck *check, const char *pattern)
{
    return query_meets(check, &(Strings){.items = &pattern, .count = 1});
}

static const char *new_variable(UnitCheck *check)
{
    return write_node(&check->writer, writer_new_variable(&check->writer));
}

/* Finds the reading's values. A stated ok: property is named by its text, or it would stand for all. */
static const char *all_values(UnitCheck *check, const PropertyReading *reading)
{
    QueryWriter *writer = &check->writer;
    const char *predicate = write_iri(writer, reading->iri), *filter = "";
    const char *class = write_class_condition(writer, check->subject, reading);
    if (reading->term.is_portable && check->has_versioned) {
        predicate = new_variable(check);
        filter = arena_printf(writer->arena, " FILTER(STR(%s) = %s)", predicate,
                              write_string(writer, text_of(reading->iri)));
    }
    return arena_printf(writer->arena, "%s %s %s%s%s%s", check->subject, predicate, check->value, filter,
                        *class ? " . " : "", class);
}

/* Those whose qualifier names the unit, or for NULL those that name none. */
static const char *values_in(UnitCheck *check, const PropertyReading *reading, const char *unit)
{
    QueryWriter *writer = &check->writer;
    const char *values = all_values(check, reading), *stated = new_variable(check),
               *node = new_variable(check);
    const char *predicate = write_iri(writer, reading->iri), *value = check->value;
    const char *qualifier = write_unit_pattern(writer, check->subject, predicate, value, node, stated);
    if (unit)
        return arena_printf(writer->arena, "%s . %s FILTER(STR(%s) = %s)", values, qualifier, stated,
                            write_string(writer, text_of(unit)));
    if (held_property(check->held, reading)->units.count == 0)
        return values;
    return arena_printf(writer->arena, "%s OPTIONAL { %s } FILTER(!BOUND(%s))", values, qualifier, stated);
}

/* The versions spell some units differently, such as "lux" and "lx". */
static bool is_same_unit(const char *a, const char *b)
{
    if (!a || !b)
        return a == b;
    const char *name = unit_qudt_name(text_of(a));
    return unit_same(text_of(a), text_of(b)) || (name && string_is(name, unit_qudt_name(text_of(b))));
}

static void add_to_lot(UnitCheck *check, const char *unit, const PropertyReading *reading,
                       const char *pattern)
{
    Arena *arena = check->writer.arena;
    size_t i = 0;
    while (i < check->lots.count && !is_same_unit(check->lots.items[i].unit, unit))
        i++;
    if (i == check->lots.count)
        ARRAY_PUSH(arena, check->lots, (Lot){.unit = unit, .is_as_stated = unit != NULL});
    if (reading->unit)
        check->lots.items[i].is_as_stated = false;
    ARRAY_PUSH(arena, check->lots.items[i].classes, reading->term.owner);
    ARRAY_PUSH(arena, check->lots.items[i].patterns, pattern);
}

/* The engine tells of such a value itself. */
static void check_spelling(UnitCheck *check, const PropertyReading *reading, const char *pattern)
{
    const char *odd = arena_printf(check->writer.arena,
                                   "%s FILTER(isLiteral(%s) && !isNumeric(%s) && !REGEX(STR(%s), "
                                   "\"^[-+]?([0-9]+[.]?|[0-9]*[.][0-9]+)([eE][-+]?[0-9]+)?$\"))",
                                   pattern, check->value, check->value, check->value);
    if (!check->held->data->graph && query_meets_one(check, odd))
        report_warning(check->held->data->context, place_of(check),
                       "%s has values that are no numbers, so they are not converted to %s", check->name,
                       reading->unit);
}

static void check_conversions(UnitCheck *check, const PropertyReading *reading)
{
    Context *context = check->held->data->context;
    const HeldProperty *held = held_property(check->held, reading);
    for (size_t i = 0; i < held->units.count; i++) {
        const char *unit = held->units.items[i].name;
        if (is_same_unit(unit, reading->unit))
            continue;
        if (measure_factor(text_of(unit), text_of(reading->unit)) != 0)
            check_spelling(check, reading, values_in(check, reading, unit));
        else if (query_meets_one(check, values_in(check, reading, unit)))
            report_warning(
                context, place_of(check),
                "%s has values in \"%s\", which cannot be converted to %s, so they are given as they are",
                check->name, unit, reading->unit);
    }
    if (reading->own_unit && !is_same_unit(reading->own_unit, reading->unit))
        check_spelling(check, reading, values_in(check, reading, NULL));
    if (!reading->own_unit && query_meets_one(check, values_in(check, reading, NULL)))
        report_warning(
            context, place_of(check),
            "%s has values that name no unit, and their version fixes none, so they may not be in %s",
            check->name, reading->unit);
}

/* Without a schema every unit is written out. A number without one is then taken to have the usual one. */
static bool unnamed_unit_may_differ(const HeldTerms *held, const PropertyReadings *readings)
{
    for (size_t i = 0; i < readings->count; i++) {
        const HeldProperty *property = held_property(held, readings->items[i]);
        if (namesakes_differ_in_unit(readings->items[i]->name))
            return true;
        for (size_t j = 0; j < property->units.count; j++)
            if (property->units.items[j].is_beside_number)
                return true;
    }
    return false;
}

static void sort_into_lots(UnitCheck *check, const PropertyReadings *readings)
{
    const bool has_unknown_lot = unnamed_unit_may_differ(check->held, readings);
    for (size_t i = 0; i < readings->count; i++) {
        const PropertyReading *reading = readings->items[i];
        const HeldProperty *held = held_property(check->held, reading);
        if (reading->unit) {
            check_conversions(check, reading);
            add_to_lot(check, reading->unit, reading, all_values(check, reading));
            continue;
        }
        for (size_t j = 0; j < held->units.count; j++)
            add_to_lot(check, held->units.items[j].name, reading,
                       values_in(check, reading, held->units.items[j].name));
        if (has_unknown_lot)
            add_to_lot(check, NULL, reading, values_in(check, reading, NULL));
    }
}

/* A class whose values in the lot the query meets. Absent if its IRI names none. */
static Text class_met(const UnitCheck *check, const Lot *lot)
{
    size_t i = 0;
    while (i + 1 < lot->patterns.count && !query_meets_one(check, lot->patterns.items[i]))
        i++;
    return lot->classes.items[i];
}

/* A single lot is taken as met, which saves a question. */
static Lots lots_met(const UnitCheck *check)
{
    Lots met = {0};
    for (size_t i = 0; i < check->lots.count; i++)
        if (check->lots.count == 1 || query_meets(check, &check->lots.items[i].patterns))
            ARRAY_PUSH(check->writer.arena, met, check->lots.items[i]);
    return met;
}

static void warn_of_mixture(const UnitCheck *check, Lots met)
{
    Arena *arena = check->writer.arena;
    Strings units = {0}, classes = {0};
    for (size_t i = 0; i < met.count; i++) {
        const char *unit = met.items[i].unit ? met.items[i].unit : "a unit that the data does not name";
        const char *class = arena_text(arena, class_met(check, &met.items[i])).data;
        ARRAY_PUSH(arena, units, class ? arena_printf(arena, "%s (%s)", unit, class) : unit);
        strings_add_once(&classes, arena, class ? class : "");
    }
    report_warning(check->held->data->context, place_of(check), "%s mixes units: %s; %s", check->name,
                   write_joined(&check->writer, &units, " and "),
                   classes.count > 1 ? "name the class of its subject, with \"a\""
                                     : "the o2r:qualifier beside a value has its o2r:unit");
}

static void note_stated_unit(UnitCheck *check, const char *unit)
{
    if (strings_contain(&check->noted, check->name) || query_is_ready(check->run->query))
        return;
    ARRAY_PUSH(check->writer.arena, check->noted, check->name);
    report(check->held->data->context, O2R_NOTE, place_of(check),
           "%s is in \"%s\", as the data states it; the standard's unit is not known here", check->name,
           unit);
}

static void check_property(UnitCheck *check, const Term *property)
{
    if (!term_is_portable(property) || iri_is_key_link(property->text) ||
        context_failed(check->held->data->context))
        return;
    const PropertyReadings readings = held_readings(check->held, property->text);
    check->name = write_term(&check->writer, property);
    check->value = new_variable(check);
    check->lots.count = 0;
    check->has_versioned = false;
    for (size_t i = 0; i < readings.count; i++)
        if (!readings.items[i]->term.is_portable)
            check->has_versioned = true;
    sort_into_lots(check, &readings);
    const Lots met = lots_met(check);
    if (met.count > 1)
        warn_of_mixture(check, met);
    else if (met.count == 1 && met.items[0].is_as_stated)
        note_stated_unit(check, met.items[0].unit);
}

/* A measure can only be the last step of a path. */
static void check_path(UnitCheck *check, const PropertyPath *path)
{
    const char *way = check->way, *subject = check->subject;
    if (path->kind == PATH_LINK)
        check_property(check, path->iri);
    for (size_t i = 0; i < path->parts.count && path->kind == PATH_ALTERNATIVE; i++)
        check_path(check, path->parts.items[i]);
    if (path->kind != PATH_SEQUENCE)
        return;
    PropertyPath start = *path;
    start.parts.count--;
    check->subject = new_variable(check);
    check->way = arena_printf(check->writer.arena, "%s%s %s %s . ", way, subject,
                              write_path(&check->writer, &start), check->subject);
    check_path(check, path->parts.items[start.parts.count]);
    check->way = way;
    check->subject = subject;
}

/* What another endpoint holds is checked when it is asked. */
static bool is_within_remote_service(const Nesting *nesting)
{
    for (; nesting; nesting = nesting->outer) {
        const PatternElement *holder = nesting->holder;
        if (holder && holder->kind == ELEMENT_SERVICE && !service_is_own(holder))
            return true;
    }
    return false;
}

static void check_element(void *user, const PatternElement *element, const Nesting *nesting)
{
    UnitCheck *check = user;
    const PatternTerm *terms = element->triple.terms;
    if ((element->kind != ELEMENT_TRIPLE && element->kind != ELEMENT_PATH) ||
        writer_is_unnamed(&check->writer, terms[OBJECT]) || is_within_remote_service(nesting))
        return;
    check->element = element;
    check->nesting = nesting;
    check->way = "";
    check->subject = write_node(&check->writer, terms[SUBJECT]);
    if (element->kind == ELEMENT_PATH) {
        check_path(check, element->path);
        return;
    }
    check_property(check, terms[PREDICATE].constant);
    for (size_t i = 0; i < check->variables.named.count; i++)
        if (check->variables.named.items[i].variable == terms[PREDICATE].variable)
            check_property(check, check->variables.named.items[i].term);
}

void check_units(const QueryRun *run, HeldTerms *held, const Syntax *syntax)
{
    Arena arena = {0};
    UnitCheck check = {run, held, query_writer(&arena, run->query, syntax, &run->data->prefixes),
                       .variables = portable_variables_find(&arena, syntax)};
    syntax_walk(syntax, &(SyntaxVisitor){.element = check_element, .user = &check});
    arena_free(&arena);
}
