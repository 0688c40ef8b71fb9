/* Gives the inventory's answers as ids, and remembers them for the rest of the query. */
#include "sparql/portable/terms.h"

#include "model/unit.h"
#include "sparql/portable/qualifiers.h"

static void release_portable(void *object)
{
    Portable *portable = object;
    tuple_set_free(&portable->named);
    tuple_set_free(&portable->known);
    tuple_set_free(&portable->related);
    if (portable->has_inventory)
        inventory_free(&portable->inventory);
}

void portable_open(Execution *execution)
{
    Portable *portable = execution_keep(execution, sizeof *portable, release_portable);
    portable->variables = portable_variables_find(&execution->arena, execution->syntax);
    portable->named.width = 2;
    portable->known.width = 1;
    portable->related.width = 3;
    execution->portable = portable;
    for (size_t i = 0; i < portable->variables.named.count; i++) {
        const NamedTerm *named = &portable->variables.named.items[i];
        tuple_set_add(&portable->named, (TermId[]){named->variable, execution_id(execution, named->term)});
    }
}

PortableVariables *portable_variables(const Execution *execution)
{
    return &execution->portable->variables;
}

bool portable_is_named(const Execution *execution, Variable variable, TermId id)
{
    return tuple_set_find(&execution->portable->named, (TermId[]){variable, id}) != NO_TUPLE;
}

const PortablePattern *portable_pattern(Execution *execution, const TriplePattern *triple)
{
    PortablePattern places = {0};
    for (size_t i = 0; i < POSITION_COUNT; i++) {
        places.is_portable[i] = portable_variables_have(portable_variables(execution), triple->terms[i]);
        places.variables[i] = triple->terms[i].variable;
    }
    if (!memchr(places.is_portable, true, POSITION_COUNT))
        return NULL;
    return memcpy(ARENA_NEW(&execution->arena, PortablePattern), &places, sizeof places);
}

static TermId iri_id(Execution *execution, Text iri)
{
    return execution_id(execution, &(Term){.kind = TERM_IRI, .text = iri});
}

static TermId string_id(Execution *execution, Text text)
{
    return execution_id(execution, &(Term){.kind = TERM_LITERAL, .text = text});
}

static TermId name_id(Execution *execution, Text name, bool is_key_link)
{
    return iri_id(execution,
                  text_of(arena_printf(&execution->arena, PORTABLE_NAMESPACE "%.*s%s", (int)name.length,
                                       name.data, is_key_link ? PORTABLE_KEY_SUFFIX : "")));
}

/* Leaves out what the graph does not know, and repeats. */
static void add_stored(TermIds *ids, Execution *execution, const char *iri)
{
    const TermId id = graph_find_term(execution->graph, &(Term){.kind = TERM_IRI, .text = text_of(iri)});
    for (size_t i = 0; i < ids->count; i++)
        if (ids->items[i] == id)
            return;
    if (id != NO_TERM)
        ARRAY_PUSH(&execution->arena, *ids, id);
}

static TermIds stored_ids(Execution *execution, Strings iris)
{
    TermIds ids = {0};
    for (size_t i = 0; i < iris.count; i++)
        add_stored(&ids, execution, iris.items[i]);
    return ids;
}

Portable *portable_of(Execution *execution)
{
    Portable *portable = execution->portable;
    if (portable->has_inventory)
        return portable;
    portable->has_inventory = true;
    inventory_init(&portable->inventory);
    inventory_add_graph(&portable->inventory, execution->graph);
    portable->accessors = stored_ids(execution, portable->inventory.accessors);
    portable->type = execution_id(execution, IRI(rdf, "type"));
    portable->qualifier = execution_id(execution, IRI(o2r, "qualifier"));
    portable->qualified_property = execution_id(execution, IRI(o2r, "property"));
    portable->qualified_value = execution_id(execution, IRI(o2r, "value"));
    portable->unit = execution_id(execution, IRI(o2r, "unit"));
    return portable;
}

/* Without a schema each measure has a qualifier, and mostly that only repeats the version's unit. */
static bool has_other_units(Execution *execution, const PropertyReading *source, TermId property)
{
    const Graph *graph = execution->graph;
    IdList units = {0};
    bool has_other = false;
    if (source->unit)
        qualifiers_add_units(&units, graph, property);
    for (size_t i = 0; i < units.count && !has_other; i++) {
        if (source->own_unit && unit_same(graph_term(graph, units.items[i]).text, text_of(source->own_unit)))
            continue;
        QualifierCursor cursor = qualifiers_with_unit(graph, property, units.items[i]);
        has_other = qualifiers_next(&cursor, execution->context) != NO_TERM;
    }
    id_list_free(&units);
    return has_other;
}

static IdReading id_reading(Execution *execution, const PropertyReading *source, TermId property)
{
    IdReading reading = {.source = source,
                         .name = name_id(execution, source->name, source->term.is_key_link),
                         .other_classes = stored_ids(execution, source->other_classes),
                         .has_other_units = has_other_units(execution, source, property)};
    if (!source->term.is_portable)
        reading.key_link = name_id(execution, source->name, true);
    if (source->subject_class)
        reading.subject_class = iri_id(execution, text_of(source->subject_class));
    if (source->is_second && source->property.condition_property.data) {
        reading.condition_property = name_id(execution, source->property.condition_property, false);
        reading.condition_code = string_id(execution, source->property.condition_code);
    }
    return reading;
}

static OkstraFacts *find_facts(Execution *execution, TermId id, Text iri)
{
    Inventory *inventory = &execution->portable->inventory;
    OkstraFacts *facts = ARENA_NEW(&execution->arena, OkstraFacts);
    const Text code = inventory_code(inventory, iri);
    const PropertyReadings readings = inventory_readings_of(inventory, iri);
    facts->is_portable = iri_is_portable(iri);
    facts->is_key_link = iri_is_key_link(iri);
    facts->portable = iri_id(execution, inventory_portable_iri(inventory, iri));
    facts->code = code.data ? string_id(execution, code) : NO_TERM;
    for (size_t i = 0; i < readings.count; i++)
        ARRAY_PUSH(&execution->arena, facts->readings, id_reading(execution, readings.items[i], id));
    return facts;
}

OkstraFacts *portable_facts(Execution *execution, TermId id)
{
    if (id == NO_TERM)
        return NULL;
    Portable *portable = portable_of(execution);
    const size_t number = tuple_set_find(&portable->known, &id);
    if (number != NO_TUPLE)
        return portable->facts.items[number];
    const Term term = execution_term(execution, id);
    OkstraTerm parts;
    if (term.kind != TERM_IRI || !portable_split_node(&parts, term.text))
        return NULL;
    OkstraFacts *facts = find_facts(execution, id, arena_text(&execution->arena, term.text));
    tuple_set_add(&portable->known, &id);
    ARRAY_PUSH(&execution->arena, portable->facts, facts);
    return facts;
}

TermId portable_id(Execution *execution, TermId id)
{
    const OkstraFacts *facts = portable_facts(execution, id);
    return facts ? facts->portable : id;
}

/* NULL unless it is an ok: term. */
static const OkstraFacts *facts_with_aliases(Execution *execution, TermId id)
{
    OkstraFacts *facts = portable_facts(execution, id);
    if (!facts || !facts->is_portable)
        return NULL;
    if (facts->has_aliases)
        return facts;
    Inventory *inventory = &execution->portable->inventory;
    const Text iri = arena_text(&execution->arena, execution_term(execution, id).text);
    const PropertyReadings readings = inventory_readings_for(inventory, iri);
    facts->has_aliases = true;
    facts->aliases = stored_ids(execution, inventory_aliases(inventory, iri));
    add_stored(&facts->aliases, execution, iri.data);
    for (size_t i = 0; i < readings.count; i++)
        add_stored(&facts->properties, execution, readings.items[i]->iri);
    return facts;
}

TermIds portable_aliases(Execution *execution, TermId id)
{
    const OkstraFacts *facts = facts_with_aliases(execution, id);
    return facts ? facts->aliases : (TermIds){0};
}

TermIds portable_properties(Execution *execution, TermId id)
{
    const OkstraFacts *facts = facts_with_aliases(execution, id);
    return facts ? facts->properties : (TermIds){0};
}

static bool is_key_link(Execution *execution, TermId id)
{
    const OkstraFacts *facts = portable_facts(execution, id);
    return facts && facts->is_key_link;
}

/* A bridge puts a versioned key property below its link, which does not make its code a key value. */
static void add_relatives_of(TupleSet *found, Execution *execution, TermId stated, Ladder ladder,
                             Direction direction)
{
    const bool starts_at_link = is_key_link(execution, *tuple_set_at(found, 0));
    const Relatives relatives = infer_relatives(execution, &stated, ladder, direction);
    for (size_t i = 0; i < relatives.count; i++) {
        const TermId id = portable_id(execution, relatives.ids[i]);
        if (is_key_link(execution, id) == starts_at_link)
            tuple_set_add(found, &id);
    }
}

static TermIds find_relatives(Execution *execution, TermId id, Ladder ladder, Direction direction)
{
    TupleSet found = {.width = 1};
    tuple_set_add(&found, &id);
    for (size_t i = 0; i < found.count && execution->hierarchy && execution_goes_on(execution); i++) {
        const TermId next = *tuple_set_at(&found, i);
        const TermIds aliases = portable_aliases(execution, next);
        add_relatives_of(&found, execution, next, ladder, direction);
        for (size_t j = 0; j < aliases.count; j++)
            add_relatives_of(&found, execution, aliases.items[j], ladder, direction);
    }
    TermIds ids = {0};
    for (size_t i = 0; i < found.count; i++)
        ARRAY_PUSH(&execution->arena, ids, *tuple_set_at(&found, i));
    tuple_set_free(&found);
    return ids;
}

TermIds portable_relatives(Execution *execution, TermId id, Ladder ladder, Direction direction)
{
    Portable *portable = portable_of(execution);
    const size_t number = tuple_set_number(&portable->related, (TermId[]){id, ladder, direction});
    if (number == portable->relatives.count)
        ARRAY_PUSH(&execution->arena, portable->relatives, find_relatives(execution, id, ladder, direction));
    return portable->relatives.items[number];
}
