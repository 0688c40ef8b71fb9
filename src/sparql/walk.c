/* Descends through a syntax tree, and tells a visitor of each part before those within it. */
#include "sparql/walk.h"

static void walk_group(const Nesting *nesting, const SyntaxVisitor *visitor)
{
    for (size_t i = 0; nesting->group && i < nesting->group->elements.count; i++)
        syntax_walk_element(&nesting->group->elements.items[i], nesting, visitor);
}

static void walk_expression(const Expression *expression, const PatternElement *holder,
                            const Nesting *nesting, const SyntaxVisitor *visitor)
{
    if (visitor->expression)
        visitor->expression(visitor->user, expression);
    if (expression->kind == EXPRESSION_EXISTS)
        walk_group(&(Nesting){expression->pattern, NULL, holder, nesting}, visitor);
    for (size_t i = 0; i < expression->arguments.count; i++)
        walk_expression(expression->arguments.items[i], holder, nesting, visitor);
}

static void walk_select(const Select *select, const PatternElement *holder, const Nesting *outer,
                        const SyntaxVisitor *visitor)
{
    const Nesting nesting = {select->where, select, holder, outer};
    if (visitor->select)
        visitor->select(visitor->user, select);
    walk_group(&nesting, visitor);
    for (size_t i = 0; i < select->keys.count; i++)
        walk_expression(select->keys.items[i].expression, NULL, &nesting, visitor);
    for (size_t i = 0; i < select->aggregates.count; i++)
        for (size_t j = 0; j < select->aggregates.items[i].arguments.count; j++)
            walk_expression(select->aggregates.items[i].arguments.items[j], NULL, &nesting, visitor);
    for (size_t i = 0; i < select->having.count; i++)
        walk_expression(select->having.items[i], NULL, &nesting, visitor);
    for (size_t i = 0; i < select->assignments.count; i++)
        walk_expression(select->assignments.items[i].expression, NULL, &nesting, visitor);
    for (size_t i = 0; i < select->order.count; i++)
        walk_expression(select->order.items[i].expression, NULL, &nesting, visitor);
}

void syntax_walk_element(const PatternElement *element, const Nesting *nesting, const SyntaxVisitor *visitor)
{
    if (visitor->element)
        visitor->element(visitor->user, element, nesting);
    if (element->kind == ELEMENT_FILTER || element->kind == ELEMENT_BIND)
        walk_expression(element->assignment.expression, element, nesting, visitor);
    if (element->kind == ELEMENT_SELECT)
        walk_select(element->select, element, nesting, visitor);
    for (size_t i = 0; i < element->groups.count; i++)
        walk_group(&(Nesting){element->groups.items[i], NULL, element, nesting}, visitor);
}

void syntax_walk(const Syntax *syntax, const SyntaxVisitor *visitor)
{
    walk_select(&syntax->select, NULL, NULL, visitor);
}
