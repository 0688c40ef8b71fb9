/* This file writes the search page. It finds text in names and values, whatever its case, and however
 * umlauts are spelled. */
#include "serve/browser.h"

#include <stdlib.h>
#include <utf8proc.h>

enum {
    MAX_CANDIDATES = 20000,
    EXCERPT = 160,
    LONG_TEXT = 60
};

/* How well a text fits the search. Hits are sorted by this, plus a penalty. */
typedef enum TextFit {
    FIT_WHOLE,
    FIT_START,
    FIT_PART,
    FIT_NONE
} TextFit;

/* Properties and the users of a key value are many, and long texts are mostly documentation, so they come
 * after all other hits. */
enum {
    KEY_USER_PENALTY = FIT_NONE,
    PROPERTY_PENALTY = FIT_NONE,
    LONG_TEXT_PENALTY = 2 * FIT_NONE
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

/* OKSTRA's names spell "ß" as "ss", "ä" as "ae", and " " as "_". People write "A 71" and "A71", so a space
 * before a digit does not count. */
static Text fold(Buffer *out, Text text)
{
    static const char *const spellings[256] = {
        [0xDF] = "ss", [0xE4] = "ae", [0xF6] = "oe", [0xFC] = "ue", ['_'] = " "};
    out->length = 0;
    while (text.length) {
        unsigned long code = 0;
        const size_t length = text_decode_utf8(&code, text);
        const int32_t lower = utf8proc_tolower((int32_t)code);
        if (char_is_digit(text.data[0]) && out->length && out->data[out->length - 1] == ' ')
            out->length--;
        if (lower < 256 && spellings[lower])
            buffer_add_string(out, spellings[lower]);
        else
            out->length += (size_t)utf8proc_encode_char(lower, (uint8_t *)buffer_reserve(out, 4));
        text = text_from(text, length ? length : 1);
    }
    return buffer_text(out);
}

static TextFit match(Search *search, Text text)
{
    const Text folded = fold(&search->folded, text);
    const char *found = memmem(folded.data, folded.length, search->wanted.data, search->wanted.length);
    if (!found)
        return FIT_NONE;
    if (found != folded.data)
        return FIT_PART;
    return folded.length == search->wanted.length ? FIT_WHOLE : FIT_START;
}

static Text name_of(Text iri)
{
    return text_after_last(iri, "#/");
}

static void consider(Search *search, Text subject, Text value, int penalty)
{
    Arena *arena = &search->browser->arena;
    const TextFit fit = match(search, value.data ? value : name_of(subject));
    if (fit == FIT_NONE || search->hits.count >= MAX_CANDIDATES)
        return;
    int rank = (int)fit + penalty;
    if (value.length > LONG_TEXT)
        rank += LONG_TEXT_PENALTY;
    else if (text_contains(subject, "___"))
        rank += PROPERTY_PENALTY;
    const Hit hit = {answer_term(arena, &(Term){.kind = TERM_IRI, .text = subject}),
                     value.data ? answer_term(arena, &(Term){.kind = TERM_LITERAL, .text = value}) : NULL,
                     rank};
    ARRAY_PUSH(arena, search->hits, hit);
}

static bool is_geometry(const Term *literal)
{
    return literal->datatype && text_starts_with(literal->datatype->text, prefix_geo.iri.data);
}

/* An object shows the text of a key value as if it were its own, so the search finds it by that text too. */
static void search_users_of_key(Search *search, const Graph *graph, TermId key, Text text)
{
    const TermId notation = graph_find_term(graph, IRI(skos, "notation"));
    if (notation == NO_TERM ||
        graph_count(graph, (IdTriple){.ids[SUBJECT] = key, .ids[PREDICATE] = notation}) == 0)
        return;
    const TermId first = graph_find_term(graph, IRI(rdf, "first"));
    for (TripleCursor cursor = graph_match(graph, (IdTriple){.ids[OBJECT] = key});
         search->hits.count < MAX_CANDIDATES / 2 && cursor_next(&cursor);) {
        const Term user = graph_term(graph, cursor.triple.ids[SUBJECT]);
        if (user.kind == TERM_IRI && cursor.triple.ids[PREDICATE] != first)
            consider(search, user.text, text, KEY_USER_PENALTY);
    }
}

static void search_value(Search *search, const Graph *graph, TermId id, Text value)
{
    if (match(search, value) == FIT_NONE)
        return;
    const TermId label = graph_find_term(graph, IRI(rdfs, "label"));
    for (TripleCursor cursor = graph_match(graph, (IdTriple){.ids[OBJECT] = id});
         search->hits.count < MAX_CANDIDATES && cursor_next(&cursor);) {
        const Term subject = graph_term(graph, cursor.triple.ids[SUBJECT]);
        if (subject.kind != TERM_IRI)
            continue;
        consider(search, subject.text, value, 0);
        if (cursor.triple.ids[PREDICATE] == label)
            search_users_of_key(search, graph, cursor.triple.ids[SUBJECT], value);
    }
}

/* Each text is looked at once, however many triples have it. */
static void search_graph(Search *search, const Graph *graph)
{
    for (TermId id = 1; id <= graph->term_count && !context_failed(search->browser->context); id++) {
        const Term term = graph_term(graph, id);
        if (term.kind == TERM_LITERAL && !is_geometry(&term))
            search_value(search, graph, id, term.text);
        else if (term.kind == TERM_IRI && match(search, name_of(term.text)) != FIT_NONE &&
                 graph_count(graph, (IdTriple){.ids[SUBJECT] = id}) > 0)
            consider(search, term.text, NO_TEXT, 0);
    }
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
                     found.rows.items[i][1] ? found.rows.items[i][1]->text : NO_TEXT, 0);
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
    const size_t length = text_cut(value, EXCERPT).length;
    html(browser, "</td><td>%t%t</td></tr>\n", arena_text(&browser->arena, (Text){value.data, length}).data,
         length < value.length ? "…" : "");
}

void page_search(Browser *browser, const char *words)
{
    Search search = {.browser = browser};
    Terms subjects = {0};
    MapMarks marks = {0};
    words = arena_text(&browser->arena, text_trim(text_of(words))).data;
    fold(&search.wanted, text_of(words));
    if (*words && browser->data->graph)
        search_graph(&search, browser->data->graph);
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
