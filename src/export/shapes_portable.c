/* Writes the property shapes for OKSTRA's properties in the portable vocabulary. */
#include "export/shapes.h"

/* The objects of a later data type are also made from old data, and have only what that says. */
static uint32_t portable_minimum(const ShapeWriter *writer, const Class *type, const Property *slot,
                                 uint32_t minimum)
{
    const Class *later = portable_names_later_class(writer->vocabulary.portable, type);
    if (!later || later->kind != CLASS_DATA_TYPE)
        return minimum;
    const Property *part = properties_find(&later->slots, NULL, slot->name);
    return part && part->minimum ? minimum : 0;
}

static void write_values(ShapeWriter *writer, const Term *shape, const Property *slot)
{
    Property portable = *slot;
    portable.literal = vocabulary_literal(&writer->vocabulary, slot);
    if (!string_is(portable.literal.unit, slot->literal.unit))
        portable.default_value = NULL;
    if (slot->kind == PROPERTY_KEY)
        sink_triple(writer->sink, shape, IRI(sh, "datatype"), IRI(xsd, "string"));
    shape_values(writer, shape, &portable);
    if (slot->rule)
        shape_rule(writer, shape, &portable, slot->rule);
}

static bool have_one_name(ShapeWriter *writer, const Property *first, const Property *second)
{
    return term_is(vocabulary_property(&writer->vocabulary, first),
                   vocabulary_property(&writer->vocabulary, second));
}

/* Several slots of the class may have this name. A value must fit one of them, and their counts add up. */
static void write_joined(ShapeWriter *writer, const Term *shape, const Class *type, const Property *slot)
{
    const bool exact = rule_has_exact_slots(type);
    uint32_t minimum = 0;
    uint64_t maximum = 0;
    ListWriter choices = list_begin(writer->sink, &writer->arena, shape, IRI(sh, "or"));
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *other = type->slots.items[i];
        if (!have_one_name(writer, slot, other))
            continue;
        /* Equal values of two slots are one triple. */
        if (rule_minimum(type, exact, other))
            minimum = 1;
        maximum += other->maximum;
        const Term choice = shape_item(writer, &choices);
        sink_triple(writer->sink, &choice, IRI(rdf, "type"), IRI(sh, "NodeShape"));
        write_values(writer, &choice, other);
    }
    list_end(&choices);
    if (writer->options->cardinality != O2R_CARDINALITY_NONE)
        shape_counts(writer, shape, minimum, maximum < UNBOUNDED ? (uint32_t)maximum : UNBOUNDED);
}

static bool is_first_of_its_name(ShapeWriter *writer, const Class *type, const Property *slot)
{
    size_t first = 0;
    while (!have_one_name(writer, slot, type->slots.items[first]))
        first++;
    return type->slots.items[first] == slot;
}

static bool may_have_keys(const Property *slot)
{
    return slot->kind == PROPERTY_KEY || slot->kind == PROPERTY_UNKNOWN;
}

static void write_key_link(ShapeWriter *writer, const Term *shape, const Property *slot)
{
    const Term path = vocabulary_key_link(&writer->vocabulary, &writer->arena, slot);
    const Term property = shape_property(writer, shape, &path);
    sink_triple(writer->sink, &property, IRI(sh, "nodeKind"), IRI(sh, "IRI"));
    if (slot->kind == PROPERTY_KEY)
        shape_values(writer, &property, slot);
}

void shape_portable_slot(ShapeWriter *writer, const Term *shape, const Class *type, const Property *slot,
                         uint32_t minimum)
{
    const Term *path = vocabulary_property(&writer->vocabulary, slot);
    const PortableName *name = portable_names_find(writer->vocabulary.portable, slot);
    if (name && name->is_joined) {
        if (is_first_of_its_name(writer, type, slot)) {
            const Term property = shape_property(writer, shape, path);
            write_joined(writer, &property, type, slot);
        }
        shape_allow_key_link(writer, shape, slot);
        return;
    }
    const Term property = shape_property(writer, shape, path);
    if (writer->options->cardinality != O2R_CARDINALITY_NONE || slot->maximum == 0)
        shape_counts(writer, &property, portable_minimum(writer, type, slot, minimum), slot->maximum);
    if (slot->maximum == 0)
        return;
    write_values(writer, &property, slot);
    if (may_have_keys(slot))
        write_key_link(writer, shape, slot);
}

void shape_allow_key_link(ShapeWriter *writer, const Term *shape, const Property *slot)
{
    if (!vocabulary_is_portable(&writer->vocabulary, slot->space) || !may_have_keys(slot))
        return;
    const Term path = vocabulary_key_link(&writer->vocabulary, &writer->arena, slot);
    shape_property(writer, shape, &path);
}

void shape_allow_later_parts(ShapeWriter *writer, const Term *shape, const Class *type)
{
    const PortableNames *names = writer->vocabulary.portable;
    const Class *later = names ? portable_names_later_class(names, type) : NULL;
    for (size_t i = 0; later && i < later->slots.count; i++)
        if (!properties_find(&type->slots, OKSTRA_SPACE, later->slots.items[i]->name))
            shape_property(writer, shape, vocabulary_property(&writer->vocabulary, later->slots.items[i]));
}
