/* This file writes the pages of a model as a static site, with an index for searching it in the browser. */
#include "base/embedded.h"
#include "io/output.h"
#include "serve/browser.h"

#include <okstra2rdf/serve.h>

typedef struct Site {
    Browser browser;
    const char *folder;
    Buffer index;
    uint64_t pages;
} Site;

static void save(Site *site, const char *name, Text content)
{
    Browser *browser = &site->browser;
    output_write_file(browser->context, arena_printf(&browser->arena, "%s/%s", site->folder, name), content);
}

static void save_page(Site *site, const char *name)
{
    save(site, name, buffer_text(&site->browser.out));
    site->browser.out.length = 0;
    site->pages++;
}

static void add_to_index(Site *site, const char *name, const char *kind, const Term *page)
{
    const char *fields[] = {name, kind, browser_file_name(&site->browser, page)};
    for (size_t i = 0; i < 3; i++) {
        buffer_add_string(&site->index, i ? ", " : "[");
        json_add_string(&site->index, text_of(fields[i]));
    }
    buffer_add_string(&site->index, "],\n");
}

static void write_term(Site *site, const Term *term)
{
    Browser *browser = &site->browser;
    const bool is_class = browser_is_class(browser, term);
    if (!is_class && !browser_is_property(browser, term)) {
        const Terms types = browser_values(browser, term, IRI(rdf, "type"));
        for (size_t i = 0; i < types.count && browser_label(browser, term); i++)
            if (browser_is_class(browser, types.items[i]))
                add_to_index(
                    site, browser_label(browser, term),
                    arena_printf(&browser->arena, "value of %s", browser_short_name(browser, types.items[i])),
                    types.items[i]);
        return;
    }
    const Term *domain = browser_value(browser, term, IRI(rdfs, "domain"));
    const char *kind = is_class ? "class" : "property";
    if (domain && domain->kind == TERM_IRI)
        kind = arena_printf(&browser->arena, "property of %s", browser_short_name(browser, domain));
    add_to_index(site, browser_short_name(browser, term), kind, term);
    if (is_class)
        page_class(browser, term, 0);
    else
        page_property(browser, term);
    save_page(site, browser_file_name(browser, term));
}

static void write_site(Site *site)
{
    Browser *browser = &site->browser;
    const Terms terms = browser_subjects(browser, IRI(rdf, "type"), NULL);
    buffer_add_string(&site->index, "window.terms = [\n");
    for (size_t i = 0; i < terms.count && !context_failed(browser->context); i++)
        if (i == 0 || !text_equal(terms.items[i - 1]->text, terms.items[i]->text))
            write_term(site, terms.items[i]);
    buffer_add_string(&site->index, "];\n");
    save(site, "assets/terms.js", buffer_text(&site->index));
    for (const EmbeddedFile *file = embedded_next(ASSETS, NULL); file; file = embedded_next(ASSETS, file))
        save(site, arena_printf(&browser->arena, "assets/%s", file->path + strlen(ASSETS)), file->content);
    html_begin_page(browser, "Search", "");
    html(browser, "<p class=\"kind\">Search</p><section id=\"hits\"><h2></h2><table></table></section>"
                  "<script src=\"assets/terms.js\"></script>");
    html_end_page(browser);
    save_page(site, "search.html");
    page_model(browser);
    save_page(site, "index.html");
}

o2r_status o2r_write_ontology_site(uint64_t *count, o2r_context *context, const char *folder,
                                   const o2r_model *model, const o2r_options *options)
{
    Dataset *dataset = NULL;
    *count = 0;
    const o2r_status status = o2r_dataset_load(&dataset, context, model, options, true, NULL, 0);
    if (status != O2R_OK)
        return status;
    Snapshot data;
    Site site = {.browser = {.data = &data, .context = context, .is_static = true}, .folder = folder};
    if (snapshot_take(&data, dataset, context))
        write_site(&site);
    *count = site.pages;
    browser_free(&site.browser);
    buffer_free(&site.index);
    snapshot_free(&data);
    o2r_dataset_free(dataset);
    return context_end_call(context);
}
