/* Splits EXPRESS text into tokens, and skips white space and remarks. */
#include "schema/express/express.h"

static void pass(ExpressLexer *lexer, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (lexer->rest.data[i] == '\n')
            lexer->line++;
    lexer->rest = text_from(lexer->rest, length);
}

/* Remarks nest. 0 for one that is not closed. */
static size_t remark_length(Text text)
{
    size_t depth = 0;
    for (size_t i = 0; i + 1 < text.length; i++) {
        if (text.data[i] == '(' && text.data[i + 1] == '*') {
            depth++;
            i++;
        } else if (text.data[i] == '*' && text.data[i + 1] == ')') {
            i++;
            if (--depth == 0)
                return i + 1;
        }
    }
    return 0;
}

static bool is_word_character(char c)
{
    return char_is_letter(c) || char_is_digit(c) || c == '_' || (c & 0x80);
}

static size_t gap_length(ExpressLexer *lexer)
{
    const Text rest = lexer->rest;
    size_t length = 0;
    if (text_starts_with(rest, "--")) {
        while (length < rest.length && rest.data[length] != '\n' && rest.data[length] != '\r')
            length++;
    } else if (text_starts_with(rest, "(*")) {
        length = remark_length(rest);
        lexer->problem = length ? NULL : "a comment is not closed";
    } else if (rest.length && (unsigned char)rest.data[0] <= ' ') {
        length = 1;
    }
    return length;
}

/* A doubled quote reads as two strings, which does no harm: strings are only ever skipped. */
static size_t token_length(ExpressLexer *lexer)
{
    const Text rest = lexer->rest;
    const char first = rest.data[0];
    if (first == '\'' || first == '"') {
        const char *end = memchr(rest.data + 1, first, rest.length - 1);
        lexer->problem = end ? NULL : "a string is not closed";
        return end ? (size_t)(end - rest.data) + 1 : 0;
    }
    size_t length = 1;
    while (is_word_character(first) && length < rest.length && is_word_character(rest.data[length]))
        length++;
    return length;
}

void express_advance(ExpressLexer *lexer)
{
    pass(lexer, lexer->token.length);
    for (size_t length = gap_length(lexer); length; length = gap_length(lexer))
        pass(lexer, length);
    lexer->token = (Text){lexer->rest.data, lexer->rest.length && !lexer->problem ? token_length(lexer) : 0};
}

bool express_token_is(const ExpressLexer *lexer, const char *word)
{
    return text_is_in_any_case(lexer->token, word);
}
