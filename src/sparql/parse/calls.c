/* Reads calls of built-in functions, of functions with an IRI, and of aggregates. */
#include "sparql/parse/state.h"

enum {
    IF_ARGUMENT_COUNT = 3
};

/* NULL if the function takes that many arguments. */
static const char *arity_fault(QueryParser *parser, Lexeme name, size_t count, size_t least, size_t most)
{
    if (count >= least && count <= most)
        return NULL;
    const char *taken = arena_printf(parser->arena, "%zu", least);
    if (most == ANY_NUMBER)
        taken = arena_printf(parser->arena, "%zu or more", least);
    else if (most > least)
        taken = arena_printf(parser->arena, "%zu to %zu", least, most);
    return arena_printf(parser->arena, "wrong number of arguments: %.*s takes %s, but has %zu",
                        TEXT_SHOWN(name.text), taken, count);
}

/* The grammar knows the built-in functions, so a fault in calling one is a syntax error. What an IRI names
 * is our affair, or within SERVICE that of the endpoint. */
static void refuse_call(QueryParser *parser, Lexeme name, const char *fault)
{
    if (name.kind == LEXEME_WORD && !parser->is_remote) {
        parser_fail(parser, name, "%s", fault);
    } else if (!parser->is_remote && !parser->call_fault) {
        parser->call_fault = fault;
        parser->faulty_call = name;
    }
}

static bool check_arity(QueryParser *parser, Lexeme name, size_t count, size_t least, size_t most)
{
    const char *fault = arity_fault(parser, name, count, least, most);
    if (fault)
        refuse_call(parser, name, fault);
    return !fault;
}

static const Expression *parse_known_call(QueryParser *parser, Lexeme name, const Function *function)
{
    Expression call = {.kind = EXPRESSION_CALL};
    parse_expression_list(parser, &call.arguments);
    if (check_arity(parser, name, call.arguments.count, function->least_arguments, function->most_arguments))
        call.function = function;
    return parser_new_expression(parser, call);
}

/* It may be an aggregate, so its variables need not be keys of the groups. */
static const Expression *parse_unknown_call(QueryParser *parser, Lexeme name, const char *fault)
{
    refuse_call(parser, name, fault);
    Expression call = {.kind = EXPRESSION_CALL};
    VariableUses *const outer_uses = parser->host.uses;
    parser->host.uses = NULL;
    parser_open(parser, "(");
    if (parser_accept(parser, "DISTINCT") && parser_sees(parser, ")"))
        parser_fail_expecting(parser, "an expression");
    parse_arguments(parser, &call.arguments);
    parser_close(parser, ")");
    parser->host.uses = outer_uses;
    return parser_new_expression(parser, call);
}

static void parse_separator(QueryParser *parser, AggregateCall *call)
{
    parser_expect(parser, "SEPARATOR");
    parser_expect(parser, "=");
    const Expression constant = {.kind = EXPRESSION_CONSTANT, .constant = parse_string(parser)};
    const Expression *separator = parser_new_expression(parser, constant);
    ARRAY_PUSH(parser->arena, call->arguments, separator);
}

static void parse_aggregate_arguments(QueryParser *parser, Lexeme name, AggregateCall *call)
{
    const AggregateFunction *function = call->function;
    if (function && name.kind != LEXEME_WORD) {
        parse_arguments(parser, &call->arguments);
        check_arity(parser, name, call->arguments.count, function->least_arguments, function->most_arguments);
        return;
    }
    if (!function && parser_accept(parser, "*"))
        return;
    const Expression *argument = parse_expression(parser);
    ARRAY_PUSH(parser->arena, call->arguments, argument);
    if (function && string_is(function->name, "GROUP_CONCAT") && parser_accept(parser, ";"))
        parse_separator(parser, call);
}

/* `function` is NULL for COUNT. */
static const Expression *parse_aggregate(QueryParser *parser, Lexeme name, const AggregateFunction *function)
{
    const AggregateHost host = parser->host;
    if (!host.select) {
        parser_fail(
            parser, name,
            "the aggregate %.*s may stand only in SELECT, HAVING and ORDER BY, and not within another",
            TEXT_SHOWN(name.text));
        return parser_variable_expression(parser, NO_VARIABLE);
    }
    AggregateCall call = {.function = function};
    parser->host = (AggregateHost){0};
    parser_open(parser, "(");
    call.is_distinct = parser_accept(parser, "DISTINCT");
    parse_aggregate_arguments(parser, name, &call);
    parser_close(parser, ")");
    parser->host = host;
    call.variable = parser_hidden_variable(parser, "aggregate");
    ARRAY_PUSH(parser->arena, host.select->aggregates, call);
    host.select->is_grouped = true;
    return parser_variable_expression(parser, call.variable);
}

const Expression *parse_iri_call(QueryParser *parser, const Term *iri)
{
    const Lexeme name = parser->previous;
    /* A relative IRI such as <STR> must not find a keyword. */
    if (text_contains(iri->text, ":")) {
        const Function *function = function_find(iri->text);
        if (!function && parser->find_function)
            function = parser->find_function(parser->function_user, iri->text);
        if (function)
            return parse_known_call(parser, name, function);
        const AggregateFunction *aggregate = aggregate_find(iri->text);
        if (aggregate)
            return parse_aggregate(parser, name, aggregate);
    }
    const char *fault = NULL;
    if (name.kind == LEXEME_IRI)
        fault = arena_printf(parser->arena, "unknown function <%.*s>", TEXT_SHOWN(iri->text));
    else
        fault = arena_printf(parser->arena, "unknown function %.*s, which is <%.*s>", TEXT_SHOWN(name.text),
                             TEXT_SHOWN(iri->text));
    return parse_unknown_call(parser, name, fault);
}

static const Expression *parse_bound(QueryParser *parser)
{
    parser_open(parser, "(");
    const Expression *test = parse_variable_use(parser, EXPRESSION_BOUND);
    parser_close(parser, ")");
    return test;
}

/* A call that does not evaluate all of its arguments. */
static const Expression *parse_choice(QueryParser *parser, ExpressionKind kind, size_t least, size_t most)
{
    const Lexeme name = parser->previous;
    Expression choice = {.kind = kind};
    parse_expression_list(parser, &choice.arguments);
    const char *fault = arity_fault(parser, name, choice.arguments.count, least, most);
    if (fault)
        parser_fail(parser, name, "%s", fault);
    return parser_new_expression(parser, choice);
}

static const Expression *parse_named_call(QueryParser *parser)
{
    const Text spelling = parser->spelling;
    const Lexeme name = parser_advance(parser);
    const Function *function = function_find(spelling);
    if (function)
        return parse_known_call(parser, name, function);
    const AggregateFunction *aggregate = aggregate_find(spelling);
    if (aggregate)
        return parse_aggregate(parser, name, aggregate);
    if (!parser_sees(parser, "("))
        parser_fail(parser, name,
                    "expected an expression, but found \"%.*s\"; a variable starts with \"?\", and a string "
                    "has quotes",
                    TEXT_SHOWN(spelling));
    return parse_unknown_call(
        parser, name,
        arena_printf(parser->arena, "SPARQL has no function %.*s; check its spelling", TEXT_SHOWN(spelling)));
}

const Expression *parse_built_in_call(QueryParser *parser)
{
    if (parser_accept(parser, "BOUND"))
        return parse_bound(parser);
    if (parser_accept(parser, "IF"))
        return parse_choice(parser, EXPRESSION_IF, IF_ARGUMENT_COUNT, IF_ARGUMENT_COUNT);
    if (parser_accept(parser, "COALESCE"))
        return parse_choice(parser, EXPRESSION_COALESCE, 0, ANY_NUMBER);
    if (parser_accept(parser, "COUNT"))
        return parse_aggregate(parser, parser->previous, NULL);
    if (parser_accept(parser, "EXISTS"))
        return parse_exists(parser);
    if (parser_accept(parser, "NOT")) {
        parser_expect(parser, "EXISTS");
        return parser_negation(parser, parse_exists(parser));
    }
    return parse_named_call(parser);
}

bool parser_sees_constraint(const QueryParser *parser)
{
    static const char *const clauses[] = {"GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", NULL};
    if (parser->next.kind == LEXEME_WORD)
        return !parser_sees_one_of(parser, clauses) && !parser_sees_literal(parser);
    return parser_sees(parser, "(") || parser_sees_iri(parser);
}

const Expression *parse_constraint(QueryParser *parser)
{
    if (!parser_sees_constraint(parser))
        parser_fail_expecting(parser, "an expression in brackets, or the call of a function");
    if (parser->next.kind == LEXEME_WORD)
        return parse_built_in_call(parser);
    if (parser_sees_iri(parser))
        return parse_iri_call(parser, parse_iri(parser));
    return parse_bracketed(parser);
}
