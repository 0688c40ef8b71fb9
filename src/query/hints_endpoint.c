/* This file explains an endpoint's empty answer, as far as the list of its OKSTRA terms can. */
#include "query/hints.h"
#include "query/portable/held.h"
#include "query/suggestions.h"
#include "sparql/walk.h"

enum {
    MOST_NOTES = 4
};

typedef struct EndpointHints {
    const QueryRun *run;
    Arena arena;
    Prefixes prefixes;
    Strings notes;
} EndpointHints;

static const char *name_of(EndpointHints *hints, Text iri)
{
    return prefixes_write_name(&hints->arena, &hints->prefixes, iri);
}

/* NULL unless the term is OKSTRA's, so that other queries cost no request. */
static HeldTerms *held_for(const EndpointHints *hints, const Term *term)
{
    OkstraTerm parts;
    return term && term->kind == TERM_IRI && portable_split_node(&parts, term->text) ? held_terms(hints->run)
                                                                                     : NULL;
}

static void add_missing(EndpointHints *hints, HeldTerms *held, const Term *term, const Strings *candidates)
{
    const Suggester suggester = {&hints->arena, &hints->prefixes, &held->inventory};
    const char *nearest = suggest_terms(&suggester, term->text, candidates);
    strings_add_once(&hints->notes, &hints->arena,
                     arena_printf(&hints->arena, "the data has no %s%s%s", name_of(hints, term->text),
                                  nearest ? "; " : "", nearest ? nearest : ""));
}

static void check_class(EndpointHints *hints, const Term *class)
{
    HeldTerms *held = held_for(hints, class);
    if (!held || strings_contain_text(&held->inventory.classes, class->text))
        return;
    const Strings aliases = inventory_aliases(&held->inventory, class->text);
    for (size_t i = 0; i < aliases.count; i++)
        if (strings_contain(&held->inventory.classes, aliases.items[i]))
            return;
    add_missing(hints, held, class, &held->inventory.classes);
}

static bool has_key_values(HeldTerms *held, Text link)
{
    const PropertyReadings readings = held_readings(held, link);
    for (size_t i = 0; i < readings.count; i++)
        if (readings.items[i]->term.is_portable || held_property(held, readings.items[i])->keys.count)
            return true;
    return false;
}

static void check_property(EndpointHints *hints, const Term *property, bool is_followed)
{
    HeldTerms *held = held_for(hints, property);
    if (!held)
        return;
    Inventory *inventory = &held->inventory;
    const Text iri = property->text;
    const Text link = text_of(arena_printf(&hints->arena, "%s" PORTABLE_KEY_SUFFIX, iri.data));
    const PropertyReadings readings =
        iri_is_portable(iri) ? inventory_readings_for(inventory, iri) : inventory_readings_of(inventory, iri);
    if (readings.count == 0 || (iri_is_key_link(iri) && !has_key_values(held, iri)))
        add_missing(hints, held, property, &inventory->properties);
    else if (is_followed && iri_is_portable(iri) && has_key_values(held, link))
        strings_add_once(&hints->notes, &hints->arena,
                         arena_printf(&hints->arena, "%s gives a code; %s leads to the key value",
                                      name_of(hints, iri), name_of(hints, link)));
}

static void check_path(EndpointHints *hints, const PropertyPath *path, bool is_followed)
{
    if (path->kind == PATH_LINK)
        check_property(hints, path->iri, is_followed);
    if (path->kind != PATH_SEQUENCE && path->kind != PATH_INVERSE && path->kind != PATH_ONE_OR_MORE)
        return;
    for (size_t i = 0; i < path->parts.count; i++)
        check_path(hints, path->parts.items[i], i + 1 < path->parts.count && path->parts.items[i + 1]->iri);
}

static bool must_match(const Nesting *nesting)
{
    for (; nesting->outer; nesting = nesting->outer) {
        const ElementKind kind = nesting->holder ? nesting->holder->kind : ELEMENT_FILTER;
        if (kind != ELEMENT_GROUP && kind != ELEMENT_GRAPH && kind != ELEMENT_SELECT)
            return false;
    }
    return true;
}

static void check_element(void *hints, const PatternElement *element, const Nesting *nesting)
{
    const PatternTerm *terms = element->triple.terms;
    if (!must_match(nesting))
        return;
    if (element->kind == ELEMENT_PATH)
        check_path(hints, element->path, false);
    else if (element->kind == ELEMENT_TRIPLE && cell_is(terms[PREDICATE].constant, IRI(rdf, "type")))
        check_class(hints, terms[OBJECT].constant);
    else if (element->kind == ELEMENT_TRIPLE)
        check_property(hints, terms[PREDICATE].constant, false);
}

void hints_explain_at_endpoint(const QueryRun *run, const Syntax *syntax)
{
    EndpointHints hints = {.run = run};
    hints.prefixes = query_prefixes(&hints.arena, run->query, &run->data->prefixes);
    syntax_walk(syntax, &(SyntaxVisitor){.element = check_element, .user = &hints});
    for (size_t i = 0; i < hints.notes.count && i < MOST_NOTES && !context_failed(run->data->context); i++)
        report(run->data->context, O2R_NOTE, (Place){syntax->name, 0}, "nothing is found, and %s",
               hints.notes.items[i]);
    arena_free(&hints.arena);
}
