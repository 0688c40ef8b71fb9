/* Keeps the statements whose predicates are in the table below, and splits each IRI into namespace and name.
 */
#include "schema/owl/nodes.h"

#include "base/memory.h"
#include "rdf/read.h"

static const Term wanted[] = {
    IRI_INIT(rdf, "type"),           IRI_INIT(rdf, "first"),          IRI_INIT(rdf, "rest"),
    IRI_INIT(rdfs, "label"),         IRI_INIT(rdfs, "comment"),       IRI_INIT(rdfs, "subClassOf"),
    IRI_INIT(rdfs, "domain"),        IRI_INIT(rdfs, "range"),         IRI_INIT(rdfs, "subPropertyOf"),
    IRI_INIT(owl, "inverseOf"),      IRI_INIT(owl, "onProperty"),     IRI_INIT(owl, "allValuesFrom"),
    IRI_INIT(owl, "minCardinality"), IRI_INIT(owl, "maxCardinality"), IRI_INIT(owl, "cardinality"),
    IRI_INIT(owl, "members"),        IRI_INIT(skos, "notation"),      IRI_INIT(skos, "broader"),
    IRI_INIT(skos, "altLabel"),      IRI_INIT(skos, "scopeNote"),     IRI_INIT(skos, "inScheme"),
    IRI_INIT(o2r, "unit"),           IRI_INIT(o2r, "keyTable"),       IRI_INIT(o2r, "xmiId"),
    IRI_INIT(o2r, "constraint"),     IRI_INIT(o2r, "abstract"),       IRI_INIT(owl, "imports"),
    IRI_INIT(o2r, "name"),           IRI_INIT(o2r, "presumedParent"), IRI_INIT(owl, "deprecated"),
};

static const Term *choose_predicate(void *user, const Statement *statement)
{
    static const Term label = IRI_INIT(rdfs, "label"), comment = IRI_INIT(rdfs, "comment");
    (void)user;
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        if (term_is(statement->predicate, &wanted[i]))
            return &wanted[i];
    if (term_is(statement->predicate, IRI(skos, "prefLabel")))
        return &label;
    return term_is(statement->predicate, IRI(skos, "definition")) ? &comment : NULL;
}

static void name_node(OwlNode *node, const Map *prefixes, Text iri)
{
    /* A key value's code may hold "/" and ":", so an IRI is split at "#" if it has one. */
    const size_t hash = text_find(iri, "#");
    const Text local = hash < iri.length ? text_from(iri, hash + 1) : text_after_last(iri, "/:");
    node->namespace_iri =
        arena_text(&node->ontology->arena, (Text){iri.data, iri.length - local.length}).data;
    node->local = local.data;
    const size_t split = iri.length - text_after_last(iri, "/#").length;
    node->prefix = map_get(prefixes, (Text){iri.data, split});
    node->built_in = prefix_is_well_known(node->prefix);
}

static void make_nodes(Ontology *ontology, const Graph *graph)
{
    /* Of several names for a namespace, the well-known or else the first one is entered last. */
    Map prefixes = {0};
    for (size_t i = graph->prefixes.count; i > 0; i--)
        *map_slot(&prefixes, graph->prefixes.items[i - 1].iri) = &graph->prefixes.items[i - 1];
    for (size_t i = 0; well_known_prefixes[i]; i++)
        *map_slot(&prefixes, well_known_prefixes[i]->iri) = (void *)well_known_prefixes[i];
    ontology->last_id = graph->term_count;
    ontology->nodes = arena_zeroed(&ontology->arena, (graph->term_count + 1) * sizeof(OwlNode));
    for (TermId id = 1; id <= graph->term_count; id++) {
        const Term term = graph_term(graph, id);
        OwlNode *node = &ontology->nodes[id];
        *node = (OwlNode){ontology, id, .namespace_iri = "", .local = ""};
        if (term.kind == TERM_LITERAL)
            node->literal = (Label){term.text.data, term.language};
        else
            name_node(node, &prefixes, term.text);
    }
    map_free(&prefixes);
}

bool ontology_read(Ontology *ontology, Context *context, const Strings *paths)
{
    Sink *sink = excerpt_sink_new(context, choose_predicate, NULL);
    for (size_t i = 0; i < paths->count && !context_failed(context); i++) {
        Input *input = input_open(context, paths->items[i]);
        if (input)
            rdf_read(sink, input);
        input_close(input);
    }
    if (excerpt_finish(&ontology->excerpt, sink))
        make_nodes(ontology, ontology->excerpt.graph);
    return !context_failed(context);
}

void ontology_free(Ontology *ontology)
{
    excerpt_free(&ontology->excerpt);
    arena_free(&ontology->arena);
}

OwlNode **node_objects(const OwlNode *node, const Term *predicate)
{
    Ontology *ontology = node->ontology;
    const IdTriples triples = excerpt_triples(&ontology->arena, &ontology->excerpt, node->id, predicate);
    OwlNode **objects = arena_zeroed(&ontology->arena, (triples.count + 1) * sizeof(OwlNode *));
    for (size_t i = 0; i < triples.count; i++)
        objects[i] = &ontology->nodes[triples.items[i].ids[OBJECT]];
    return objects;
}

OwlNode *node_object(const OwlNode *node, const Term *predicate)
{
    OwlNode *first = node_objects(node, predicate)[0];
    return first && !first->literal.text ? first : NULL;
}

const char *node_text(const OwlNode *node, const Term *predicate)
{
    const OwlNode *first = node_objects(node, predicate)[0];
    return first ? first->literal.text : NULL;
}

bool node_is(const OwlNode *node, const Term *iri)
{
    return node && node->prefix == iri->prefix && text_is(iri->text, node->local);
}

bool node_has_type(const OwlNode *node, const Term *type)
{
    const Graph *graph = node->ontology->excerpt.graph;
    const IdTriple triple = {
        {node->id, graph_pattern_id(graph, IRI(rdf, "type")), graph_pattern_id(graph, type)}};
    return graph_count(graph, triple) > 0;
}
