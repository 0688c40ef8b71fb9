/* Writes the bridge: the axioms that tie the terms of one OKSTRA version to the portable vocabulary. Where
 * OWL 2 DL has no true axiom for two terms, rdfs:seeAlso joins them. */
#include "export/ontology.h"
#include "export/own_terms.h"
#include "model/measures.h"
#include "model/unit.h"

/* What a property of the version is in the portable vocabulary. */
typedef struct Tie {
    const Property *property;
    Term portable;
    const Term *portable_kind;
    bool is_exact; /* each of its triples holds for the portable property as it is */
} Tie;

typedef struct Bridge {
    OwlWriter *writer;
    Options options; /* those of the portable vocabulary */
    Vocabulary portable;
    Arena arena;
    Map ties; /* by the property's local name, which with --properties global several share */
    ARRAY(Tie *) ordered_ties;
    Map declared;
} Bridge;

static void declare(Bridge *bridge, const Term *term, const Term *kind)
{
    const Text key = text_of(
        arena_printf(&bridge->arena, "%s %s %s", term->prefix->name, term->text.data, kind->text.data));
    if (map_add(&bridge->declared, key))
        sink_triple(bridge->writer->sink, term, IRI(rdf, "type"), kind);
}

static void tie_key_values(Bridge *bridge, const Class *table)
{
    OwlWriter *writer = bridge->writer;
    const bool as_classes = writer->options->keys == O2R_KEYS_CLASSES;
    for (size_t i = 0; i < table->key_values.count; i++) {
        const Text code = text_of(table->key_values.items[i]->code);
        const Term own = vocabulary_key_value(&writer->vocabulary, &bridge->arena, table, code);
        const Term portable = vocabulary_key_value(&bridge->portable, &bridge->arena, table, code);
        declare(bridge, &own, as_classes ? IRI(owl, "Class") : IRI(owl, "NamedIndividual"));
        sink_triple(writer->sink, &own, as_classes ? IRI(rdfs, "seeAlso") : IRI(owl, "sameAs"), &portable);
        declare(bridge, &portable, IRI(owl, "NamedIndividual"));
    }
}

/* The portable class has the objects of all versions, so the two are not equivalent. */
static void tie_class(Bridge *bridge, const Class *type)
{
    const Term *own = vocabulary_class(&bridge->writer->vocabulary, type);
    const Term *portable = vocabulary_class(&bridge->portable, type);
    declare(bridge, own, IRI(owl, "Class"));
    sink_triple(bridge->writer->sink, own, IRI(rdfs, "subClassOf"), portable);
    declare(bridge, portable, IRI(owl, "Class"));
    tie_key_values(bridge, type);
}

static bool keeps_unit(const Bridge *bridge, const Property *property)
{
    const char *newest = portable_unit(property), *own = NULL;
    if (!newest)
        return true;
    measure_unit_in(&own, property->owner->name, property->name, bridge->portable.version);
    return string_is(own, newest) &&
           (!property->literal.unit || unit_same(text_of(property->literal.unit), text_of(newest)));
}

static bool keeps_codes(const Bridge *bridge, const Property *property)
{
    return !renames_renumbered_table(text_of(property->owner->name), text_of(property->name)) ||
           !renames_may_have_old_codes(bridge->portable.version);
}

static Tie tie_for(Bridge *bridge, const Property *property)
{
    OwlWriter *writer = bridge->writer;
    const ValueForm form = vocabulary_form(&writer->vocabulary, property);
    Tie tie = {.property = property};
    if (form == FORM_KEY) {
        static const Term object_property = IRI_INIT(owl, "ObjectProperty");
        tie.portable = vocabulary_key_link(&bridge->portable, &bridge->arena, property);
        tie.portable_kind = &object_property;
        tie.is_exact = writer->options->keys == O2R_KEYS_INDIVIDUALS;
        return tie;
    }
    tie.portable = *vocabulary_property(&bridge->portable, property);
    tie.portable_kind = owl_portable_kind(portable_names_find(bridge->portable.portable, property));
    tie.is_exact = term_is(tie.portable_kind, owl_property_kind(writer, property)) && form != FORM_BOX &&
                   keeps_unit(bridge, property) && keeps_codes(bridge, property);
    return tie;
}

static void note_tie(Bridge *bridge, const Property *property)
{
    const Tie tie = tie_for(bridge, property);
    void **slot = map_slot(&bridge->ties, vocabulary_property(&bridge->writer->vocabulary, property)->text);
    Tie *known = *slot;
    if (known) {
        known->is_exact &= tie.is_exact && term_is(&known->portable, &tie.portable);
        return;
    }
    known = ARENA_NEW(&bridge->arena, Tie);
    *known = tie;
    *slot = known;
    ARRAY_PUSH(&bridge->arena, bridge->ordered_ties, known);
}

static void write_ties(Bridge *bridge, bool with_note)
{
    OwlWriter *writer = bridge->writer;
    size_t loose = 0;
    for (size_t i = 0; i < bridge->ordered_ties.count && !context_failed(writer->sink->context); i++) {
        const Tie *tie = bridge->ordered_ties.items[i];
        const Term *own = vocabulary_property(&writer->vocabulary, tie->property);
        declare(bridge, own, owl_property_kind(writer, tie->property));
        sink_triple(writer->sink, own, tie->is_exact ? IRI(rdfs, "subPropertyOf") : IRI(rdfs, "seeAlso"),
                    &tie->portable);
        declare(bridge, &tie->portable, tie->portable_kind);
        if (!tie->is_exact)
            loose++;
    }
    if (loose && with_note)
        report(
            writer->sink->context, O2R_NOTE, NOWHERE,
            "tied only by rdfs:seeAlso, because unit, codes or kind of value differ: %zu of %zu properties",
            loose, bridge->ordered_ties.count);
}

void owl_write_bridge(OwlWriter *writer, bool with_note)
{
    const Model *model = writer->model;
    Bridge bridge = {.writer = writer, .options = {.terms = O2R_TERMS_PORTABLE}};
    own_terms_declare(writer->sink, writer->options);
    owl_declare_header_terms(writer->sink);
    vocabulary_init(&bridge.portable, model, &bridge.options);
    /* Whoever reads an IRI goes by the version in it. */
    if (writer->options->namespace_iri)
        vocabulary_use_version(&bridge.portable, namespace_version(writer->options->namespace_iri));
    vocabulary_attach(&bridge.portable, writer->sink);
    for (size_t i = 0; i < model->classes.count && !context_failed(writer->sink->context); i++) {
        const Class *type = model->classes.items[i];
        if (type->space->okstra && type->kind != CLASS_SIMPLE)
            tie_class(&bridge, type);
        for (size_t j = 0; j < type->properties.count; j++)
            if (type->properties.items[j]->space->okstra)
                note_tie(&bridge, type->properties.items[j]);
    }
    write_ties(&bridge, with_note);
    /* The sink must not keep a prefix that is about to be freed. */
    sink_leave(writer->sink);
    vocabulary_free(&bridge.portable);
    map_free(&bridge.ties);
    map_free(&bridge.declared);
    arena_free(&bridge.arena);
}
