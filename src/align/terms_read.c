/* This file reads the files of one side into a graph, and notes in each node what the statements say of it.
 * RDF is read as it is; any other schema is first written as an ontology, so that both arrive as the same
 * statements. */
#include "align/terms.h"
#include "base/memory.h"
#include "io/path.h"
#include "pipeline/schema_load.h"
#include "rdf/read.h"
#include "sssom/sssom.h"

#include <okstra2rdf/ontology.h>

#define RDF_IRI(name) "http://www.w3.org/1999/02/22-rdf-syntax-ns#" name
#define OBO_IRI(name) "http://www.geneontology.org/formats/oboInOwl#" name

typedef struct SideReader {
    Sink *sink;
    Side *side;
    bool has_statements;
    Map rules;
    Buffer scratch;
} SideReader;

typedef enum PredicateAction {
    SETS_TYPE,
    ADDS_LABEL,
    ADDS_LINK,
    MARKS_VALUE,
    MARKS_DEPRECATED,
    BUILDS_CLASS /* side_link looks these up */
} PredicateAction;

typedef struct PredicateRule {
    const char *predicate;
    PredicateAction action;
    float weight;       /* of a label */
    size_t list;        /* the offset of a link's list */
    EntityKind subject; /* what a link implies */
} PredicateRule;

#define LABEL(iri, how_much)                                                                                 \
    {                                                                                                        \
        .predicate = (iri), .action = ADDS_LABEL, .weight = (how_much)                                       \
    }
#define LINK(iri, field, from)                                                                               \
    {                                                                                                        \
        (iri), ADDS_LINK, 0, offsetof(AlignEntity, field), (from)                                            \
    }

static const PredicateRule rules[] = {
    {.predicate = RDF_IRI("type"), .action = SETS_TYPE},
    {.predicate = SKOS_IRI("notation"), .action = MARKS_VALUE},
    {.predicate = OWL_IRI("deprecated"), .action = MARKS_DEPRECATED},
    LABEL(RDFS_IRI("label"), 1),
    LABEL(SKOS_IRI("prefLabel"), 1),
    LABEL("http://www.w3.org/2008/05/skos-xl#prefLabel", 1),
    LABEL("http://www.w3.org/2008/05/skos-xl#literalForm", 1),
    LABEL("http://www.w3.org/2008/05/skos-xl#altLabel", 0.96F),
    LABEL(SKOS_IRI("altLabel"), 0.96F),
    LABEL(SKOS_IRI("hiddenLabel"), 0.93F),
    LABEL(OBO_IRI("hasExactSynonym"), 0.96F),
    LABEL(OBO_IRI("hasSynonym"), 0.93F),
    LABEL(OBO_IRI("hasRelatedSynonym"), 0.93F),
    LINK(RDFS_IRI("subClassOf"), parents, KIND_CLASS),
    LINK(RDFS_IRI("subPropertyOf"), parents, KIND_PROPERTY),
    LINK(SKOS_IRI("broader"), parents, KIND_VALUE),
    LINK(SKOS_IRI("broaderTransitive"), parents, KIND_VALUE),
    LINK(SKOS_IRI("narrower"), children, KIND_VALUE),
    LINK(RDFS_IRI("domain"), domains, KIND_PROPERTY),
    LINK(RDFS_IRI("range"), ranges, KIND_PROPERTY),
    LINK(OWL_IRI("inverseOf"), inverses, KIND_PROPERTY),
    LINK(OWL_IRI("disjointWith"), disjoint, KIND_NONE),
    {OWL_IRI("equivalentClass"), .action = BUILDS_CLASS},
    {OWL_IRI("intersectionOf"), .action = BUILDS_CLASS},
    {OWL_IRI("unionOf"), .action = BUILDS_CLASS},
    {OWL_IRI("oneOf"), .action = BUILDS_CLASS},
    {RDF_IRI("first"), .action = BUILDS_CLASS},
    {RDF_IRI("rest"), .action = BUILDS_CLASS},
};

static const struct {
    const char *iri;
    EntityKind kind;
} types[] = {
    {OWL_IRI("Class"), KIND_CLASS},
    {RDFS_IRI("Class"), KIND_CLASS},
    {SKOS_IRI("Concept"), KIND_VALUE},
    {RDF_IRI("Property"), KIND_PROPERTY},
    {OWL_IRI("FunctionalProperty"), KIND_PROPERTY},
    {OWL_IRI("ObjectProperty"), KIND_OBJECT_PROPERTY},
    {OWL_IRI("InverseFunctionalProperty"), KIND_OBJECT_PROPERTY},
    {OWL_IRI("SymmetricProperty"), KIND_OBJECT_PROPERTY},
    {OWL_IRI("TransitiveProperty"), KIND_OBJECT_PROPERTY},
    {OWL_IRI("DatatypeProperty"), KIND_DATA_PROPERTY},
};

static const Term *choose_statement(void *user, const Statement *statement)
{
    SideReader *reader = user;
    reader->scratch.length = 0;
    term_add_text(&reader->scratch, statement->predicate);
    if (!map_get(&reader->rules, buffer_text(&reader->scratch)) ||
        term_is(statement->object, IRI(owl, "Restriction")))
        return NULL;
    reader->has_statements = true;
    return statement->predicate;
}

static void raise_kind(AlignEntity *node, EntityKind kind)
{
    if (kind > node->kind)
        node->kind = kind;
}

/* Our ontologies declare a property of unknown kind as an annotation property with a domain. */
static bool is_annotation_only(const Side *side, const AlignEntity *node)
{
    const Graph *graph = side->statements.graph;
    const IdTriple is_plain = {
        {node->id, graph_pattern_id(graph, IRI(rdf, "type")), graph_pattern_id(graph, IRI(rdf, "Property"))}};
    return graph_count(graph, is_plain) == 0 || !graph_first_object(graph, node->id, IRI(rdfs, "domain"));
}

static void set_type(SideReader *reader, AlignEntity *node, AlignEntity *type)
{
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (string_is(type->iri, types[i].iri))
            raise_kind(node, types[i].kind);
    node->excluded |=
        (string_is(type->iri, OWL_IRI("AnnotationProperty")) && is_annotation_only(reader->side, node)) ||
        string_is(type->iri, RDFS_IRI("Datatype"));
    if (string_is(type->iri, OWL_IRI("Ontology")) && !reader->side->ontology)
        reader->side->ontology = node->iri;
    if (!text_starts_with(text_of(type->iri), "http://www.w3.org/"))
        node->type = type;
}

static void take_literal(Side *side, AlignEntity *node, const PredicateRule *rule, const Term *literal)
{
    const Text text = text_trim(literal->text);
    if (rule->action == MARKS_VALUE)
        raise_kind(node, KIND_VALUE);
    else if (rule->action == MARKS_DEPRECATED)
        node->excluded |= text_is(text, "true");
    else if (rule->action == ADDS_LABEL && text.length)
        ARRAY_PUSH(&side->arena, node->labels,
                   (EntityLabel){arena_text(&side->arena, text).data, language_of(text_of(literal->language)),
                                 rule->weight, NULL});
}

static void take_triple(SideReader *reader, IdTriple triple)
{
    Side *side = reader->side;
    const Graph *graph = side->statements.graph;
    const PredicateRule *rule = map_get(&reader->rules, graph_term(graph, triple.ids[PREDICATE]).text);
    AlignEntity *node = side->nodes[triple.ids[SUBJECT]], *object = side->nodes[triple.ids[OBJECT]];
    if (!object) {
        const Term literal = graph_term(graph, triple.ids[OBJECT]);
        take_literal(side, node, rule, &literal);
    } else if (rule->action == SETS_TYPE) {
        set_type(reader, node, object);
    } else if (rule->action == ADDS_LABEL) {
        ARRAY_PUSH(&side->arena, node->synonyms, object);
    } else if (rule->action == ADDS_LINK) {
        AlignEntities *list = (AlignEntities *)((char *)node + rule->list);
        ARRAY_PUSH(&side->arena, *list, object);
        raise_kind(node, rule->subject);
    }
}

static void describe_nodes(SideReader *reader)
{
    Side *side = reader->side;
    const Graph *graph = side->statements.graph;
    side->nodes = arena_zeroed(&side->arena, (graph->term_count + 1) * sizeof(AlignEntity *));
    for (TermId id = 1; id <= graph->term_count; id++) {
        const Term term = graph_term(graph, id);
        if (term.kind == TERM_LITERAL)
            continue;
        side->nodes[id] = ARENA_NEW(&side->arena, AlignEntity);
        *side->nodes[id] = (AlignEntity){.iri = term_is_blank(&term) ? NULL : term.text.data, .id = id};
    }
    Arena scratch = {0};
    for (TermId id = 1; id <= graph->term_count; id++) {
        const IdTriples triples = excerpt_triples(&scratch, &side->statements, id, NULL);
        for (size_t i = 0; i < triples.count; i++)
            take_triple(reader, triples.items[i]);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
}

/* Reads RDF at once, and puts other schemas aside. A file that is neither is passed over unless `alone`. */
static void read_file(SideReader *reader, Strings *schemas, const char *path, bool alone)
{
    Arena arena = {0};
    Input *input = input_open(reader->sink->context, path);
    if (!input)
        return;
    const Sniff sniff = sniff_input(&arena, input);
    if (rdf_recognises(&sniff))
        rdf_read(reader->sink, input);
    else if (alone || schema_format_of(&sniff) || text_ends_with(text_of(path), ".xsd"))
        ARRAY_PUSH(&reader->side->arena, *schemas, path);
    input_close(input);
    arena_free(&arena);
}

static void read_schemas(SideReader *reader, const char *path, const Options *options)
{
    Context *context = reader->sink->context;
    Model *model = schema_load(context, &path, 1);
    /* A public function returns the status and clears it in the context, so it is put back. */
    if (model)
        context->status = o2r_write_ontology(context, reader->sink, model, options);
    o2r_model_free(model);
}

static void read_files(SideReader *reader, const char *path, const Options *options)
{
    Context *context = reader->sink->context;
    Strings files = {0}, schemas = {0};
    if (path_is_collection(context, path))
        path_list_files(&files, &reader->side->arena, context, path);
    else if (!context_failed(context))
        read_file(reader, &schemas, path, true);
    /* In a COINS container only the "bim" folder counts; the rest are attached documents of any kind. */
    const char *bim = arena_printf(&reader->side->arena, "%s/bim/", path);
    bool is_container = false;
    for (size_t i = 0; i < files.count; i++)
        is_container |= text_starts_with(text_of(files.items[i]), bim);
    for (size_t i = 0; i < files.count && !context_failed(context); i++)
        if (!is_container || text_starts_with(text_of(files.items[i]), bim))
            read_file(reader, &schemas, files.items[i], false);
    if (schemas.count && !(is_container && reader->has_statements) && !context_failed(context))
        read_schemas(reader, path, options);
}

bool side_read(Side *side, Context *context, const char *path, const Options *options)
{
    SideReader reader = {.side = side};
    reader.sink = excerpt_sink_new(context, choose_statement, &reader);
    side->path = arena_string(&side->arena, path);
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        *map_slot(&reader.rules, text_of(rules[i].predicate)) = (void *)&rules[i];
    read_files(&reader, side->path, options);
    if (excerpt_finish(&side->statements, reader.sink)) {
        describe_nodes(&reader);
        side_link(side);
    }
    if (side->entities.count == 0)
        report_error(context, O2R_BAD_INPUT, (Place){path, 0},
                     "there is no class, property or key value here to align");
    map_free(&reader.rules);
    buffer_free(&reader.scratch);
    return !context_failed(context);
}
