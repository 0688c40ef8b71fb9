/* Keeps what restricts data beyond its types as text, and passes over algorithms. */
#include "base/memory.h"
#include "schema/express/parser.h"

/* Running into the next declaration means that `end` is missing. */
static bool is_before(ExpressParser *parser, const char *end)
{
    static const char *const starts[] = {"ENTITY", "TYPE", "END_SCHEMA", NULL};
    return parser->lexer.token.length && !at(parser, end) && !at_one_of(parser, starts);
}

void express_skip_past(ExpressParser *parser, const char *end)
{
    while (is_before(parser, end))
        express_advance(&parser->lexer);
    expect(parser, end);
}

/* Tokens that were apart get one space between them. */
typedef struct RuleText {
    Buffer text;
    const char *last_end;
} RuleText;

static void add_token(RuleText *rule, Text token)
{
    if (rule->text.length && token.data != rule->last_end)
        buffer_add_char(&rule->text, ' ');
    buffer_add_text(&rule->text, token);
    rule->last_end = token.data + token.length;
}

Text express_read_nested(ExpressParser *parser, const char *open, const char *close)
{
    RuleText inner = {0};
    size_t depth = 1;
    while (parser->lexer.token.length && (depth > 1 || !at(parser, close))) {
        if (at(parser, open))
            depth++;
        if (at(parser, close))
            depth--;
        add_token(&inner, parser->lexer.token);
        express_advance(&parser->lexer);
    }
    expect(parser, close);
    const Text text = arena_text(parser->arena, buffer_text(&inner.text));
    buffer_free(&inner.text);
    return text;
}

void express_keep_rule(ExpressParser *parser, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *rule = arena_vprintf(parser->arena, format, arguments);
    va_end(arguments);
    ARRAY_PUSH(parser->arena, parser->declaration->rules, rule);
}

void express_read_rules(ExpressParser *parser, const char *end)
{
    const char *keyword = "WHERE";
    RuleText rule = {0};
    for (; is_before(parser, end); express_advance(&parser->lexer)) {
        if (rule.text.length == 0 && (at(parser, "UNIQUE") || at(parser, "WHERE"))) {
            keyword = at(parser, "UNIQUE") ? "UNIQUE" : "WHERE";
        } else if (at(parser, ";")) {
            express_keep_rule(parser, "%s %s", keyword, buffer_text(&rule.text).data);
            rule.text.length = 0;
        } else {
            add_token(&rule, parser->lexer.token);
        }
    }
    buffer_free(&rule.text);
    expect(parser, end);
}

/* An instance of a single entity can break only an AND. ONEOF concerns complex instances, and `validate` says
 * so where it meets one. */
void express_read_supertype_of(ExpressParser *parser)
{
    if (!expect(parser, "("))
        return;
    const Text expression = express_read_nested(parser, "(", ")");
    ExpressLexer lexer = {.rest = expression};
    do
        express_advance(&lexer);
    while (lexer.token.length && !express_token_is(&lexer, "AND"));
    if (lexer.token.length)
        express_keep_rule(parser, "SUPERTYPE OF (%s)", expression.data);
}

void express_read_global_rule(ExpressParser *parser)
{
    ExpressGlobalRule rule = {"RULE", .name = read_name(parser)};
    if (take(parser, "FOR"))
        read_names(&rule.entities, parser);
    ARRAY_PUSH(parser->arena, parser->schema->rules, rule);
    express_read_nested(parser, "RULE", "END_RULE");
}

void express_read_subtype_constraint(ExpressParser *parser)
{
    ExpressGlobalRule rule = {"SUBTYPE_CONSTRAINT", .name = read_name(parser)};
    expect(parser, "FOR");
    const char *entity = read_name(parser);
    ARRAY_PUSH(parser->arena, rule.entities, entity);
    ARRAY_PUSH(parser->arena, parser->schema->rules, rule);
    express_read_nested(parser, "SUBTYPE_CONSTRAINT", "END_SUBTYPE_CONSTRAINT");
}
