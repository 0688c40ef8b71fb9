/* Collects the OKSTRA terms of some data, and applies the portable vocabulary's tables to them. */
#include "sparql/portable/inventory.h"

#include "base/iri.h"
#include "base/memory.h"
#include "graph/lookup.h"
#include "model/datatype.h"
#include "model/measures.h"
#include "model/namesake_units.h"

#include <stdlib.h>

/* What the inventory keeps of a property. */
typedef struct KnownReadings {
    const char *declared_unit; /* or NULL */
    bool are_found;
    PropertyReadings readings;
} KnownReadings;

void inventory_init(Inventory *inventory)
{
    *inventory = (Inventory){0};
    renames_init(&inventory->renames);
}

void inventory_free(Inventory *inventory)
{
    renames_free(&inventory->renames);
    map_free(&inventory->readings);
    arena_free(&inventory->arena);
}

/* The data does not say which --separator it was made with, but OKSTRA's own names have none of these. */
static bool split_property(OkstraTerm *term, Text iri)
{
    static const char *const separators[] = {"__", "--", "-", "."};
    if (!portable_split_property(term, iri, NULL))
        return false;
    for (size_t i = 0; i < COUNT_OF(separators) && !term->owner.data; i++)
        portable_split_property(term, iri, separators[i]);
    return true;
}

static const char *add_term(Inventory *inventory, Strings *list, Text iri, const OkstraTerm *term)
{
    Arena *arena = &inventory->arena;
    const Text space = {iri.data, (size_t)(term->name.data - iri.data)};
    if (!strings_contain_text(&inventory->namespaces, space))
        ARRAY_PUSH(arena, inventory->namespaces, arena_text(arena, space).data);
    if (text_starts_with(term->name, "EAID_") || text_starts_with(term->name, "UUID_"))
        inventory->has_uuid_names = true;
    const char *copy = arena_text(arena, iri).data;
    ARRAY_PUSH(arena, *list, copy);
    return copy;
}

void inventory_add_property(Inventory *inventory, Text iri)
{
    OkstraTerm term;
    if (!split_property(&term, iri) || map_get(&inventory->readings, iri))
        return;
    *map_slot(&inventory->readings, iri) = ARENA_NEW(&inventory->arena, KnownReadings);
    const char *copy = add_term(inventory, &inventory->properties, iri, &term);
    if (text_starts_with(term.name, "argument_"))
        inventory->has_positional_names = true;
    if (!term.is_portable && !term.owner.data && datatype_is_accessor(term.name))
        ARRAY_PUSH(&inventory->arena, inventory->accessors, copy);
}

void inventory_declare_unit(Inventory *inventory, Text iri, Text unit)
{
    KnownReadings *known = unit.data && !iri_is_portable(iri) ? map_get(&inventory->readings, iri) : NULL;
    /* Of several, the one that sorts first counts, so that all stores agree. */
    if (known && (!known->declared_unit || text_compare(unit, text_of(known->declared_unit)) < 0))
        *known = (KnownReadings){.declared_unit = arena_text(&inventory->arena, unit).data};
}

void inventory_add_class(Inventory *inventory, Text iri)
{
    OkstraTerm term;
    if (!portable_split_node(&term, iri))
        return;
    add_term(inventory, &inventory->classes, iri, &term);
    if (term.code.data && !term.is_portable)
        inventory->has_key_classes = true;
}

void inventory_sort(Inventory *inventory)
{
    Strings *const lists[] = {&inventory->properties, &inventory->classes, &inventory->namespaces,
                              &inventory->accessors};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i]->count)
            qsort(lists[i]->items, lists[i]->count, sizeof(const char *), string_compare_items);
}

static void declare_units(Inventory *inventory, const Graph *graph, TermId property, const Term *predicate)
{
    for (TripleCursor units = graph_objects(graph, property, predicate); cursor_next(&units);)
        inventory_declare_unit(inventory, graph_term(graph, property).text,
                               graph_term(graph, units.triple.ids[OBJECT]).text);
}

void inventory_add_graph(Inventory *inventory, const Graph *graph)
{
    IdList properties = {0}, classes = {0};
    graph_add_predicates(&properties, graph);
    /* A property whose values are all nil stands only in their qualifiers. */
    graph_add_objects(&properties, graph, graph_find_term(graph, IRI(o2r, "property")), SIZE_MAX);
    graph_add_objects(&classes, graph, graph_find_term(graph, IRI(rdf, "type")), SIZE_MAX);
    for (size_t i = 0; i < properties.count; i++) {
        inventory_add_property(inventory, graph_term(graph, properties.items[i]).text);
        declare_units(inventory, graph, properties.items[i], IRI(o2r, "unit"));
        declare_units(inventory, graph, properties.items[i], IRI(o2r, "schemaUnit"));
    }
    for (size_t i = 0; i < classes.count; i++)
        inventory_add_class(inventory, graph_term(graph, classes.items[i]).text);
    id_list_free(&properties);
    id_list_free(&classes);
}

static PropertyReading read_as_of_class(const Inventory *inventory, const char *iri, Text owner)
{
    PropertyReading reading = {.iri = iri};
    const OkstraTerm *term = &reading.term;
    split_property(&reading.term, text_of(iri));
    if (owner.data)
        reading.term.owner = owner;
    reading.property = portable_property(&inventory->renames, term);
    reading.name = reading.property.name;
    if (measure_unit_of(&reading.unit, term->owner, term->name, NEWEST_COMPARED_VERSION)) {
        measure_unit_of(&reading.own_unit, term->owner, term->name, term->version);
    } else {
        const KnownReadings *known = map_get(&inventory->readings, text_of(iri));
        const char *listed = namesake_unit(term->owner, term->name);
        reading.unit = listed ? listed : known->declared_unit;
        reading.own_unit = reading.unit;
    }
    return reading;
}

static bool readings_agree(const PropertyReading *a, const PropertyReading *b)
{
    return text_equal(a->name, b->name) && text_equal(a->property.second_name, b->property.second_name) &&
           string_is(a->own_unit, b->own_unit) && string_is(a->unit, b->unit) &&
           string_is(a->property.renumbered_table, b->property.renumbered_table);
}

static void add_reading(PropertyReadings *readings, Arena *arena, PropertyReading reading)
{
    PropertyReading *first = ARENA_NEW(arena, PropertyReading);
    *first = reading;
    ARRAY_PUSH(arena, *readings, first);
    if (!reading.property.second_name.data)
        return;
    PropertyReading *second = ARENA_NEW(arena, PropertyReading);
    *second = reading;
    second->name = reading.property.second_name;
    second->is_second = true;
    ARRAY_PUSH(arena, *readings, second);
}

static PropertyReadings find_readings(Inventory *inventory, const char *iri)
{
    Arena *arena = &inventory->arena;
    PropertyReadings readings = {0};
    PropertyReading general = read_as_of_class(inventory, iri, NO_TEXT);
    for (size_t i = 0; i < inventory->classes.count && !general.term.owner.data; i++) {
        OkstraTerm class;
        portable_split_node(&class, text_of(inventory->classes.items[i]));
        if (class.code.data || class.is_portable != general.term.is_portable ||
            !string_is(class.version.digits, general.term.version.digits))
            continue;
        PropertyReading special = read_as_of_class(inventory, iri, class.name);
        if (readings_agree(&special, &general))
            continue;
        special.subject_class = inventory->classes.items[i];
        ARRAY_PUSH(arena, general.other_classes, special.subject_class);
        add_reading(&readings, arena, special);
    }
    add_reading(&readings, arena, general);
    return readings;
}

PropertyReadings inventory_readings_of(Inventory *inventory, Text iri)
{
    KnownReadings *known = map_get(&inventory->readings, iri);
    if (!known)
        return (PropertyReadings){0};
    if (!known->are_found)
        known->readings = find_readings(inventory, arena_text(&inventory->arena, iri).data);
    known->are_found = true;
    return known->readings;
}

/* The name itself, and those that it may have had. */
static Strings all_names(Inventory *inventory, Text name)
{
    Strings names = {0};
    portable_former_names(&names, &inventory->arena, &inventory->renames, name);
    ARRAY_PUSH(&inventory->arena, names, arena_text(&inventory->arena, name).data);
    return names;
}

PropertyReadings inventory_readings_for(Inventory *inventory, Text portable_iri)
{
    PropertyReadings found = {0};
    OkstraTerm wanted, term;
    if (!portable_split_property(&wanted, portable_iri, NULL))
        return found;
    const Strings names = all_names(inventory, wanted.name);
    for (size_t i = 0; i < inventory->properties.count; i++) {
        const Text iri = text_of(inventory->properties.items[i]);
        split_property(&term, iri);
        if (!strings_contain_text(&names, term.name) ||
            (term.is_portable && term.is_key_link != wanted.is_key_link))
            continue;
        const PropertyReadings readings = inventory_readings_of(inventory, iri);
        for (size_t j = 0; j < readings.count; j++)
            if (text_equal(readings.items[j]->name, wanted.name))
                ARRAY_PUSH(&inventory->arena, found, readings.items[j]);
    }
    return found;
}

static Text unescaped(Arena *arena, Text text)
{
    Buffer bytes = {0};
    iri_add_unescaped(&bytes, text);
    const Text copy = arena_text(arena, buffer_text(&bytes));
    buffer_free(&bytes);
    return copy;
}

Text inventory_code(Inventory *inventory, Text iri)
{
    OkstraTerm term;
    if (!portable_split_node(&term, iri) || !term.code.data || map_get(&inventory->readings, iri))
        return NO_TEXT;
    return portable_code(&inventory->arena, term.name, unescaped(&inventory->arena, term.code), term.version);
}

/* The code is absent for a class. */
static Text node_iri(Arena *arena, const char *space, Text name, Text code)
{
    return text_of(arena_printf(arena, "%s%.*s%s%.*s", space, (int)name.length, name.data,
                                code.data ? "." : "", (int)code.length, code.data ? code.data : ""));
}

static Text portable_node(Inventory *inventory, const OkstraTerm *term)
{
    Arena *arena = &inventory->arena;
    const Text name = portable_class(&inventory->renames, term->name, term->version);
    const Text code = term->code.data ? portable_code(arena, term->name, term->code, term->version) : NO_TEXT;
    if (text_equal(code, term->code))
        return node_iri(arena, PORTABLE_NAMESPACE, name, code);
    Buffer escaped = {0};
    iri_add_segment(&escaped, code);
    const Text iri = node_iri(arena, PORTABLE_NAMESPACE, name, buffer_text(&escaped));
    buffer_free(&escaped);
    return iri;
}

Text inventory_portable_iri(Inventory *inventory, Text iri)
{
    OkstraTerm term;
    if (!portable_split_property(&term, iri, NULL) || term.is_portable)
        return iri;
    const PropertyReadings readings = inventory_readings_of(inventory, iri);
    for (size_t i = 0; i < readings.count; i++)
        if (!readings.items[i]->subject_class && !readings.items[i]->is_second)
            return node_iri(&inventory->arena, PORTABLE_NAMESPACE, readings.items[i]->name, NO_TEXT);
    if (term.owner.data)
        return iri;
    portable_split_node(&term, iri);
    return portable_node(inventory, &term);
}

static void add_if_alias(Strings *aliases, Inventory *inventory, Text iri, Text portable_iri)
{
    if (text_equal(inventory_portable_iri(inventory, iri), portable_iri) &&
        !strings_contain_text(aliases, iri))
        ARRAY_PUSH(&inventory->arena, *aliases, iri.data);
}

static void add_nodes_named(Strings *aliases, Inventory *inventory, const char *space, Text name,
                            Text portable_iri)
{
    Arena *arena = &inventory->arena;
    OkstraTerm wanted;
    portable_split_node(&wanted, portable_iri);
    add_if_alias(aliases, inventory, node_iri(arena, space, name, wanted.code), portable_iri);
    const Version version = namespace_version(space);
    for (unsigned number = 0; wanted.code.data && number < RENUMBERED_CODE_LIMIT; number++) {
        const Text code = text_of(arena_printf(arena, "%u", number));
        if (!text_equal(portable_code(arena, name, code, version), code))
            add_if_alias(aliases, inventory, node_iri(arena, space, name, code), portable_iri);
    }
}

Strings inventory_aliases(Inventory *inventory, Text portable_iri)
{
    Strings aliases = {0};
    OkstraTerm wanted;
    if (!portable_split_node(&wanted, portable_iri))
        return aliases;
    const Strings names = all_names(inventory, wanted.name);
    for (size_t i = 0; i < inventory->namespaces.count; i++)
        for (size_t j = 0; j < names.count; j++)
            add_nodes_named(&aliases, inventory, inventory->namespaces.items[i], text_of(names.items[j]),
                            portable_iri);
    const PropertyReadings readings = inventory_readings_for(inventory, portable_iri);
    for (size_t i = 0; i < readings.count; i++)
        add_if_alias(&aliases, inventory, text_of(readings.items[i]->iri), portable_iri);
    return aliases;
}
