/* Writes what looks at all the values of a path at once: counts, sums, and pairs of surfaces. Each is a
 * subquery that an engine works out once for all objects. */
#include "base/memory.h"
#include "export/constraint_writer.h"

static const char *with_this(QueryWriter *writer, const char *shared)
{
    return *shared && !string_is(shared, "$this") ? query_format(writer, "$this %s", shared) : "$this";
}

/* Returns the variable of the aggregate, which is unbound where the patterns have no row. */
static const char *add_grouping(QueryScope *scope, const char *shared, const char *aggregate,
                                const char *patterns)
{
    QueryWriter *writer = scope->writer;
    const char *result = query_variable(writer, "all");
    const char *columns = with_this(writer, shared);
    ARRAY_PUSH(writer->arena, scope->calculations,
               query_format(writer, "OPTIONAL {\nSELECT %s (%s AS %s) WHERE {\n%s\n} GROUP BY %s\n}", columns,
                            aggregate, result, patterns, columns));
    return result;
}

/* One row for each value of a set, however many ways lead to it. `value` may be NULL. */
static const char *each_once(QueryScope *inner, const char *shared, Reach *reach, const char *value)
{
    QueryWriter *writer = inner->writer;
    query_add_cells(writer, reach);
    Strings columns = {0};
    const char *const wanted[] = {
        "$this", shared, reach->parent ? reach->parent->variable : NULL, reach->variable, reach->cell, value};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        if (wanted[i] && *wanted[i] && !strings_contain(&columns, wanted[i]))
            ARRAY_PUSH(writer->arena, columns, wanted[i]);
    return query_format(writer, "SELECT DISTINCT %s WHERE {\n%s\n}", query_join(writer, &columns, " "),
                        query_scope_text(inner));
}

const char *query_aggregate(QueryScope *scope, const Clause *set, const char *aggregate)
{
    if (set->kind != CLAUSE_STEP)
        return query_refuse(scope->writer, "it has a single value where a set is needed");
    const char *shared = NULL;
    QueryScope inner = query_scope_for_grouping(&shared, scope, set);
    Reach *reach = query_require(&inner, set);
    const char *value = query_bind(&inner, query_value(&inner, set));
    const Strings arguments = {&value, 1, 1};
    const char *rows = each_once(&inner, shared, reach, value);
    return add_grouping(scope, shared, query_fill(scope, aggregate, &arguments, &set->accuracy), rows);
}

/* A path that goes on from an object which is not in the data has no value that could be known. */
static const char *unless_absent(QueryScope *scope, const Clause *path, const char *value)
{
    for (; path->kind == CLAUSE_STEP; path = path->arguments.items[0]) {
        const Clause *object = path->arguments.items[0];
        if (object->kind != CLAUSE_STEP || !object->external || clause_is_set(object))
            continue;
        const char *reference = query_reach(scope, object)->variable;
        value = query_format(scope->writer, "IF(BOUND(%s) && !BOUND(%s), " UNDEFINED_VALUE ", %s)", reference,
                             query_class_of(scope, object), value);
    }
    return value;
}

const char *query_count(QueryScope *scope, const Clause *set)
{
    QueryWriter *writer = scope->writer;
    if (!clause_is_set(set))
        return query_format(writer, "IF(%s, 1, 0)", query_defined(scope, set));
    const char *shared = NULL;
    QueryScope inner = query_scope_for_grouping(&shared, scope, set);
    Reach *reach = query_require(&inner, set);
    const char *count = NULL;
    if (set->type > CLAUSE_OBJECT ||
        (set->type == CLAUSE_OBJECT && (set->kind == CLAUSE_ALL || set->is_role)))
        count = add_grouping(scope, shared, query_format(writer, "COUNT(DISTINCT %s)", reach->variable),
                             query_scope_text(&inner));
    else
        count = add_grouping(scope, shared, "COUNT(*)", each_once(&inner, shared, reach, NULL));
    return unless_absent(scope, set, query_format(writer, "COALESCE(%s, 0)", count));
}

const char *query_defined(QueryScope *scope, const Clause *clause)
{
    QueryWriter *writer = scope->writer;
    if (!clause_is_path(clause))
        return query_format(writer, "COALESCE(STRLEN(STR(%s)) >= 0, false)", query_value(scope, clause));
    if (!clause_is_set(clause))
        return unless_absent(scope, clause,
                             query_format(writer, "BOUND(%s)", query_reach(scope, clause)->variable));
    const char *shared = NULL;
    QueryScope inner = query_scope_for_set(&shared, scope, clause);
    query_require(&inner, clause);
    return unless_absent(scope, clause, query_format(writer, "EXISTS {\n%s\n}", query_scope_text(&inner)));
}

const char *query_contains(QueryScope *scope, const Clause *set, const Clause *value)
{
    QueryWriter *writer = scope->writer;
    const char *wanted = query_bind(scope, query_value(scope, value));
    const char *shared = NULL;
    QueryScope inner = query_scope_for_set(&shared, scope, set);
    query_require(&inner, set);
    /* Jena would turn "=" into a join, which cannot see the variables outside EXISTS. */
    query_filter(&inner, query_format(writer, "!(%s != %s)", query_value(&inner, set), wanted));
    return unless_absent(
        scope, set,
        query_format(writer, "IF(isLiteral(%s), EXISTS {\n%s\n}, false)", wanted, query_scope_text(&inner)));
}

/* The patterns for two different surfaces of which the function's text is true. */
static const char *clashes(QueryScope *scope, QueryScope *sides, const Clause *surfaces,
                           const ConstraintFunction *function)
{
    QueryWriter *writer = scope->writer;
    Strings nodes = {0}, texts = {0}, groups = {0};
    for (size_t i = 0; i < 2; i++) {
        Reach *node = query_require(&sides[i], surfaces);
        Reach *wkt = query_wkt(&sides[i], node);
        wkt->required = true;
        ARRAY_PUSH(writer->arena, nodes, node->variable);
        ARRAY_PUSH(writer->arena, texts, wkt->variable);
        ARRAY_PUSH(writer->arena, groups, query_scope_text(&sides[i]));
    }
    return query_format(writer, "{\n%s\n}\n{\n%s\n}\nFILTER(%s != %s)\nFILTER(%s)", groups.items[0],
                        groups.items[1], nodes.items[0], nodes.items[1],
                        query_fill(scope, function->text, &texts, &surfaces->accuracy));
}

const char *query_surfaces_pass(QueryScope *scope, const Clause *surfaces, const ConstraintFunction *function)
{
    QueryWriter *writer = scope->writer;
    const char *shared = NULL;
    QueryScope sides[2];
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        sides[i] = query_scope_for_set(&shared, scope, surfaces);
    const char *count = add_grouping(scope, shared, "COUNT(*)", clashes(scope, sides, surfaces, function));
    return query_format(writer, "(!BOUND(%s))", count);
}

const char *query_node_name(QueryWriter *writer, const Reach *geometry)
{
    writer->query->reads_outlines = true;
    return query_format(writer, "IF(isIRI(%s), STR(%s), \"-\")", geometry->variable, geometry->variable);
}

const char *query_geometry_nodes(QueryScope *scope, const Clause *geometries)
{
    QueryWriter *writer = scope->writer;
    if (!clause_is_set(geometries))
        return query_format(writer, "COALESCE(%s, \"\")",
                            query_node_name(writer, query_reach(scope, geometries)));
    const char *shared = NULL;
    QueryScope inner = query_scope_for_grouping(&shared, scope, geometries);
    const char *name = query_node_name(writer, query_require(&inner, geometries));
    const char *all = add_grouping(scope, shared, query_format(writer, "GROUP_CONCAT(DISTINCT %s)", name),
                                   query_scope_text(&inner));
    return query_format(writer, "COALESCE(%s, \"\")", all);
}

/* One search finds the flaws of all surfaces, and each object then asks for its own. */
static const char *flawed_objects(QueryScope *outer, const Clause *surfaces)
{
    QueryWriter *writer = outer->writer;
    QueryScope scope = {.writer = writer, .basket = outer->basket};
    query_add_all(&scope, clause_origin(surfaces), "$this");
    const char *own = query_node_name(writer, query_require(&scope, surfaces));
    const char *all = query_geometry_nodes(&scope, surfaces);
    return query_format(writer, "{\n%s\n}\nBIND(o2r:areaFlaw(%s, %s) AS ?value)\nFILTER(BOUND(?value))",
                        query_scope_text(&scope), all, own);
}

const char *query_clashing_objects(QueryScope *scope, const Clause *surfaces,
                                   const ConstraintFunction *function)
{
    if (scope->writer->has_own_functions)
        return flawed_objects(scope, surfaces);
    QueryScope sides[2] = {{.writer = scope->writer, .basket = scope->basket},
                           {.writer = scope->writer, .basket = scope->basket}};
    query_add_all(&sides[0], clause_origin(surfaces), "$this");
    query_add_all(&sides[1], clause_origin(surfaces), "?value");
    return clashes(scope, sides, surfaces, function);
}
