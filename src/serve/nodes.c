/* This file fetches what the data says about a subject, from the graph in memory or from an endpoint, and
 * keeps it for the rest of the request. */
#include "base/iri.h"
#include "serve/browser.h"

#include <stdlib.h>

enum {
    SUBJECTS_PER_REQUEST = 100,
    MAX_GRAPH_MATCHES = 100000,
    MAX_ENDPOINT_MATCHES = 5000
};

void browser_free(Browser *browser)
{
    arena_free(&browser->arena);
    map_free(&browser->nodes);
    buffer_free(&browser->out);
}

Answer browser_ask(Browser *browser, const char *text)
{
    Answer answer = {0};
    Query *query =
        context_failed(browser->context) ? NULL : query_parse(browser->context, "query", text_of(text));
    if (query && !dataset_answer(&answer, &browser->arena, browser->dataset, query))
        answer.rows.count = 0;
    o2r_query_free(query);
    return answer;
}

static Description *node_of(Browser *browser, const Term *term)
{
    void **slot = map_slot(&browser->nodes, term->text);
    if (!*slot) {
        Description *node = ARENA_NEW(&browser->arena, Description);
        node->term = term;
        *slot = node;
    }
    return *slot;
}

/* An endpoint's blank node labels are valid for one answer only, so they get the number of the request. */
static const Term *own_term(Browser *browser, const Term *term)
{
    if (!term_is_blank(term))
        return term;
    const char *label = arena_printf(&browser->arena, "r%u%s", browser->requests, term->text.data);
    return answer_term(&browser->arena, &(Term){.kind = TERM_BLANK, .text = text_of(label)});
}

static void keep(Browser *browser, const Answer *triples)
{
    browser->requests++;
    for (size_t i = 0; i < triples->rows.count; i++) {
        Row row = triples->rows.items[i];
        Description *node = node_of(browser, own_term(browser, row[0]));
        ARRAY_PUSH(&browser->arena, node->facts, (PropertyValue){row[1], own_term(browser, row[2])});
    }
}

static void fetch(Browser *browser, Buffer *subjects)
{
    const Answer triples =
        browser_ask(browser, arena_printf(&browser->arena,
                                          "CONSTRUCT { ?s ?p ?o . ?o ?q ?v } { VALUES ?s {%s } ?s ?p ?o "
                                          "OPTIONAL { ?o ?q ?v FILTER(isBlank(?o)) } }",
                                          buffer_text(subjects).data));
    keep(browser, &triples);
    subjects->length = 0;
}

void browser_prefetch(Browser *browser, const Terms *terms, size_t count)
{
    Buffer subjects = {0};
    for (size_t i = 0, waiting = 0; i < terms->count && i < count; i++) {
        const Term *term = terms->items[i];
        if (!term || term->kind != TERM_IRI || map_get(&browser->nodes, term->text))
            continue;
        node_of(browser, term);
        if (browser->dataset->graph) {
            Answer triples;
            answer_begin_graph(&triples, &browser->arena);
            redland_describe(&triples, &browser->arena, browser->dataset->graph, term);
            keep(browser, &triples);
        } else if (iri_is_valid(term->text)) {
            buffer_printf(&subjects, " <%s>", term->text.data);
            waiting++;
            if (waiting % SUBJECTS_PER_REQUEST == 0)
                fetch(browser, &subjects);
        }
    }
    if (subjects.length)
        fetch(browser, &subjects);
    buffer_free(&subjects);
}

const Description *browser_node(Browser *browser, const Term *term)
{
    static const Description nothing = {0};
    if (!term || term->kind == TERM_LITERAL)
        return &nothing;
    browser_prefetch(browser, &(Terms){&term, 1, 1}, 1);
    return node_of(browser, term);
}

Terms browser_values(Browser *browser, const Term *subject, const Term *predicate)
{
    const Description *node = browser_node(browser, subject);
    Terms values = {0};
    for (size_t i = 0; i < node->facts.count; i++)
        if (cell_is(node->facts.items[i].predicate, predicate))
            ARRAY_PUSH(&browser->arena, values, node->facts.items[i].object);
    return values;
}

const Term *browser_value(Browser *browser, const Term *subject, const Term *predicate)
{
    const Description *node = browser_node(browser, subject);
    for (size_t i = 0; i < node->facts.count; i++)
        if (cell_is(node->facts.items[i].predicate, predicate))
            return node->facts.items[i].object;
    return NULL;
}

bool browser_is_a(Browser *browser, const Term *subject, const Term *type)
{
    const Description *node = browser_node(browser, subject);
    for (size_t i = 0; i < node->facts.count; i++)
        if (cell_is(node->facts.items[i].predicate, IRI(rdf, "type")) &&
            cell_is(node->facts.items[i].object, type))
            return true;
    return false;
}

size_t browser_match_limit(const Browser *browser)
{
    if (browser->is_static)
        return SIZE_MAX;
    return browser->dataset->graph ? MAX_GRAPH_MATCHES : MAX_ENDPOINT_MATCHES;
}

static void match_in_graph(Answer *triples, Browser *browser, const Term *predicate, const Term *object)
{
    const RedlandGraph *graph = browser->dataset->graph;
    librdf_stream *stream =
        redland_find(graph, NULL, redland_node(graph, predicate), redland_node(graph, object));
    answer_begin_graph(triples, &browser->arena);
    for (; !librdf_stream_end(stream) && triples->rows.count < browser_match_limit(browser);
         librdf_stream_next(stream))
        redland_add_row(triples, &browser->arena, librdf_stream_get_object(stream));
    librdf_free_stream(stream);
}

static int compare_triples(const void *a, const void *b)
{
    Row first = *(const Row *)a, second = *(const Row *)b;
    const int order = strcmp(first[1]->text.data, second[1]->text.data);
    return order ? order : strverscmp(first[0]->text.data, second[0]->text.data);
}

Answer browser_match(Browser *browser, const Term *predicate, const Term *object)
{
    Answer triples = {0};
    const char *parts[] = {"?p", "?o"};
    const Term *terms[] = {predicate, object};
    for (size_t i = 0; i < 2; i++) {
        if (!terms[i])
            continue;
        const Text iri = answer_term(&browser->arena, terms[i])->text;
        if (!iri_is_valid(iri))
            return triples;
        parts[i] = arena_printf(&browser->arena, "<%s>", iri.data);
    }
    if (browser->dataset->graph)
        match_in_graph(&triples, browser, predicate, object);
    else
        triples = browser_ask(
            browser, arena_printf(&browser->arena, "CONSTRUCT { ?s %s %s } { ?s %s %s } LIMIT %zu", parts[0],
                                  parts[1], parts[0], parts[1], browser_match_limit(browser)));
    if (triples.rows.count)
        qsort(triples.rows.items, triples.rows.count, sizeof(Row), compare_triples);
    return triples;
}

Terms browser_subjects(Browser *browser, const Term *predicate, const Term *object)
{
    const Answer triples = browser_match(browser, predicate, object);
    Terms subjects = {0};
    for (size_t i = 0; i < triples.rows.count; i++)
        if (triples.rows.items[i][0]->kind == TERM_IRI)
            ARRAY_PUSH(&browser->arena, subjects, triples.rows.items[i][0]);
    return subjects;
}

void terms_add(Terms *terms, Arena *arena, const Term *term)
{
    for (size_t i = 0; i < terms->count; i++)
        if (text_equal(terms->items[i]->text, term->text))
            return;
    ARRAY_PUSH(arena, *terms, term);
}

bool term_is_below(const Term *part, const Term *whole, char separator)
{
    return part->kind == TERM_IRI && text_starts_with(part->text, whole->text.data) &&
           part->text.data[whole->text.length] == separator;
}

static int compare_terms(const void *a, const void *b)
{
    return strverscmp((*(const Term *const *)a)->text.data, (*(const Term *const *)b)->text.data);
}

void terms_sort(Terms *terms)
{
    if (terms->count)
        qsort(terms->items, terms->count, sizeof *terms->items, compare_terms);
}
