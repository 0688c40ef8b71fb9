/* Finds text in names and values, whatever its case, and however umlauts are spelled. */
#include "serve/browser.h"

#include <stdlib.h>
#include <utf8proc.h>

enum {
    MAX_CANDIDATES = 20000,
    EXCERPT = 160
};

typedef struct Hit {
    const Term *subject;
    const Term *value; /* NULL where its name matches */
    int rank;
} Hit;

typedef struct Search {
    Browser *browser;
    Buffer wanted, folded;
    Map seen;
    ARRAY(Hit) hits;
} Search;

/* OKSTRA's names spell "ß" as "ss", "ä" as "ae", and " " as "_". */
static Text fold(Buffer *out, Text text)
{
    static const char *const spellings[256] = {
        [0xDF] = "ss", [0xE4] = "ae", [0xF6] = "oe", [0xFC] = "ue", ['_'] = " "};
    out->length = 0;
    while (text.length) {
        unsigned long code = 0;
        const size_t length = text_decode_utf8(&code, text);
        const int32_t lower = utf8proc_tolower((int32_t)code);
        if (lower < 256 && spellings[lower])
            buffer_add_string(out, spellings[lower]);
        else
            out->length += (size_t)utf8proc_encode_char(lower, (uint8_t *)buffer_reserve(out, 4));
        text = text_from(text, length ? length : 1);
    }
    return buffer_text(out);
}

/* 0 for all of the text, 1 for its start, 2 for a part, and -1 for nothing. */
static int match(Search *search, Text text)
{
    const Text folded = fold(&search->folded, text);
    const char *found = strstr(folded.data, search->wanted.data);
    return !found ? -1 : found != folded.data ? 2 : folded.length != search->wanted.length;
}

static void consider(Search *search, Text subject, Text value)
{
    Arena *arena = &search->browser->arena;
    const int rank = match(search, value.data ? value : text_after_last(subject, "#/"));
    if (rank < 0 || search->hits.count >= MAX_CANDIDATES)
        return;
    const Hit hit = {answer_term(arena, &(Term){.kind = TERM_IRI, .text = subject}),
                     value.data ? answer_term(arena, &(Term){.kind = TERM_LITERAL, .text = value}) : NULL,
                     /* Long texts are documentation, and there are many properties. */
                     rank + (value.length > 60               ? 6
                             : text_contains(subject, "___") ? 3
                                                             : 0)};
    ARRAY_PUSH(arena, search->hits, hit);
}

static void search_graph(Search *search, const Graph *graph)
{
    librdf_stream *stream = graph_find(graph, NULL, NULL, NULL);
    const char *previous = "";
    for (; !librdf_stream_end(stream); librdf_stream_next(stream)) {
        const librdf_statement *statement = librdf_stream_get_object(stream);
        if (statement->subject->type != RAPTOR_TERM_TYPE_URI)
            continue;
        const char *subject = (const char *)raptor_uri_as_string(statement->subject->value.uri);
        const raptor_term_literal_value *literal = &statement->object->value.literal;
        if (subject != previous)
            consider(search, text_of(previous = subject), NO_TEXT);
        if (statement->object->type == RAPTOR_TERM_TYPE_LITERAL &&
            !(literal->datatype &&
              text_starts_with(text_of((const char *)raptor_uri_as_string(literal->datatype)),
                               prefix_geo.iri.data)))
            consider(search, text_of(subject), (Text){(const char *)literal->string, literal->string_len});
    }
    librdf_free_stream(stream);
}

static void search_endpoint(Search *search, const char *words)
{
    Buffer text = {0};
    json_add_string(&text, text_of(words));
    const char *string = buffer_text(&text).data;
    const Answer found = browser_ask(
        search->browser,
        arena_printf(
            &search->browser->arena,
            "SELECT ?s ?o { { ?s a [] FILTER(CONTAINS(LCASE(STR(?s)), LCASE(%s))) } UNION "
            "{ ?s ?p ?o FILTER(isLiteral(?o) && ?p != geo:asWKT && CONTAINS(LCASE(STR(?o)), LCASE(%s))) } "
            "FILTER(isIRI(?s)) } LIMIT 2000",
            string, string));
    for (size_t i = 0; i < found.rows.count; i++)
        if (found.rows.items[i][0])
            consider(search, found.rows.items[i][0]->text,
                     found.rows.items[i][1] ? found.rows.items[i][1]->text : NO_TEXT);
    buffer_free(&text);
}

static int compare_hits(const void *a, const void *b)
{
    const Hit *first = a, *second = b;
    return first->rank != second->rank ? first->rank - second->rank
                                       : strverscmp(first->subject->text.data, second->subject->text.data);
}

static void add_hit(Browser *browser, const Hit *hit)
{
    const Terms types = browser_values(browser, hit->subject, IRI(rdf, "type"));
    const Term *domain = browser_value(browser, hit->subject, IRI(rdfs, "domain"));
    html(browser, "<tr><td>%v</td><td>", hit->subject);
    if (browser_is_class(browser, hit->subject))
        html(browser, "class");
    else if (browser_is_property(browser, hit->subject))
        html(browser, domain ? "property of %v" : "property", domain);
    else if (types.count)
        html(browser, "%v",
             types.items[cell_is(types.items[0], IRI(owl, "NamedIndividual")) ? types.count - 1 : 0]);
    const Text value = hit->value ? hit->value->text : TEXT("");
    size_t length = value.length < EXCERPT ? value.length : EXCERPT;
    while (length && (value.data[length] & 0xC0) == 0x80)
        length--;
    html(browser, "</td><td>%t%t</td></tr>\n", arena_text(&browser->arena, (Text){value.data, length}).data,
         length < value.length ? "…" : "");
}

void page_search(Browser *browser, const char *words)
{
    Search search = {.browser = browser};
    Terms subjects = {0};
    Marks marks = {0};
    words = arena_text(&browser->arena, text_trim(text_of(words))).data;
    fold(&search.wanted, text_of(words));
    if (*words && browser->dataset->graph)
        search_graph(&search, browser->dataset->graph);
    else if (*words)
        search_endpoint(&search, words);
    if (search.hits.count)
        qsort(search.hits.items, search.hits.count, sizeof(Hit), compare_hits);
    for (size_t i = 0; i < search.hits.count; i++) {
        if (!map_add(&search.seen, search.hits.items[i].subject->text))
            continue;
        search.hits.items[subjects.count] = search.hits.items[i];
        ARRAY_PUSH(&browser->arena, subjects, search.hits.items[i].subject);
    }
    browser_prefetch(browser, &subjects, PAGE_ROWS);
    html_begin_page(browser, "Search", words);
    html(browser,
         "<p class=\"kind\">Search</p><h1>%t</h1><div class=\"split\"><section id=\"hits\"><h2>%n "
         "found%t</h2><table>",
         words, subjects.count, subjects.count > PAGE_ROWS ? "; these fit best" : "");
    for (size_t i = 0; i < subjects.count && i < PAGE_ROWS; i++) {
        add_hit(browser, &search.hits.items[i]);
        map_add_object(&marks, browser, subjects.items[i], "focus");
    }
    html(browser, "</table></section>");
    map_write(browser, &marks, true);
    html(browser, "</div>");
    html_end_page(browser);
    buffer_free(&search.wanted);
    buffer_free(&search.folded);
    map_free(&search.seen);
}
