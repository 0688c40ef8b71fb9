/* This file finds where each variable gets its values. It takes no heed of scopes, so a variable may get more
 * sources than it has, and then less is said about it. */
#include "query/hints_search.h"

static void visit_group(HintSearch *search, const GroupPattern *group, bool is_required);

bool hints_add_last_links(TermList *links, Arena *arena, const PropertyPath *path)
{
    switch (path->kind) {
    case PATH_LINK:
        ARRAY_PUSH(arena, *links, path->iri);
        return true;
    case PATH_SEQUENCE:
    case PATH_ONE_OR_MORE:
        return hints_add_last_links(links, arena, path->parts.items[path->parts.count - 1]);
    case PATH_ALTERNATIVE:
        for (size_t i = 0; i < path->parts.count; i++)
            if (!hints_add_last_links(links, arena, path->parts.items[i]))
                return false;
        return true;
    default:
        return false;
    }
}

static void add_other_source(HintSearch *search, Variable variable)
{
    if (variable != NO_VARIABLE)
        search->sources[variable].has_others = true;
}

static void visit_triple(HintSearch *search, const PatternElement *element, bool is_required)
{
    const PatternTerm *terms = element->triple.terms;
    const bool is_path = element->kind == ELEMENT_PATH;
    for (size_t position = 0; position < POSITION_COUNT; position++) {
        if (terms[position].variable == NO_VARIABLE || (is_path && position == PREDICATE))
            continue;
        VariableSources *sources = &search->sources[terms[position].variable];
        sources->is_matched = true;
        if (is_required)
            sources->is_required = true;
        if (position == OBJECT && !is_path && terms[PREDICATE].constant)
            ARRAY_PUSH(&search->arena, sources->properties, terms[PREDICATE].constant);
        else if (position != OBJECT || !is_path ||
                 !hints_add_last_links(&sources->properties, &search->arena, element->path))
            sources->has_others = true;
    }
}

static void visit_expression(HintSearch *search, const Expression *expression, bool is_required)
{
    if (expression->kind == EXPRESSION_EXISTS)
        visit_group(search, expression->pattern, is_required);
    for (size_t i = 0; i < expression->arguments.count; i++)
        visit_expression(search, expression->arguments.items[i],
                         is_required && expression->kind == EXPRESSION_AND);
}

static void visit_data(HintSearch *search, const InlineData *data)
{
    for (size_t i = 0; data && i < data->variables.count; i++)
        add_other_source(search, data->variables.items[i]);
}

static void visit_select(HintSearch *search, const Select *select, bool is_required)
{
    if (select->where)
        visit_group(search, select->where, is_required);
    visit_data(search, select->values);
    for (size_t i = 0; i < select->keys.count; i++)
        if (select->keys.items[i].expression->kind != EXPRESSION_VARIABLE)
            add_other_source(search, select->keys.items[i].variable);
    for (size_t i = 0; i < select->assignments.count; i++)
        add_other_source(search, select->assignments.items[i].variable);
}

static void visit_element(HintSearch *search, const PatternElement *element, bool is_required)
{
    switch (element->kind) {
    case ELEMENT_TRIPLE:
    case ELEMENT_PATH:
        visit_triple(search, element, is_required);
        break;
    case ELEMENT_FILTER:
        visit_expression(search, element->assignment.expression, is_required);
        break;
    case ELEMENT_BIND:
        add_other_source(search, element->assignment.variable);
        visit_expression(search, element->assignment.expression, false);
        break;
    case ELEMENT_VALUES:
        visit_data(search, element->data);
        break;
    case ELEMENT_SELECT:
        visit_select(search, element->select, is_required);
        break;
    case ELEMENT_SERVICE:
        if (service_is_own(element))
            visit_group(search, element->groups.items[0], is_required);
        break;
    default:
        for (size_t i = 0; i < element->groups.count; i++)
            visit_group(search, element->groups.items[i],
                        is_required && element->kind != ELEMENT_OPTIONAL && element->kind != ELEMENT_MINUS);
        break;
    }
}

static void visit_group(HintSearch *search, const GroupPattern *group, bool is_required)
{
    for (size_t i = 0; i < group->elements.count; i++)
        visit_element(search, &group->elements.items[i], is_required);
}

void hints_find_sources(HintSearch *search)
{
    search->sources = arena_zeroed(&search->arena, search->syntax->variables.count * sizeof *search->sources);
    visit_select(search, &search->syntax->select, true);
}
