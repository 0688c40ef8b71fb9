/* This file has what all pages are built from: the escaping formatter, the frame of a page, and the names
 * and links that show a term. */
#include "base/encoding.h"
#include "base/iri.h"
#include "model/portable.h"
#include "serve/browser.h"

#include <inttypes.h>
#include <zlib.h>

enum {
    MAX_FILE_NAME = 120
};

const char *browser_short_name(Browser *browser, const Term *term)
{
    Text name = prefixes_split(&browser->data->prefixes, term).text;
    if (name.length == term->text.length || name.length == 0)
        name = text_after_last(term->text, "#/");
    Buffer plain = {0};
    iri_add_unescaped(&plain, name.length ? (Text){name.data, text_find(name, "___")} : term->text);
    const bool is_text = encoding_utf8_length(buffer_text(&plain)) == plain.length && plain.length;
    name = arena_text(&browser->arena, is_text ? buffer_text(&plain) : term->text);
    buffer_free(&plain);
    return name.data;
}

const char *browser_label(Browser *browser, const Term *term)
{
    const Terms labels = browser_values(browser, term, IRI(rdfs, "label"));
    const Term *label = labels.count ? labels.items[0] : browser_value(browser, term, IRI(skos, "prefLabel"));
    for (size_t i = 0; i < labels.count; i++)
        if (string_is(labels.items[i]->language, "de"))
            label = labels.items[i];
    const Description *node = browser_node(browser, term);
    for (size_t i = 0; i < node->facts.count && !label; i++) {
        const PropertyValue *fact = &node->facts.items[i];
        if (fact->object->kind == TERM_LITERAL &&
            text_is_one_of(text_of(browser_short_name(browser, fact->predicate)),
                           WORDS("Name", "name", "Knotenname", "Bezeichnung", "Langtext")))
            label = fact->object;
    }
    return label && label->text.length ? label->text.data : NULL;
}

bool browser_is_class(Browser *browser, const Term *term)
{
    return browser_is_a(browser, term, IRI(owl, "Class")) || browser_is_a(browser, term, IRI(rdfs, "Class"));
}

bool browser_is_property(Browser *browser, const Term *term)
{
    const Terms types = browser_values(browser, term, IRI(rdf, "type"));
    for (size_t i = 0; i < types.count; i++)
        if (text_starts_with(types.items[i]->text, "http://www.w3.org/") &&
            text_ends_with(types.items[i]->text, "Property"))
            return true;
    return false;
}

bool description_links_codes(const Description *node, const Term *predicate)
{
    size_t codes = 0, links = 0;
    if (!text_starts_with(predicate->text, PORTABLE_NAMESPACE))
        return false;
    for (size_t i = 0; i < node->facts.count; i++) {
        const Text other = node->facts.items[i].predicate->text;
        if (text_equal(other, predicate->text))
            codes++;
        else if (text_starts_with(other, predicate->text.data) &&
                 text_is(text_from(other, predicate->text.length), PORTABLE_KEY_SUFFIX))
            links++;
    }
    return links >= codes;
}

const char *browser_file_name(Browser *browser, const Term *term)
{
    /* The hash keeps names apart that differ in what is left out, or in case alone. */
    char *name =
        (char *)arena_printf(&browser->arena, "%.*s", MAX_FILE_NAME, text_after_last(term->text, "#/").data);
    for (char *c = name; *c; c++)
        if (!char_is_letter(*c) && !char_is_digit(*c))
            *c = '_';
    return arena_printf(&browser->arena, "%s-%08" PRIx32 ".html", name,
                        (uint32_t)crc32_z(0, (const Bytef *)term->text.data, term->text.length));
}

static void add_encoded(Buffer *out, const char *string)
{
    for (const char *c = string; *c; c++) {
        if (char_is_letter(*c) || char_is_digit(*c) || strchr("-._~/:", *c))
            buffer_add_char(out, *c);
        else
            buffer_printf(out, "%%%02X", (unsigned char)*c);
    }
}

static void add_link(Browser *browser, const Term *term)
{
    const char *name = browser_short_name(browser, term);
    const bool is_term = browser_is_class(browser, term) || browser_is_property(browser, term);
    const Term *code = browser_value(browser, term, IRI(skos, "notation"));
    const char *label = browser_label(browser, term);
    if ((browser->is_static && !is_term) || text_starts_with(term->text, prefix_xsd.iri.data))
        html(browser, "<span title=\"%t\">%t</span>", term->text.data, label ? label : name);
    else
        html(browser, "<a href=\"%h\" title=\"%t\">%t</a>", term, term->text.data,
             label && (is_term || code) ? label : name);
    if (label && !is_term)
        html(browser, " <span class=\"aside\">%t</span>", code ? code->text.data : label);
}

static void add_value(Browser *browser, const Term *term)
{
    if (!term)
        return;
    if (term->kind == TERM_IRI)
        add_link(browser, term);
    else if (term_is_blank(term))
        html(browser, "<span class=\"aside\">_:%t</span>", term->text.data);
    else if (cell_is_wkt(term))
        html(browser, "<details class=\"wkt\"><summary>%x</summary>%x</details>",
             results_show_literal(&browser->arena, term), term->text);
    else
        html(browser, "<span class=\"text\">%x</span>", results_show_literal(&browser->arena, term));
}

void html(Browser *browser, const char *format, ...)
{
    Buffer *out = &browser->out;
    va_list arguments;
    va_start(arguments, format);
    for (const char *c = format; *c; c++) {
        if (*c != '%') {
            buffer_add_char(out, *c);
            continue;
        }
        c++;
        const char code = *c;
        if (code == 't')
            markup_add_text(out, text_of(va_arg(arguments, const char *)));
        else if (code == 'x')
            markup_add_text(out, va_arg(arguments, Text));
        else if (code == 'u')
            add_encoded(out, va_arg(arguments, const char *));
        else if (code == 'n')
            buffer_add_unsigned(out, va_arg(arguments, size_t));
        else if (code == 'v')
            add_value(browser, va_arg(arguments, const Term *));
        else if (code == 'h' && browser->is_static)
            buffer_add_string(out, browser_file_name(browser, va_arg(arguments, const Term *)));
        else if (code == 'h')
            html(browser, "/resource?iri=%u", va_arg(arguments, const Term *)->text.data);
        else
            buffer_add_char(out, *c);
    }
    va_end(arguments);
}

void html_begin_page(Browser *browser, const char *title, const char *search)
{
    const char *root = browser->is_static ? "" : "/";
    html(browser,
         "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>%t · "
         "okstra2rdf</title>"
         "<link rel=\"icon\" href=\"%tassets/icon.svg\"><link rel=\"stylesheet\" href=\"%tassets/style.css\">"
         "<script defer src=\"%tassets/browser.js\"></script></head>\n<body><header>"
         "<a class=\"brand\" href=\"%t\">okstra2rdf</a><nav>",
         title, root, root, root, browser->is_static ? "index.html" : "/");
    html(browser, browser->is_static
                      ? "<a href=\"index.html\">Model</a>"
                      : "<a href=\"/\">Data</a><a href=\"/model\">Model</a><a href=\"/query\">Query</a>");
    html(browser,
         "</nav><form action=\"%t\" role=\"search\"><input type=\"search\" name=\"q\" value=\"%t\" "
         "aria-label=\"Search\" placeholder=\"Search\"></form></header>\n<main>",
         browser->is_static ? "search.html" : "/search", search);
}

void html_end_page(Browser *browser)
{
    html(browser, "</main></body></html>\n");
}

void html_begin_resource(Browser *browser, const Term *term, const char *kind)
{
    const char *label = browser_label(browser, term), *name = browser_short_name(browser, term);
    html_begin_page(browser, label ? label : name, "");
    html(browser, "<p class=\"kind\">%t", kind);
    const Terms types = *kind ? (Terms){0} : browser_values(browser, term, IRI(rdf, "type"));
    for (size_t i = 0; i < types.count; i++)
        if (!cell_is(types.items[i], IRI(owl, "NamedIndividual")))
            html(browser, "%v ", types.items[i]);
    html(browser, "</p><h1>%t</h1><p class=\"iri\"><code>%t</code>", label ? label : name, term->text.data);
    for (const ResultFormat *format = result_formats; format->name && !browser->is_static; format++)
        if (format->title && result_format_is_rdf(format))
            html(browser, " <a href=\"%h&amp;format=%t\">%t</a>", term, format->name, format->title);
    html(browser, "</p>");
    const Terms comments = browser_values(browser, term, IRI(rdfs, "comment"));
    for (size_t i = 0; i < comments.count; i++)
        html(browser, "<p class=\"documentation\" lang=\"%t\">%v</p>", comments.items[i]->language,
             comments.items[i]);
}

void html_unit(Browser *browser, const Term *unit)
{
    if (!unit)
        return;
    /* OKSTRA escapes the "²" of its units as a byte of Latin-1. */
    Buffer bytes = {0}, text = {0};
    iri_add_unescaped(&bytes, unit->text);
    if (encoding_utf8_length(buffer_text(&bytes)) < bytes.length)
        encoding_add_western(&text, buffer_text(&bytes));
    html(browser, " <span class=\"aside\">%t</span>", text.length ? buffer_text(&text).data : bytes.data);
    buffer_free(&bytes);
    buffer_free(&text);
}

void html_list(Browser *browser, const char *title, const Terms *terms)
{
    if (terms->count == 0)
        return;
    browser_prefetch(browser, terms, SIZE_MAX);
    html(browser, "<section><h2>%t</h2><ul class=\"chips\">", title);
    for (size_t i = 0; i < terms->count; i++)
        html(browser, "<li>%v</li>", terms->items[i]);
    html(browser, "</ul></section>\n");
}

void page_error(Browser *browser, const char *title, const char *message)
{
    html_begin_page(browser, title, "");
    html(browser, "<h1>%t</h1><p class=\"message\" role=\"alert\">%t</p>", title, message);
    html_end_page(browser);
}
