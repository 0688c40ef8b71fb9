/* This file writes the query page: the editor, the list of ready queries, and an answer as a table with a
 * map. */
#include "query/ready.h"
#include "serve/browser.h"

static void add_ready_queries(Browser *browser)
{
    const ReadyQueries list = ready_queries(&browser->arena);
    html(browser, "<section id=\"ready\"><h2>Ready queries</h2><ul>");
    for (size_t i = 0; i < list.count; i++) {
        const ReadyQuery *ready = &list.items[i];
        html(browser, "<li><a href=\"/query?name=%u\" title=\"%t\">%t</a>", ready->name, ready->description,
             ready->title);
        if (!text_contains(text_of(ready->runs), browser->data->graph ? "files" : "any endpoint"))
            html(browser, " <span class=\"aside\">(runs on: %t)</span>", ready->runs);
        html(browser, "</li>");
    }
    html(browser, "</ul></section>");
}

/* A row's own geometries, or else those of the objects in it. */
static void add_marks(MapMarks *marks, Browser *browser, AnswerRow row, size_t count)
{
    const size_t before = marks->count;
    const Term *owner = NULL;
    for (size_t j = 0; j < count && !owner; j++)
        if (row[j] && row[j]->kind == TERM_IRI)
            owner = row[j];
    for (size_t j = 0; j < count; j++)
        if (cell_is_wkt(row[j]))
            ARRAY_PUSH(&browser->arena, *marks, (MapMark){row[j], owner, "focus"});
    if (marks->count > before)
        return;
    for (size_t j = 0; j < count; j++)
        map_add_object(marks, browser, row[j], "focus");
}

static void add_downloads(Browser *browser, const char *text, const Answer *answer, bool has_wkt)
{
    html(browser,
         "<form class=\"downloads\" action=\"/query\" method=\"post\">"
         "<input type=\"hidden\" name=\"query\" value=\"%t\">",
         text);
    for (const ResultFormat *format = result_formats; format->name; format++)
        if (format->title && result_format_is_rdf(format) == (answer->kind == ANSWER_GRAPH) &&
            (has_wkt || !string_is(format->name, "geojson")))
            html(browser, "<button name=\"format\" value=\"%t\">%t</button>", format->name, format->title);
    html(browser, "</form>");
}

static void add_table(Browser *browser, const char *text, const Answer *answer, size_t row_count)
{
    const size_t shown = answer->rows.count;
    Terms cells = {0};
    MapMarks marks = {0};
    bool has_wkt = false;
    for (size_t i = 0; i < shown; i++) {
        for (size_t j = 0; j < answer->columns.count; j++) {
            ARRAY_PUSH(&browser->arena, cells, answer->rows.items[i][j]);
            has_wkt |= cell_is_wkt(answer->rows.items[i][j]);
        }
    }
    browser_prefetch(browser, &cells, SIZE_MAX);
    html(browser, "<div class=\"split\"><section id=\"answer\">");
    add_downloads(browser, text, answer, has_wkt);
    html(browser, "<h2>%n %t", row_count, row_count == 1 ? "result" : "results");
    if (shown < row_count)
        html(browser, " <span class=\"aside\">the first %n are shown</span>", shown);
    html(browser, "</h2><table><tr>");
    for (size_t j = 0; j < answer->columns.count; j++)
        html(browser, "<th>%t</th>", answer->columns.items[j]);
    for (size_t i = 0; i < shown; i++) {
        html(browser, "</tr>\n<tr>");
        for (size_t j = 0; j < answer->columns.count; j++)
            html(browser, "<td>%v</td>", answer->rows.items[i][j]);
        add_marks(&marks, browser, answer->rows.items[i], answer->columns.count);
    }
    html(browser, "</tr></table></section>");
    map_write(browser, &marks, true);
    html(browser, "</div>");
}

void page_query(Browser *browser, const char *text, const Answer *answer, size_t row_count,
                const char *messages)
{
    html_begin_page(browser, "Query", "");
    html(browser,
         "<div class=\"editor\"><form action=\"/query\" method=\"post\">"
         "<textarea name=\"query\" aria-label=\"SPARQL query\" spellcheck=\"false\">\n%t</textarea>"
         "<p><button class=\"run\">Run</button> <span class=\"aside\">Ctrl+Enter · The usual prefixes are "
         "declared, "
         "and <code>ok:</code> for OKSTRA in any version, as in <code>ok:Abschnitt</code>. Programs ask "
         "<code>/sparql</code>.</span></p></form>",
         text);
    add_ready_queries(browser);
    html(browser, "</div>");
    if (*messages)
        html(browser, "<p class=\"message\" role=\"alert\">%t</p>", messages);
    if (answer && answer->kind == ANSWER_BOOLEAN)
        html(browser, "<section id=\"answer\"><h2>%t</h2></section>", answer->truth ? "true" : "false");
    else if (answer)
        add_table(browser, text, answer, row_count);
    html_end_page(browser);
}
