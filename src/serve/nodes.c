/* This file reads what the data says about a subject. It reads a graph by ranges of ids. From an endpoint it
 * fetches whole descriptions, many at a time, and keeps them for the rest of the request. */
#include "base/iri.h"
#include "query/run.h"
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
    QueryRun run = {.data = browser->data, .query = query};
    if (query && !run_into_answer(&answer, &browser->arena, &run, SIZE_MAX))
        answer.rows.count = 0;
    o2r_query_free(query);
    return answer;
}

const Term *browser_term(Browser *browser, TermId id)
{
    Term *term = ARENA_NEW(&browser->arena, Term);
    *term = graph_term(browser->data->graph, id);
    return term;
}

/* NULL matches all. */
static TripleCursor match_terms(const Graph *graph, const Term *subject, const Term *predicate,
                                const Term *object)
{
    const Term *const terms[POSITION_COUNT] = {subject, predicate, object};
    IdTriple pattern = {{0}};
    for (size_t i = 0; i < POSITION_COUNT; i++) {
        if (!terms[i])
            continue;
        pattern.ids[i] = graph_find_term(graph, terms[i]);
        if (pattern.ids[i] == NO_TERM)
            return graph_cursor(graph, (TripleRange){ORDER_SPO, 0, 0});
    }
    return graph_match(graph, pattern);
}

bool browser_graph_has(const Browser *browser, const Term *subject, const Term *predicate, const Term *object)
{
    TripleCursor cursor = match_terms(browser->data->graph, subject, predicate, object);
    return cursor_next(&cursor);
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
        AnswerRow row = triples->rows.items[i];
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
    if (browser->data->graph)
        return;
    Buffer subjects = {0};
    for (size_t i = 0, waiting = 0; i < terms->count && i < count; i++) {
        const Term *term = terms->items[i];
        if (!term || term->kind != TERM_IRI || map_get(&browser->nodes, term->text))
            continue;
        node_of(browser, term);
        if (!iri_is_valid(term->text))
            continue;
        buffer_printf(&subjects, " <%s>", term->text.data);
        waiting++;
        if (waiting % SUBJECTS_PER_REQUEST == 0)
            fetch(browser, &subjects);
    }
    if (subjects.length)
        fetch(browser, &subjects);
    buffer_free(&subjects);
}

static int compare_facts(const void *a, const void *b)
{
    const PropertyValue *first = a, *second = b;
    const int order = strcmp(first->predicate->text.data, second->predicate->text.data);
    return order ? order : strverscmp(first->object->text.data, second->object->text.data);
}

/* Ids follow the order of loading, on which a page should not depend. So the facts are sorted. */
static void read_facts(Browser *browser, Description *node)
{
    for (TripleCursor cursor = match_terms(browser->data->graph, node->term, NULL, NULL);
         cursor_next(&cursor) && !context_failed(browser->context);)
        ARRAY_PUSH(&browser->arena, node->facts,
                   (PropertyValue){browser_term(browser, cursor.triple.ids[PREDICATE]),
                                   browser_term(browser, cursor.triple.ids[OBJECT])});
    if (node->facts.count)
        qsort(node->facts.items, node->facts.count, sizeof *node->facts.items, compare_facts);
}

static bool can_have_facts(const Term *term)
{
    return term && term->kind != TERM_LITERAL;
}

const Description *browser_node(Browser *browser, const Term *term)
{
    static const Description nothing = {0};
    if (!can_have_facts(term))
        return &nothing;
    if (browser->data->graph && !map_get(&browser->nodes, term->text))
        read_facts(browser, node_of(browser, term));
    browser_prefetch(browser, &(Terms){&term, 1, 1}, 1);
    return node_of(browser, term);
}

Terms browser_values(Browser *browser, const Term *subject, const Term *predicate)
{
    Terms values = {0};
    if (!can_have_facts(subject))
        return values;
    if (browser->data->graph) {
        for (TripleCursor cursor = match_terms(browser->data->graph, subject, predicate, NULL);
             cursor_next(&cursor);)
            ARRAY_PUSH(&browser->arena, values, browser_term(browser, cursor.triple.ids[OBJECT]));
        terms_sort(&values);
        return values;
    }
    const Description *node = browser_node(browser, subject);
    for (size_t i = 0; i < node->facts.count; i++)
        if (cell_is(node->facts.items[i].predicate, predicate))
            ARRAY_PUSH(&browser->arena, values, node->facts.items[i].object);
    return values;
}

const Term *browser_value(Browser *browser, const Term *subject, const Term *predicate)
{
    const Terms values = browser_values(browser, subject, predicate);
    return values.count ? values.items[0] : NULL;
}

bool browser_is_a(Browser *browser, const Term *subject, const Term *type)
{
    if (browser->data->graph)
        return can_have_facts(subject) && browser_graph_has(browser, subject, IRI(rdf, "type"), type);
    const Terms types = browser_values(browser, subject, IRI(rdf, "type"));
    for (size_t i = 0; i < types.count; i++)
        if (cell_is(types.items[i], type))
            return true;
    return false;
}

size_t browser_match_limit(const Browser *browser)
{
    if (browser->is_static)
        return SIZE_MAX;
    return browser->data->graph ? MAX_GRAPH_MATCHES : MAX_ENDPOINT_MATCHES;
}

static void match_in_graph(Answer *triples, Browser *browser, const Term *predicate, const Term *object)
{
    answer_begin_graph(triples, &browser->arena);
    for (TripleCursor cursor = match_terms(browser->data->graph, NULL, predicate, object);
         triples->rows.count < browser_match_limit(browser) && !context_failed(browser->context) &&
         cursor_next(&cursor);) {
        AnswerRow row = answer_add_row(triples, &browser->arena);
        for (size_t i = 0; i < POSITION_COUNT; i++)
            row[i] = browser_term(browser, cursor.triple.ids[i]);
    }
}

static int compare_triples(const void *a, const void *b)
{
    AnswerRow first = *(const AnswerRow *)a, second = *(const AnswerRow *)b;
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
    if (browser->data->graph)
        match_in_graph(&triples, browser, predicate, object);
    else
        triples = browser_ask(
            browser, arena_printf(&browser->arena, "CONSTRUCT { ?s %s %s } { ?s %s %s } LIMIT %zu", parts[0],
                                  parts[1], parts[0], parts[1], browser_match_limit(browser)));
    if (triples.rows.count)
        qsort(triples.rows.items, triples.rows.count, sizeof(AnswerRow), compare_triples);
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
