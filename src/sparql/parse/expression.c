/* Reads expressions by the precedence of their operators. Calls are in calls.c. */
#include "sparql/parse/state.h"

/* Every expression of the tree is the start of one of these. */
typedef struct MeasuredExpression {
    Expression expression;
    unsigned depth;
} MeasuredExpression;

static Expression *new_expression_above(QueryParser *parser, Expression expression, unsigned depth_below)
{
    MeasuredExpression *measured = ARENA_NEW(parser->arena, MeasuredExpression);
    *measured = (MeasuredExpression){expression, depth_below + 1};
    if (measured->depth > parser->deepest_expression)
        parser->deepest_expression = measured->depth;
    if (measured->depth > SPARQL_MAX_EXPRESSION_DEPTH)
        parser_fail(parser, parser->previous, "an expression is more than %d operations deep",
                    SPARQL_MAX_EXPRESSION_DEPTH);
    if (expression.kind != EXPRESSION_VARIABLE && expression.kind != EXPRESSION_BOUND)
        measured->expression.variable = NO_VARIABLE;
    return &measured->expression;
}

Expression *parser_new_expression(QueryParser *parser, Expression expression)
{
    unsigned deepest = 0;
    for (size_t i = 0; i < expression.arguments.count; i++) {
        const MeasuredExpression *argument = (const MeasuredExpression *)expression.arguments.items[i];
        if (argument->depth > deepest)
            deepest = argument->depth;
    }
    return new_expression_above(parser, expression, deepest);
}

Expression *parser_variable_expression(QueryParser *parser, Variable variable)
{
    return parser_new_expression(parser, (Expression){.kind = EXPRESSION_VARIABLE, .variable = variable});
}

static const Expression *constant_expression(QueryParser *parser, const Term *term)
{
    return parser_new_expression(parser, (Expression){.kind = EXPRESSION_CONSTANT, .constant = term});
}

/* `second` is NULL for a unary operator. */
static const Expression *operation(QueryParser *parser, const char *name, const Expression *first,
                                   const Expression *second)
{
    Expression call = {.kind = EXPRESSION_CALL, .function = function_find(text_of(name))};
    ARRAY_PUSH(parser->arena, call.arguments, first);
    if (second)
        ARRAY_PUSH(parser->arena, call.arguments, second);
    return parser_new_expression(parser, call);
}

const Expression *parser_negation(QueryParser *parser, const Expression *operand)
{
    return operation(parser, "!", operand, NULL);
}

const Expression *parse_variable_use(QueryParser *parser, ExpressionKind kind)
{
    const Lexeme lexeme = parser->next;
    const Variable variable = parse_variable(parser);
    Expression *use = parser_new_expression(parser, (Expression){.kind = kind, .variable = variable});
    if (parser->host.uses)
        ARRAY_PUSH(parser->arena, *parser->host.uses, (VariableUse){use, lexeme});
    return use;
}

/* The expressions in the pattern count as lying below it, because they are evaluated from here. */
const Expression *parse_exists(QueryParser *parser)
{
    const unsigned deepest_outside = parser->deepest_expression;
    parser->deepest_expression = 0;
    const Expression exists = {.kind = EXPRESSION_EXISTS, .pattern = parse_group(parser)};
    const unsigned deepest_inside = parser->deepest_expression;
    parser->deepest_expression = deepest_outside;
    return new_expression_above(parser, exists, deepest_inside);
}

const Expression *parse_bracketed(QueryParser *parser)
{
    parser_open(parser, "(");
    const Expression *expression = parse_expression(parser);
    parser_close(parser, ")");
    return expression;
}

void parse_expression_list(QueryParser *parser, Expressions *list)
{
    parser_open(parser, "(");
    parse_arguments(parser, list);
    parser_close(parser, ")");
}

void parse_arguments(QueryParser *parser, Expressions *list)
{
    if (parser_sees(parser, ")"))
        return;
    do {
        const Expression *expression = parse_expression(parser);
        ARRAY_PUSH(parser->arena, *list, expression);
    } while (parser_accept(parser, ","));
}

static const Expression *parse_primary(QueryParser *parser)
{
    if (parser->next.kind == LEXEME_VARIABLE)
        return parse_variable_use(parser, EXPRESSION_VARIABLE);
    if (parser_sees_literal(parser))
        return constant_expression(parser, parse_literal(parser));
    if (parser_sees(parser, "("))
        return parse_bracketed(parser);
    if (parser->next.kind == LEXEME_WORD)
        return parse_built_in_call(parser);
    if (!parser_sees_iri(parser))
        parser_fail_expecting(parser, "an expression");
    const Term *iri = parse_iri(parser);
    return parser_sees(parser, "(") ? parse_iri_call(parser, iri) : constant_expression(parser, iri);
}

static const Expression *parse_unary(QueryParser *parser)
{
    if (parser_accept(parser, "!"))
        return parser_negation(parser, parse_primary(parser));
    if (parser_accept(parser, "+"))
        return operation(parser, "unary+", parse_primary(parser), NULL);
    if (parser_accept(parser, "-"))
        return operation(parser, "unary-", parse_primary(parser), NULL);
    return parse_primary(parser);
}

static const Expression *parse_product_from(QueryParser *parser, const Expression *product)
{
    for (;;) {
        if (parser_accept(parser, "*"))
            product = operation(parser, "*", product, parse_unary(parser));
        else if (parser_accept(parser, "/"))
            product = operation(parser, "/", product, parse_unary(parser));
        else
            return product;
    }
}

static const Expression *parse_product(QueryParser *parser)
{
    return parse_product_from(parser, parse_unary(parser));
}

/* In "?a -1" the lexer has given the operator to the number. */
static bool sees_additive(const QueryParser *parser, const char *sign)
{
    return parser_sees(parser, sign) ||
           (parser_sees_number(parser) && text_starts_with(parser->spelling, sign));
}

static const Expression *parse_summand(QueryParser *parser)
{
    if (parser_sees_number(parser))
        return parse_product_from(parser, constant_expression(parser, parse_magnitude(parser)));
    parser_advance(parser);
    return parse_product(parser);
}

static const Expression *parse_sum(QueryParser *parser)
{
    const Expression *sum = parse_product(parser);
    for (;;) {
        if (sees_additive(parser, "+"))
            sum = operation(parser, "+", sum, parse_summand(parser));
        else if (sees_additive(parser, "-"))
            sum = operation(parser, "-", sum, parse_summand(parser));
        else
            return sum;
    }
}

static const Expression *parse_membership(QueryParser *parser, const Expression *member)
{
    Expression test = {.kind = EXPRESSION_IN};
    ARRAY_PUSH(parser->arena, test.arguments, member);
    parser_expect(parser, "IN");
    parse_expression_list(parser, &test.arguments);
    return parser_new_expression(parser, test);
}

static const Expression *parse_comparison(QueryParser *parser)
{
    static const char *const comparisons[] = {"=", "!=", "<", ">", "<=", ">=", NULL};
    const Expression *left = parse_sum(parser);
    for (const char *const *mark = comparisons; *mark; mark++)
        if (parser_accept(parser, *mark))
            return operation(parser, *mark, left, parse_sum(parser));
    if (parser_sees(parser, "IN"))
        return parse_membership(parser, left);
    if (parser_accept(parser, "NOT"))
        return parser_negation(parser, parse_membership(parser, left));
    return left;
}

static const Expression *parse_chain(QueryParser *parser, ExpressionKind kind, const char *mark,
                                     const Expression *(*parse_operand)(QueryParser *parser))
{
    const Expression *first = parse_operand(parser);
    if (!parser_sees(parser, mark))
        return first;
    Expression chain = {.kind = kind};
    ARRAY_PUSH(parser->arena, chain.arguments, first);
    while (parser_accept(parser, mark)) {
        const Expression *operand = parse_operand(parser);
        ARRAY_PUSH(parser->arena, chain.arguments, operand);
    }
    return parser_new_expression(parser, chain);
}

static const Expression *parse_conjunction(QueryParser *parser)
{
    return parse_chain(parser, EXPRESSION_AND, "&&", parse_comparison);
}

const Expression *parse_expression(QueryParser *parser)
{
    return parse_chain(parser, EXPRESSION_OR, "||", parse_conjunction);
}
