/* Implements o2r_link: it checks the options, runs one kind of linking, and writes the links sorted, so that
 * the output does not depend on the order of the input. */
#include "link/links.h"

#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "options/sized.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_CAPACITY = 256,
    DISTANCE_DECIMALS = 3 /* millimetres */
};

void linker_add_measured(Linker *linker, FoundLink link)
{
    if (linker->count == linker->capacity) {
        linker->capacity = linker->capacity ? linker->capacity * 2 : FIRST_CAPACITY;
        linker->links = memory_resize(linker->links, linker->capacity * sizeof link);
    }
    linker->links[linker->count++] = link;
}

void linker_add(Linker *linker, const char *subject, const Term *predicate, const char *object)
{
    linker_add_measured(linker, (FoundLink){subject, predicate, object, NO_DISTANCE});
}

static int compare_links(const void *first, const void *second)
{
    const FoundLink *a = first;
    const FoundLink *b = second;
    int order = a->subject == b->subject ? 0 : strcmp(a->subject, b->subject);
    if (order == 0)
        order = strcmp(a->predicate->text.data, b->predicate->text.data);
    if (order == 0 && a->predicate != b->predicate)
        order = strcmp(a->predicate->prefix->iri.data, b->predicate->prefix->iri.data);
    return order ? order : strcmp(a->object, b->object);
}

/* The qualifier's IRI names both ends, so the results of several runs can share a graph. */
static void write_distance(Sink *sink, Buffer *text, const FoundLink *link)
{
    const Term subject = term_iri(NULL, text_of(link->subject));
    const Term object = term_iri(NULL, text_of(link->object));
    const size_t base = subject.text.length - text_after_last(subject.text, "/#").length;
    const bool same_base = strncmp(link->subject, link->object, base) == 0;
    text->length = 0;
    buffer_printf(text, "%s/~%s/", link->subject, link->predicate->text.data);
    iri_add_segment(text, text_from(object.text, same_base ? base : 0));
    const size_t length = text->length;
    number_write(text, link->metres, DISTANCE_DECIMALS);
    const Text both = buffer_text(text);
    const Term qualifier = term_iri(NULL, (Text){both.data, length});
    sink_triple(sink, &subject, IRI(o2r, "qualifier"), &qualifier);
    sink_triple(sink, &qualifier, IRI(rdf, "type"), IRI(o2r, "Qualifier"));
    sink_triple(sink, &qualifier, IRI(o2r, "property"), link->predicate);
    sink_triple(sink, &qualifier, IRI(o2r, "value"), &object);
    sink_literal(sink, &qualifier, IRI(o2r, "distance"), text_from(both, length), IRI(xsd, "double"));
}

static void write_links(Sink *sink, Linker *linker)
{
    if (linker->count == 0 || context_failed(sink->context))
        return;
    qsort(linker->links, linker->count, sizeof *linker->links, compare_links);
    sink_prefix(sink, linker->links[0].predicate->prefix);
    if (linker->links[0].metres >= 0)
        sink_prefix(sink, &prefix_xsd);
    Buffer text = {0};
    for (size_t i = 0; i < linker->count && !context_failed(sink->context); i++) {
        const FoundLink *link = &linker->links[i];
        if (i && compare_links(link, link - 1) == 0)
            continue;
        const Term subject = term_iri(NULL, text_of(link->subject));
        const Term object = term_iri(NULL, text_of(link->object));
        sink_triple(sink, &subject, link->predicate, &object);
        if (link->metres >= 0)
            write_distance(sink, &text, link);
    }
    buffer_free(&text);
}

static bool settle(o2r_link_options *link, Context *context, const o2r_link_options *given)
{
    const char *problem = NULL;
    if (!given)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "there are no link options");
    if (!sized_copy(link, sizeof *link, given, context, "O2R_LINK_OPTIONS_INIT"))
        return false;
    if ((unsigned)link->kind > O2R_LINK_MAPPED)
        problem = "there is no such kind of link";
    else if (link->kind == O2R_LINK_NEAREST && (!link->from || !link->to))
        problem = "link nearest needs --from CLASS and --to CLASS";
    else if (link->kind == O2R_LINK_MAPPED && link->mapping_count == 0)
        problem = "link mapped needs --mapping";
    else if (!isfinite(link->buffer + link->within) || link->buffer < 0 || link->within < 0)
        problem = "a distance must be a number from 0 up";
    if (problem)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "%s", problem);
    return true;
}

o2r_status o2r_link(o2r_context *context, o2r_sink *sink, const o2r_model *model, const o2r_options *options,
                    const o2r_link_options *link, const char *const *paths, size_t count)
{
    static void (*const kinds[])(Linker *) = {[O2R_LINK_NETWORK] = link_network,
                                              [O2R_LINK_SPATIAL] = link_spatial,
                                              [O2R_LINK_NEAREST] = link_nearest,
                                              [O2R_LINK_MAPPED] = link_mapped};
    Options settled;
    Linker linker = {.paths = paths, .path_count = count};
    if (sink_begin_call(sink, context) && options_settle(&settled, context, options) &&
        settle(&linker.options, context, link)) {
        facts_init(&linker.facts, context, model, &settled);
        kinds[linker.options.kind](&linker);
        write_links(sink, &linker);
        facts_free(&linker.facts);
        memory_free(linker.links);
    }
    return sink_end_call(sink, context);
}
