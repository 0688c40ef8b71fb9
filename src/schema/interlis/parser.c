/* Provides the steps from which the grammar rules in parse_*.c are made: testing, taking and demanding
 * tokens, and reporting what was expected. */
#include "schema/interlis/parser.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/number.h"

#include <inttypes.h>

bool ili_error(Context *context, const char *file, const IliToken *token, const char *message)
{
    return report_error(context, O2R_BAD_INPUT, (Place){file, token->line}, "column %" PRIu32 ": %s",
                        token->column, message);
}

static void fail(IliParser *parser, const char *message)
{
    ili_error(parser->context, parser->file, parser->token, message);
    parser->token = parser->end;
}

void ili_expected(IliParser *parser, const char *what)
{
    const IliToken *token = parser->token;
    const Text found = token->kind == ILI_END ? TEXT("the end of the file") : token->text;
    const char *quote =
        token->kind == ILI_END || token->kind == ILI_FAULT || token->kind == ILI_STRING ? "" : "\"";
    fail(parser,
         arena_printf(parser->arena, "expected %s, found %s%.*s%s", what, quote, TEXT_SHOWN(found), quote));
}

bool ili_at(const IliParser *parser, const char *text)
{
    return text_is(parser->token->text, text);
}

bool ili_next_is(const IliParser *parser, const char *text)
{
    return parser->token < parser->end && text_is(parser->token[1].text, text);
}

/* The language reserves more, but only these could be mistaken for a name where a list of names ends. */
bool ili_at_name(const IliParser *parser)
{
    static const char *const reserved[] = {
        "AND",       "ASSOCIATION", "ATTRIBUTE", "CARDINALITY", "CLASS",     "CONSTRAINT", "CONSTRAINTS",
        "DERIVED",   "DOMAIN",      "END",       "EXISTENCE",   "EXTENDS",   "FUNCTION",   "GRAPHIC",
        "IMPORTS",   "LINE",        "MODEL",     "MANDATORY",   "OF",        "OR",         "PARAMETER",
        "REFSYSTEM", "SET",         "SIGN",      "TOPIC",       "STRUCTURE", "UNIQUE",     "UNIT",
        "VIEW",      "WHERE",       NULL};
    return parser->token->kind == ILI_WORD && !text_is_one_of(parser->token->text, reserved) &&
           !(parser->version_24 && ili_at(parser, "CONTEXT"));
}

const IliToken *ili_advance(IliParser *parser)
{
    return parser->token < parser->end ? parser->token++ : parser->token;
}

bool ili_accept(IliParser *parser, const char *text)
{
    return ili_at(parser, text) && ili_advance(parser);
}

bool ili_accept_any(IliParser *parser, const char *const *texts)
{
    return text_is_one_of(parser->token->text, texts) && ili_advance(parser);
}

bool ili_accept_kind(IliParser *parser, IliTokenKind kind)
{
    return parser->token->kind == kind && ili_advance(parser);
}

void ili_expect(IliParser *parser, const char *text)
{
    if (!ili_accept(parser, text))
        ili_expected(parser, arena_printf(parser->arena, "\"%s\"", text));
}

static const char *take(IliParser *parser, bool fits, const char *what)
{
    if (!fits)
        ili_expected(parser, what);
    return arena_text(parser->arena, ili_advance(parser)->text).data;
}

const char *ili_word(IliParser *parser)
{
    return take(parser, parser->token->kind == ILI_WORD, "a name");
}

const char *ili_name(IliParser *parser)
{
    return take(parser, ili_at_name(parser), "a name");
}

const char *ili_string(IliParser *parser)
{
    if (parser->token->kind != ILI_STRING)
        ili_expected(parser, "a string");
    return ili_string_value(parser->arena, ili_advance(parser));
}

bool ili_at_number(const IliParser *parser)
{
    const bool has_sign = ili_at(parser, "-") || ili_at(parser, "+");
    const IliToken *digits = has_sign ? parser->token + 1 : parser->token;
    return digits->kind == ILI_NUMBER;
}

const char *ili_number(IliParser *parser)
{
    const bool negative = !ili_accept(parser, "+") && ili_accept(parser, "-");
    const char *digits = take(parser, parser->token->kind == ILI_NUMBER, "a number");
    return negative ? arena_printf(parser->arena, "-%s", digits) : digits;
}

uint32_t ili_count(IliParser *parser)
{
    const Text text = parser->token->text;
    uint32_t count = UNBOUNDED;
    const bool whole = parser->token->kind == ILI_NUMBER && strspn(text.data, "0123456789") == text.length;
    take(parser, whole, "a whole number");
    /* More than nine digits are as good as no limit. */
    return number_parse_unsigned(&count, text) ? count : UNBOUNDED;
}

IliReference ili_reference(IliParser *parser)
{
    IliReference reference = {.token = parser->token};
    ARRAY_PUSH(parser->arena, reference.names, ili_name(parser));
    while (ili_accept(parser, "."))
        ARRAY_PUSH(parser->arena, reference.names, ili_word(parser));
    return reference;
}

unsigned ili_properties(IliParser *parser, unsigned allowed)
{
    /* In the order of IliFlag. */
    static const char *const names[] = {"ABSTRACT", "EXTENDED", "FINAL",  "GENERIC", "TRANSIENT",
                                        "EXTERNAL", "ORDERED",  "HIDING", "OID"};
    unsigned flags = 0;
    if (!ili_accept(parser, "("))
        return 0;
    do {
        const char *choices = NULL;
        unsigned flag = 0;
        for (size_t i = 0; i < COUNT_OF(names) && !flag; i++) {
            if (!(allowed & 1U << i))
                continue;
            flag = ili_accept(parser, names[i]) ? 1U << i : 0;
            choices = choices ? arena_printf(parser->arena, "%s or %s", choices, names[i]) : names[i];
        }
        if (!flag)
            ili_expected(parser, choices);
        flags |= flag;
    } while (ili_accept(parser, ","));
    ili_expect(parser, ")");
    return flags;
}

void ili_end(IliParser *parser, const char *name, const char *sign)
{
    if (!ili_accept(parser, "END"))
        ili_expected(parser, arena_printf(parser->arena, "a definition or \"END %s\"", name));
    ili_expect(parser, name);
    ili_expect(parser, sign);
}

const char *ili_source_since(IliParser *parser, const IliToken *first)
{
    Buffer source = {0};
    for (const IliToken *token = first; token < parser->token && !context_failed(parser->context); token++) {
        if (token > first && token->text.data != token[-1].text.data + token[-1].text.length)
            buffer_add_char(&source, ' ');
        buffer_add_text(&source, token->text);
    }
    const char *copy = arena_text(parser->arena, buffer_text(&source)).data;
    buffer_free(&source);
    return copy;
}

bool ili_enter(IliParser *parser)
{
    if (parser->depth == ILI_MAX_DEPTH) {
        fail(parser, arena_printf(parser->arena, "nested more than %d deep", ILI_MAX_DEPTH));
        return false;
    }
    parser->depth++;
    return true;
}

void ili_leave(IliParser *parser)
{
    parser->depth--;
}

IliNode *ili_node(IliParser *parser, IliNode *container, IliKind kind)
{
    IliNode *node = ARENA_NEW(parser->arena, IliNode);
    *node = (IliNode){.kind = kind, .name = "", .token = parser->token, .container = container};
    if (container) {
        node->model = container->model;
        ARRAY_PUSH(parser->arena, container->members, node);
    }
    return node;
}
