/* This file writes the two entry pages: the classes of the data with a map, and the class tree of the
 * model. */
#include "serve/browser.h"

enum {
    SOURCES_SHOWN = 3,
    MAX_TREE_DEPTH = 32,
    OPEN_DEPTH = 2,    /* branches above this depth are unfolded at first, */
    OPEN_CHILDREN = 20 /* if they have fewer children than this */
};

/* Unlike the ready query of that name it gives the classes as they are stated, since those have the pages. */
static const char class_counts[] = "SELECT ?class (COUNT(DISTINCT ?object) AS ?objects) { ?object a ?class "
                                   "OPTIONAL { ?object skos:notation ?code } "
                                   "FILTER (!BOUND(?code) && !STRSTARTS(STR(?class), 'http://www.w3.org/')) "
                                   "FILTER (!STRSTARTS(STR(?class), 'http://www.openlinksw.com/')) } "
                                   "GROUP BY ?class ORDER BY DESC(?objects) ?class";

/* Not one of the vocabularies that all data uses. */
static bool is_of_the_model(const Term *type)
{
    return type && type->kind == TERM_IRI && !text_starts_with(type->text, prefix_sf.iri.data) &&
           !text_starts_with(type->text, prefix_geo.iri.data) &&
           !text_starts_with(type->text, prefix_o2r.iri.data);
}

void page_home(Browser *browser)
{
    const Answer counts = browser_ask(browser, class_counts);
    const Strings *sources = &browser->data->dataset->sources;
    MapMarks marks = {0};
    html_begin_page(browser, "Data", "");
    html(browser, "<p class=\"kind\">Data</p><h1>");
    for (size_t i = 0; i < sources->count && i < SOURCES_SHOWN; i++)
        html(browser, "%t%t", i ? ", " : "",
             browser->data->graph ? text_after_last(text_of(sources->items[i]), "/").data
                                  : sources->items[i]);
    if (sources->count == 0)
        html(browser, "A model without data");
    else if (sources->count > SOURCES_SHOWN)
        html(browser, " and more");
    html(browser, "</h1><div class=\"split wide-map\"><section id=\"classes\"><table><tr><th>Class</th>"
                  "<th class=\"number\">Objects</th></tr>");
    for (size_t i = 0; i < counts.rows.count; i++) {
        AnswerRow row = counts.rows.items[i];
        if (is_of_the_model(row[0]) || cell_is(row[0], IRI(o2r, "Dataset")))
            html(browser, "<tr><td><a href=\"%h\">%t</a></td><td class=\"number\">%v</td></tr>\n", row[0],
                 browser_short_name(browser, row[0]), row[1]);
    }
    html(browser, "</table></section>");
    map_add_everything(&marks, browser, "near");
    map_write(browser, &marks, false);
    html(browser, "</div>");
    html_end_page(browser);
}

typedef struct ClassTree {
    Map children; /* Terms by their parent's IRI */
    Map shown;
} ClassTree;

static void add_branch(Browser *browser, ClassTree *tree, const Term *type, unsigned depth)
{
    const Terms *children = map_get(&tree->children, type->text);
    const char *name = browser_short_name(browser, type);
    /* With several parents, a class unfolds only where it first stands. */
    if (!map_add(&tree->shown, type->text) || !children || depth == MAX_TREE_DEPTH) {
        html(browser, "<li><a href=\"%h\">%t</a></li>\n", type, name);
        return;
    }
    html(browser,
         children->count < OPEN_CHILDREN && depth < OPEN_DEPTH ? "<li><details open>" : "<li><details>");
    html(browser, "<summary><a href=\"%h\">%t</a> <span class=\"aside\">%n</span></summary><ul>", type, name,
         children->count);
    for (size_t i = 0; i < children->count; i++)
        add_branch(browser, tree, children->items[i], depth + 1);
    html(browser, "</ul></details></li>\n");
}

static const char *title_of(Browser *browser, const Term *ontology)
{
    const Term *title = browser_value(browser, ontology, IRI(dcterms, "title"));
    return title ? title->text.data : browser_label(browser, ontology);
}

void page_model(Browser *browser)
{
    const Terms classes = browser_subjects(browser, IRI(rdf, "type"), IRI(owl, "Class"));
    const Answer links = browser_match(browser, IRI(rdfs, "subClassOf"), NULL);
    const Terms ontologies = browser_subjects(browser, IRI(rdf, "type"), IRI(owl, "Ontology"));
    const char *title = ontologies.count ? title_of(browser, ontologies.items[0]) : NULL;
    ClassTree tree = {0};
    Map has_parent = {0};
    Terms tables = {0};
    for (size_t i = 0; i < links.rows.count; i++) {
        AnswerRow row = links.rows.items[i];
        if (cell_is(row[2], IRI(o2r, "KeyValue")) && map_add(&has_parent, row[0]->text))
            ARRAY_PUSH(&browser->arena, tables, row[0]);
        if (!is_of_the_model(row[2]) || !browser_is_class(browser, row[2]))
            continue;
        void **slot = map_slot(&tree.children, row[2]->text);
        if (!*slot)
            *slot = ARENA_NEW(&browser->arena, Terms);
        ARRAY_PUSH(&browser->arena, *(Terms *)*slot, row[0]);
        map_add(&has_parent, row[0]->text);
    }
    html_begin_page(browser, "Model", "");
    html(browser, "<p class=\"kind\">Model</p><h1>%t</h1>", title ? title : "Classes");
    if (classes.count == 0)
        html(browser, "<p class=\"message\">There is no model here. Give the schema with -s.</p>");
    html(browser, "<div class=\"split\"><section id=\"classes\"><h2>Classes</h2><ul class=\"tree\">");
    for (size_t i = 0; i < classes.count; i++)
        if (is_of_the_model(classes.items[i]) && map_add(&has_parent, classes.items[i]->text))
            add_branch(browser, &tree, classes.items[i], 0);
    html(browser, "</ul></section><section id=\"tables\"><h2>Key tables</h2><ul class=\"tree\">");
    for (size_t i = 0; i < tables.count; i++)
        add_branch(browser, &tree, tables.items[i], MAX_TREE_DEPTH);
    html(browser, "</ul></section></div>");
    html_end_page(browser);
    map_free(&tree.children);
    map_free(&tree.shown);
    map_free(&has_parent);
}
