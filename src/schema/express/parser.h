/* The state of the EXPRESS parser, and its steps from token to token. */
#ifndef SCHEMA_EXPRESS_PARSER_H
#define SCHEMA_EXPRESS_PARSER_H

#include "schema/express/express.h"

typedef struct ExpressParser {
    Express *express;
    Arena *arena;
    const char *file;
    ExpressLexer lexer;
    ExpressSchema *schema;
    ExpressDeclaration *declaration; /* the entity or type at hand */
} ExpressParser;

static inline Place here(const ExpressParser *parser)
{
    return (Place){parser->file, parser->lexer.line};
}

static inline bool going(const ExpressParser *parser)
{
    return !context_failed(parser->express->context);
}

static inline bool refuse(ExpressParser *parser, const char *expected)
{
    Context *context = parser->express->context;
    const Text token = parser->lexer.token;
    if (parser->lexer.problem)
        return report_error(context, O2R_BAD_INPUT, here(parser), "%s", parser->lexer.problem);
    if (token.length == 0)
        return report_error(context, O2R_BAD_INPUT, here(parser), "expected %s, but the file ends", expected);
    return report_error(context, O2R_BAD_INPUT, here(parser), "expected %s, not \"%.*s\"", expected,
                        TEXT_SHOWN(token));
}

static inline bool at(const ExpressParser *parser, const char *word)
{
    return express_token_is(&parser->lexer, word);
}

static inline bool at_one_of(const ExpressParser *parser, const char *const *words)
{
    while (*words && !at(parser, *words))
        words++;
    return *words;
}

/* Takes nothing after an error, which ends every loop that is built on it. */
static inline bool take(ExpressParser *parser, const char *word)
{
    if (!at(parser, word) || !going(parser))
        return false;
    express_advance(&parser->lexer);
    return true;
}

static inline bool expect(ExpressParser *parser, const char *word)
{
    return take(parser, word) || refuse(parser, arena_printf(parser->arena, "\"%s\"", word));
}

static inline const char *read_name(ExpressParser *parser)
{
    const Text token = parser->lexer.token;
    if (token.length == 0 || !char_is_letter(token.data[0])) {
        refuse(parser, "a name");
        return "";
    }
    express_advance(&parser->lexer);
    return arena_text(parser->arena, token).data;
}

static inline void read_names(Strings *names, ExpressParser *parser)
{
    expect(parser, "(");
    do {
        const char *name = read_name(parser);
        ARRAY_PUSH(parser->arena, *names, name);
    } while (take(parser, ","));
    expect(parser, ")");
}

/* rules.c */

/* Up to and including `end`. */
void express_skip_past(ExpressParser *parser, const char *end);
/* After its opening token, up to and including the one that closes it. Returns the text between them. */
Text express_read_nested(ExpressParser *parser, const char *open, const char *close);
/* Gives the declaration at hand a rule that is kept as text, and is not evaluated. */
void express_keep_rule(ExpressParser *parser, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Keeps the UNIQUE and WHERE rules, and reads past `end`. */
void express_read_rules(ExpressParser *parser, const char *end);
/* Each of these starts after its keywords. */
void express_read_supertype_of(ExpressParser *parser);
void express_read_global_rule(ExpressParser *parser);
void express_read_subtype_constraint(ExpressParser *parser);

#endif
