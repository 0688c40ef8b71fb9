/* Maps the IRIs of classes and key values to concepts, and records their hierarchy. OKSTRA terms with the
 * same natural name share one concept. */
#include "link/concepts.h"

#include "base/iri.h"

static Text local_name(Text iri)
{
    return text_contains(iri, "#") ? text_after_last(iri, "#") : text_after_last(iri, "/:");
}

bool iri_is_okstra_term(Text iri)
{
    return (text_starts_with(iri, "http://okstraowl.org/def/") ||
            text_starts_with(iri, "https://okstraowl.org/def/")) &&
           text_contains(iri, "/okstraowl#");
}

Text concepts_name(const Concepts *concepts, Text iri)
{
    const Text local = local_name(iri);
    const Text *natural = map_get(&concepts->natural_names, local);
    return natural ? *natural : local;
}

/* A key value is called "Table.code", so an opaque table name is replaced there too. */
static Text natural_name(Concepts *concepts, Text iri)
{
    const Text name = concepts_name(concepts, iri);
    const size_t dot = text_find(name, ".");
    const Text *table = map_get(&concepts->natural_names, (Text){name.data, dot});
    return table ? text_of(arena_printf(&concepts->arena, "%s%s", table->data, name.data + dot)) : name;
}

Concept *concept_of(Concepts *concepts, Text iri)
{
    void **slot = map_slot(&concepts->by_iri, iri);
    if (*slot)
        return *slot;
    iri = arena_text(&concepts->arena, iri);
    const char *replaced = concepts->natural.namespace_iri;
    const bool okstra = iri_is_okstra_term(iri) || (replaced && text_starts_with(iri, replaced));
    const Text name = natural_name(concepts, iri);
    void **shared = okstra ? map_slot(&concepts->by_okstra_name, name) : slot;
    if (!*shared) {
        Concept *notion = ARENA_NEW(&concepts->arena, Concept);
        *shared = notion;
        *notion = (Concept){.iri = iri, .name = name, .okstra = okstra};
        notion->key_value = okstra && text_contains(name, ".");
        ARRAY_PUSH(&concepts->arena, concepts->all, notion);
    }
    *slot = *shared;
    return *slot;
}

Concept *concept_of_term(Concepts *concepts, const Term *term)
{
    concepts->scratch.length = 0;
    term_add_text(&concepts->scratch, term);
    return concept_of(concepts, buffer_text(&concepts->scratch));
}

void concept_add_parent(Concepts *concepts, Concept *child, Concept *parent)
{
    ARRAY_PUSH(&concepts->arena, child->parents, parent);
}

void concept_lineage(ConceptList *lineage, Concepts *concepts, Concept *notion)
{
    lineage->count = 0;
    concepts->visit++;
    notion->visit = concepts->visit;
    ARRAY_PUSH(&concepts->arena, *lineage, notion);
    for (size_t i = 0; i < lineage->count; i++) {
        const ConceptList parents = lineage->items[i]->parents;
        for (size_t j = 0; j < parents.count; j++) {
            if (parents.items[j]->visit != concepts->visit)
                ARRAY_PUSH(&concepts->arena, *lineage, parents.items[j]);
            parents.items[j]->visit = concepts->visit;
        }
    }
}

bool concept_is_called(Concepts *concepts, const Concept *notion, const char *name)
{
    Text text = text_of(name);
    if (text_starts_with(text, "<") && text_ends_with(text, ">"))
        text = (Text){text.data + 1, text.length - 2};
    if (iri_has_scheme(text) && (text_contains(text, "/") || text_starts_with(text, "urn:")))
        return notion == concept_of(concepts, text);
    text = concepts_name(concepts, text);
    concepts->scratch.length = 0;
    iri_add_unescaped(&concepts->scratch, notion->name);
    return text_equal(text, notion->name) || text_equal(text, buffer_text(&concepts->scratch));
}

static void add_natural_name(Concepts *concepts, const Term *opaque, const Term *natural)
{
    if (!text_equal(opaque->text, natural->text))
        *map_slot(&concepts->natural_names, opaque->text) = (void *)&natural->text;
}

/* RDF may have been written with --names uuid, and only the model can tell what those names stand for. */
static void learn_opaque_names(Concepts *concepts, const Model *model)
{
    Options options = concepts->natural;
    options.names = O2R_NAMES_UUID;
    Vocabulary opaque;
    Vocabulary *natural = &concepts->vocabulary;
    vocabulary_init(&opaque, model, &options);
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        add_natural_name(concepts, vocabulary_class(&opaque, type), vocabulary_class(natural, type));
        for (size_t j = 0; j < type->properties.count; j++)
            add_natural_name(concepts, vocabulary_property(&opaque, type->properties.items[j]),
                             vocabulary_property(natural, type->properties.items[j]));
    }
    vocabulary_free(&opaque);
}

Concept *concept_of_key(Concepts *concepts, const Class *table, Text code)
{
    const Term term = vocabulary_key_value(&concepts->vocabulary, &concepts->arena, table, code);
    return concept_of_term(concepts, &term);
}

static void learn_parents(Concepts *concepts, const Class *type)
{
    Vocabulary *vocabulary = &concepts->vocabulary;
    Concept *notion = concept_of_term(concepts, vocabulary_class(vocabulary, type));
    for (size_t i = 0; i < type->parents.count; i++)
        concept_add_parent(concepts, notion,
                           concept_of_term(concepts, vocabulary_class(vocabulary, type->parents.items[i])));
    for (size_t i = 0; i < type->key_values.count; i++) {
        const KeyValue *value = type->key_values.items[i];
        Concept *key = concept_of_key(concepts, type, text_of(value->code));
        key->key_value = true;
        if (value->broader)
            concept_add_parent(concepts, key, concept_of_key(concepts, type, text_of(value->broader)));
    }
}

void concepts_init(Concepts *concepts, const Model *model, const Options *options)
{
    *concepts = (Concepts){.natural = *options};
    concepts->natural.names = O2R_NAMES_NATURAL;
    vocabulary_init(&concepts->vocabulary, model, &concepts->natural);
    if (!model)
        return;
    learn_opaque_names(concepts, model);
    for (size_t i = 0; i < model->classes.count; i++)
        learn_parents(concepts, model->classes.items[i]);
}

void concepts_free(Concepts *concepts)
{
    vocabulary_free(&concepts->vocabulary);
    map_free(&concepts->by_iri);
    map_free(&concepts->by_okstra_name);
    map_free(&concepts->natural_names);
    buffer_free(&concepts->scratch);
    arena_free(&concepts->arena);
}
