/* Keeps the key values that the data uses, and writes what the data itself must say of them. */
#include "export/instances.h"
#include "model/term_labels.h"

KeyUse *key_use(Exporter *exporter, const Class *table, Text code, uint32_t line)
{
    const Term *table_term = vocabulary_class(&exporter->vocabulary, table);
    Buffer *key = &exporter->scratch;
    key->length = 0;
    buffer_add_text(key, KEY_OF(table_term));
    buffer_add_text(key, code);
    void **slot = map_slot(&exporter->keys, buffer_text(key));
    if (*slot)
        return *slot;
    const Model *model = exporter->vocabulary.model;
    KeyUse *use = ARENA_NEW(&exporter->lasting, KeyUse);
    *slot = use;
    use->term = vocabulary_key_value(&exporter->vocabulary, &exporter->lasting, table, code);
    use->table = table;
    use->code = arena_text(&exporter->lasting, code);
    const KeyValue *listed = model ? model_find_key_value(model, table, code) : NULL;
    use->declared = listed != NULL;
    use->listed = exporter->options->describe ? listed : NULL;
    /* With --target-schema, a table that is not OKSTRA's still belongs to the data's own model. */
    if (exporter->options->target_model && !table->space->okstra)
        for (size_t i = 0; i < table->key_values.count; i++)
            if (text_is(code, table->key_values.items[i]->code))
                use->declared = true;
    if (!use->declared && table->key_values.count && !table->open)
        report_warning(exporter->context, exporter_place(exporter, line),
                       "the key table %s has no value \"%.*s\"; it is written anyway", table->name,
                       TEXT_SHOWN(code));
    return use;
}

/* Described data should be readable without its ontology. */
static void describe_key(Exporter *exporter, KeyUse *use)
{
    Sink *sink = exporter->sink;
    const Text space = use->term.prefix->iri;
    const Term ontology = term_iri(NULL, (Text){space.data, space.length - 1});
    sink_literal(sink, &use->term, IRI(skos, "notation"),
                 vocabulary_code(&exporter->vocabulary, &exporter->arena, use->table, use->code), NULL);
    sink_label(sink, &use->term, IRI(rdfs, "label"), key_text_as_label(&exporter->arena, use->listed->text),
               vocabulary_language(use->table->space));
    sink_triple(sink, &use->term, IRI(rdfs, "isDefinedBy"), &ontology);
    use->listed = NULL;
}

void declare_key(Exporter *exporter, KeyUse *use)
{
    if (use->listed)
        describe_key(exporter, use);
    if (use->declared)
        return;
    use->declared = true;
    const Term *table = vocabulary_class(&exporter->vocabulary, use->table);
    const bool as_class = exporter->options->keys == O2R_KEYS_CLASSES;
    sink_triple(exporter->sink, &use->term, IRI(rdf, "type"), as_class ? IRI(owl, "Class") : table);
    if (as_class)
        sink_triple(exporter->sink, &use->term, IRI(rdfs, "subClassOf"), table);
    sink_literal(exporter->sink, &use->term, IRI(skos, "notation"),
                 vocabulary_code(&exporter->vocabulary, &exporter->arena, use->table, use->code), NULL);
}
