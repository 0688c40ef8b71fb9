/* Reads RDF files, keeps the statements whose predicates are in the table below, and looks them up by
 * subject. */
#include "schema/owl/graph.h"

#include "base/memory.h"
#include "rdf/read.h"

static const struct {
    Term term;
    OwlPredicate predicate;
} predicates[] = {
    {IRI_INIT(rdf, "type"), SAYS_TYPE},
    {IRI_INIT(rdfs, "label"), SAYS_LABEL},
    {IRI_INIT(skos, "prefLabel"), SAYS_LABEL},
    {IRI_INIT(rdfs, "comment"), SAYS_COMMENT},
    {IRI_INIT(skos, "definition"), SAYS_COMMENT},
    {IRI_INIT(rdfs, "subClassOf"), SAYS_PARENT},
    {IRI_INIT(rdfs, "domain"), SAYS_DOMAIN},
    {IRI_INIT(rdfs, "range"), SAYS_RANGE},
    {IRI_INIT(rdfs, "subPropertyOf"), SAYS_SUPERPROPERTY},
    {IRI_INIT(owl, "inverseOf"), SAYS_INVERSE},
    {IRI_INIT(owl, "onProperty"), SAYS_ON_PROPERTY},
    {IRI_INIT(owl, "allValuesFrom"), SAYS_ALL_VALUES},
    {IRI_INIT(owl, "minCardinality"), SAYS_MINIMUM},
    {IRI_INIT(owl, "maxCardinality"), SAYS_MAXIMUM},
    {IRI_INIT(owl, "cardinality"), SAYS_CARDINALITY},
    {IRI_INIT(owl, "members"), SAYS_MEMBERS},
    {IRI_INIT(rdf, "first"), SAYS_FIRST},
    {IRI_INIT(rdf, "rest"), SAYS_REST},
    {IRI_INIT(skos, "notation"), SAYS_NOTATION},
    {IRI_INIT(skos, "broader"), SAYS_BROADER},
    {IRI_INIT(skos, "altLabel"), SAYS_OTHER_LABEL},
    {IRI_INIT(skos, "scopeNote"), SAYS_SCOPE},
    {IRI_INIT(skos, "inScheme"), SAYS_SCHEME},
    {IRI_INIT(o2r, "unit"), SAYS_UNIT},
    {IRI_INIT(o2r, "keyTable"), SAYS_KEY_TABLE},
    {IRI_INIT(o2r, "xmiId"), SAYS_XMI_ID},
    {IRI_INIT(o2r, "constraint"), SAYS_CONSTRAINT},
    {IRI_INIT(o2r, "abstract"), SAYS_ABSTRACT},
};

/* A key value's code may hold "/" and ":", so an IRI is split at "#" if it has one. */
static Text local_name(Text iri)
{
    const size_t hash = text_find(iri, "#");
    return hash < iri.length ? text_from(iri, hash + 1) : text_after_last(iri, "/:");
}

static OwlNode *node_of(OwlGraph *graph, const Term *term)
{
    graph->scratch.length = 0;
    term_add_text(&graph->scratch, term);
    const Text iri = buffer_text(&graph->scratch);
    void **slot = map_slot(&graph->index, iri);
    if (*slot)
        return *slot;
    OwlNode *node = ARENA_NEW(&graph->arena, OwlNode);
    *slot = node;
    const Text local = local_name(iri);
    node->namespace_iri = arena_text(&graph->arena, (Text){iri.data, iri.length - local.length}).data;
    node->local = arena_text(&graph->arena, local).data;
    node->prefix = term->prefix ? arena_string(&graph->arena, term->prefix->name) : NULL;
    node->built_in = prefix_is_well_known(term->prefix);
    ARRAY_PUSH(&graph->arena, graph->nodes, node);
    return node;
}

static void keep_statement(void *user, const Statement *statement)
{
    OwlGraph *graph = user;
    size_t i = 0;
    while (i < COUNT_OF(predicates) && !term_is(statement->predicate, &predicates[i].term))
        i++;
    if (i == COUNT_OF(predicates))
        return;
    OwlNode *subject = node_of(graph, statement->subject);
    const Term *object = statement->object;
    OwlFact fact = {.predicate = predicates[i].predicate};
    if (object->kind == TERM_LITERAL)
        fact.literal = (Label){arena_text(&graph->arena, object->text).data,
                               arena_string(&graph->arena, object->language)};
    else
        fact.node = node_of(graph, object);
    ARRAY_PUSH(&graph->arena, subject->facts, fact);
}

bool owl_graph_read(OwlGraph *graph, Context *context, const Strings *paths)
{
    Sink *sink = rdf_handler_sink(context, keep_statement, graph);
    for (size_t i = 0; i < paths->count && !context_failed(context); i++) {
        Input *input = input_open(context, paths->items[i]);
        if (input)
            rdf_read(sink, input);
        input_close(input);
    }
    o2r_sink_free(sink);
    return !context_failed(context);
}

void owl_graph_free(OwlGraph *graph)
{
    map_free(&graph->index);
    arena_free(&graph->arena);
    buffer_free(&graph->scratch);
}

const OwlFact *node_next(const OwlNode *node, OwlPredicate predicate, const OwlFact *previous)
{
    for (size_t i = previous ? (size_t)(previous - node->facts.items) + 1 : 0; i < node->facts.count; i++)
        if (node->facts.items[i].predicate == predicate)
            return &node->facts.items[i];
    return NULL;
}

OwlNode *node_object(const OwlNode *node, OwlPredicate predicate)
{
    const OwlFact *fact = node_next(node, predicate, NULL);
    return fact ? fact->node : NULL;
}

const char *node_text(const OwlNode *node, OwlPredicate predicate)
{
    const OwlFact *fact = node_next(node, predicate, NULL);
    return fact ? fact->literal.text : NULL;
}

bool node_is(const OwlNode *node, const char *name)
{
    if (!node || !node->built_in)
        return false;
    const size_t colon = strcspn(name, ":");
    return text_is((Text){name, colon}, node->prefix) && string_is(name + colon + 1, node->local);
}

bool node_has(const OwlNode *node, OwlPredicate predicate, const char *name)
{
    FOR_FACTS(fact, node, predicate) {
        if (node_is(fact->node, name))
            return true;
    }
    return false;
}
