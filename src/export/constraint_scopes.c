/* Keeps the variables of a group of patterns. Paths that start alike share their variables, so that two
 * attributes behind one role are those of the same object. */
#include "export/constraint_writer.h"

static Reach *add_reach(QueryScope *scope, Reach *parent, const Clause *clause, const char *variable)
{
    Reach *reach = ARENA_NEW(scope->writer->arena, Reach);
    *reach = (Reach){.parent = parent, .clause = clause, .variable = variable};
    if (parent) {
        reach->foreign = parent->foreign || (clause && clause->type == CLAUSE_OBJECT);
        scope->writer->query->needs_other_objects |= parent->foreign;
    }
    ARRAY_PUSH(scope->writer->arena, scope->reaches, reach);
    return reach;
}

static void require(Reach *reach)
{
    for (; reach; reach = reach->parent)
        reach->required = true;
}

/* A name for a reach that is there already. */
static Reach *add_alias(QueryScope *scope, const Clause *clause, const Reach *other)
{
    Reach *alias = add_reach(scope, NULL, clause, other->variable);
    alias->cell = other->cell;
    alias->foreign = other->foreign;
    alias->required = true;
    return alias;
}

static Reach *find_member(const QueryScope *scope, const Clause *member)
{
    for (size_t i = scope->reaches.count; i-- > 0;)
        if (scope->reaches.items[i]->clause == member)
            return scope->reaches.items[i];
    return NULL;
}

static Reach *add_step(QueryScope *scope, Reach *parent, const Clause *step)
{
    Reach *reach = add_reach(scope, parent, step, query_variable(scope->writer, "v"));
    query_write_step(scope->writer, reach);
    return reach;
}

/* A member that goes through the values of a path. */
static void add_elements(QueryScope *scope, const Clause *member)
{
    const Clause *path = member->arguments.items[0];
    const Clause *origin = clause_origin(path);
    if (origin->kind == CLAUSE_ALL)
        query_add_all(scope, origin, NULL);
    Reach *values = query_require(scope, path);
    query_add_cells(scope->writer, values);
    add_alias(scope, member, values);
}

static Reach *add_objects(QueryScope *scope, const Clause *member, const char *variable)
{
    QueryWriter *writer = scope->writer;
    Reach *reach = add_reach(scope, NULL, member, variable ? variable : query_variable(writer, "object"));
    reach->pattern = query_instances(writer, reach->variable, member->target);
    reach->required = true;
    writer->query->needs_other_objects |= !variable;
    return reach;
}

static void add_basket(QueryScope *scope, const Reach *object)
{
    QueryWriter *writer = scope->writer;
    if (object->clause->type != CLAUSE_OBJECT || object->clause->target != writer->query->owner)
        query_refuse(writer, "only the baskets of its own objects are known");
    Reach *basket = add_reach(scope, NULL, NULL, scope->basket);
    basket->pattern = query_format(writer, "%s rdfs:member %s .", scope->basket, object->variable);
    basket->required = true;
    writer->query->reads_basket = true;
}

/* An equation in a FILTER of its own, between values that are not OPTIONAL, lets an engine join by value. */
static void add_condition(QueryScope *scope, const Clause *condition)
{
    const bool is_conjunction = clause_is_operation(condition, OPERATION_AND);
    for (size_t i = 0; i < condition->arguments.count; i++) {
        const Clause *operand = condition->arguments.items[i];
        if (is_conjunction)
            add_condition(scope, operand);
        else if (clause_is_operation(condition, OPERATION_EQUAL) && operand->kind == CLAUSE_STEP)
            query_require(scope, operand);
    }
    if (!is_conjunction)
        query_filter(scope, query_value(scope, condition));
}

static void add_members(QueryScope *scope, const Extent *extent, const char *variable)
{
    for (size_t i = 0; i < extent->members.count; i++) {
        const Clause *member = extent->members.items[i];
        if (member->arguments.count) {
            add_elements(scope, member);
            continue;
        }
        const Reach *objects = add_objects(scope, member, i == 0 ? variable : NULL);
        if (i == 0 && scope->basket)
            add_basket(scope, objects);
    }
    if (extent->condition)
        add_condition(scope, extent->condition);
}

/* A subquery keeps the patterns of the constraint itself from getting in the way of the join. */
static void add_join(QueryScope *scope, const Extent *extent, const char *variable)
{
    QueryWriter *writer = scope->writer;
    QueryScope join = {.writer = writer, .basket = scope->basket};
    add_members(&join, extent, variable);
    Strings columns = {0};
    ARRAY_PUSH(writer->arena, columns, "$this");
    if (scope->basket)
        ARRAY_PUSH(writer->arena, columns, scope->basket);
    Reach *alias = NULL;
    for (size_t i = 0; i < extent->members.count; i++) {
        alias = add_alias(scope, extent->members.items[i], find_member(&join, extent->members.items[i]));
        if (!strings_contain(&columns, alias->variable))
            ARRAY_PUSH(writer->arena, columns, alias->variable);
        if (alias->cell)
            ARRAY_PUSH(writer->arena, columns, alias->cell);
    }
    if (alias)
        alias->pattern = query_format(writer, "{\nSELECT DISTINCT %s WHERE {\n%s\n}\n}",
                                      query_join(writer, &columns, " "), query_scope_text(&join));
}

void query_add_extent(QueryScope *scope, const Extent *extent, const char *variable)
{
    if (!extent->element && extent->condition)
        add_join(scope, extent, variable);
    else
        add_members(scope, extent, variable);
}

static bool is_same_step(const Clause *a, const Clause *b)
{
    if (a->kind != CLAUSE_STEP || a->index != b->index || a->routes.count != b->routes.count)
        return false;
    for (size_t i = 0; i < a->routes.count; i++) {
        const Route *first = &a->routes.items[i], *second = &b->routes.items[i];
        if (first->hops[0].property != second->hops[0].property ||
            first->hops[0].backwards != second->hops[0].backwards ||
            first->hops[1].property != second->hops[1].property)
            return false;
    }
    return true;
}

/* What stands for a path that cannot be written. */
static Reach *refuse(QueryScope *scope, const Clause *path)
{
    Reach *nothing = add_reach(scope, NULL, path,
                               query_refuse(scope->writer, "it has a set where a single value is needed"));
    nothing->required = true;
    return nothing;
}

Reach *query_reach(QueryScope *scope, const Clause *path)
{
    if (path->kind != CLAUSE_STEP) {
        Reach *member = find_member(scope, path);
        return member ? member : refuse(scope, path);
    }
    if (scope->start && scope->start->clause == path)
        return scope->start;
    Reach *parent = query_reach(scope, path->arguments.items[0]);
    for (size_t i = 0; i < scope->reaches.count; i++) {
        Reach *reach = scope->reaches.items[i];
        if (reach->parent == parent && reach->clause && is_same_step(reach->clause, path))
            return reach;
    }
    return add_step(scope, parent, path);
}

Reach *query_require(QueryScope *scope, const Clause *path)
{
    Reach *reach = query_reach(scope, path);
    require(reach);
    return reach;
}

Reach *query_follow_verb(QueryScope *scope, Reach *from, const char *verb)
{
    for (size_t i = 0; i < scope->reaches.count; i++)
        if (scope->reaches.items[i]->parent == from && string_is(scope->reaches.items[i]->verb, verb))
            return scope->reaches.items[i];
    Reach *reach = add_reach(scope, from, NULL, query_variable(scope->writer, "v"));
    reach->verb = verb;
    reach->pattern = query_format(scope->writer, "%s %s %s .", from->variable, verb, reach->variable);
    return reach;
}

Reach *query_add_all(QueryScope *scope, const Clause *all, const char *variable)
{
    scope->writer->query->needs_other_objects |= !all->extent->outer;
    query_add_extent(scope, all->extent, variable);
    return add_alias(scope, all, find_member(scope, all->extent->element));
}

QueryScope query_scope_for_set(const char **shared, QueryScope *outer, const Clause *set)
{
    QueryScope inner = {.writer = outer->writer};
    const Clause *origin = clause_origin(set);
    const Clause *start = origin->kind == CLAUSE_ALL ? origin->extent->outer : origin;
    if (start) {
        *shared = add_alias(&inner, start, query_reach(outer, start))->variable;
    } else {
        inner.basket = outer->basket;
        *shared = outer->basket ? outer->basket : "";
    }
    if (origin->kind == CLAUSE_ALL)
        query_add_all(&inner, origin, NULL);
    return inner;
}

/* The last step of a path that leads to a single object, or NULL. */
static const Clause *last_single_object(const Clause *set)
{
    for (const Clause *path = set; path->kind == CLAUSE_STEP; path = path->arguments.items[0])
        if (path != set && path->type == CLAUSE_OBJECT && !clause_is_set(path))
            return path;
    return NULL;
}

QueryScope query_scope_for_grouping(const char **shared, QueryScope *outer, const Clause *set)
{
    const Clause *holder = last_single_object(set);
    if (!holder)
        return query_scope_for_set(shared, outer, set);
    QueryScope inner = {.writer = outer->writer};
    const Reach *reach = query_reach(outer, holder);
    *shared = query_bind(outer, query_format(outer->writer, "COALESCE(%s, " NO_NODE ")", reach->variable));
    inner.start = add_alias(&inner, holder, reach);
    inner.start->variable = *shared;
    return inner;
}

const char *query_bind(QueryScope *scope, const char *expression)
{
    if (!strpbrk(expression, "( "))
        return expression;
    const char *variable = query_variable(scope->writer, "x");
    ARRAY_PUSH(scope->writer->arena, scope->calculations,
               query_format(scope->writer, "BIND(%s AS %s)", expression, variable));
    return variable;
}

void query_filter(QueryScope *scope, const char *condition)
{
    ARRAY_PUSH(scope->writer->arena, scope->filters, query_format(scope->writer, "FILTER(%s)", condition));
}

static void add_optional(Strings *lines, const QueryScope *scope, size_t index)
{
    Arena *arena = scope->writer->arena;
    const Reach *reach = scope->reaches.items[index];
    ARRAY_PUSH(arena, *lines, "OPTIONAL {");
    ARRAY_PUSH(arena, *lines, reach->pattern);
    for (size_t i = index + 1; i < scope->reaches.count; i++)
        if (scope->reaches.items[i]->parent == reach)
            add_optional(lines, scope, i);
    ARRAY_PUSH(arena, *lines, "}");
}

const char *query_scope_text(const QueryScope *scope)
{
    Arena *arena = scope->writer->arena;
    Strings lines = {0};
    for (size_t i = 0; i < scope->reaches.count; i++)
        if (scope->reaches.items[i]->required && scope->reaches.items[i]->pattern)
            ARRAY_PUSH(arena, lines, scope->reaches.items[i]->pattern);
    for (size_t i = 0; i < scope->reaches.count; i++)
        if (!scope->reaches.items[i]->required && scope->reaches.items[i]->parent->required)
            add_optional(&lines, scope, i);
    for (size_t i = 0; i < scope->calculations.count; i++)
        ARRAY_PUSH(arena, lines, scope->calculations.items[i]);
    for (size_t i = 0; i < scope->filters.count; i++)
        ARRAY_PUSH(arena, lines, scope->filters.items[i]);
    return query_join(scope->writer, &lines, "\n");
}
