/* Makes the items for triples and paths. A sequence becomes several triples and an alternative a union, so
 * that the planner can order and estimate their parts. */
#include "sparql/plan/algebra.h"

static Item triple_item(Planner *planner, const TriplePattern *triple)
{
    Item item = item_new(ITEM_TRIPLE);
    for (size_t i = 0; i < POSITION_COUNT; i++)
        item.slots[i] = execution_slot(planner->execution, triple->terms[i]);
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

void items_add_triple(Items *items, Planner *planner, const TriplePattern *triple)
{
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

void items_add_path(Items *items, Planner *planner, PatternTerm from, const PropertyPath *path,
                    PatternTerm to)
{
    Item item = item_new(path->kind == PATH_ALTERNATIVE ? ITEM_UNION : ITEM_PATH);
    switch (path->kind) {
    case PATH_LINK:
        items_add_triple(items, planner, &(TriplePattern){{from, {path->iri, NO_VARIABLE}, to}});
        return;
    case PATH_INVERSE:
        items_add_path(items, planner, to, path->parts.items[0], from);
        return;
    case PATH_SEQUENCE:
        for (size_t i = 0; i + 1 < path->parts.count; i++) {
            const PatternTerm between = {NULL, execution_add_variable(planner->execution)};
            items_add_path(items, planner, from, path->parts.items[i], between);
            from = between;
        }
        items_add_path(items, planner, from, path->parts.items[path->parts.count - 1], to);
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
        item.path = path;
        item.slots[SUBJECT] = execution_slot(planner->execution, from);
        item.slots[OBJECT] = execution_slot(planner->execution, to);
        /* A path of no length leads from a constant to itself, even if the graph lacks it. */
        item.use =
            variable_use_of_all(item_slot_variables(planner->arena, &item), !from.constant && !to.constant);
        break;
    }
    ARRAY_PUSH(planner->arena, *items, item);
}
