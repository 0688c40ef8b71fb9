/* This file has the checks that concern the portable vocabulary, and suggests terms for a missing one. */
#include "graph/lookup.h"
#include "query/hints_search.h"
#include "query/suggestions.h"

static Inventory *inventory_of(HintSearch *search)
{
    if (!search->inventory) {
        search->inventory = ARENA_NEW(&search->arena, Inventory);
        inventory_init(search->inventory);
        inventory_add_graph(search->inventory, search->data->graph);
    }
    return search->inventory;
}

static const char *suggest_among(HintSearch *search, const Term *missing, bool are_classes)
{
    const Graph *graph = search->data->graph;
    IdList ids = {0};
    Strings candidates = {0};
    if (are_classes)
        graph_add_objects(&ids, graph, graph_find_term(graph, IRI(rdf, "type")), SIZE_MAX);
    else
        graph_add_predicates(&ids, graph);
    for (size_t i = 0; i < ids.count; i++) {
        const Term term = graph_term(graph, ids.items[i]);
        if (term.kind == TERM_IRI && !text_starts_with(term.text, prefix_o2r.iri.data))
            ARRAY_PUSH(&search->arena, candidates, term.text.data);
    }
    id_list_free(&ids);
    return suggest_terms(&(Suggester){&search->arena, &search->prefixes, inventory_of(search)}, missing->text,
                         &candidates);
}

static const char *explain_key_link(HintSearch *search, const Term *link)
{
    const Text plain = {link->text.data, link->text.length - strlen(PORTABLE_KEY_SUFFIX)};
    const Term property = term_iri(NULL, arena_text(&search->arena, plain));
    if (inventory_readings_for(inventory_of(search), plain).count == 0)
        return NULL;
    return arena_printf(
        &search->arena,
        "%s leads to no key value: that takes a schema that names its table, such as an XMI or "
        "okstraOWL (-s)",
        hints_name(search, &property));
}

static const char *explain_role(HintSearch *search, const Term *missing, TermRole role)
{
    const Term type = term_iri(NULL, text_of(arena_printf(&search->arena, "%stype", prefix_rdf.iri.data)));
    if (role == ROLE_PROPERTY && hints_probe_triple(search, &type, missing, false) == TRUTH_TRUE)
        return "it is a class, so it goes after \"a\"";
    if (role == ROLE_CLASS && hints_probe_triple(search, missing, NULL, false) == TRUTH_TRUE)
        return "it is a property, and no class";
    return NULL;
}

const char *hints_suggest(HintSearch *search, const Term *missing, TermRole role)
{
    if (text_starts_with(missing->text, prefix_o2r.iri.data))
        return NULL;
    if (iri_is_portable(missing->text) && inventory_of(search)->namespaces.count == 0)
        return "ok: stands for the terms in OKSTRA's own namespaces, and the data has none; another model's "
               "terms, and those of --namespace, have their own prefix";
    const char *advice = iri_is_key_link(missing->text) ? explain_key_link(search, missing)
                                                        : explain_role(search, missing, role);
    if (!advice && role != ROLE_CLASS)
        advice = suggest_among(search, missing, false);
    if (!advice && role != ROLE_PROPERTY)
        advice = suggest_among(search, missing, true);
    return advice;
}

bool hints_have_portable_node(HintSearch *search, const Term *term)
{
    const Graph *graph = search->data->graph;
    /* Where the data names no table, a key value is found by its code. */
    if (inventory_code(inventory_of(search), term->text).data ||
        inventory_readings_for(inventory_of(search), term->text).count)
        return true;
    const Strings aliases = inventory_aliases(inventory_of(search), term->text);
    for (size_t i = 0; i < aliases.count; i++) {
        const Term alias = term_iri(NULL, text_of(aliases.items[i]));
        if (graph_uses_term(graph, graph_find_term(graph, &alias)))
            return true;
    }
    return false;
}

static bool are_all_literals(const TermList *values)
{
    for (size_t i = 0; i < values->count; i++)
        if (values->items[i]->kind != TERM_LITERAL)
            return false;
    return values->count > 0;
}

static void check_step_from_value(HintSearch *search, const Term *property, const Term *next)
{
    Arena *arena = &search->arena;
    const TermList values = hints_probe_values(search, property);
    if (!are_all_literals(&values))
        return;
    const char *name = hints_name(search, property);
    const Term link =
        term_iri(NULL, text_of(arena_printf(arena, "%s" PORTABLE_KEY_SUFFIX, property->text.data)));
    const char *advice = NULL;
    if (hints_probe_triple(search, &link, NULL, false) == TRUTH_TRUE)
        advice = arena_printf(arena, "%s leads to the key value", hints_name(search, &link));
    else if (!values.items[0]->datatype)
        advice = arena_printf(
            arena, "if that is a code, %s leads to its key value, once a schema names its table (-s)",
            hints_name(search, &link));
    hints_add_cause(search,
                    arena_printf(arena, "%s gives a plain value such as \"%.*s\", which has no %s", name,
                                 TEXT_SHOWN(values.items[0]->text), hints_name(search, next)),
                    advice);
}

void hints_check_step(HintSearch *search, const Term *property, const Term *next)
{
    if (!term_is_portable(property) || !next)
        return;
    if (!iri_is_key_link(property->text))
        check_step_from_value(search, property, next);
    else if (hints_probe_triple(search, property, NULL, false) == TRUTH_TRUE &&
             hints_probe_steps(search, property, next) == TRUTH_FALSE)
        hints_add_cause(search,
                        arena_printf(&search->arena, "the key values of %s have no %s",
                                     hints_name(search, property), hints_name(search, next)),
                        "--with-ontology adds the schema's key values with their texts");
}
