/* Parses expressions into the trees of expression.h. */
#include "base/buffer.h"
#include "base/memory.h"
#include "schema/interlis/parser.h"

static IliExpression *new_expression(IliParser *parser, IliExpressionKind kind)
{
    IliExpression *expression = ARENA_NEW(parser->arena, IliExpression);
    expression->kind = kind;
    expression->token = parser->token;
    return expression;
}

static void parse_elements(IliParser *parser, IliPath *path)
{
    do {
        IliPathElement element = {.token = parser->token};
        element.to_link = ili_accept(parser, "\\");
        element.name = ili_name(parser);
        if (ili_accept(parser, "[")) {
            if (parser->token->kind == ILI_NUMBER) {
                element.index = ili_number(parser);
            } else {
                const Strings names = ili_reference(parser).names;
                element.index = names.items[names.count - 1];
            }
            ili_expect(parser, "]");
        }
        ARRAY_PUSH(parser->arena, *path, element);
    } while (ili_accept(parser, "->"));
}

IliExpression *ili_parse_path(IliParser *parser)
{
    IliExpression *expression = new_expression(parser, ILI_EXPRESSION_PATH);
    parse_elements(parser, &expression->path);
    return expression;
}

IliExpressions ili_parse_paths(IliParser *parser)
{
    IliExpressions paths = {0};
    do
        ARRAY_PUSH(parser->arena, paths, ili_parse_path(parser));
    while (ili_accept(parser, ","));
    return paths;
}

static IliExpression *parse_argument(IliParser *parser)
{
    if (!ili_at(parser, "ALL"))
        return ili_parse_expression(parser);
    IliExpression *all = new_expression(parser, ILI_EXPRESSION_ALL);
    ili_advance(parser);
    if (!ili_accept(parser, "("))
        return all;
    IliNode *target = ili_node(parser, NULL, ILI_ROLE);
    ili_parse_target(parser, target);
    ili_expect(parser, ")");
    all->reference = target->type.choices.items[0];
    if (!all->reference.token || target->flags & ILI_RESTRICTED) {
        all->kind = ILI_EXPRESSION_OTHER;
        all->text = "ALL with ANYCLASS or a RESTRICTION is not evaluated";
    }
    return all;
}

/* After the opening parenthesis. */
static void parse_call(IliParser *parser, IliExpression *call)
{
    call->kind = ILI_EXPRESSION_CALL;
    if (ili_accept(parser, ")"))
        return;
    do
        ARRAY_PUSH(parser->arena, call->operands, parse_argument(parser));
    while (ili_accept(parser, ","));
    ili_expect(parser, ")");
}

static IliExpression *parse_number(IliParser *parser)
{
    IliExpression *number = new_expression(parser, ILI_EXPRESSION_NUMBER);
    if (ili_accept(parser, "PI"))
        number->text = "3.141592653589793";
    else if (ili_accept(parser, "LNBASE"))
        number->text = "2.718281828459045";
    else
        number->text = ili_number(parser);
    if (ili_accept(parser, "[")) {
        number->reference = ili_reference(parser);
        ili_expect(parser, "]");
    }
    return number;
}

static IliExpression *parse_code(IliParser *parser)
{
    IliExpression *code = new_expression(parser, ILI_EXPRESSION_CODE);
    Buffer text = {0};
    ili_advance(parser);
    do
        buffer_printf(&text, "%s%s", text.length ? "." : "", ili_word(parser));
    while (ili_accept(parser, "."));
    code->text = arena_text(parser->arena, buffer_text(&text)).data;
    buffer_free(&text);
    return code;
}

/* ">Class", ">>Attribute" or ">>Class->Attribute" */
static IliExpression *parse_named_constant(IliParser *parser)
{
    IliExpression *constant =
        new_expression(parser, ili_at(parser, ">") ? ILI_EXPRESSION_CLASS : ILI_EXPRESSION_ATTRIBUTE);
    ili_advance(parser);
    if (constant->kind == ILI_EXPRESSION_ATTRIBUTE && !ili_next_is(parser, ".") &&
        !ili_next_is(parser, "->")) {
        parse_elements(parser, &constant->path);
        return constant;
    }
    constant->reference = ili_reference(parser);
    if (ili_accept(parser, "->"))
        parse_elements(parser, &constant->path);
    return constant;
}

static IliExpression *parse_parameter(IliParser *parser)
{
    IliExpression *parameter = new_expression(parser, ILI_EXPRESSION_OTHER);
    parameter->text = "a run-time PARAMETER has no value here";
    ili_advance(parser);
    ili_reference(parser);
    if (ili_accept(parser, "->"))
        ili_parse_path(parser);
    return parameter;
}

static IliExpression *parse_inspection(IliParser *parser)
{
    IliExpression *inspection = new_expression(parser, ILI_EXPRESSION_OTHER);
    inspection->text = "an INSPECTION within an expression is not evaluated";
    if (!ili_at(parser, "INSPECTION"))
        ili_expect(parser, "AREA");
    ili_advance(parser);
    if (ili_accept(parser, "OF")) {
        ili_parse_view_base(parser, NULL);
        ili_expect(parser, "->");
        ili_parse_path(parser);
    } else {
        ili_reference(parser);
    }
    if (ili_accept(parser, "OF"))
        ili_parse_path(parser);
    return inspection;
}

/* A call, or a path whose first name has its model and topic in front. */
static IliExpression *parse_qualified(IliParser *parser)
{
    IliExpression *expression = new_expression(parser, ILI_EXPRESSION_PATH);
    expression->reference = ili_reference(parser);
    if (ili_accept(parser, "(")) {
        parse_call(parser, expression);
        return expression;
    }
    const Strings *names = &expression->reference.names;
    const IliPathElement first = {.token = expression->token, .name = names->items[names->count - 1]};
    ARRAY_PUSH(parser->arena, expression->path, first);
    if (ili_accept(parser, "->"))
        parse_elements(parser, &expression->path);
    return expression;
}

static IliExpression *parse_path_or_call(IliParser *parser)
{
    IliExpression *expression = ili_parse_path(parser);
    /* In a drawing rule, "(name :=" may follow a condition. */
    const IliToken *token = parser->token;
    if ((parser->end - token > 2 && text_is(token[2].text, ":=")) || !ili_accept(parser, "("))
        return expression;
    expression->reference.token = expression->token;
    ARRAY_PUSH(parser->arena, expression->reference.names, expression->path.items[0].name);
    parse_call(parser, expression);
    return expression;
}

IliExpression *ili_parse_factor(IliParser *parser)
{
    if (ili_at_number(parser) || ili_at(parser, "PI") || ili_at(parser, "LNBASE"))
        return parse_number(parser);
    if (ili_at(parser, "#"))
        return parse_code(parser);
    if (ili_at(parser, ">") || ili_at(parser, ">>"))
        return parse_named_constant(parser);
    if (ili_at(parser, "PARAMETER"))
        return parse_parameter(parser);
    if (ili_at(parser, "INSPECTION") || ili_next_is(parser, "INSPECTION"))
        return parse_inspection(parser);
    if (ili_at_name(parser) && ili_next_is(parser, "."))
        return parse_qualified(parser);
    if (ili_at_name(parser) || ili_at(parser, "\\"))
        return parse_path_or_call(parser);
    IliExpression *text = new_expression(parser, ILI_EXPRESSION_TEXT);
    if (parser->token->kind != ILI_STRING)
        ili_expected(parser, "an expression");
    text->text = ili_string(parser);
    return text;
}

static IliExpression *parse_operator(IliParser *parser)
{
    IliExpression *operation = new_expression(parser, ILI_EXPRESSION_OPERATOR);
    operation->text = arena_text(parser->arena, ili_advance(parser)->text).data;
    return operation;
}

static IliExpression *parse_predicate(IliParser *parser)
{
    IliExpression *negation = ili_at(parser, "NOT") ? parse_operator(parser) : NULL;
    const bool enclosed = ili_accept(parser, "(");
    IliExpression *inner = enclosed ? ili_parse_expression(parser) : ili_parse_factor(parser);
    if (enclosed)
        ili_expect(parser, ")");
    if (!negation)
        return inner;
    ARRAY_PUSH(parser->arena, negation->operands, inner);
    return negation;
}

/* A run of one operator, as in "a OR b OR c", is one expression with all the operands. The manual lets a
 * comparison bind more tightly than arithmetic, which makes "a + b > c" a type clash. The usual precedence
 * gives that its obvious meaning, and changes no expression that the manual allows. */
static IliExpression *parse_level(IliParser *parser, size_t level)
{
    static const char *const levels[][8] = {
        {"=>"}, {"OR"}, {"AND"}, {"==", "!=", "<>", "<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/"}};
    if (level == COUNT_OF(levels))
        return parse_predicate(parser);
    IliExpression *left = parse_level(parser, level + 1);
    while (text_is_one_of(parser->token->text, levels[level])) {
        IliExpression *run = parse_operator(parser);
        ARRAY_PUSH(parser->arena, run->operands, left);
        do
            ARRAY_PUSH(parser->arena, run->operands, parse_level(parser, level + 1));
        while (ili_accept(parser, run->text));
        left = run;
    }
    return left;
}

IliExpression *ili_parse_expression(IliParser *parser)
{
    if (!ili_enter(parser))
        return new_expression(parser, ILI_EXPRESSION_OTHER);
    IliExpression *expression = parse_level(parser, 0);
    ili_leave(parser);
    return expression;
}

const IliExpression *ili_parse_quoted(Arena *arena, const IliExpression *text)
{
    ARRAY(IliToken) tokens = {0};
    IliLexer lexer = {text_of(text->text), text->token->line, text->token->column + 1};
    do
        ARRAY_PUSH(arena, tokens, ili_next_token(&lexer));
    while (tokens.items[tokens.count - 1].kind != ILI_END);
    /* A fault in the text is no reason to refuse the model. */
    Context *quiet = o2r_context_new();
    IliParser parser = {
        .context = quiet, .arena = arena, .token = tokens.items, .end = &tokens.items[tokens.count - 1]};
    const IliExpression *expression = ili_parse_expression(&parser);
    const bool is_whole = parser.token == parser.end && !context_failed(quiet);
    o2r_context_free(quiet);
    return is_whole ? expression : NULL;
}
