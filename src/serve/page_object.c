/* This file writes the page of an object: its values with nested ones unfolded, the objects that link to
 * it, and a map. */
#include "serve/browser.h"

enum {
    MAX_NESTING = 6,
    LINKS_SHOWN = 50,
    VALUES_SHOWN = 1000
};

static void add_table(Browser *browser, const Term *subject, unsigned depth);

static bool is_about(Browser *browser, const Term *note, const Term *predicate)
{
    const Term *property = browser_value(browser, note, IRI(o2r, "property"));
    return property && text_equal(property->text, predicate->text);
}

/* The values of a property. They are in the order of the subject's o2r:list for it, if there is one that
 * has them all, and otherwise sorted. */
static Terms values_in_order(Browser *browser, const Description *node, const Term *predicate)
{
    Terms values = {0};
    for (size_t i = 0; i < node->facts.count; i++)
        if (text_equal(node->facts.items[i].predicate->text, predicate->text))
            ARRAY_PUSH(&browser->arena, values, node->facts.items[i].object);
    terms_sort(&values);
    const Terms lists = values.count > 1 ? browser_values(browser, node->term, IRI(o2r, "list")) : (Terms){0};
    for (size_t i = 0; i < lists.count; i++) {
        if (!is_about(browser, lists.items[i], predicate))
            continue;
        Terms items = {0};
        for (const Term *cell = lists.items[i];
             items.count < VALUES_SHOWN && browser_value(browser, cell, IRI(rdf, "first"));
             cell = browser_value(browser, cell, IRI(rdf, "rest")))
            ARRAY_PUSH(&browser->arena, items, browser_value(browser, cell, IRI(rdf, "first")));
        if (items.count >= values.count)
            return items;
    }
    return values;
}

/* The unit that the model fixes, or what a qualifier says about the value. */
static void add_qualifiers(Browser *browser, const Term *subject, const Term *predicate, const Term *value)
{
    const Term *unit = browser_value(browser, predicate, IRI(o2r, "unit")), *distance = NULL;
    const Terms notes = browser_values(browser, subject, IRI(o2r, "qualifier"));
    browser_prefetch(browser, &notes, SIZE_MAX);
    for (size_t i = 0; i < notes.count; i++) {
        const Term *about = browser_value(browser, notes.items[i], IRI(o2r, "value"));
        if (!about || !text_equal(about->text, value->text) || !is_about(browser, notes.items[i], predicate))
            continue;
        const Term *own_unit = browser_value(browser, notes.items[i], IRI(o2r, "unit"));
        if (own_unit)
            unit = own_unit;
        distance = browser_value(browser, notes.items[i], IRI(o2r, "distance"));
    }
    html_unit(browser, unit);
    if (distance)
        html(browser, " <span class=\"aside\">%t m away</span>", distance->text.data);
}

static void add_value(Browser *browser, const Term *subject, const Term *predicate, const Term *value,
                      unsigned depth)
{
    const Term *wkt = browser_value(browser, value, IRI(geo, "asWKT"));
    html(browser, "<div>");
    if (wkt) {
        html(browser, "%v%v", value, wkt);
    } else if ((term_is_blank(value) || term_is_below(value, subject, '/')) && depth < MAX_NESTING &&
               browser_node(browser, value)->facts.count) {
        const Term *type = browser_value(browser, value, IRI(rdf, "type"));
        if (type && value->kind == TERM_IRI)
            html(browser, "<a class=\"aside\" href=\"%h\">%t</a>", value, browser_short_name(browser, type));
        add_table(browser, value, depth + 1);
    } else {
        html(browser, "%v", value);
        add_qualifiers(browser, subject, predicate, value);
    }
    html(browser, "</div>");
}

static bool is_reached_otherwise(const Description *node, const PropertyValue *fact)
{
    for (size_t i = 0; i < node->facts.count; i++)
        if (!cell_is(node->facts.items[i].predicate, IRI(geo, "hasGeometry")) &&
            text_equal(node->facts.items[i].object->text, fact->object->text))
            return true;
    return false;
}

/* Types and the object's own comment are in the page's head, lists and qualifiers go with their values, and
 * a geometry is mostly the value of another property too. */
static bool is_shown_elsewhere(const Description *node, const PropertyValue *fact, unsigned depth)
{
    const Term *predicate = fact->predicate;
    if (cell_is(predicate, IRI(rdfs, "comment")))
        return depth == 0;
    if (cell_is(predicate, IRI(geo, "hasGeometry")))
        return is_reached_otherwise(node, fact);
    if (fact->object->kind == TERM_LITERAL && description_links_codes(node, predicate))
        return true;
    return cell_is(predicate, IRI(rdf, "type")) || cell_is(predicate, IRI(o2r, "list")) ||
           cell_is(predicate, IRI(o2r, "qualifier"));
}

static Terms shown_predicates(Browser *browser, const Description *node, unsigned depth)
{
    Terms predicates = {0}, linked = {0};
    for (size_t i = 0; i < node->facts.count && !context_failed(browser->context); i++) {
        const PropertyValue *fact = &node->facts.items[i];
        const Term *predicate = fact->predicate;
        ARRAY_PUSH(&browser->arena, linked, predicate);
        ARRAY_PUSH(&browser->arena, linked, fact->object);
        if (!is_shown_elsewhere(node, fact, depth))
            terms_add(&predicates, &browser->arena, predicate);
    }
    browser_prefetch(browser, &linked, VALUES_SHOWN);
    terms_sort(&predicates);
    return predicates;
}

static void add_row_head(Browser *browser, const Term *predicate)
{
    const Term *comment = browser_value(browser, predicate, IRI(rdfs, "comment"));
    html(browser, "<tr><th scope=\"row\">");
    if (comment && !browser->is_static)
        html(browser, "<a href=\"%h\" title=\"%t\">%t</a>", predicate, comment->text.data,
             browser_short_name(browser, predicate));
    else
        html(browser, "%v", predicate);
    html(browser, "</th><td>");
}

static void add_table(Browser *browser, const Term *subject, unsigned depth)
{
    const Description *node = browser_node(browser, subject);
    const Terms predicates = shown_predicates(browser, node, depth);
    html(browser, "<table class=\"facts\">");
    for (size_t i = 0;
         i < predicates.count && browser->out.length < MAX_PAGE_SIZE && !context_failed(browser->context);
         i++) {
        const Terms values = values_in_order(browser, node, predicates.items[i]);
        add_row_head(browser, predicates.items[i]);
        for (size_t j = 0; j < values.count && j < VALUES_SHOWN && !context_failed(browser->context); j++)
            add_value(browser, subject, predicates.items[i], values.items[j], depth);
        if (values.count > VALUES_SHOWN)
            html(browser, "<div class=\"aside\">and %n more</div>", values.count - VALUES_SHOWN);
        html(browser, "</td></tr>\n");
    }
    html(browser, "</table>");
}

void page_add_facts(Browser *browser, const Term *subject)
{
    add_table(browser, subject, 0);
}

/* Writes one row for the links from `first` on that have the same predicate. Returns their number. */
static size_t add_link_row(Browser *browser, const Answer *links, size_t first, Terms *neighbours)
{
    const Term *predicate = links->rows.items[first][1];
    Terms subjects = {0};
    for (size_t i = first;
         i < links->rows.count && text_equal(links->rows.items[i][1]->text, predicate->text); i++)
        ARRAY_PUSH(&browser->arena, subjects, links->rows.items[i][0]);
    if (cell_is(predicate, IRI(rdf, "first")) || cell_is(predicate, IRI(o2r, "value")))
        return subjects.count;
    browser_prefetch(browser, &subjects, LINKS_SHOWN);
    add_row_head(browser, predicate);
    for (size_t i = 0; i < subjects.count && i < LINKS_SHOWN; i++) {
        html(browser, "<div>%v</div>", subjects.items[i]);
        ARRAY_PUSH(&browser->arena, *neighbours, subjects.items[i]);
    }
    if (subjects.count > LINKS_SHOWN)
        html(browser, "<div><a href=\"/query?query=%u\">all %n%t</a></div>",
             arena_printf(&browser->arena, "SELECT ?object {\n  ?object <%s> <%s>\n}", predicate->text.data,
                          links->rows.items[first][2]->text.data),
             subjects.count, links->rows.count == browser_match_limit(browser) ? " and more" : "");
    html(browser, "</td></tr>\n");
    return subjects.count;
}

void page_object(Browser *browser, const Term *object)
{
    const Description *node = browser_node(browser, object);
    const Answer links = browser_match(browser, NULL, object);
    Terms neighbours = {0};
    MapMarks marks = {0};
    html_begin_resource(browser, object, "");
    html(browser, "<div class=\"split\"><div><section id=\"values\"><h2>Values and links</h2>");
    page_add_facts(browser, object);
    if (node->facts.count == 0)
        html(browser, "<p class=\"aside\">The data refers to it, but does not describe it.</p>");
    html(browser, "</section>");
    if (links.rows.count)
        html(browser, "<section id=\"referrers\"><h2>Linked from</h2><table class=\"facts\">");
    for (size_t i = 0; i < links.rows.count;)
        i += add_link_row(browser, &links, i, &neighbours);
    html(browser, links.rows.count ? "</table></section></div>" : "</div>");
    map_add_object(&marks, browser, object, "focus");
    for (size_t i = 0; i < node->facts.count && i < VALUES_SHOWN; i++)
        if (!browser_value(browser, node->facts.items[i].object, IRI(geo, "asWKT")))
            ARRAY_PUSH(&browser->arena, neighbours, node->facts.items[i].object);
    for (size_t i = 0; i < neighbours.count; i++)
        map_add_object(&marks, browser, neighbours.items[i], "near");
    map_write(browser, &marks, true);
    html(browser, "</div>");
    html_end_page(browser);
}
