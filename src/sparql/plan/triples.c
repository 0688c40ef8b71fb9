/* Makes the items for triples and paths. A sequence becomes several triples and an alternative a union, so
 * that the planner can order and estimate their parts. */
#include "sparql/history.h"
#include "sparql/plan/algebra.h"
#include "sparql/portable/inventory.h"
#include "sparql/portable/portable.h"

static Item triple_item(Planner *planner, const TriplePattern *triple)
{
    Item item = item_new(ITEM_TRIPLE);
    for (size_t i = 0; i < POSITION_COUNT; i++)
        item.slots[i] = execution_slot(planner->execution, triple->terms[i]);
    item.portable = portable_pattern(planner->execution, triple);
    item.use = variable_use_of_all(item_slot_variables(planner->arena, &item), true);
    return item;
}

static Group *group_of_one(Planner *planner, Item item)
{
    Items items = {0};
    ARRAY_PUSH(planner->arena, items, item);
    return group_new(planner, items, false);
}

/* OKSTRA's files spell truth values as 1 and 0, and users write true and false. So a pattern with the word
 * also matches the digit, as in other stores. NO_TERM unless the object is such a word, and the graph has its
 * digit. */
static TermId digit_for_truth(const Planner *planner, const Term *object)
{
    if (!object || operand_type_of(object) != OPERAND_BOOLEAN)
        return NO_TERM;
    const bool is_true = text_is(object->text, "true");
    const Term digit = term_literal(is_true ? TEXT("1") : TEXT("0"), object->datatype);
    return is_true || text_is(object->text, "false") ? graph_find_term(planner->execution->graph, &digit)
                                                     : NO_TERM;
}

/* For a path that is followed in the graph, node by node. */
static Item path_item(Planner *planner, PatternTerm from, const PropertyPath *path, PatternTerm to);

void items_add_triple(Items *items, Planner *planner, const TriplePattern *triple)
{
    const PatternTerm *terms = triple->terms;
    /* No index has these triples. */
    if (term_is_leads_into(terms[PREDICATE].constant)) {
        PropertyPath *link = ARENA_NEW(planner->arena, PropertyPath);
        *link = (PropertyPath){.kind = PATH_LINK, .iri = terms[PREDICATE].constant};
        ARRAY_PUSH(planner->arena, *items, path_item(planner, terms[SUBJECT], link, terms[OBJECT]));
        return;
    }
    Item item = triple_item(planner, triple);
    const GroupPattern *computed = planner->execution->hierarchy ? relation_pattern(planner, triple) : NULL;
    const TermId digit = digit_for_truth(planner, triple->terms[OBJECT].constant);
    if (computed) {
        Item either = item_around(planner, ITEM_UNION, group_of_one(planner, item));
        item_add_branch(&either, planner, algebra_group(planner, computed));
        item.kind = ITEM_DISTINCT;
        ARRAY_PUSH(planner->arena, item.groups, group_of_one(planner, either));
    } else if (digit != NO_TERM) {
        Item respelt = item;
        respelt.slots[OBJECT].constant = digit;
        item = item_around(planner, ITEM_UNION, group_of_one(planner, item));
        item_add_branch(&item, planner, group_of_one(planner, respelt));
    }
    ARRAY_PUSH(planner->arena, *items, item);
}

static void add_sequence(Items *items, Planner *planner, PatternTerm from, const PropertyPath *path,
                         PatternTerm to)
{
    Execution *execution = planner->execution;
    PropertyPath rest = *path;
    while (rest.parts.count > 1) {
        const PatternTerm between = {NULL, execution_add_variable(execution)};
        const PropertyPath *first =
            portable_split_sequence(portable_variables(execution), &rest, from, between.variable, to);
        items_add_path(items, planner, from, first, between);
        from = between;
    }
    items_add_path(items, planner, from, rest.parts.items[0], to);
}

static bool has_key_link(const PropertyPath *path)
{
    for (size_t i = 0; i < path->parts.count && path->kind != PATH_NEGATED; i++)
        if (has_key_link(path->parts.items[i]))
            return true;
    return path->kind == PATH_LINK && iri_is_key_link(path->iri->text);
}

/* A path that is followed in the graph has portable terms at all its nodes, or at none. */
static const PortablePattern *portable_nodes(const Planner *planner, PatternTerm from,
                                             const PropertyPath *path, PatternTerm to)
{
    static const PortablePattern nodes = {{true, false, true}, {NO_VARIABLE, NO_VARIABLE, NO_VARIABLE}};
    const PortableVariables *variables = portable_variables(planner->execution);
    const bool has_portable_end =
        portable_variables_have(variables, from) || portable_variables_have(variables, to);
    return has_portable_end || has_key_link(path) ? &nodes : NULL;
}

static Item path_item(Planner *planner, PatternTerm from, const PropertyPath *path, PatternTerm to)
{
    Item item = item_new(ITEM_PATH);
    item.path = path;
    item.portable = portable_nodes(planner, from, path, to);
    item.slots[SUBJECT] = execution_slot(planner->execution, from);
    item.slots[OBJECT] = execution_slot(planner->execution, to);
    /* A path of no length leads from a constant to itself, even if the graph lacks it. */
    item.use =
        variable_use_of_all(item_slot_variables(planner->arena, &item), !from.constant && !to.constant);
    return item;
}

void items_add_path(Items *items, Planner *planner, PatternTerm from, const PropertyPath *path,
                    PatternTerm to)
{
    Item item = item_new(ITEM_UNION);
    switch (path->kind) {
    case PATH_LINK:
        items_add_triple(items, planner, &(TriplePattern){{from, {path->iri, NO_VARIABLE}, to}});
        return;
    case PATH_INVERSE:
        items_add_path(items, planner, to, path->parts.items[0], from);
        return;
    case PATH_SEQUENCE:
        add_sequence(items, planner, from, path, to);
        return;
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count; i++) {
            Items branch = {0};
            items_add_path(&branch, planner, from, path->parts.items[i], to);
            item_add_branch(&item, planner, group_new(planner, branch, false));
        }
        break;
    default:
        if (planner->execution->hierarchy)
            relations_refuse_within(planner, path);
        item = path_item(planner, from, path, to);
        break;
    }
    ARRAY_PUSH(planner->arena, *items, item);
}
