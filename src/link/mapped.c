/* Implements `link mapped`: it gives instances the types that mapping sets imply for them in another
 * vocabulary. */
#include "link/links.h"
#include "link/mappings.h"

static const Term rdf_type = IRI_INIT(rdf, "type");
/* A key value is no class of the objects that have it, whatever --keys says. */
static const Term key_type = IRI_INIT(dcterms, "type");

typedef struct StringProperty {
    Text name;
    const char *file; /* the first that has it */
} StringProperty;

typedef struct Typer {
    Linker *linker;
    LinkFacts *facts;
    MappingRules mappings;
    Map tables; /* key tables by property name; the map's own address marks a name with several tables */
    /* The properties whose strings may be codes of a mapped table, and those that have nodes for theirs. */
    ARRAY(StringProperty) string_properties;
    Map noted_properties;
    Map linked_properties;
    Map okstra_iris; /* by notion and namespace */
    ConceptList lineage;
    Buffer text;
} Typer;

static bool is_key_value(const Typer *typer, const Concept *notion)
{
    const size_t dot = text_find(notion->name, ".");
    return dot < notion->name.length && map_get(&typer->mappings.tables, (Text){notion->name.data, dot});
}

static void add_table(Typer *typer, Text property, Class *table)
{
    void **slot = map_slot(&typer->tables, property);
    const bool ambiguous = *slot && *slot != table;
    *slot = ambiguous ? (void *)&typer->tables : table;
}

/* If key values are written as strings, only the model can say which table they belong to. */
static void learn_tables(Typer *typer, const Model *model)
{
    const char *separator = typer->facts->concepts.natural.separator;
    for (size_t i = 0; model && i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        for (size_t j = 0; j < type->slots.count; j++) {
            const Property *slot = type->slots.items[j];
            Class *table = slot->kind == PROPERTY_KEY ? slot->target : NULL;
            typer->text.length = 0;
            buffer_printf(&typer->text, "%s%s%s", slot->name, separator, type->name);
            if (table) {
                add_table(typer, buffer_text(&typer->text), table);
                add_table(typer, text_of(slot->name), table);
            }
        }
    }
}

static Text bare_name(const Typer *typer, Text property)
{
    return (Text){property.data, text_find(property, typer->facts->concepts.natural.separator)};
}

static Concept *key_of_string(Typer *typer, Text property, Text code)
{
    LinkFacts *facts = typer->facts;
    const Text bare = bare_name(typer, property);
    const void *table = map_get(&typer->tables, text_ends_with(property, "_literal") ? bare : property);
    if (table && table != &typer->tables)
        return concept_of_key(&facts->concepts, table, code);
    if (map_get(&typer->mappings.tables, bare) && map_add(&typer->noted_properties, property))
        ARRAY_PUSH(&facts->arena, typer->string_properties, (StringProperty){property, facts->file});
    return NULL;
}

/* Portable data has each code as a string, and its node too if the table was known. */
static void warn_of_strings(Typer *typer)
{
    for (size_t i = 0; i < typer->string_properties.count; i++) {
        const StringProperty *property = &typer->string_properties.items[i];
        if (!map_get(&typer->linked_properties, property->name))
            report_warning(typer->facts->context, (Place){property->file, 0},
                           "the mapping has values of a key table %.*s, but %.*s holds strings; to have them "
                           "mapped, give a schema that names the property's table",
                           TEXT_SHOWN(bare_name(typer, property->name)), TEXT_SHOWN(property->name));
    }
}

static void note_key(Typer *typer, const Term *holder, Concept *key)
{
    if (key && is_key_value(typer, key))
        facts_keep(typer->facts, holder, ROLE_KEY, &(Term){.kind = TERM_IRI, .text = key->iri});
}

static void on_other(void *user, const Statement *statement, Text property)
{
    Typer *typer = user;
    LinkFacts *facts = typer->facts;
    if (statement->object->kind == TERM_LITERAL) {
        note_key(typer, statement->subject, key_of_string(typer, property, statement->object->text));
        return;
    }
    if (text_ends_with(property, PORTABLE_KEY_SUFFIX)) {
        property.length -= strlen(PORTABLE_KEY_SUFFIX);
        *map_slot(&typer->linked_properties, property) = typer;
    }
    typer->text.length = 0;
    term_add_text(&typer->text, statement->object);
    const Text iri = buffer_text(&typer->text);
    /* Most objects are no key values, and need no concept. */
    const Text local = concepts_name(&facts->concepts, iri);
    const Text table = concepts_name(&facts->concepts, (Text){local.data, text_find(local, ".")});
    if (map_get(&typer->mappings.tables, table))
        note_key(typer, statement->subject, concept_of(&facts->concepts, iri));
}

static const char *okstra_iri(Typer *typer, const Concept *notion, const char *space)
{
    const void *const key[] = {notion, space};
    void **slot = map_slot(&typer->okstra_iris, KEY_OF(key));
    if (!*slot)
        *slot = (void *)arena_printf(&typer->facts->arena, "%s%s%s", space,
                                     strchr("#/:", space[strlen(space) - 1]) ? "" : "#", notion->name.data);
    return *slot;
}

/* An OKSTRA class is written in the version of the OKSTRA data that it is to be queried with. */
static void add_type(Typer *typer, TermId node, const Conclusion *conclusion)
{
    const char *replaced = typer->facts->concepts.natural.namespace_iri;
    const Strings spaces = replaced ? (Strings){&replaced, 1, 1} : typer->facts->okstra_namespaces;
    FOR_ROLE(fact, typer->facts, node, ROLE_TYPE)
        if (facts_concept(typer->facts, fact.object) == conclusion->notion)
            return;
    if (!facts_can_link(typer->facts, node))
        return;
    const char *iri = node_name(typer->facts, node);
    const Term *predicate = conclusion->notion->key_value ? &key_type : &rdf_type;
    if (!conclusion->notion->okstra || spaces.count == 0)
        linker_add(typer->linker, iri, predicate, conclusion->iri);
    for (size_t i = 0; conclusion->notion->okstra && i < spaces.count; i++)
        linker_add(typer->linker, iri, predicate, okstra_iri(typer, conclusion->notion, spaces.items[i]));
}

/* Adds the types that follow from the concept and its ancestors. An object that has a key value is not itself
 * an instance of the key table, so `keys_only` skips the ancestors that are no key values. */
static void conclude(Typer *typer, TermId node, Concept *notion, bool keys_only)
{
    concept_lineage(&typer->lineage, &typer->facts->concepts, notion);
    for (size_t i = 0; i < typer->lineage.count; i++) {
        const Concept *premise = typer->lineage.items[i];
        if (keys_only && !is_key_value(typer, premise))
            continue;
        for (const Conclusion *next = mappings_conclusions(&typer->mappings, premise); next;
             next = next->next)
            add_type(typer, node, next);
    }
}

static bool has_type_called(LinkFacts *facts, TermId node, const char *name)
{
    FOR_ROLE(fact, facts, node, ROLE_TYPE)
        if (text_is(facts_concept(facts, fact.object)->name, name))
            return true;
    return false;
}

/* The node that a key value describes. That is its holder, except that the keys of a Strassenbezeichnung
 * describe the Strasse that it names. */
static TermId described_by(LinkFacts *facts, TermId holder)
{
    const TermId owner = node_owner(facts, holder);
    const bool names_road = owner != NO_TERM && has_type_called(facts, holder, "Strassenbezeichnung") &&
                            has_type_called(facts, owner, "Strasse");
    return names_road ? owner : holder;
}

static void type_node(Typer *typer, TermId node)
{
    LinkFacts *facts = typer->facts;
    const TermId owner = node_owner(facts, node);
    /* With keys as classes, a node that is typed with the key value stands for it. */
    bool is_key = false;
    FOR_ROLE(fact, facts, node, ROLE_TYPE) {
        Concept *type = facts_concept(facts, fact.object);
        if (owner != NO_TERM && is_key_value(typer, type)) {
            is_key = true;
            conclude(typer, described_by(facts, owner), type, true);
        }
    }
    FOR_ROLE(fact, facts, node, ROLE_TYPE)
        if (!is_key)
            conclude(typer, node, facts_concept(facts, fact.object), false);
    FOR_ROLE(fact, facts, node, ROLE_KEY)
        conclude(typer, described_by(facts, node), facts_concept(facts, fact.object), true);
}

void link_mapped(Linker *linker)
{
    LinkFacts *facts = &linker->facts;
    Typer typer = {linker, facts, .mappings = {.facts = facts}};
    mappings_learn_renames(&typer.mappings);
    for (size_t i = 0; i < linker->options.mapping_count && !context_failed(facts->context); i++)
        mappings_load(&typer.mappings, linker->options.mappings[i]);
    learn_tables(&typer, facts->concepts.vocabulary.model);
    facts->on_other = typer.mappings.tables.count ? on_other : NULL;
    facts->user = &typer;
    if (!context_failed(facts->context) &&
        facts_read(facts, CLASS_ROLES | ROLE_BIT(ROLE_OWNER), linker->paths, linker->path_count)) {
        warn_of_strings(&typer);
        facts_warn_of_opaque_names(facts);
    }
    for (TermId node = 1; !context_failed(facts->context) && node <= facts->graph->term_count; node++)
        type_node(&typer, node);
    if (linker->count == 0 && !context_failed(facts->context))
        report_warning(facts->context, NOWHERE, "the mapping gives nothing in the data a new type");
    mappings_free(&typer.mappings);
    map_free(&typer.tables);
    map_free(&typer.noted_properties);
    map_free(&typer.linked_properties);
    map_free(&typer.okstra_iris);
    buffer_free(&typer.text);
}
