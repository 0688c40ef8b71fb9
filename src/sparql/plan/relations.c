/* Spells out GeoSPARQL's relations as patterns, for queries that infer. "?a geo:sfWithin ?b" becomes
 *
 *     {the literals of ?a as ?x}  {the literals of ?b as ?y}  FILTER (geof:sfWithin(?x, ?y))
 *
 * A geometry has its own literals. A feature has those of its default geometry, or if it names none, those of
 * all its geometries. */
#include "sparql/plan/algebra.h"

#include "base/memory.h"

static const Term as_wkt = IRI_INIT(geo, "asWKT"), as_gml = IRI_INIT(geo, "asGML"),
                  has_geometry = IRI_INIT(geo, "hasGeometry"),
                  has_default_geometry = IRI_INIT(geo, "hasDefaultGeometry");

/* NULL unless the predicate is one of GeoSPARQL's relations. */
static const Function *relation_function(Arena *arena, const Term *predicate)
{
    return predicate && !predicate->prefix ? function_of_relation(arena, predicate->text) : NULL;
}

static PatternTerm new_variable(Planner *planner)
{
    return (PatternTerm){NULL, execution_add_variable(planner->execution)};
}

static void add_triple(GroupPattern *group, Arena *arena, PatternTerm subject, const Term *predicate,
                       PatternTerm object)
{
    ARRAY_PUSH(
        arena, group->elements,
        (PatternElement){.kind = ELEMENT_TRIPLE, .triple = {{subject, {predicate, NO_VARIABLE}, object}}});
}

static void add_filter(GroupPattern *group, Arena *arena, const Expression *expression)
{
    ARRAY_PUSH(arena, group->elements,
               (PatternElement){.kind = ELEMENT_FILTER, .assignment = {expression, NO_VARIABLE}});
}

static Expression *new_expression(Arena *arena, Expression value)
{
    Expression *expression = ARENA_NEW(arena, Expression);
    *expression = value;
    return expression;
}

static const Expression *lacks_default_geometry(Planner *planner, PatternTerm feature)
{
    Arena *arena = planner->arena;
    GroupPattern *pattern = ARENA_NEW(arena, GroupPattern);
    add_triple(pattern, arena, feature, &has_default_geometry, new_variable(planner));
    Expression *negation =
        new_expression(arena, (Expression){.kind = EXPRESSION_CALL, .function = function_find(TEXT("!"))});
    ARRAY_PUSH(arena, negation->arguments,
               new_expression(arena, (Expression){.kind = EXPRESSION_EXISTS, .pattern = pattern}));
    return negation;
}

/* Adds the pattern for the literals of a feature or a geometry, and returns their variable. */
static const Expression *add_literals(GroupPattern *group, Planner *planner, PatternTerm object)
{
    static const Term *const serialisations[] = {&as_wkt, &as_gml};
    Arena *arena = planner->arena;
    const PatternTerm literal = new_variable(planner), geometry = new_variable(planner);
    PatternElement ways = {.kind = ELEMENT_UNION};
    for (size_t i = 0; i < COUNT_OF(serialisations); i++) {
        GroupPattern *own = ARENA_NEW(arena, GroupPattern);
        add_triple(own, arena, object, serialisations[i], literal);
        GroupPattern *of_default = ARENA_NEW(arena, GroupPattern);
        add_triple(of_default, arena, object, &has_default_geometry, geometry);
        add_triple(of_default, arena, geometry, serialisations[i], literal);
        GroupPattern *of_any = ARENA_NEW(arena, GroupPattern);
        add_triple(of_any, arena, object, &has_geometry, geometry);
        add_triple(of_any, arena, geometry, serialisations[i], literal);
        add_filter(of_any, arena, lacks_default_geometry(planner, object));
        ARRAY_PUSH(arena, ways.groups, own);
        ARRAY_PUSH(arena, ways.groups, of_default);
        ARRAY_PUSH(arena, ways.groups, of_any);
    }
    ARRAY_PUSH(arena, group->elements, ways);
    return new_expression(arena, (Expression){.kind = EXPRESSION_VARIABLE, .variable = literal.variable});
}

void relations_refuse_within(Planner *planner, const PropertyPath *path)
{
    Execution *execution = planner->execution;
    if (relation_function(planner->arena, path->iri))
        report_error(
            execution->context, O2R_BAD_INPUT, execution->workspace.place,
            "--infer cannot compute geo:%.*s under *, + or ?; write the steps out, or load the result of "
            "\"link spatial\" and leave --infer out",
            TEXT_SHOWN(text_after_last(path->iri->text, "#")));
    for (size_t i = 0; i < path->parts.count && path->kind != PATH_NEGATED; i++)
        relations_refuse_within(planner, path->parts.items[i]);
}

const GroupPattern *relation_pattern(Planner *planner, const TriplePattern *triple)
{
    Arena *arena = planner->arena;
    const Function *function = relation_function(arena, triple->terms[PREDICATE].constant);
    if (!function)
        return NULL;
    GroupPattern *group = ARENA_NEW(arena, GroupPattern);
    Expression *call = new_expression(arena, (Expression){.kind = EXPRESSION_CALL, .function = function});
    ARRAY_PUSH(arena, call->arguments, add_literals(group, planner, triple->terms[SUBJECT]));
    ARRAY_PUSH(arena, call->arguments, add_literals(group, planner, triple->terms[OBJECT]));
    add_filter(group, arena, call);
    return group;
}
