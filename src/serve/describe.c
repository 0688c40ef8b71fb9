/* This file answers what an IRI stands for: whether the data knows it, and which triples describe it. That
 * works also for an IRI that the data only uses. */
#include "base/iri.h"
#include "serve/browser.h"

bool browser_is_namespace(Browser *browser, const Term *term)
{
    const Prefixes *prefixes = &browser->data->prefixes;
    for (size_t i = 0; i < prefixes->count; i++)
        if (prefixes->items[i]->iri.length == term->text.length + 1 &&
            term_is_below(&(Term){.kind = TERM_IRI, .text = prefixes->items[i]->iri}, term, '#'))
            return true;
    return false;
}

static Terms fragments_in_graph(Browser *browser, const Term *term)
{
    const Graph *graph = browser->data->graph;
    Terms found = {0};
    for (TermId id = 1; id <= graph->term_count && !context_failed(browser->context); id++) {
        const Term candidate = graph_term(graph, id);
        if (term_is_below(&candidate, term, '#') && graph_uses_term(graph, id))
            ARRAY_PUSH(&browser->arena, found, browser_term(browser, id));
    }
    terms_sort(&found);
    return found;
}

/* The IRIs that differ from this one by a fragment, which a client leaves out when it asks for them. */
static Terms fragments(Browser *browser, const Term *term)
{
    if (browser->data->graph)
        return fragments_in_graph(browser, term);
    Terms found = {0};
    const Answer answer = browser_ask(
        browser, arena_printf(&browser->arena,
                              "SELECT DISTINCT ?x { { ?x a [] } UNION { [] a ?x } UNION { [] ?x [] } "
                              "FILTER(isIRI(?x) && STRSTARTS(STR(?x), \"%s#\")) }",
                              term->text.data));
    for (size_t i = 0; i < answer.rows.count; i++)
        if (answer.rows.items[i][0])
            ARRAY_PUSH(&browser->arena, found, answer.rows.items[i][0]);
    return found;
}

static bool is_used_as_predicate(Browser *browser, const Term *term)
{
    if (browser->data->graph)
        return browser_graph_has(browser, NULL, term, NULL);
    return browser_ask(browser, arena_printf(&browser->arena, "ASK { ?s <%s> ?o }", term->text.data)).truth;
}

static bool is_used_as_type(Browser *browser, const Term *term)
{
    if (browser->data->graph)
        return browser_graph_has(browser, NULL, IRI(rdf, "type"), term);
    return browser_ask(browser, arena_printf(&browser->arena, "ASK { ?s a <%s> }", term->text.data)).truth;
}

bool browser_knows(Browser *browser, const Term *term)
{
    if (!iri_is_valid(term->text))
        return false;
    const char *iri = term->text.data;
    if (browser_node(browser, term)->facts.count ||
        (browser_is_namespace(browser, term) && fragments(browser, term).count))
        return true;
    if (browser->data->graph)
        return browser_graph_has(browser, NULL, term, NULL) || browser_graph_has(browser, NULL, NULL, term);
    const char *query =
        arena_printf(&browser->arena, "ASK { { ?s <%s> ?o } UNION { ?s ?p <%s> } }", iri, iri);
    return browser_ask(browser, query).truth;
}

static void add_triple(Answer *triples, Browser *browser, const Term *subject, const Term *predicate,
                       const Term *object)
{
    memcpy(answer_add_row(triples, &browser->arena), (const Term *[]){subject, predicate, object},
           3 * sizeof(Term *));
}

/* Without an ontology, its use still shows that a term is a class or a property. */
static void add_use(Answer *triples, Browser *browser, const Term *term)
{
    if (term->kind != TERM_IRI || !iri_is_valid(term->text))
        return;
    const Term *kind = NULL;
    if (is_used_as_predicate(browser, term))
        kind = answer_term(&browser->arena, IRI(rdf, "Property"));
    else if (is_used_as_type(browser, term))
        kind = answer_term(&browser->arena, IRI(rdfs, "Class"));
    if (kind)
        add_triple(triples, browser, term, answer_term(&browser->arena, IRI(rdf, "type")), kind);
}

Answer browser_describe(Browser *browser, const Term *term)
{
    const bool is_document =
        browser_is_a(browser, term, IRI(owl, "Ontology")) || browser_is_namespace(browser, term);
    const Terms parts = is_document ? fragments(browser, term) : (Terms){0};
    Terms subjects = {0};
    Map seen = {0};
    Answer triples;
    answer_begin_graph(&triples, &browser->arena);
    ARRAY_PUSH(&browser->arena, subjects, term);
    map_add(&seen, term->text);
    for (size_t i = 0; i < parts.count; i++)
        if (map_add(&seen, parts.items[i]->text))
            ARRAY_PUSH(&browser->arena, subjects, parts.items[i]);
    browser_prefetch(browser, &subjects, SIZE_MAX);
    for (size_t i = 0; i < subjects.count && !context_failed(browser->context); i++) {
        const Description *node = browser_node(browser, subjects.items[i]);
        if (!node->facts.count)
            add_use(&triples, browser, node->term);
        for (size_t j = 0; j < node->facts.count; j++) {
            const PropertyValue *fact = &node->facts.items[j];
            add_triple(&triples, browser, node->term, fact->predicate, fact->object);
            const bool is_nested = term_is_blank(fact->object) || term_is_below(fact->object, term, '/') ||
                                   cell_is(fact->predicate, IRI(geo, "hasGeometry"));
            if (is_nested && map_add(&seen, fact->object->text))
                ARRAY_PUSH(&browser->arena, subjects, fact->object);
        }
    }
    map_free(&seen);
    /* Of an object that the data only refers to, the references are all that is known. */
    return triples.rows.count ? triples : browser_match(browser, NULL, term);
}

void page_namespace(Browser *browser, const Term *term)
{
    Terms terms = fragments(browser, term);
    terms_sort(&terms);
    const char *title = "Names";
    if (terms.count > PAGE_ROWS) {
        title = arena_printf(&browser->arena, "The first %d of %zu names", PAGE_ROWS, terms.count);
        terms.count = PAGE_ROWS;
    }
    html_begin_resource(browser, term, "Namespace");
    html_list(browser, title, &terms);
    html_end_page(browser);
}
