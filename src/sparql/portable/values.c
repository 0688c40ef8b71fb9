/* Reads the object of a stated triple as the portable vocabulary has it: a key value as its code, a box as
 * its literal, and a measure in the newest unit. For a look-up by value it also finds the way back. */
#include "base/number.h"
#include "graph/lookup.h"
#include "model/measures.h"
#include "model/unit.h"
#include "sparql/portable/terms.h"

#include <stdlib.h>

enum {
    /* A key property has few different values. So if this many are literals, none is a key value. */
    MOST_VALUES_TRIED = 512
};

typedef struct Spelling {
    TermId value;
    TermId stated;
} Spelling;

/* The objects of one property that are read as something else, sorted by what that is. */
typedef struct ValueIndex {
    ARRAY(Spelling) spellings;
} ValueIndex;

static bool graph_has(const Execution *execution, TermId subject, TermId predicate, TermId object)
{
    return graph_count(execution->graph, (IdTriple){{subject, predicate, object}}) > 0;
}

/* NO_TERM if there is none. */
static TermId first_object(const Execution *execution, TermId subject, TermId predicate)
{
    TripleCursor cursor = graph_match(execution->graph, (IdTriple){{subject, predicate, NO_TERM}});
    return cursor_next(&cursor) ? cursor.triple.ids[OBJECT] : NO_TERM;
}

static bool stop_at_first(void *user, IdTriple triple)
{
    (void)user;
    (void)triple;
    return false;
}

static bool has_second_name(Execution *execution, const IdReading *reading, IdTriple stated)
{
    static const PortablePattern places = {{false, true, false}, {NO_VARIABLE, NO_VARIABLE, NO_VARIABLE}};
    const TermId subject = stated.ids[SUBJECT];
    if (reading->condition_property == NO_TERM)
        return graph_count(execution->graph, (IdTriple){{subject, stated.ids[PREDICATE], NO_TERM}}) == 1;
    const IdTriple condition = {{subject, reading->condition_property, reading->condition_code}};
    return !portable_match(execution, &places, condition, stop_at_first, NULL);
}

bool reading_applies(Execution *execution, const IdReading *reading, IdTriple stated)
{
    const TermId subject = stated.ids[SUBJECT], type = execution->portable->type;
    if (reading->subject_class != NO_TERM && !graph_has(execution, subject, type, reading->subject_class))
        return false;
    for (size_t i = 0; i < reading->other_classes.count; i++)
        if (graph_has(execution, subject, type, reading->other_classes.items[i]))
            return false;
    return !reading->source->is_second || has_second_name(execution, reading, stated);
}

/* NULL unless the node is a key value, or with --keys classes an instance of one. */
static const OkstraFacts *key_of(Execution *execution, TermId node)
{
    const Portable *portable = execution->portable;
    const OkstraFacts *facts = portable_facts(execution, node);
    if (facts || !portable->inventory.has_key_classes)
        return facts && facts->code != NO_TERM ? facts : NULL;
    const IdTriple types = {{node, portable->type, NO_TERM}};
    for (TripleCursor cursor = graph_match(execution->graph, types); cursor_next(&cursor);) {
        facts = portable_facts(execution, cursor.triple.ids[OBJECT]);
        if (facts && facts->code != NO_TERM)
            return facts;
    }
    return NULL;
}

/* The node itself unless it is a box. */
static TermId unboxed(const Execution *execution, TermId node)
{
    const TermIds *accessors = &execution->portable->accessors;
    for (size_t i = 0; i < accessors->count; i++) {
        const TermId literal = first_object(execution, node, accessors->items[i]);
        if (literal != NO_TERM)
            return literal;
    }
    return node;
}

/* What the triple's qualifier says, or else the version. Absent if neither does. */
static Text unit_of(const Execution *execution, const IdReading *reading, IdTriple stated)
{
    const Portable *portable = execution->portable;
    const IdTriple qualifiers = {{stated.ids[SUBJECT], portable->qualifier, NO_TERM}};
    if (!reading->has_other_units)
        return text_of(reading->source->own_unit);
    for (TripleCursor cursor = graph_match(execution->graph, qualifiers); cursor_next(&cursor);) {
        const TermId node = cursor.triple.ids[OBJECT];
        if (!graph_has(execution, node, portable->qualified_property, stated.ids[PREDICATE]) ||
            !graph_has(execution, node, portable->qualified_value, stated.ids[OBJECT]))
            continue;
        const TermId unit = first_object(execution, node, portable->unit);
        if (unit != NO_TERM)
            return graph_term(execution->graph, unit).text;
    }
    return text_of(reading->source->own_unit);
}

/* A unit that cannot be converted is left to the check of the whole query, which knows whether the answer can
 * have such a value. */
static TermId in_newest_unit(Execution *execution, const IdReading *reading, IdTriple stated, TermId value)
{
    const Text unit = unit_of(execution, reading, stated), newest = text_of(reading->source->unit);
    if (!unit.data || unit_same(unit, newest) || measure_factor(unit, newest) == 0)
        return value;
    const Term number = execution_term(execution, value);
    if (number.kind != TERM_LITERAL)
        return value;
    Arena arena = {0};
    const Text converted = measure_convert(&arena, number.text, unit, newest);
    if (converted.data) {
        const Term term = term_literal(converted, number.datatype ? IRI(xsd, "double") : NULL);
        value = execution_id(execution, &term);
    } else {
        report_warning(execution->context, execution->workspace.place,
                       "ok:%.*s has the value \"%.*s\" in %.*s, which cannot be converted to %s, and so is "
                       "given as it is",
                       TEXT_SHOWN(reading->source->name), TEXT_SHOWN(number.text), TEXT_SHOWN(unit),
                       newest.data);
    }
    arena_free(&arena);
    return value;
}

static TermId renumbered(Execution *execution, const PropertyReading *source, TermId value)
{
    Term code = execution_term(execution, value);
    if (code.kind != TERM_LITERAL)
        return value;
    Arena arena = {0};
    code.text =
        portable_code(&arena, text_of(source->property.renumbered_table), code.text, source->term.version);
    const TermId id = execution_id(execution, &code);
    arena_free(&arena);
    return id;
}

PortableValue reading_value(Execution *execution, const IdReading *reading, IdTriple stated)
{
    const PropertyReading *source = reading->source;
    TermId value = stated.ids[OBJECT];
    if (!source->term.is_portable) {
        const OkstraFacts *key = key_of(execution, value);
        if (key)
            return (PortableValue){key->code, key->portable};
        value = unboxed(execution, value);
    }
    if (source->property.renumbered_table)
        value = renumbered(execution, source, value);
    else if (source->unit)
        value = in_newest_unit(execution, reading, stated, value);
    return (PortableValue){value, NO_TERM};
}

static bool has_only_literals(const Execution *execution, TermId property)
{
    IdList objects = {0};
    graph_add_objects(&objects, execution->graph, property, MOST_VALUES_TRIED);
    bool has_node = false;
    for (size_t i = 0; i < objects.count && !has_node; i++)
        has_node = graph_term(execution->graph, objects.items[i]).kind != TERM_LITERAL;
    id_list_free(&objects);
    return !has_node;
}

/* Whether each value is read as it is stated. The graph's own index then finds it. */
static bool is_read_as_stated(const Execution *execution, TermId property, const IdReadings *readings)
{
    for (size_t i = 0; i < readings->count; i++) {
        const PropertyReading *source = readings->items[i].source;
        if (source->property.renumbered_table || source->property.own_unit ||
            readings->items[i].has_other_units)
            return false;
    }
    return execution->portable->accessors.count == 0 && has_only_literals(execution, property);
}

static int compare_spellings(const void *a, const void *b)
{
    const Spelling *first = a, *second = b;
    if (first->value != second->value)
        return number_compare(first->value, second->value);
    return number_compare(first->stated, second->stated);
}

static ValueIndex *make_index(Execution *execution, TermId property, const IdReadings *readings)
{
    ValueIndex *index = ARENA_NEW(&execution->arena, ValueIndex);
    if (is_read_as_stated(execution, property, readings))
        return index;
    TupleSet seen = {.width = 2};
    for (TripleCursor cursor = graph_match(execution->graph, (IdTriple){{NO_TERM, property, NO_TERM}});
         cursor_next(&cursor) && execution_goes_on(execution);) {
        for (size_t i = 0; i < readings->count; i++) {
            const Spelling spelling = {reading_value(execution, &readings->items[i], cursor.triple).value,
                                       cursor.triple.ids[OBJECT]};
            if (spelling.value != spelling.stated &&
                tuple_set_add(&seen, (TermId[]){spelling.value, spelling.stated}))
                ARRAY_PUSH(&execution->arena, index->spellings, spelling);
        }
    }
    tuple_set_free(&seen);
    if (index->spellings.count)
        qsort(index->spellings.items, index->spellings.count, sizeof(Spelling), compare_spellings);
    return index;
}

void portable_add_spellings(IdList *objects, Execution *execution, TermId property, TermId literal)
{
    OkstraFacts *facts = portable_facts(execution, property);
    if (!facts)
        return;
    if (!facts->index)
        facts->index = make_index(execution, property, &facts->readings);
    const Spelling *spellings = facts->index->spellings.items;
    const size_t count = facts->index->spellings.count;
    size_t first = 0;
    for (size_t beyond = count; first < beyond;) {
        const size_t middle = first + (beyond - first) / 2;
        if (spellings[middle].value < literal)
            first = middle + 1;
        else
            beyond = middle;
    }
    for (size_t i = first; i < count && spellings[i].value == literal; i++)
        id_list_add(objects, spellings[i].stated);
}
