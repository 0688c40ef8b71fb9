/* A slice of UTF-8 that somebody else owns. It need not end in NUL. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct Text {
    const char *data; /* NULL means absent, which is not the same as empty */
    size_t length;
} Text;

#define TEXT_INIT(literal)                                                                                   \
    {                                                                                                        \
        (literal), sizeof(literal) - 1                                                                       \
    }
#define TEXT(literal) ((Text)TEXT_INIT(literal))
#define NO_TEXT ((Text){NULL, 0})
/* The arguments for "%.*s", cut to a length that suits a message. */
#define TEXT_SHOWN(text) text_shown_length(text), (text).data

static inline Text text_of(const char *string)
{
    return (Text){string, string ? strlen(string) : 0};
}

static inline Text text_from(Text text, size_t start)
{
    return (Text){text.data + start, text.length - start};
}

static inline bool text_equal(Text a, Text b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline bool text_is(Text text, const char *string)
{
    return text_equal(text, text_of(string));
}

static inline bool string_is(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* XML's white space; unlike <ctype.h> these do not depend on the locale. */
static inline bool char_is_space(char c)
{
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static inline bool char_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool char_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline Text text_trim(Text text)
{
    while (text.length && char_is_space(text.data[text.length - 1]))
        text.length--;
    while (text.length && char_is_space(text.data[0]))
        text = text_from(text, 1);
    return text;
}

static inline bool text_starts_with(Text text, const char *start)
{
    const size_t length = strlen(start);
    return text.data && text.length >= length && memcmp(text.data, start, length) == 0;
}

/* -1, 0 or 1, by bytes, which for UTF-8 is by code points. */
int text_compare(Text a, Text b);
/* For qsort, on an array of strings. */
int string_compare_items(const void *a, const void *b);
/* Whether it has only ASCII letters, digits, "_", "-" and ".". */
bool text_is_plain_name(Text text);
/* As text_is, but upper and lower case are the same. */
bool text_is_in_any_case(Text text, const char *string);
bool text_ends_with(Text text, const char *end);
/* The position of `part`, or text.length. */
size_t text_find(Text text, const char *part);
bool text_contains(Text text, const char *part);
/* What follows the last of the `separators`; all of the text if there is none. */
Text text_after_last(Text text, const char *separators);
/* Removes the first word from the text, and returns it. It is empty once only white space is left. */
Text text_take_word(Text *text);
size_t text_count_words(Text text);
size_t text_count_leading_digits(Text text);
/* Whether the text is in a list that ends with NULL. */
bool text_is_one_of(Text text, const char *const *list);
/* The value of a hexadecimal digit, or -1. */
int char_hex_value(char c);
/* The length of the well-formed UTF-8 sequence that starts the text, or 0. */
size_t text_decode_utf8(unsigned long *code_point, Text text);
/* The longest start of at most that many bytes that does not end within a UTF-8 sequence. */
Text text_cut(Text text, size_t most);
int text_shown_length(Text text);

#endif
