/* This file rewrites the operators of an expression for rasqal, from the tightest to the loosest. */
#include "query/repair.h"

/* 2^40 changes no digit of a double. */
#define SCALE "1099511627776.0"

static const char *unary(Repair *repair, Tokens *rest)
{
    const char *form = tokens_skip(rest, "-")   ? "(0 - $)"
                       : tokens_skip(rest, "!") ? "!$"
                       : tokens_skip(rest, "+") ? "(0 + $)"
                                                : NULL;
    const char *operand = repair_primary(repair, rest);
    return form ? repair_fill(repair, form, operand) : operand;
}

/* Divisors are scaled past 1, and products of integers leave 32 bits as decimals. */
static const char *product(Repair *repair, Tokens *rest)
{
    Buffer out = {0};
    bool multiplies = false, divides = false;
    buffer_add_string(&out, unary(repair, rest));
    while (token_is_one_of(tokens_at(*rest, 0), WORDS("*", "/"))) {
        const bool is_division = token_is(tokens_next(rest), "/");
        buffer_printf(&out, is_division ? " * " SCALE " / (%s * " SCALE ")" : " * %s", unary(repair, rest));
        divides |= is_division;
        multiplies |= !is_division;
    }
    const char *text = repair_keep(repair, &out);
    if (!multiplies)
        return text;
    const char *wide = arena_printf(repair->arena, " (1.0 * %s)", text);
    if (divides)
        return wide;
    buffer_printf(&out, " IF(%s < 2147483647 && %s > -2147483647, %s, %s)", wide, wide, text, wide);
    return repair_keep(repair, &out);
}

/* A variable or a constant, so that it can be named many times and is computed once. */
static const char *operand(Repair *repair, Tokens *rest, const char *(*read)(Repair *, Tokens *))
{
    const size_t before = rest->count;
    const bool is_bracketed = token_is(tokens_at(*rest, 0), "(");
    const char *text = read(repair, rest);
    return before - rest->count > 1 || is_bracketed ? repair_helper(repair, text) : text;
}

/* Integers wrap around at 32 bits, and decimals do not. */
static const char *sum(Repair *repair, Tokens *rest)
{
    Tokens first = *rest;
    first = tokens_take(&first, tokens_find(first, WORDS("&&", "||", ",")));
    if (tokens_find(first, WORDS("+", "-")) == first.count)
        return product(repair, rest);
    Buffer out = {0};
    buffer_add_string(&out, operand(repair, rest, product));
    const size_t length = out.length;
    while (token_is_one_of(tokens_at(*rest, 0), WORDS("+", "-"))) {
        buffer_printf(&out, " %c ", *tokens_next(rest)->text.data);
        buffer_add_string(&out, operand(repair, rest, product));
    }
    const char *text = repair_keep(repair, &out);
    return strlen(text) <= length
               ? text
               : arena_printf(repair->arena, " IF(0.0 + %s = %s, %s, 0.0 + %s)", text, text, text, text);
}

/* Literals of different kinds are simply not equal. rasqal fails on them. */
static const char *equality(Repair *repair, const char *a, const char *b)
{
    return arena_printf(repair->arena, " COALESCE(%s = %s, sameTerm(%s, %s))", a, b, a, b);
}

/* rasqal's own is quick, but gives up at the first member of another kind. */
static const char *membership(Repair *repair, const char *value, Tokens list)
{
    Buffer members = {0}, tests = {0};
    for (; list.count; tokens_skip(&list, ",")) {
        const Tokens member = tokens_take(&list, tokens_find(list, WORDS(",")));
        const char *text = repair_fill(repair, "$", repair_expression(repair, member));
        buffer_printf(&members, "%s%s", members.length ? ", " : "", text);
        buffer_printf(&tests, " ||%s", equality(repair, value, text));
    }
    return arena_printf(repair->arena, " COALESCE(%s IN (%s), false%s)", value, repair_keep(repair, &members),
                        repair_keep(repair, &tests));
}

/* rasqal puts IRIs before dates, takes the double 0.1 for more than the decimal, and knows no years or times.
 */
static const char *order(Repair *repair, const char *a, const char *mark, const char *b)
{
    Buffer out = {0};
    buffer_printf(&out, " IF(isLiteral(%s) != isLiteral(%s), 1/0, COALESCE(", a, b);
    buffer_printf(&out, "IF(isNumeric(%s), IF(%s = %s, %s, 1/0), 1/0), ", a, a, b,
                  mark[1] ? "true" : "false");
    buffer_printf(&out, "%s %s %s, IF(DATATYPE(%s) = DATATYPE(%s), ", a, mark, b, a, b);
    buffer_printf(&out,
                  "IF(DATATYPE(%s) IN (" YEAR_TYPES ", " XSD("time") "), STR(%s) %s STR(%s), 1/0), 1/0)))", a,
                  a, mark, b);
    return repair_keep(repair, &out);
}

static const char *comparison(Repair *repair, Tokens *rest)
{
    Tokens all = tokens_take(rest, tokens_find(*rest, WORDS("&&", "||", ",")));
    const char *test = all.count == 4 && token_is(tokens_at(all, 2), "=")
                           ? repair_caseless_test(repair, all, "^", "$")
                           : NULL;
    if (test)
        return test;
    const bool compares = tokens_find(all, WORDS("=", "!=", "<", "<=", ">", ">=", "IN")) < all.count;
    const char *text = compares ? operand(repair, &all, sum) : sum(repair, &all);
    const Token *mark = tokens_at(all, 0);
    const bool negated =
        token_is(mark, "!=") || (token_is(tokens_at(all, 1), "IN") && tokens_skip(&all, "NOT"));
    if (token_is(tokens_at(all, 1), "(") && tokens_skip(&all, "IN"))
        text = membership(repair, text, tokens_next(&all)->inner);
    else if (all.count > 1 && (tokens_skip(&all, "=") || tokens_skip(&all, "!=")))
        text = equality(repair, text, operand(repair, &all, sum));
    else if (all.count > 1 && token_is_one_of(mark, WORDS("<", "<=", ">", ">=")) && tokens_next(&all))
        text = order(repair, text, arena_text(repair->arena, mark->text).data, operand(repair, &all, sum));
    if (all.count)
        QUERY_ERROR(repair->query, all.items, "unexpected %.*s in an expression",
                    TEXT_SHOWN(all.items[0].text));
    return negated ? repair_fill(repair, " (!$)", text) : text;
}

/* Beside an error, rasqal's "&&" mixes up true and false. Its "||" is right. */
static const char *conjunction(Repair *repair, Tokens *rest)
{
    const char *first = comparison(repair, rest);
    if (!token_is(tokens_at(*rest, 0), "&&"))
        return first;
    Buffer out = {0};
    buffer_printf(&out, " !(!(%s)", first);
    while (tokens_skip(rest, "&&"))
        buffer_printf(&out, " || !(%s)", comparison(repair, rest));
    buffer_add_char(&out, ')');
    return repair_keep(repair, &out);
}

/* rasqal takes "?a -1" for "?a + 1". */
static Tokens with_signs_apart(Repair *repair, Tokens tokens)
{
    ARRAY(Token) list = {0};
    for (size_t i = 0; i < tokens.count; i++) {
        Token token = tokens.items[i];
        if (i && tokens.items[i - 1].kind != TOKEN_MARK && token.kind == TOKEN_NUMBER &&
            strchr("+-", *token.text.data)) {
            ARRAY_PUSH(repair->arena, list, (Token){TOKEN_MARK, {token.text.data, 1}, token.line, {0}});
            token.text = text_from(token.text, 1);
        }
        ARRAY_PUSH(repair->arena, list, token);
    }
    return (Tokens){list.items, list.count};
}

const char *repair_expression(Repair *repair, Tokens tokens)
{
    Buffer out = {0};
    for (Tokens rest = with_signs_apart(repair, tokens);
         rest.count && !context_failed(repair->query->context);) {
        buffer_add_string(&out, conjunction(repair, &rest));
        if (rest.count)
            repair_add_token(&out, repair, tokens_next(&rest));
    }
    return repair_keep(repair, &out);
}
