/* This file writes the page of a class, with its objects and properties, and the page of a property, with
 * its uses. */
#include "serve/browser.h"

enum {
    MAX_COLUMNS = 4
};

/* The class, and then those above it. */
static Terms lineage(Browser *browser, const Term *type)
{
    Terms classes = {0};
    terms_add(&classes, &browser->arena, type);
    for (size_t i = 0; i < classes.count && !context_failed(browser->context); i++) {
        const Terms parents = browser_values(browser, classes.items[i], IRI(rdfs, "subClassOf"));
        for (size_t j = 0; j < parents.count; j++)
            if (parents.items[j]->kind == TERM_IRI)
                terms_add(&classes, &browser->arena, parents.items[j]);
    }
    return classes;
}

static Terms restrictions_of(Browser *browser, const Terms *classes)
{
    Terms restrictions = {0};
    for (size_t i = 0; i < classes->count; i++) {
        const Terms parents = browser_values(browser, classes->items[i], IRI(rdfs, "subClassOf"));
        for (size_t j = 0; j < parents.count; j++)
            if (term_is_blank(parents.items[j]) &&
                browser_value(browser, parents.items[j], IRI(owl, "onProperty")))
                ARRAY_PUSH(&browser->arena, restrictions, parents.items[j]);
    }
    return restrictions;
}

/* The restrictions are gone through backwards, so that those of the class itself overrule inherited ones. */
static void add_cardinality(Browser *browser, const Term *property, const Terms *restrictions)
{
    const Term *least = NULL, *most = NULL;
    for (size_t i = restrictions->count; i-- > 0;) {
        const Term *rule = restrictions->items[i];
        if (!text_equal(browser_value(browser, rule, IRI(owl, "onProperty"))->text, property->text))
            continue;
        const Term *exact = browser_value(browser, rule, IRI(owl, "cardinality"));
        const Term *low = exact ? exact : browser_value(browser, rule, IRI(owl, "minCardinality"));
        const Term *high = exact ? exact : browser_value(browser, rule, IRI(owl, "maxCardinality"));
        if (low)
            least = low;
        if (high)
            most = high;
    }
    const char *from = least ? least->text.data : "0";
    const char *to = "*";
    if (most)
        to = most->text.data;
    else if (browser_is_a(browser, property, IRI(owl, "FunctionalProperty")))
        to = "1";
    html(browser, string_is(from, to) ? "<td>%t</td>" : "<td>%t..%t</td>", from, to);
}

/* A property that several classes share has no range of its own. NULL if nothing names one. */
static const Term *range_of(Browser *browser, const Term *property, const Terms *restrictions)
{
    const Term *range = browser_value(browser, property, IRI(rdfs, "range"));
    for (size_t i = 0; i < restrictions->count && !range; i++)
        if (text_equal(browser_value(browser, restrictions->items[i], IRI(owl, "onProperty"))->text,
                       property->text))
            range = browser_value(browser, restrictions->items[i], IRI(owl, "allValuesFrom"));
    return range;
}

static void add_property_rows(Browser *browser, const Term *owner, const Terms *properties,
                              const Terms *restrictions)
{
    browser_prefetch(browser, properties, SIZE_MAX);
    if (owner && properties->count)
        html(browser, "<tr class=\"group\"><th colspan=\"4\">from %v</th></tr>", owner);
    for (size_t i = 0; i < properties->count && !context_failed(browser->context); i++) {
        const Term *property = properties->items[i];
        const Term *range = range_of(browser, property, restrictions);
        html(browser, "<tr><td>%v</td><td>%v", property, range && range->kind == TERM_IRI ? range : NULL);
        html_unit(browser, browser_value(browser, property, IRI(o2r, "unit")));
        html(browser, "</td>");
        add_cardinality(browser, property, restrictions);
        html(browser, "<td>%v</td></tr>\n", browser_value(browser, property, IRI(rdfs, "comment")));
    }
}

static void add_properties(Browser *browser, const Terms *classes)
{
    const Terms restrictions = restrictions_of(browser, classes);
    const size_t start = browser->out.length;
    Terms all = {0}, others = {0};
    html(browser, "<section id=\"properties\"><h2>Properties</h2><table><tr><th>Name</th><th>Value</th>"
                  "<th>Count</th><th>Meaning</th></tr>");
    for (size_t i = 0; i < classes->count; i++) {
        const Terms properties = browser_subjects(browser, IRI(rdfs, "domain"), classes->items[i]);
        add_property_rows(browser, i ? classes->items[i] : NULL, &properties, &restrictions);
        for (size_t j = 0; j < properties.count && !context_failed(browser->context); j++)
            terms_add(&all, &browser->arena, properties.items[j]);
    }
    /* A property that several classes share has no domain. */
    for (size_t i = 0; i < restrictions.count && !context_failed(browser->context); i++) {
        const size_t known = all.count;
        terms_add(&all, &browser->arena,
                  browser_value(browser, restrictions.items[i], IRI(owl, "onProperty")));
        if (all.count > known)
            ARRAY_PUSH(&browser->arena, others, all.items[known]);
    }
    add_property_rows(browser, others.count < all.count ? classes->items[0] : NULL, &others, &restrictions);
    html(browser, "</table></section>\n");
    if (all.count == 0)
        browser->out.length = start; /* takes the empty table back */
}

static void add_key_values(Browser *browser, const Terms *values)
{
    browser_prefetch(browser, values, SIZE_MAX);
    html(browser, "<section id=\"objects\"><h2>Values</h2><table><tr><th>Code</th><th>Meaning</th></tr>");
    for (size_t i = 0; i < values->count; i++) {
        const Term *value = values->items[i], *code = browser_value(browser, value, IRI(skos, "notation"));
        if (browser->is_static)
            html(browser, "<tr><td>%v</td>", code);
        else
            html(browser, "<tr><td><a href=\"%h\">%v</a></td>", value, code ? code : value);
        html(browser, "<td>%t</td></tr>\n", browser_label(browser, value));
    }
    html(browser, "</table></section>\n");
}

/* The first properties that have text, numbers or key values. */
static Terms columns_for(Browser *browser, const Terms *objects)
{
    Terms columns = {0};
    for (size_t i = 0; i < objects->count; i++) {
        const Description *node = browser_node(browser, objects->items[i]);
        for (size_t j = 0; j < node->facts.count && columns.count < MAX_COLUMNS; j++) {
            const Term *value = node->facts.items[j].object;
            const Term *predicate = node->facts.items[j].predicate;
            if ((value->kind == TERM_LITERAL && !description_links_codes(node, predicate)) ||
                (i == 0 && browser_value(browser, value, IRI(skos, "notation"))))
                terms_add(&columns, &browser->arena, predicate);
        }
    }
    return columns;
}

static void add_object_row(Browser *browser, const Term *object, const Terms *columns)
{
    const Description *node = browser_node(browser, object);
    html(browser, "<tr><td><a href=\"%h\">%t</a></td>", object, browser_short_name(browser, object));
    for (size_t i = 0; i < columns->count; i++) {
        html(browser, "<td>");
        for (size_t j = 0; j < node->facts.count; j++)
            if (text_equal(node->facts.items[j].predicate->text, columns->items[i]->text))
                html(browser, "<div>%v</div>", node->facts.items[j].object);
        html(browser, "</td>");
    }
    html(browser, "</tr>\n");
}

static void add_objects(Browser *browser, const Term *type, const Terms *all, size_t page)
{
    const size_t first = page <= (all->count - 1) / PAGE_ROWS ? page * PAGE_ROWS : 0;
    const Terms shown = {all->items + first, all->count - first < PAGE_ROWS ? all->count - first : PAGE_ROWS,
                         0};
    Terms geometries = {0};
    MapMarks marks = {0};
    browser_prefetch(browser, &shown, SIZE_MAX);
    const Terms columns = columns_for(browser, &shown);
    html(browser,
         "<div class=\"split\"><section id=\"objects\"><h2>Objects <span class=\"aside\">%n%t</span></h2>"
         "<table><tr><th></th>",
         all->count, all->count == browser_match_limit(browser) ? " and more" : "");
    for (size_t i = 0; i < columns.count; i++) {
        html(browser, "<th>%v", columns.items[i]);
        html_unit(browser, browser_value(browser, columns.items[i], IRI(o2r, "unit")));
        html(browser, "</th>");
    }
    html(browser, "</tr>\n");
    for (size_t i = 0; i < shown.count; i++) {
        add_object_row(browser, shown.items[i], &columns);
        ARRAY_PUSH(&browser->arena, geometries,
                   browser_value(browser, shown.items[i], IRI(geo, "hasGeometry")));
    }
    html(browser, "</table><p class=\"pages\">");
    if (first)
        html(browser, "<a rel=\"prev\" href=\"%h&amp;page=%n\">Previous</a>", type, page - 1);
    if (first + shown.count < all->count)
        html(browser, "<a rel=\"next\" href=\"%h&amp;page=%n\">Next</a>", type, first / PAGE_ROWS + 1);
    html(browser, "</p></section>");
    browser_prefetch(browser, &geometries, SIZE_MAX);
    for (size_t i = 0; i < shown.count; i++)
        map_add_object(&marks, browser, shown.items[i], "focus");
    map_write(browser, &marks, true);
    html(browser, "</div>\n");
}

static void add_referrers(Browser *browser, const Term *type)
{
    const Terms properties = browser_subjects(browser, IRI(rdfs, "range"), type);
    if (properties.count == 0)
        return;
    browser_prefetch(browser, &properties, SIZE_MAX);
    html(browser, "<section id=\"referrers\"><h2>Is the value of</h2><ul class=\"chips\">");
    for (size_t i = 0; i < properties.count; i++) {
        const Term *domain = browser_value(browser, properties.items[i], IRI(rdfs, "domain"));
        html(browser, "<li>%v <span class=\"aside\">%t</span></li>", properties.items[i],
             domain && domain->kind == TERM_IRI ? browser_short_name(browser, domain) : "");
    }
    html(browser, "</ul></section>\n");
}

void page_class(Browser *browser, const Term *type, size_t page)
{
    const Terms classes = lineage(browser, type), objects = browser_subjects(browser, IRI(rdf, "type"), type);
    const Terms subclasses = browser_subjects(browser, IRI(rdfs, "subClassOf"), type);
    const bool is_table = objects.count && browser_value(browser, objects.items[0], IRI(skos, "notation"));
    const char *kind = "Class";
    if (is_table)
        kind = "Key table";
    else if (browser_value(browser, type, IRI(owl, "deprecated")))
        kind = "Deprecated class";
    else if (browser_value(browser, type, IRI(o2r, "abstract")))
        kind = "Abstract class";
    html_begin_resource(browser, type, kind);
    if (is_table)
        add_key_values(browser, &objects);
    else if (objects.count && !browser->is_static)
        add_objects(browser, type, &objects, page);
    html_list(browser, "Is a kind of", &(Terms){classes.items + 1, classes.count - 1, 0});
    html_list(browser, "Subclasses", &subclasses);
    add_properties(browser, &classes);
    add_referrers(browser, type);
    html_end_page(browser);
}

void page_property(Browser *browser, const Term *property)
{
    html_begin_resource(browser, property, "Property");
    if (browser_node(browser, property)->facts.count) {
        html(browser, "<section>");
        page_add_facts(browser, property);
        html(browser, "</section>");
    }
    const Answer uses = browser->is_static ? (Answer){0} : browser_match(browser, property, NULL);
    Terms linked = {0}; /* subjects and objects in turn */
    for (size_t i = 0; i < uses.rows.count && i < PAGE_ROWS; i++) {
        ARRAY_PUSH(&browser->arena, linked, uses.rows.items[i][0]);
        ARRAY_PUSH(&browser->arena, linked, uses.rows.items[i][2]);
    }
    browser_prefetch(browser, &linked, SIZE_MAX);
    if (linked.count)
        html(browser,
             "<section id=\"objects\"><h2>Uses <span class=\"aside\">%n of %n%t</span></h2><table>"
             "<tr><th>Object</th><th>Value</th></tr>",
             linked.count / 2, uses.rows.count,
             uses.rows.count == browser_match_limit(browser) ? " and more" : "");
    for (size_t i = 0; i + 1 < linked.count; i += 2)
        html(browser, "<tr><td>%v</td><td>%v</td></tr>\n", linked.items[i], linked.items[i + 1]);
    if (linked.count)
        html(browser, "</table></section>");
    html_end_page(browser);
}
