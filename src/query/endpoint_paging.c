/* This file completes an answer that the store has cut off. Virtuoso does that at its ResultSetMaxRows: it
 * marks a cut table with a header, and a cut graph not at all.
 *
 * Pages fit together only if the rows keep one order, so they are sorted by all their columns. A store may
 * still take different values for equal, or the data may change meanwhile. So the fit is checked, and where
 * that check fails the query does. */
#include "query/endpoint.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A query's text without its own LIMIT and OFFSET. */
typedef struct UnslicedQuery {
    const char *prologue; /* the query's own BASE and PREFIX lines */
    char *body;
    const char *values; /* a closing VALUES clause, which the body lacks; or "" */
    bool is_ordered;
    uint64_t offset;
    uint64_t limit;
} UnslicedQuery;

static bool has_keyword(const Query *query, const char *const *words)
{
    return tokens_find(query->body, words) < query->body.count;
}

static UnslicedQuery unslice(Arena *arena, const Query *query)
{
    const char *start = tokens_at(query->body, 0)->text.data;
    UnslicedQuery result = {
        .prologue = arena_printf(arena, "%.*s", (int)(start - query->text.data), query->text.data),
        .values = "",
        .is_ordered = has_keyword(query, WORDS("ORDER")),
        .limit = NO_LIMIT};
    const size_t size = strlen(start) + 1;
    result.body = memcpy(arena_alloc(arena, size), start, size);
    for (size_t i = 0; i < query->body.count; i++) {
        const Token *word = tokens_at(query->body, i), *number = tokens_at(query->body, i + 1);
        if (!token_is_one_of(word, WORDS("LIMIT", "OFFSET")) || number->kind != TOKEN_NUMBER)
            continue;
        *(token_is(word, "LIMIT") ? &result.limit : &result.offset) = strtoull(number->text.data, NULL, 10);
        memset(result.body + (word->text.data - start), ' ', word->text.length);
        memset(result.body + (number->text.data - start), ' ', number->text.length);
    }
    if (has_keyword(query, WORDS("VALUES"))) {
        result.values = tokens_at(query->body, tokens_find(query->body, WORDS("VALUES")))->text.data;
        result.body[result.values - start] = '\0';
    }
    return result;
}

static bool refuse(const EndpointExchange *exchange, uint64_t limit, const char *reason)
{
    return report_error(exchange->data->context, O2R_IO_ERROR, (Place){exchange->data->name, 0},
                        "the store cuts its answers off at %" PRIu64
                        " rows, and %s; ask for less, or raise its "
                        "limit (ResultSetMaxRows in virtuoso.ini)",
                        limit, reason);
}

static bool rows_are_equal(AnswerRow first, AnswerRow second, size_t column_count)
{
    Buffer a = {0}, b = {0};
    answer_add_key(&a, first, column_count);
    answer_add_key(&b, second, column_count);
    const bool equal = text_equal(buffer_text(&a), buffer_text(&b));
    buffer_free(&a);
    buffer_free(&b);
    return equal;
}

static const char *list_variables(Arena *arena, const Strings *names)
{
    const char *list = "";
    for (size_t i = 0; i < names->count; i++)
        list = arena_printf(arena, "%s ?%s", list, names->items[i]);
    return list;
}

/* The query becomes a subquery, because Virtuoso refuses ORDER BY and a large OFFSET on one level. */
static bool ask_table_page(Answer *page, EndpointExchange *exchange, const UnslicedQuery *query,
                           const Strings *columns, uint64_t offset, uint64_t size)
{
    const char *variables = list_variables(exchange->arena, columns);
    const char *text = arena_printf(
        exchange->arena, "%sSELECT%s { { %s\n%s%s %s\n} } LIMIT %" PRIu64 " OFFSET %" PRIu64, query->prologue,
        variables, query->body, query->is_ordered ? "" : "ORDER BY", variables, query->values, size, offset);
    return exchange_ask(page, exchange, ANSWER_TABLE, text, false);
}

/* Each page starts with the last row of the one before, which shows whether the order has held. */
static bool page_table(Answer *answer, EndpointExchange *exchange, const UnslicedQuery *query,
                       uint64_t page_size)
{
    answer->rows.count = 0;
    for (bool more = true; more && answer->rows.count < query->limit;) {
        const size_t overlap = answer->rows.count ? 1 : 0;
        Answer page = {0};
        if (!ask_table_page(&page, exchange, query, &answer->columns,
                            query->offset + answer->rows.count - overlap, page_size))
            return false;
        if (page.columns.count != answer->columns.count ||
            (overlap && (page.rows.count == 0 ||
                         !rows_are_equal(page.rows.items[0], answer->rows.items[answer->rows.count - 1],
                                         page.columns.count))))
            return refuse(exchange, page_size, "the rows change their order from page to page");
        for (size_t i = overlap; i < page.rows.count && answer->rows.count < query->limit; i++)
            ARRAY_PUSH(exchange->arena, answer->rows, page.rows.items[i]);
        more = page.rows.count > overlap && (page.rows.count >= page_size || exchange->row_limit);
    }
    return true;
}

static bool complete_table(Answer *answer, EndpointExchange *exchange, const Query *query)
{
    enum {
        USUAL_PAGE_SIZE = 10000
    };
    const UnslicedQuery unsliced = unslice(exchange->arena, query);
    /* With ORDER BY and OFFSET but no LIMIT, Virtuoso stops at its MaxSortedTopRows, and does not say so. */
    const bool may_be_cut_silently = exchange->data->view.is_virtuoso && unsliced.offset &&
                                     unsliced.limit == NO_LIMIT && unsliced.is_ordered;
    if (!may_be_cut_silently && (!exchange->row_limit || answer->rows.count >= unsliced.limit))
        return true;
    const uint64_t page_size = exchange->row_limit ? exchange->row_limit : USUAL_PAGE_SIZE;
    if (page_size < 2)
        return refuse(exchange, page_size, "that is too few for pages");
    return page_table(answer, exchange, &unsliced, page_size);
}

/* The store's row limit if a graph of this many triples exceeds it, and otherwise 0. A cut graph is not
 * marked, so this asks for a table of the same size, which is. */
static uint64_t find_passed_limit(EndpointExchange *exchange, size_t triples)
{
    /* A proxy may hide that the store is Virtuoso. A size such as 10001 still gives it away, because it stops
     * one triple after its limit. */
    const bool is_suspect = exchange->data->view.is_virtuoso || triples % 100 == 1;
    if (triples < 2 || !is_suspect)
        return 0;
    EndpointExchange probe = {exchange->data, exchange->arena, exchange->client, "", "", .row_limit = 0};
    const size_t side = (size_t)sqrt((double)triples) + 1;
    const char *text = arena_printf(exchange->arena,
                                    "SELECT ?p { { SELECT ?p { ?s ?p ?o } LIMIT %zu } "
                                    "{ SELECT ?b { ?a ?b ?c } LIMIT %zu } } LIMIT %zu",
                                    side, side, triples);
    exchange_send(&probe, ANSWER_TABLE, text, !exchange->data->view.is_virtuoso);
    buffer_free(&probe.body);
    return probe.row_limit < triples ? probe.row_limit : 0;
}

static bool makes_blank_nodes(const Query *query)
{
    const Tokens template = tokens_at(query->body, tokens_find(query->body, WORDS("{")))->inner;
    for (size_t i = 0; i < template.count; i++)
        if (template.items[i].kind == TOKEN_BLANK || template.items[i].kind == TOKEN_BRACKETS)
            return true;
    return false;
}

typedef struct GraphPages {
    EndpointExchange *exchange;
    UnslicedQuery query;
    const char *template;  /* "CONSTRUCT { ... }" */
    const char *solutions; /* a sorted subquery */
    uint64_t row_limit;
    uint64_t end;  /* the solution after the last one that is wanted */
    uint64_t size; /* of a page, in solutions; it shrinks until the page's triples are within the limit */
    Buffer all;    /* the pages as one document, so that a blank node keeps its label */
} GraphPages;

/* The template is the first pair of braces. The pattern follows it, or in the short form is the template. */
static void split_construct(GraphPages *pages, const Query *query)
{
    Arena *arena = pages->exchange->arena;
    const size_t braces = tokens_find(query->body, WORDS("{"));
    const Token *template = tokens_at(query->body, braces), *after = tokens_at(query->body, braces + 1);
    const Token *pattern = tokens_at(query->body, braces == 1 ? 2 : 1);
    const char *body = pages->query.body, *start = tokens_at(query->body, 0)->text.data;
    const char *template_text = body + (template->text.data - start);
    const size_t length =
        after->kind == TOKEN_END ? strlen(template_text) : (size_t)(after->text.data - template->text.data);
    pages->template = arena_printf(arena, "CONSTRUCT %.*s\n", (int)length, template_text);
    Strings names = {0};
    for (size_t i = 0; i < template->inner.count; i++) {
        const Token *token = &template->inner.items[i];
        const char *name = arena_text(arena, token->text).data;
        if (token->kind == TOKEN_VARIABLE && !strings_contain(&names, name))
            ARRAY_PUSH(arena, names, name);
    }
    const char *variables = list_variables(arena, &names);
    pages->solutions =
        arena_printf(arena, "{ { SELECT%s %s\n%s%s %s\n} }", variables, body + (pattern->text.data - start),
                     pages->query.is_ordered ? "" : "ORDER BY", variables, pages->query.values);
}

static bool find_end(GraphPages *pages)
{
    EndpointExchange *exchange = pages->exchange;
    const UnslicedQuery *query = &pages->query;
    const char *text =
        arena_printf(exchange->arena, "%sSELECT (COUNT(*) AS ?n) %s", query->prologue, pages->solutions);
    Answer answer = {0};
    if (!exchange_ask(&answer, exchange, ANSWER_TABLE, text, false))
        return false;
    const Term *number = answer.rows.count == 1 && answer.columns.count == 1 ? answer.rows.items[0][0] : NULL;
    pages->end = number ? strtoull(number->text.data, NULL, 10) : 0;
    if (pages->end <= query->offset)
        return refuse(exchange, pages->row_limit, "it does not tell how many solutions there are");
    if (query->limit < pages->end - query->offset)
        pages->end = query->offset + query->limit;
    return true;
}

static bool add_graph_pages(GraphPages *pages, uint64_t first_size)
{
    EndpointExchange *exchange = pages->exchange;
    uint64_t size = first_size;
    for (uint64_t offset = pages->query.offset; offset < pages->end; size = pages->size) {
        if (size > pages->end - offset)
            size = pages->end - offset;
        Arena *outer = exchange->arena, own = {0};
        Answer page = {0};
        exchange->arena = &own;
        const bool answered =
            exchange_ask(&page, exchange, ANSWER_GRAPH,
                         arena_printf(&own, "%s%sWHERE %s LIMIT %" PRIu64 " OFFSET %" PRIu64,
                                      pages->query.prologue, pages->template, pages->solutions, size, offset),
                         false);
        exchange->arena = outer;
        arena_free(&own);
        if (!answered)
            return false;
        if (page.rows.count <= pages->row_limit) {
            buffer_printf(&pages->all, "%s\n", buffer_text(&exchange->body).data);
            offset += size;
        } else if (size > 1) {
            pages->size = size / 2;
        } else {
            return refuse(exchange, pages->row_limit, "one solution alone has more triples");
        }
    }
    return true;
}

/* A graph has no last row to compare. So everything is fetched a second time with other page breaks, and
 * that must bring no new triple. */
static bool page_graph(Answer *answer, GraphPages *pages)
{
    EndpointExchange *exchange = pages->exchange;
    size_t sizes[2] = {0, 0};
    for (size_t pass = 0; pass < 2; pass++) {
        if (!add_graph_pages(pages, pass ? pages->size / 2 + 1 : pages->size) ||
            !endpoint_read_answer(answer, exchange->arena, exchange->data, ANSWER_GRAPH,
                                  buffer_text(&pages->all)))
            return false;
        sizes[pass] = answer->rows.count;
    }
    return sizes[0] == sizes[1] || refuse(exchange, pages->row_limit, "the triples change from page to page");
}

static bool complete_graph(Answer *answer, EndpointExchange *exchange, const Query *query)
{
    const uint64_t limit = find_passed_limit(exchange, answer->rows.count);
    if (!limit)
        return !context_failed(exchange->data->context);
    if (has_keyword(query, WORDS("DESCRIBE")) || makes_blank_nodes(query))
        return refuse(exchange, limit, "this query cannot be asked in pages");
    GraphPages pages = {exchange, unslice(exchange->arena, query), .row_limit = limit, .size = limit};
    split_construct(&pages, query);
    if (find_end(&pages))
        page_graph(answer, &pages);
    buffer_free(&pages.all);
    return !context_failed(exchange->data->context);
}

bool exchange_complete(Answer *answer, EndpointExchange *exchange, const Query *query)
{
    if (query->kind == ANSWER_GRAPH)
        return complete_graph(answer, exchange, query);
    return query->kind == ANSWER_BOOLEAN || complete_table(answer, exchange, query);
}
