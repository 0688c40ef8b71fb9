/* Reads from a filter what it demands of two values: that they are equal, or that they are geometries near
 * each other. An index can then find the one from the other. */
#include "sparql/functions/geo_operands.h"
#include "sparql/plan/algebra.h"

#include "base/number.h"
#include "sparql/functions/xsd.h"
#include "sparql/geo_search.h"

enum {
    MOST_WRAPPERS = 8 /* of the calls around a distance that are looked through */
};

static bool has_trait(const Expression *expression, FunctionTrait trait)
{
    return expression->kind == EXPRESSION_CALL && (expression->function->traits & trait);
}

/* Whether the BIND at that index gives its variable the value that its expression has at the end of the
 * group. That is so unless another item may bind one of its variables afterwards. */
static bool bind_is_final(const Group *group, size_t index)
{
    const Item *bind = &group->items.items[index];
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *other = &group->items.items[i];
        if (i != index && variables_have(other->use.possible, bind->variable))
            return false;
        if (i <= index || item_is_shortcut(other))
            continue;
        FOR_VARIABLES(variable, bind->use.mentioned)
            if (variables_have(other->use.possible, variable) && !variables_have(bind->needs, variable))
                return false;
    }
    return !bind->is_volatile;
}

/* Looks through "BIND(geof:distance(...) AS ?d) FILTER(?d < 50)". */
static const Expression *resolve(const Group *group, const Expression *expression)
{
    for (size_t i = group->items.count; i-- > 0 && expression->kind == EXPRESSION_VARIABLE;) {
        const Item *item = &group->items.items[i];
        if (item->kind == ITEM_BIND && item->variable == expression->variable && bind_is_final(group, i))
            expression = item->expression;
    }
    return expression;
}

/* Takes off the functions around a geometry that keep it in its bounding box, or widen that by a known
 * length. A probe keeps the former, since they can only narrow the search. */
static const Expression *peel(IndexLink *link, Arena *arena, const Group *group, const Expression *geometry,
                              bool is_key)
{
    for (;;) {
        const Expression *call = resolve(group, geometry);
        if (has_trait(call, TRAIT_BUFFER))
            ARRAY_PUSH(arena, link->reaches,
                       (Reach){expression_argument(call, 1), expression_argument(call, 2)});
        else if (!is_key || !has_trait(call, TRAIT_INSIDE))
            return is_key && call->kind == EXPRESSION_VARIABLE ? call : geometry;
        geometry = expression_argument(call, 0);
    }
}

static void add_link(IndexLinks *links, Planner *planner, IndexLink link)
{
    Arena *arena = planner->arena;
    link.probe_variables = expression_variables(planner, link.probe);
    bool is_volatile =
        expression_has_trait(link.key, TRAIT_VOLATILE) || expression_has_trait(link.probe, TRAIT_VOLATILE);
    for (size_t i = 0; i < link.reaches.count; i++) {
        const Expression *const parts[] = {link.reaches.items[i].length, link.reaches.items[i].unit};
        for (size_t j = 0; j < 2 && parts[j]; j++) {
            variables_add_all(&link.probe_variables, arena, expression_variables(planner, parts[j]));
            is_volatile = is_volatile || expression_has_trait(parts[j], TRAIT_VOLATILE);
        }
    }
    if (!is_volatile)
        ARRAY_PUSH(arena, *links, link);
}

/* `call` has two geometries, and `limit` is how far apart they may be, or NULL if they must meet. */
static void add_spatial_links(IndexLinks *links, Planner *planner, const Group *group, const Expression *call,
                              const Expression *limit)
{
    for (size_t side = 0; side < 2; side++) {
        IndexLink link = {.is_spatial = true};
        if (limit)
            ARRAY_PUSH(planner->arena, link.reaches, (Reach){limit, expression_argument(call, 2)});
        link.key = peel(&link, planner->arena, group, expression_argument(call, side), true);
        link.probe = peel(&link, planner->arena, group, expression_argument(call, 1 - side), false);
        add_link(links, planner, link);
    }
}

static bool needs_contact(const Expression *call)
{
    if (!has_trait(call, TRAIT_RELATE))
        return has_trait(call, TRAIT_CONTACT);
    const Expression *pattern = expression_argument(call, 2);
    return pattern->kind == EXPRESSION_CONSTANT && geo_pattern_needs_contact(pattern->constant->text);
}

static bool is_true(const Expression *expression)
{
    return expression->kind == EXPRESSION_CONSTANT &&
           operand_type_of(expression->constant) == OPERAND_BOOLEAN &&
           text_is(expression->constant->text, "true");
}

static const Expression *new_call(Arena *arena, const char *name, const Expression *left,
                                  const Expression *right)
{
    Expression *call = ARENA_NEW(arena, Expression);
    call->kind = EXPRESSION_CALL;
    call->function = function_find(text_of(name));
    ARRAY_PUSH(arena, call->arguments, left);
    ARRAY_PUSH(arena, call->arguments, right);
    return call;
}

static bool is_positive(const Expression *expression)
{
    double value = 0;
    return expression->kind == EXPRESSION_CONSTANT && number_parse(&value, expression->constant->text) &&
           value > 0;
}

static bool is_call_among(const Expression *expression, const char *const *names)
{
    return expression->kind == EXPRESSION_CALL && text_is_one_of(text_of(expression->function->name), names);
}

/* That "value" is at most "limit". */
typedef struct UpperBound {
    const Expression *value;
    const Expression *limit;
} UpperBound;

/* Moves the outermost call from the value to the limit: "d / 1000 < 2" gives "d < 2 * 1000". The limit may
 * come out too wide, but never too narrow. The value is NULL where that cannot be done. */
static UpperBound unwrap(Arena *arena, UpperBound bound)
{
    static const char *const harmless[] = {"ABS", "unary+", XSD_NAMESPACE "double", XSD_NAMESPACE "decimal",
                                           NULL};
    static const char *const rounding[] = {"ROUND", "FLOOR", "CEIL", (XSD_NAMESPACE "integer"), NULL};
    static const Term integer = {.kind = TERM_IRI, .text = TEXT_INIT(XSD_NAMESPACE "integer")};
    static const Term one = {.kind = TERM_LITERAL, .text = TEXT_INIT("1"), .datatype = &integer};
    static const Expression step = {.kind = EXPRESSION_CONSTANT, .constant = &one};
    const Expression *call = bound.value, *first = expression_argument(call, 0),
                     *second = expression_argument(call, 1);
    if (is_call_among(call, harmless))
        return (UpperBound){first, bound.limit};
    if (is_call_among(call, rounding))
        return (UpperBound){first, new_call(arena, "+", bound.limit, &step)};
    if (expression_is_call(call, "-") || expression_is_call(call, "+"))
        return (UpperBound){first,
                            new_call(arena, expression_is_call(call, "-") ? "+" : "-", bound.limit, second)};
    if (expression_is_call(call, "/") && is_positive(second))
        return (UpperBound){first, new_call(arena, "*", bound.limit, second)};
    if (expression_is_call(call, "*") && is_positive(second))
        return (UpperBound){first, new_call(arena, "/", bound.limit, second)};
    if (expression_is_call(call, "*") && is_positive(first))
        return (UpperBound){second, new_call(arena, "/", bound.limit, first)};
    return (UpperBound){NULL, NULL};
}

/* False unless the value grows with a distance. */
static bool add_distance_links(IndexLinks *links, Planner *planner, const Group *group, UpperBound bound)
{
    for (size_t depth = 0; bound.value && depth < MOST_WRAPPERS; depth++) {
        bound.value = resolve(group, bound.value);
        if (has_trait(bound.value, TRAIT_DISTANCE)) {
            add_spatial_links(links, planner, group, bound.value, bound.limit);
            return true;
        }
        bound = unwrap(planner->arena, bound);
    }
    return false;
}

/* "!(d >= 10)" limits d as "d < 10" does. */
static void add_comparison_links(IndexLinks *links, Planner *planner, const Group *group,
                                 const Expression *comparison, bool is_negated)
{
    const bool is_equality =
        !is_negated && (expression_is_call(comparison, "=") || expression_is_call(comparison, "SAMETERM"));
    const bool is_less = expression_is_call(comparison, "<") || expression_is_call(comparison, "<=");
    const bool is_greater = expression_is_call(comparison, ">") || expression_is_call(comparison, ">=");
    for (size_t side = 0; side < 2; side++) {
        const bool is_smaller_side = (side == 0) != is_negated ? is_less : is_greater;
        if (!is_equality && !is_smaller_side)
            continue;
        const Expression *own = expression_argument(comparison, side),
                         *other = expression_argument(comparison, 1 - side);
        if (!add_distance_links(links, planner, group, (UpperBound){own, other}) && is_equality)
            add_link(links, planner, (IndexLink){.key = own, .probe = other});
    }
}

IndexLinks filter_links(Planner *planner, const Group *group, const Expression *filter)
{
    static const char *const disjoint[] = {GEOF("sfDisjoint"), GEOF("ehDisjoint"), NULL};
    IndexLinks links = {0};
    filter = resolve(group, filter);
    if (expression_is_call(filter, "=") && is_true(expression_argument(filter, 1)))
        filter = resolve(group, expression_argument(filter, 0));
    const bool is_negated = expression_is_call(filter, "!");
    if (is_negated)
        filter = resolve(group, expression_argument(filter, 0));
    if (is_negated ? is_call_among(filter, disjoint) : needs_contact(filter))
        add_spatial_links(&links, planner, group, filter, NULL);
    else
        add_comparison_links(&links, planner, group, filter, is_negated);
    return links;
}
