/* Reads the input as RDF statements, gives each predicate a role, and keeps the statements whose role was
 * asked for. It also finds the instances of a class that the user names. */
#include "link/facts.h"

#include "base/memory.h"
#include "graph/builder.h"
#include "model/network.h"
#include "pipeline/convert.h"
#include "rdf/read.h"

#include <stdlib.h>

/* Each part of the graph is named by this and a path. */
#define FILE_SCHEME "file:"

enum {
    MAX_LISTED_CLASSES = 60
};

typedef struct KnownPredicate {
    FactRole role;
    bool inverse;
    bool well_known;
    Text name;
} KnownPredicate;

void facts_init(LinkFacts *facts, Context *context, const Model *model, const Options *options)
{
    *facts = (LinkFacts){.context = context};
    concepts_init(&facts->concepts, model, options);
    for (int role = 0; role < ROLE_COUNT; role++)
        facts->role_terms[role] = term_iri(NULL, text_of(arena_printf(&facts->arena, "role:%d", role)));
}

void facts_free(LinkFacts *facts)
{
    concepts_free(&facts->concepts);
    graph_free(facts->graph);
    map_free(&facts->predicates);
    buffer_free(&facts->scratch);
    arena_free(&facts->arena);
}

static Text whole_text(LinkFacts *facts, const Term *term)
{
    facts->scratch.length = 0;
    if (term_is_blank(term))
        buffer_add_string(&facts->scratch, "_:");
    term_add_text(&facts->scratch, term);
    return buffer_text(&facts->scratch);
}

void facts_keep(LinkFacts *facts, const Term *subject, FactRole role, const Term *object)
{
    sink_triple(facts->builder, subject, &facts->role_terms[role], object);
}

/* Whether the local name is the property's, either bare or with a class after it: "Zusatz__Nullpunkt". */
static bool names_property(const LinkFacts *facts, Text local, const char *name)
{
    if (!text_starts_with(local, name))
        return false;
    const Text rest = text_from(local, strlen(name));
    return !rest.length || text_starts_with(rest, "__") ||
           text_starts_with(rest, facts->concepts.natural.separator);
}

static void classify_well_known(KnownPredicate *predicate, Text iri)
{
    static const struct {
        Term term;
        FactRole role;
    } known[] = {
        {IRI_INIT(rdf, "type"), ROLE_TYPE},
        {IRI_INIT(rdfs, "subClassOf"), ROLE_SUBCLASS},
        {IRI_INIT(owl, "equivalentClass"), ROLE_EQUIVALENT},
        {IRI_INIT(owl, "sameAs"), ROLE_SAME},
        {IRI_INIT(geo, "hasGeometry"), ROLE_GEOMETRY},
        {IRI_INIT(geo, "hasDefaultGeometry"), ROLE_DEFAULT_GEOMETRY},
        {IRI_INIT(geo, "defaultGeometry"), ROLE_DEFAULT_GEOMETRY},
        {IRI_INIT(geo, "asWKT"), ROLE_WKT},
        {IRI_INIT(o2r, "symbol"), ROLE_SYMBOL},
    };
    for (size_t i = 0; well_known_prefixes[i]; i++)
        predicate->well_known |= text_starts_with(iri, well_known_prefixes[i]->iri.data);
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const Text start = known[i].term.prefix->iri;
        if (text_starts_with(iri, start.data) && text_equal(text_from(iri, start.length), known[i].term.text))
            predicate->role = known[i].role;
    }
}

/* These names are the same in all OKSTRA versions. The namespace may be any, because of --namespace. */
static void classify_okstra(KnownPredicate *predicate, const LinkFacts *facts)
{
    /* Links need only these. The other properties of the network stay without a role. */
    static const FactRole roles[NETWORK_ROLE_COUNT] = {
        [NETWORK_START_POINT] = ROLE_BEGINS,    [NETWORK_END_POINT] = ROLE_ENDS,
        [NETWORK_JUNCTION] = ROLE_JUNCTION,     [NETWORK_SUFFIX] = ROLE_SUFFIX,
        [NETWORK_DISTRICT] = ROLE_DISTRICT,     [NETWORK_NUMBER] = ROLE_NUMBER,
        [NETWORK_ELEMENT_START] = ROLE_BEGINS,  [NETWORK_ELEMENT_END] = ROLE_ENDS,
        [NETWORK_VALID_FROM] = ROLE_VALID_FROM, [NETWORK_VALID_UNTIL] = ROLE_VALID_UNTIL,
    };
    for (const NetworkProperty *known = network_properties; known->name && !predicate->role; known++) {
        const FactRole role = roles[known->role];
        const bool wanted = role != ROLE_NONE && (facts->roles & ROLE_BIT(role));
        if (wanted && names_property(facts, predicate->name, known->name)) {
            predicate->role = role;
            predicate->inverse = known->inverse;
        }
    }
}

static const KnownPredicate *predicate_of(LinkFacts *facts, const Term *term)
{
    const Text iri = whole_text(facts, term);
    void **slot = map_slot(&facts->predicates, iri);
    if (*slot)
        return *slot;
    KnownPredicate *predicate = ARENA_NEW(&facts->arena, KnownPredicate);
    *slot = predicate;
    predicate->name = arena_text(&facts->arena, concepts_name(&facts->concepts, iri));
    if (text_starts_with(predicate->name, "UUID_") || text_starts_with(predicate->name, "EAID_"))
        facts->has_opaque_names = true;
    classify_well_known(predicate, iri);
    if (!predicate->well_known)
        classify_okstra(predicate, facts);
    return predicate;
}

static void note_type(LinkFacts *facts, const Statement *statement)
{
    Concepts *concepts = &facts->concepts;
    const Text iri = whole_text(facts, statement->object);
    Concept *type = concept_of(concepts, iri);
    type->used = true;
    if (type->okstra && iri_is_okstra_term(iri)) {
        /* The IRI is in the scratch buffer, so cutting that after "#" leaves the namespace. */
        facts->scratch.length = text_find(iri, "#") + 1;
        const Text space = buffer_text(&facts->scratch);
        if (!strings_contain(&facts->okstra_namespaces, space.data))
            ARRAY_PUSH(&facts->arena, facts->okstra_namespaces, arena_text(&facts->arena, space).data);
    }
    facts_keep(facts, statement->subject, ROLE_TYPE, statement->object);
}

static void note_hierarchy(Concepts *concepts, const Statement *statement, FactRole role)
{
    Concept *subject = concept_of_term(concepts, statement->subject);
    Concept *object = concept_of_term(concepts, statement->object);
    concept_add_parent(concepts, subject, object);
    if (role == ROLE_EQUIVALENT)
        concept_add_parent(concepts, object, subject);
}

static void note_fact(LinkFacts *facts, const Statement *statement, const KnownPredicate *predicate)
{
    if (!predicate->inverse)
        facts_keep(facts, statement->subject, predicate->role, statement->object);
    else if (statement->object->kind != TERM_LITERAL)
        facts_keep(facts, statement->object, predicate->role, statement->subject);
}

/* A nested value is a blank node, or has an IRI below its owner's. */
static void note_owner(LinkFacts *facts, const Statement *statement)
{
    if (statement->object->kind == TERM_IRI) {
        /* The scratch buffer gets the subject's IRI and then the object's, which must be "subject/...". */
        const size_t length = whole_text(facts, statement->subject).length;
        term_add_text(&facts->scratch, statement->object);
        const char *both = buffer_text(&facts->scratch).data;
        if (strncmp(both, both + length, length) != 0 || both[2 * length] != '/')
            return;
    }
    facts_keep(facts, statement->object, ROLE_OWNER, statement->subject);
}

static void on_statement(void *user, const Statement *statement)
{
    LinkFacts *facts = user;
    const KnownPredicate *predicate = predicate_of(facts, statement->predicate);
    const FactRole role = predicate->role;
    if (!role && !predicate->well_known && facts->on_other)
        facts->on_other(facts->user, statement, predicate->name);
    if (!predicate->well_known && (facts->roles & ROLE_BIT(ROLE_OWNER)) &&
        statement->object->kind != TERM_LITERAL)
        note_owner(facts, statement);
    if (!(facts->roles & ROLE_BIT(role)))
        return;
    if (!(CLASS_ROLES & ROLE_BIT(role)))
        note_fact(facts, statement, predicate);
    else if (statement->object->kind == TERM_IRI && role == ROLE_TYPE)
        note_type(facts, statement);
    else if (statement->object->kind == TERM_IRI && statement->subject->kind == TERM_IRI)
        note_hierarchy(&facts->concepts, statement, role);
}

static void on_file(void *user, const char *path)
{
    LinkFacts *facts = user;
    facts->file = string_is(path, "-") ? "stdin" : arena_string(&facts->arena, path);
    sink_source(facts->builder, text_of(arena_printf(&facts->arena, FILE_SCHEME "%s", facts->file)), false);
}

bool facts_read(LinkFacts *facts, unsigned roles, const char *const *paths, size_t count)
{
    Context *context = facts->context;
    /* These options do not change the objects' IRIs, so they are set to what is easiest to read here. */
    Options options = facts->concepts.natural;
    options.types = O2R_TYPES_PLAIN;
    options.keys = O2R_KEYS_INDIVIDUALS;
    options.geometry = O2R_GEOMETRY_WKT;
    options.lists = O2R_LISTS_NONE;
    options.list_graph = NULL;
    options.list_sink = NULL;
    options.crs_count = 0;
    options.drop_z = false;
    facts->roles = roles;
    facts->builder = graph_builder_new(context);
    context->on_file_read = on_file;
    context->file_read_user = facts;
    Sink *sink = rdf_handler_sink(context, on_statement, facts);
    convert_files(sink, facts->concepts.vocabulary.model, &options, paths, count);
    o2r_sink_free(sink);
    context->on_file_read = NULL;
    facts->graph = graph_builder_finish(facts->builder);
    o2r_sink_free(facts->builder);
    facts->builder = NULL;
    for (size_t role = 0; role < ROLE_COUNT && facts->graph; role++)
        facts->role_ids[role] = graph_pattern_id(facts->graph, &facts->role_terms[role]);
    return facts->graph != NULL;
}

bool fact_next(FactCursor *fact)
{
    const Graph *graph = fact->triples.graph;
    if (fact->files_left == 0) {
        if (!cursor_next(&fact->triples))
            return false;
        fact->files_left = graph->sets.items[fact->triples.set].count;
    }
    fact->files_left--;
    const uint32_t part = graph->sets.items[fact->triples.set].parts[fact->files_left];
    const Text name = graph_term(graph, graph->parts.items[part].name).text;
    fact->file = text_starts_with(name, FILE_SCHEME) ? name.data + strlen(FILE_SCHEME) : NULL;
    fact->object = fact->triples.triple.ids[OBJECT];
    return true;
}

Text facts_literal(const LinkFacts *facts, TermId term)
{
    const Term found = graph_term(facts->graph, term);
    return found.kind == TERM_LITERAL ? found.text : NO_TEXT;
}

Concept *facts_concept(LinkFacts *facts, TermId term)
{
    return concept_of(&facts->concepts, graph_term(facts->graph, term).text);
}

const char *node_name(LinkFacts *facts, TermId node)
{
    const Term term = graph_term(facts->graph, node);
    return term_is_blank(&term) ? arena_printf(&facts->arena, "_:%s", term.text.data) : term.text.data;
}

const char *node_file(const LinkFacts *facts, TermId node)
{
    FactCursor fact = {.triples = graph_match(facts->graph, (IdTriple){{node, NO_TERM, NO_TERM}})};
    return fact_next(&fact) ? fact.file : NULL;
}

/* If an outer object refers to the value too, the inner one came later, and so has the higher id. */
TermId node_owner(const LinkFacts *facts, TermId node)
{
    TripleCursor owners = facts_match(facts, node, ROLE_OWNER, NO_TERM);
    if (owners.rest.begin < owners.rest.end)
        owners.rest.begin = owners.rest.end - 1;
    return cursor_next(&owners) ? owners.triple.ids[OBJECT] : NO_TERM;
}

void facts_warn_of_opaque_names(const LinkFacts *facts)
{
    if (facts->has_opaque_names)
        report_warning(facts->context, NOWHERE,
                       "the RDF has opaque names; to have them understood, give its schema with -s, and the "
                       "modelling options that it was written with");
}

bool facts_can_link(const LinkFacts *facts, TermId node)
{
    const bool is_blank = graph_term(facts->graph, node).kind == TERM_BLANK;
    if (is_blank)
        report_warning(facts->context, (Place){node_file(facts, node), 0},
                       "a blank node gets no links, because another file cannot refer to it");
    return !is_blank;
}

static void report_classes(LinkFacts *facts, const char *name)
{
    Strings names = {0};
    for (size_t i = 0; i < facts->concepts.all.count; i++) {
        const Concept *type = facts->concepts.all.items[i];
        if (type->used && !text_starts_with(type->iri, prefix_sf.iri.data) &&
            !text_starts_with(type->iri, prefix_o2r.iri.data))
            ARRAY_PUSH(&facts->arena, names, type->name.data);
    }
    if (names.count)
        qsort(names.items, names.count, sizeof *names.items, string_compare_items);
    Buffer *list = &facts->scratch;
    list->length = 0;
    for (size_t i = 0; i < names.count && i < MAX_LISTED_CLASSES; i++)
        if (i == 0 || !string_is(names.items[i], names.items[i - 1]))
            buffer_printf(list, "%s%s", i ? ", " : "", names.items[i]);
    if (names.count > MAX_LISTED_CLASSES)
        buffer_printf(list, " and %zu more", names.count - MAX_LISTED_CLASSES);
    report_error(facts->context, O2R_BAD_INPUT, NOWHERE,
                 "nothing in the data is of the class \"%s\"; it has %s%s", name,
                 names.count ? buffer_text(list).data : "no classes",
                 facts->concepts.vocabulary.model ? "" : " (a superclass needs a schema)");
}

const bool *facts_instances(LinkFacts *facts, const char *name)
{
    Concepts *concepts = &facts->concepts;
    Map matching = {0};
    ConceptList lineage = {0};
    for (size_t i = 0; i < concepts->all.count; i++) {
        Concept *type = concepts->all.items[i];
        if (!type->used)
            continue;
        concept_lineage(&lineage, concepts, type);
        for (size_t j = 0; j < lineage.count; j++)
            if (concept_is_called(concepts, lineage.items[j], name))
                map_add(&matching, KEY_OF(type));
    }
    bool *instances = NULL;
    if (matching.count == 0) {
        report_classes(facts, name);
    } else {
        instances = arena_zeroed(&facts->arena, (facts->graph->term_count + 1) * sizeof(bool));
        for (TripleCursor types = facts_match(facts, NO_TERM, ROLE_TYPE, NO_TERM); cursor_next(&types);) {
            const Concept *type = facts_concept(facts, types.triple.ids[OBJECT]);
            if (map_get(&matching, KEY_OF(type)))
                instances[types.triple.ids[SUBJECT]] = true;
        }
    }
    map_free(&matching);
    return instances;
}
