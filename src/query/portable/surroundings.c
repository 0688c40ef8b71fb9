/* This file chooses the elements that share variables with a subject, directly or through each other. The
 * others cannot narrow it down, and would only multiply the rows. */
#include "query/portable/surroundings.h"

#include "sparql/scope.h"

typedef struct Neighbour {
    const PatternElement *element;
    const Nesting *nesting;
    Variables variables;
    bool has_pattern;
    bool has_service;
    bool is_tied;
} Neighbour;

typedef struct Neighbours {
    Arena *arena;
    ARRAY(Neighbour) all;
    Neighbour next;
} Neighbours;

static void note_variable(Neighbours *neighbours, Variable variable)
{
    if (variable != NO_VARIABLE)
        ARRAY_PUSH(neighbours->arena, neighbours->next.variables, variable);
}

static void note_element(void *user, const PatternElement *element, const Nesting *nesting)
{
    Neighbours *neighbours = user;
    (void)nesting;
    if (element->kind == ELEMENT_TRIPLE || element->kind == ELEMENT_PATH) {
        neighbours->next.has_pattern = true;
        note_variable(neighbours, element->triple.terms[SUBJECT].variable);
        note_variable(neighbours, element->triple.terms[OBJECT].variable);
    }
    if (element->kind == ELEMENT_TRIPLE)
        note_variable(neighbours, element->triple.terms[PREDICATE].variable);
    for (size_t i = 0; element->kind == ELEMENT_VALUES && i < element->data->variables.count; i++)
        note_variable(neighbours, element->data->variables.items[i]);
    if (element->kind == ELEMENT_BIND)
        note_variable(neighbours, element->assignment.variable);
    if (element->kind == ELEMENT_SERVICE)
        neighbours->next.has_service = true;
}

static void note_expression(void *neighbours, const Expression *expression)
{
    if (expression->kind == EXPRESSION_VARIABLE || expression->kind == EXPRESSION_BOUND)
        note_variable(neighbours, expression->variable);
}

/* Such as "[] o2r:edgeLength ?km", which matches no data. */
static bool is_route_setting(const PatternElement *element, const Nesting *nesting)
{
    const Term *predicate = element->triple.terms[PREDICATE].constant;
    return nesting->holder && nesting->holder->kind == ELEMENT_SERVICE && element->kind == ELEMENT_TRIPLE &&
           predicate && text_starts_with(predicate->text, prefix_o2r.iri.data);
}

static bool may_narrow(const PatternElement *element, const Nesting *nesting)
{
    if (element->kind == ELEMENT_BIND)
        return element->assignment.expression->kind == EXPRESSION_CONSTANT;
    return element->kind != ELEMENT_OPTIONAL && !is_route_setting(element, nesting);
}

static void add_neighbours(Neighbours *neighbours, const Nesting *nesting, const PatternElement *inner)
{
    for (size_t i = 0; i < nesting->group->elements.count; i++) {
        const PatternElement *element = &nesting->group->elements.items[i];
        if (element == inner || !may_narrow(element, nesting))
            continue;
        neighbours->next = (Neighbour){element, .nesting = nesting};
        syntax_walk_element(element, nesting,
                            &(SyntaxVisitor){NULL, note_element, note_expression, neighbours});
        if (!neighbours->next.has_service)
            ARRAY_PUSH(neighbours->arena, neighbours->all, neighbours->next);
    }
}

static size_t count_within(const Variables *variables, const VariableScope *scope)
{
    size_t count = 0;
    for (size_t i = 0; i < variables->count; i++)
        if (scope_has(scope, variables->items[i]))
            count++;
    return count;
}

static bool only_tests(const PatternElement *element)
{
    return element->kind == ELEMENT_FILTER || element->kind == ELEMENT_MINUS;
}

/* A test binds nothing. Without a pattern of its own, it needs all of its variables. */
static void tie_neighbours(Neighbours *neighbours, VariableScope *tied, const VariableScope *values)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = 0; i < neighbours->all.count; i++) {
            Neighbour *neighbour = &neighbours->all.items[i];
            const size_t count = count_within(&neighbour->variables, tied);
            if (neighbour->is_tied || count == 0 || count_within(&neighbour->variables, values) > 0)
                continue;
            if (only_tests(neighbour->element)) {
                neighbour->is_tied = neighbour->has_pattern || count == neighbour->variables.count;
                continue;
            }
            neighbour->is_tied = true;
            scope_add_element(tied, neighbour->element);
            has_grown = true;
        }
    }
}

/* A subquery's variable is its own unless it is returned. */
static bool sees_outside(const Nesting *nesting, Variable subject)
{
    if (!nesting->outer || !nesting->select)
        return nesting->outer != NULL;
    VariableScope columns = {0};
    scope_add_all(&columns, &nesting->select->columns);
    return scope_has(&columns, subject);
}

/* What binds comes first, because BIND and MINUS depend on their place. */
static const char *write_level(const QueryWriter *writer, const Neighbours *neighbours,
                               const Nesting *nesting, const char *inner)
{
    Strings parts = {0}, tests = {0};
    for (size_t i = 0; i < neighbours->all.count; i++) {
        const Neighbour *neighbour = &neighbours->all.items[i];
        if (neighbour->nesting != nesting || !neighbour->is_tied)
            continue;
        const char *text = write_element(writer, neighbour->element);
        if (neighbour->element->kind == ELEMENT_BIND)
            ARRAY_PUSH(writer->arena, parts, arena_printf(writer->arena, "{ %s }", text));
        else if (only_tests(neighbour->element))
            ARRAY_PUSH(writer->arena, tests, text);
        else
            ARRAY_PUSH(writer->arena, parts, text);
    }
    ARRAY_PUSH(writer->arena, parts, inner);
    for (size_t i = 0; i < tests.count; i++)
        ARRAY_PUSH(writer->arena, parts, tests.items[i]);
    const char *text = write_joined(writer, &parts, " . ");
    if (nesting->holder && nesting->holder->kind == ELEMENT_GRAPH)
        return arena_printf(writer->arena, "GRAPH %s { %s }", write_node(writer, nesting->holder->name),
                            text);
    return text;
}

const char *write_surroundings(const QueryWriter *writer, const PatternElement *element,
                               const Nesting *nesting, const char *pattern)
{
    const PatternTerm *terms = element->triple.terms;
    Neighbours neighbours = {.arena = writer->arena};
    VariableScope tied = {0}, values = {0};
    scope_add(&tied, terms[SUBJECT].variable);
    scope_add(&values, terms[OBJECT].variable);
    add_neighbours(&neighbours, nesting, element);
    for (const Nesting *inner = nesting; sees_outside(inner, terms[SUBJECT].variable); inner = inner->outer)
        add_neighbours(&neighbours, inner->outer, inner->holder);
    tie_neighbours(&neighbours, &tied, &values);
    for (; nesting; nesting = nesting->outer)
        pattern = write_level(writer, &neighbours, nesting, pattern);
    return arena_printf(writer->arena, "{ %s }", pattern);
}
