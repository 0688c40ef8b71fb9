/* UCASE and LCASE, with Unicode's full mappings. utf8proc maps one letter to one, and this adds the rest. */
#include "sparql/functions/families.h"
#include "sparql/functions/strings.h"

#include <utf8proc.h>

typedef enum LetterCase {
    CASE_LOWER,
    CASE_UPPER
} LetterCase;

enum {
    MOST_LETTERS = 3, /* that one letter becomes */
    MOST_GROWTH = 3,  /* of a character's bytes, as where U+0390 becomes three characters of two bytes */
    CAPITAL_I_WITH_DOT = 0x130,
    COMBINING_DOT = 0x307,
    CAPITAL_SIGMA = 0x3A3,
    FINAL_SIGMA = 0x3C2,
    MIDDLE_DOT = 0xB7,
    RIGHT_SINGLE_QUOTE = 0x2019
};

typedef struct Letters {
    utf8proc_int32_t items[MOST_LETTERS];
    size_t count;
} Letters;

static bool is_cased(utf8proc_int32_t character)
{
    const utf8proc_category_t category = utf8proc_category(character);
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
           category == UTF8PROC_CATEGORY_LT;
}

/* Accents, apostrophes and the like, which do not end a word. */
static bool is_ignored_for_case(utf8proc_int32_t character)
{
    switch (utf8proc_category(character)) {
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_ME:
    case UTF8PROC_CATEGORY_CF:
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_SK:
        return true;
    default:
        return character == '\'' || character == '.' || character == ':' || character == MIDDLE_DOT ||
               character == RIGHT_SINGLE_QUOTE;
    }
}

static bool starts_with_cased(Text text)
{
    unsigned long character;
    for (size_t length; (length = text_decode_utf8(&character, text)) > 0; text = text_from(text, length))
        if (!is_ignored_for_case((utf8proc_int32_t)character))
            return is_cased((utf8proc_int32_t)character);
    return false;
}

static bool ends_with_cased(Text text)
{
    for (size_t start = text.length; start-- > 0;) {
        unsigned long character;
        if (text_decode_utf8(&character, text_from(text, start)) &&
            !is_ignored_for_case((utf8proc_int32_t)character))
            return is_cased((utf8proc_int32_t)character);
    }
    return false;
}

static Letters to_lower(utf8proc_int32_t character, Text before, Text after)
{
    if (character == CAPITAL_I_WITH_DOT)
        return (Letters){{'i', COMBINING_DOT}, 2};
    if (character == CAPITAL_SIGMA && ends_with_cased(before) && !starts_with_cased(after))
        return (Letters){{FINAL_SIGMA}, 1};
    return (Letters){{utf8proc_tolower(character)}, 1};
}

/* A letter whose capital is several letters, such as "ß", also folds to several. Their capitals are its own.
 */
static Letters to_upper(utf8proc_int32_t character)
{
    Letters letters = {{character}, 1};
    if (utf8proc_category(character) == UTF8PROC_CATEGORY_LU)
        return letters;
    Letters folded;
    const utf8proc_ssize_t count =
        utf8proc_decompose_char(character, folded.items, MOST_LETTERS, UTF8PROC_CASEFOLD, NULL);
    if (count > 1 && count <= MOST_LETTERS) {
        folded.count = (size_t)count;
        letters = folded;
    }
    for (size_t i = 0; i < letters.count; i++)
        letters.items[i] = utf8proc_toupper(letters.items[i]);
    return letters;
}

static char change_ascii(char c, LetterCase wanted)
{
    if (wanted == CASE_LOWER)
        return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

/* Returns the end of what it has written. */
static char *change_case(char *out, Text text, LetterCase wanted)
{
    for (size_t i = 0; i < text.length;) {
        unsigned long code = 0;
        const size_t length = text.data[i] & 0x80 ? text_decode_utf8(&code, text_from(text, i)) : 0;
        if (length == 0) {
            *out++ = change_ascii(text.data[i++], wanted);
            continue;
        }
        const utf8proc_int32_t character = (utf8proc_int32_t)code;
        const Letters letters = wanted == CASE_UPPER
                                    ? to_upper(character)
                                    : to_lower(character, (Text){text.data, i}, text_from(text, i + length));
        for (size_t k = 0; k < letters.count; k++)
            out += utf8proc_encode_char(letters.items[k], (utf8proc_uint8_t *)out);
        i += length;
    }
    return out;
}

static bool evaluate_case(Operand *result, const Call *call)
{
    const Operand *string = &call->arguments[0];
    if (!operand_is_string(string))
        return false;
    size_t room = 0;
    for (size_t i = 0; i < string->text.length; i++)
        room += string->text.data[i] & 0x80 ? MOST_GROWTH : 1;
    char *start = string_allocate(call->workspace, room);
    if (!start)
        return false;
    const char *end = change_case(start, string->text, (LetterCase)call->function->variant);
    *result = string_like(string, (Text){start, (size_t)(end - start)});
    return true;
}

const Function letter_case_functions[] = {
    {"LCASE", 1, 1, evaluate_case, CASE_LOWER, 0},
    {"UCASE", 1, 1, evaluate_case, CASE_UPPER, 0},
    {0},
};
