/* Works out what holds for each term of the ontology, which several classes or properties of the model may
 * share, and writes its annotations: labels, documentation, and whether it is deprecated. */
#include "export/ontology.h"

static TermUsage *usage_of(OwlWriter *writer, const Term *term)
{
    Buffer iri = {0};
    term_add_text(&iri, term);
    void **slot = map_slot(&writer->usages, buffer_text(&iri));
    if (!*slot)
        *slot = ARENA_NEW(&writer->usage_arena, TermUsage);
    buffer_free(&iri);
    return *slot;
}

static TermUsage *class_usage(OwlWriter *writer, const Class *type)
{
    return usage_of(writer, vocabulary_class(&writer->vocabulary, type));
}

static TermUsage *property_usage(OwlWriter *writer, const Property *property)
{
    return usage_of(writer, vocabulary_property(&writer->vocabulary, property));
}

const TermUsage *owl_usage(OwlWriter *writer, const Term *term)
{
    return usage_of(writer, term);
}

static void survey_property(OwlWriter *writer, const Property *property)
{
    TermUsage *usage = property_usage(writer, property);
    const ValueForm form = vocabulary_form(&writer->vocabulary, property);
    usage->literals |= form_is_literal(form) || property->holds_literals;
    usage->nodes |= !form_is_literal(form) && form != FORM_UNKNOWN;
    if (property->outdated || !class_usage(writer, property->owner)->current)
        return;
    usage->current = true;
    const Classes *parents = &property->owner->presumed_parents;
    for (size_t i = 0; i < parents->count; i++) {
        const Property *namesake = properties_find(&parents->items[i]->slots, NULL, property->name);
        if (namesake)
            property_usage(writer, namesake)->current = true;
    }
}

void owl_survey_terms(OwlWriter *writer)
{
    const Classes *classes = &writer->model->classes;
    for (size_t i = 0; i < classes->count; i++)
        class_usage(writer, classes->items[i])->current |= !classes->items[i]->outdated;
    for (size_t i = 0; i < classes->count; i++)
        for (size_t j = 0; j < classes->items[i]->properties.count; j++)
            survey_property(writer, classes->items[i]->properties.items[j]);
}

static void write_labels(OwlWriter *writer, const Term *term, const Label *own,
                         const Description *description)
{
    sink_label(writer->sink, term, IRI(rdfs, "label"), own->text, own->language);
    /* The others may be names too, such as those of a translated INTERLIS model. */
    for (size_t i = 0; i < description->labels.count; i++) {
        const Label *label = &description->labels.items[i];
        sink_label(writer->sink, term, IRI(rdfs, "label"), name_as_words(&writer->arena, label->text),
                   label->language);
    }
}

static void write_notes(OwlWriter *writer, const Term *term, const char *name, const Label *own,
                        const Description *description)
{
    if (!string_is(own->text, name))
        sink_label(writer->sink, term, IRI(o2r, "name"), name, NULL);
    sink_label(writer->sink, term, IRI(rdfs, "comment"), description->documentation, own->language);
    sink_label(writer->sink, term, IRI(o2r, "xmiId"), description->id, NULL);
}

static bool has_english_label(const Description *description)
{
    for (size_t i = 0; i < description->labels.count; i++)
        if (string_is(description->labels.items[i].language, "en"))
            return true;
    return false;
}

void owl_describe_term(OwlWriter *writer, const Term *term, const Space *space, const char *name,
                       const Description *description)
{
    const Label label = {name_as_words(&writer->arena, name), vocabulary_language(space)};
    write_labels(writer, term, &label, description);
    if (space->okstra && !has_english_label(description))
        sink_label(writer->sink, term, IRI(rdfs, "label"), english_label(&writer->english, name), "en");
    write_notes(writer, term, name, &label, description);
    if (!usage_of(writer, term)->current)
        sink_literal(writer->sink, term, IRI(owl, "deprecated"), TEXT("true"), IRI(xsd, "boolean"));
}

void owl_describe_key_value(OwlWriter *writer, const Term *term, const Class *table, const KeyValue *value)
{
    const Label label = {key_text_as_label(&writer->arena, value->text), vocabulary_language(table->space)};
    write_labels(writer, term, &label, &value->description);
    write_notes(writer, term, value->text, &label, &value->description);
}
