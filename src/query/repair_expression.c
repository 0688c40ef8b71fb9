/* This file rewrites the terms and function calls of an expression into forms that rasqal evaluates
 * correctly. */
#include "base/encoding.h"
#include "base/memory.h"
#include "query/repair.h"

#include <utf8proc.h>

enum {
    MAX_REWRITTEN_SIZE = 32 << 20
};

/* "$" is the argument. rasqal fails on doubles between -1 and 1, casts by spelling, and takes no dates. */
static const struct {
    const char *name;
    const char *replacement;
} replacements[] = {
    {"ABS", "IF($ < 0, 0 - $, $)"},
    {"FLOOR", "COALESCE(FLOOR($), FLOOR($ + 2) - 2)"},
    {"CEIL", "COALESCE(CEIL($), CEIL($ + 2) - 2)"},
    {"ROUND", "IF(DATATYPE($) = " XSD("integer") ", $, COALESCE(FLOOR($ + 0.5), FLOOR($ + 2.5) - 2))"},
    {"YEAR", "COALESCE(YEAR($), IF(DATATYPE($) IN (" XSD("date") ", " YEAR_TYPES "), " XSD(
                 "integer") "(SUBSTR(STR($), 1, 4)), 1/0))"},
    {"MONTH", "COALESCE(MONTH($), IF(DATATYPE($) = " XSD("date") ", 0 + " XSD(
                  "integer") "(SUBSTR(STR($), 6, 2)), 1/0))"},
    {"DAY", "COALESCE(DAY($), IF(DATATYPE($) = " XSD("date") ", 0 + " XSD(
                "integer") "(SUBSTR(STR($), 9, 2)), 1/0))"},
    {"NOW", "STRDT(STR(NOW()), " XSD("dateTime") ")"}, /* its own does not compare */
    {"isNumeric", "IF(isNumeric($), DATATYPE($) != " XSD("boolean") ", false)"},
    {"DATATYPE",
     "IF(LANG($) = '', IF(DATATYPE($) = <" ENGINE_POSITIVE
     ">, " XSD("positiveInteger") ", DATATYPE($)), <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>)"},
    {XSD("integer"),
     "COALESCE(" XSD("integer") "($) + 0, IF(isNumeric($), IF(1e0 * $ * $ > 4e18, $, IF(1e0 * $ * $ < 1, 0, "
                                "TO_UNIXTIME(FROM_UNIXTIME($)))), IF(DATATYPE($) = " XSD(
                                    "boolean") ", IF($, 1, 0), 1/0)))"},
    {XSD("decimal"), "COALESCE(" XSD("decimal") "($), IF(isNumeric($), $, 1/0))"},
    {XSD("date"), XSD("date") "(IF(DATATYPE($) = " XSD("dateTime") ", SUBSTR(STR($), 1, 10), $))"},
    {XSD("boolean"), "IF(isNumeric($), $ != 0, " XSD("boolean") "($))"},
};

const char *repair_keep(Repair *repair, Buffer *buffer)
{
    if (buffer->length > MAX_REWRITTEN_SIZE)
        report_error(repair->query->context, O2R_BAD_INPUT, (Place){repair->query->name, repair->line},
                     "the expression is nested too deeply for the built-in engine; split it with BIND");
    const char *text =
        context_failed(repair->query->context) ? "" : arena_text(repair->arena, buffer_text(buffer)).data;
    buffer_free(buffer);
    return text;
}

const char *repair_hidden_name(Repair *repair)
{
    return arena_printf(repair->arena, HIDDEN "%u", ++repair->hidden_count);
}

static const char *full_iri(Repair *repair, const Token *token)
{
    const char *iri = query_expand(repair->arena, repair->prefixes, token);
    if (!iri)
        QUERY_ERROR(repair->query, token,
                    "the prefix of %.*s is not declared, and the data has none of that name",
                    TEXT_SHOWN(token->text));
    return arena_printf(repair->arena, "<%s>", iri ? iri : "");
}

void repair_add_token(Buffer *out, Repair *repair, const Token *token)
{
    if (token->line != repair->line && token->kind != TOKEN_LANGUAGE)
        buffer_printf(out, "\n#%u\n", repair->line = token->line);
    if (token->kind != TOKEN_LANGUAGE)
        buffer_add_string(out, token->kind == TOKEN_VARIABLE ? " ?" : " ");
    buffer_add_text(out, token->kind == TOKEN_NAME ? text_of(full_iri(repair, token)) : token->text);
    for (size_t i = 0; i < token->inner.count; i++)
        repair_add_token(out, repair, &token->inner.items[i]);
    if (token->kind == TOKEN_BRACKETS)
        buffer_printf(out, " %c", strchr("()[]{}", token->text.data[0])[1]);
}

const char *repair_fill(Repair *repair, const char *template, const char *argument)
{
    Buffer out = {0};
    for (const char *c = template; *c; c++) {
        if (*c == '$')
            buffer_printf(&out, "(%s)", argument);
        else
            buffer_add_char(&out, *c);
    }
    return repair_keep(repair, &out);
}

const char *repair_computed(Repair *repair, const char *name)
{
    /* It cuts the last digit off the exponent of a negative double. */
    return repair_fill(repair,
                       "COALESCE(IF(DATATYPE($) = " XSD(
                           "double") " && $ < 0, STRDT(STR(0 - $), <" ENGINE_NEGATIVE ">), $), $)",
                       arena_printf(repair->arena, "?%s", name));
}

static const char *aggregate(Repair *repair, const Token *function, Tokens arguments)
{
    Aggregate found = {.function = function, .variable = repair_hidden_name(repair)};
    found.distinct = tokens_skip(&arguments, "DISTINCT");
    found.argument = tokens_take(&arguments, tokens_find(arguments, WORDS(";")));
    if (tokens_skip(&arguments, ";") && tokens_skip(&arguments, "SEPARATOR") && tokens_skip(&arguments, "="))
        found.separator = tokens_take(&arguments, 1);
    if (!repair->aggregates || arguments.count || !found.argument.count)
        QUERY_ERROR(repair->query, function,
                    "%.*s is malformed, or stands outside SELECT, HAVING and ORDER BY",
                    TEXT_SHOWN(function->text));
    else
        ARRAY_PUSH(repair->arena, *repair->aggregates, found);
    return arena_printf(repair->arena, " ?%s", found.variable);
}

/* Between the quotes, with its escapes. */
static Text string_content(const Token *string)
{
    const size_t quotes = string->text.length >= 6 && string->text.data[1] == string->text.data[0] ? 3 : 1;
    return (Text){string->text.data + quotes, string->text.length - 2 * quotes};
}

/* Adds what POSIX has for the escape "\\c" of a pattern. */
static bool add_regex_escape(Buffer *out, char c, bool in_class)
{
    static const char *const classes[128] = {['d'] = "0-9", ['w'] = "[:alnum:]_", ['s'] = "[:space:]",
                                             ['n'] = "\\n", ['t'] = "\\t",        ['r'] = "\\r"};
    const bool negated = c == 'D' || c == 'W' || c == 'S';
    const char *members = classes[(negated ? c + 'a' - 'A' : c) & 0x7F];
    if (members && in_class)
        buffer_add_string(out, members);
    else if (members)
        buffer_printf(out, "[%s%s]", negated ? "^" : "", members);
    else
        buffer_printf(out, in_class ? "[.%c.]" : "\\\\%c", c);
    return members ? !(negated && in_class)
                   : strchr(in_class ? ".?*+(){}|^$[]-" : ".?*+(){}|^$[]-/b", c) != NULL;
}

/* rasqal may be built with POSIX's regular expressions, where lazy and non-capturing forms mean something
 * else. For a mere test they equal the ordinary ones. */
static const char *regex_pattern(Repair *repair, const Token *string)
{
    const Text pattern = string_content(string);
    const int quotes = (int)(pattern.data - string->text.data);
    Buffer out = {0};
    bool in_class = false, possible = true;
    for (size_t i = 0; i < pattern.length && possible; i++) {
        const Text rest = text_from(pattern, i);
        if (text_starts_with(rest, "\\\\\\\\")) {
            buffer_add(&out, rest.data, 4);
            i += 3;
        } else if (text_starts_with(rest, "\\\\")) {
            possible = rest.length > 2 && add_regex_escape(&out, rest.data[2], in_class);
            i += 2;
        } else {
            const bool is_group = !in_class && text_starts_with(rest, "(?");
            const bool is_lazy =
                !in_class && rest.length > 1 && rest.data[1] == '?' && strchr("*+?}", *rest.data);
            possible = !is_group || text_starts_with(rest, "(?:");
            in_class = *rest.data == '[' || (in_class && *rest.data != ']');
            buffer_add_char(&out, *rest.data);
            i += is_group ? 2 : is_lazy;
        }
    }
    if (!possible)
        QUERY_ERROR(
            repair->query, string,
            "the built-in engine cannot do the regular expression %.*s: keep to POSIX's syntax with \\d, "
            "\\s and \\w, or use --endpoint",
            TEXT_SHOWN(string->text));
    return arena_printf(repair->arena, "%.*s%s%.*s", quotes, string->text.data, repair_keep(repair, &out),
                        quotes, string->text.data);
}

static const char *regex(Repair *repair, const Token *function, Tokens arguments)
{
    const char *subject =
        repair_expression(repair, tokens_take(&arguments, tokens_find(arguments, WORDS(","))));
    tokens_skip(&arguments, ",");
    const Tokens pattern = tokens_take(&arguments, tokens_find(arguments, WORDS(",")));
    const Token *flags = tokens_at(arguments, 1);
    const Text letters = flags->kind == TOKEN_STRING ? string_content(flags) : TEXT("");
    if (arguments.count && (flags->kind != TOKEN_STRING || strspn(letters.data, "is") < letters.length))
        QUERY_ERROR(
            repair->query, function,
            "the built-in engine cannot do REGEX with other flags than \"i\" and \"s\": use --endpoint");
    const bool is_constant = pattern.count == 1 && pattern.items[0].kind == TOKEN_STRING;
    return arena_printf(repair->arena, " REGEX(%s, %s%s)", subject,
                        is_constant ? regex_pattern(repair, pattern.items)
                                    : repair_expression(repair, pattern),
                        text_contains(letters, "i") ? ", 'i'" : "");
}

const char *repair_caseless_test(Repair *repair, Tokens tokens, const char *start, const char *end)
{
    const Token *function = tokens_at(tokens, 0), *string = tokens_at(tokens, 3);
    if (!token_is_one_of(function, WORDS("LCASE", "UCASE")) || string->kind != TOKEN_STRING ||
        text_contains(string->text, "\\"))
        return NULL;
    Buffer pattern = {0};
    for (Text rest = string_content(string); rest.length;) {
        unsigned long letter = 0;
        const size_t length = text_decode_utf8(&letter, rest);
        const int32_t code = (int32_t)letter;
        if (letter < ' ' || (token_is(function, "LCASE") ? utf8proc_isupper(code) : utf8proc_islower(code))) {
            buffer_free(&pattern);
            return NULL;
        }
        buffer_add_string(&pattern, *rest.data == '"'                    ? "\\"
                                    : strchr(".?*+(){}|^$[", *rest.data) ? "\\\\"
                                                                         : "");
        buffer_add(&pattern, rest.data, length);
        rest = text_from(rest, length);
    }
    return arena_printf(repair->arena, " REGEX(%s, \"%s%s%s\", 'i')",
                        repair_expression(repair, tokens_at(tokens, 1)->inner), start,
                        repair_keep(repair, &pattern), end);
}

const char *repair_helper(Repair *repair, const char *expression)
{
    const Column helper = {repair_hidden_name(repair), expression};
    ARRAY_PUSH(repair->arena, repair->helpers, helper);
    return arena_printf(repair->arena, " ?%s ", helper.name);
}

/* These functions read a computed argument after freeing it, and CONCAT skips an unbound one. */
static const char *call_with_variables(Repair *repair, const Token *function, Tokens arguments)
{
    Buffer guard = {0}, parts = {0};
    for (; arguments.count; tokens_skip(&arguments, ",")) {
        const char *helper = repair_helper(
            repair, repair_expression(repair, tokens_take(&arguments, tokens_find(arguments, WORDS(",")))));
        buffer_printf(&guard, " && BOUND(%s)", helper);
        buffer_printf(&parts, "%s%s", parts.length ? "," : "", helper);
    }
    const char *list = repair_keep(repair, &parts);
    return arena_printf(repair->arena, " IF(true%s, %.*s(%s), 1/0)", repair_keep(repair, &guard),
                        TEXT_SHOWN(function->text), *list ? list : "''");
}

/* STR of a value that may be a computed negative double: see repair_computed. */
static const char *spelling(Repair *repair, const char *value)
{
    const char *positive = repair_helper(repair, repair_fill(repair, "STR(0 - $)", value));
    return repair_fill(
        repair,
        arena_printf(repair->arena,
                     " COALESCE(IF(DATATYPE($) = " XSD("double") " && $ < 0, CONCAT('-',%s), 1/0), STR($))",
                     positive),
        value);
}

/* rasqal does not cast a date. */
static const char *instant(Repair *repair, const char *value)
{
    const char *day = repair_helper(repair, repair_fill(repair, "SUBSTR(STR($), 1, 10)", value));
    return repair_fill(
        repair,
        arena_printf(repair->arena,
                     XSD("dateTime") "(IF(DATATYPE($) = " XSD("date") ", CONCAT(%s, 'T00:00:00'), $))", day),
        value);
}

void repair_add_helpers(Buffer *out, Repair *repair, const char *expression, bool as_binds)
{
    for (size_t i = 0; i < repair->helpers.count; i++) {
        const Column helper = repair->helpers.items[i];
        if (!helper.expression || !strstr(expression, arena_printf(repair->arena, "?%s ", helper.name)))
            continue;
        repair->helpers.items[i].expression = NULL;
        repair_add_helpers(out, repair, helper.expression, as_binds);
        buffer_printf(out, " %s(COALESCE(%s, " NOTHING ") AS ?%s)", as_binds ? "BIND" : "", helper.expression,
                      helper.name);
    }
}

static const char *call(Repair *repair, const Token *function, Tokens arguments)
{
    if (token_is_one_of(function, WORDS("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT")))
        return aggregate(repair, function, arguments);
    if (token_is(function, "REGEX"))
        return regex(repair, function, arguments);
    if (token_is_one_of(function, WORDS("CONCAT", "STRBEFORE", "STRAFTER")))
        return call_with_variables(repair, function, arguments);
    const char *test =
        token_is_one_of(function, WORDS("CONTAINS", "STRSTARTS", "STRENDS")) && arguments.count == 4
            ? repair_caseless_test(repair, arguments, token_is(function, "STRSTARTS") ? "^" : "",
                                   token_is(function, "STRENDS") ? "$" : "")
            : NULL;
    if (test)
        return test;
    if (token_is_one_of(function, WORDS("LCASE", "UCASE")))
        report_warning(repair->query->context, (Place){repair->query->name, function->line},
                       "here %.*s changes only the letters A to Z; REGEX with \"i\" knows all",
                       TEXT_SHOWN(function->text));
    const char *name = function->kind == TOKEN_WORD ? arena_text(repair->arena, function->text).data
                                                    : full_iri(repair, function);
    const char *inner = repair_expression(repair, arguments);
    const bool is_data =
        arguments.count == 1 && arguments.items[0].kind == TOKEN_VARIABLE &&
        !strings_contain(&repair->computed, arena_text(repair->arena, arguments.items[0].text).data);
    if (token_is(function, "STR") && !is_data)
        return spelling(repair, inner);
    if (string_is(name, XSD("dateTime")))
        return instant(repair, inner);
    if (token_is(function, "SUBSTR"))
        return arena_printf(
            repair->arena, " COALESCE(SUBSTR(%s), IF(STRLEN(%s) >= 0, '', 1/0))", inner,
            repair_expression(repair, tokens_take(&arguments, tokens_find(arguments, WORDS(",")))));
    for (size_t i = 0; i < COUNT_OF(replacements); i++)
        if (token_is(function, replacements[i].name) || string_is(name, replacements[i].name))
            return repair_fill(repair, replacements[i].replacement, inner);
    return arena_printf(repair->arena, " %s(%s)", name, inner);
}

size_t repair_constraint_length(Tokens tokens)
{
    const TokenKind kind = tokens_at(tokens, 0)->kind;
    const bool is_name = kind == TOKEN_WORD || kind == TOKEN_NAME || kind == TOKEN_IRI;
    return is_name && token_is(tokens_at(tokens, 1), "(") ? 2 : 1;
}

const char *repair_primary(Repair *repair, Tokens *rest)
{
    const bool is_call = repair_constraint_length(*rest) == 2;
    const Token *token = tokens_next(rest);
    if (is_call)
        return call(repair, token, tokens_next(rest)->inner);
    if (token_is(token, "("))
        return arena_printf(repair->arena, " (%s)", repair_expression(repair, token->inner));
    /* rasqal would show it what other parts of the query have bound. */
    if (token->kind == TOKEN_VARIABLE && repair->scope &&
        !strings_contain(repair->scope, arena_text(repair->arena, token->text).data))
        return " " NOTHING;
    Buffer out = {0};
    if (token->kind != TOKEN_END)
        repair_add_token(&out, repair, token);
    const Token *next = tokens_at(*rest, 0);
    for (size_t i = token_is(next, "^^") ? 2 : next->kind == TOKEN_LANGUAGE; i > 0 && rest->count; i--)
        repair_add_token(&out, repair, tokens_next(rest));
    return repair_keep(repair, &out);
}

Column repair_column(Repair *repair, Tokens tokens)
{
    const Tokens expression = tokens_take(&tokens, tokens_find(tokens, WORDS("AS")));
    const Token *name = tokens_at(tokens, 1);
    if (tokens.count && (tokens.count != 2 || name->kind != TOKEN_VARIABLE))
        QUERY_ERROR(repair->query, tokens.items, "expected one variable after AS");
    return (Column){tokens.count ? arena_text(repair->arena, name->text).data : NULL,
                    repair_expression(repair, expression)};
}
