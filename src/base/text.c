/* Searching, comparing and decoding slices of text. */
#include "base/text.h"

#include <stdint.h>
#include <strings.h>

/* Tests eight ASCII bytes at once. The top bit of a result byte is set if that byte is from `low` to `high`:
 * adding 128 - low carries into the top bit for a byte from `low` up, and adding 127 - high for one above
 * `high`. */
static uint64_t bytes_between(uint64_t word, uint64_t low, uint64_t high)
{
    const uint64_t ones = 0x0101010101010101U;
    return (word + ones * (128 - low)) & ~(word + ones * (127 - high));
}

static bool word_is_plain(uint64_t word)
{
    const uint64_t tops = 0x8080808080808080U;
    const uint64_t lower_case = word | 0x2020202020202020U;
    const uint64_t plain = bytes_between(lower_case, 'a', 'z') | bytes_between(word, '0', '9') |
                           bytes_between(word, '-', '.') | bytes_between(word, '_', '_');
    return (plain & ~word & tops) == tops;
}

/* Every id and every name in the output passes here, so it goes eight bytes at a time. */
bool text_is_plain_name(Text text)
{
    uint64_t word = 0x6161616161616161U; /* "aaaaaaaa", which pads a short text */
    if (text.length < sizeof word) {
        for (size_t i = 0; i < text.length; i++)
            word = word << 8 | (unsigned char)text.data[i];
        return word_is_plain(word);
    }
    for (size_t i = 0; i + sizeof word < text.length; i += sizeof word) {
        memcpy(&word, text.data + i, sizeof word);
        if (!word_is_plain(word))
            return false;
    }
    memcpy(&word, text.data + text.length - sizeof word, sizeof word);
    return word_is_plain(word);
}

int string_compare_items(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

int text_compare(Text a, Text b)
{
    const size_t common = a.length < b.length ? a.length : b.length;
    const int order = common ? memcmp(a.data, b.data, common) : 0;
    if (order != 0)
        return order < 0 ? -1 : 1;
    if (a.length == b.length)
        return 0;
    return a.length < b.length ? -1 : 1;
}

bool text_is_in_any_case(Text text, const char *string)
{
    return text.length == strlen(string) &&
           (text.length == 0 || strncasecmp(text.data, string, text.length) == 0);
}

bool text_ends_with(Text text, const char *end)
{
    const size_t length = strlen(end);
    return text.length >= length && text_equal(text_from(text, text.length - length), (Text){end, length});
}

size_t text_find(Text text, const char *part)
{
    const char *found = text.length ? memmem(text.data, text.length, part, strlen(part)) : NULL;
    return found ? (size_t)(found - text.data) : text.length;
}

bool text_contains(Text text, const char *part)
{
    return text_find(text, part) < text.length;
}

Text text_after_last(Text text, const char *separators)
{
    for (size_t start = text.length; start > 0; start--)
        if (strchr(separators, text.data[start - 1]))
            return text_from(text, start);
    return text;
}

Text text_take_word(Text *text)
{
    while (text->length && char_is_space(text->data[0]))
        *text = text_from(*text, 1);
    Text word = {text->data, 0};
    while (word.length < text->length && !char_is_space(text->data[word.length]))
        word.length++;
    if (word.length)
        *text = text_from(*text, word.length);
    return word;
}

size_t text_count_words(Text text)
{
    size_t count = 0;
    while (text_take_word(&text).length)
        count++;
    return count;
}

size_t text_count_leading_digits(Text text)
{
    size_t count = 0;
    while (count < text.length && char_is_digit(text.data[count]))
        count++;
    return count;
}

bool text_is_one_of(Text text, const char *const *list)
{
    for (; *list; list++)
        if (text_is(text, *list))
            return true;
    return false;
}

int char_hex_value(char c)
{
    if (char_is_digit(c))
        return c - '0';
    const int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static size_t utf8_length_of(unsigned char first_byte)
{
    if (first_byte < 0x80)
        return 1;
    if (first_byte < 0xE0)
        return 2;
    return first_byte < 0xF0 ? 3 : 4;
}

size_t text_decode_utf8(unsigned long *code_point, Text text)
{
    static const unsigned long smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.data;
    if (text.length == 0 || (bytes[0] >= 0x80 && bytes[0] < 0xC2) || bytes[0] > 0xF4)
        return 0;
    const size_t length = utf8_length_of(bytes[0]);
    if (length > text.length)
        return 0;
    unsigned long value = length == 1 ? bytes[0] : bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    *code_point = value;
    return value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000) ? 0 : length;
}

Text text_cut(Text text, size_t most)
{
    size_t length = text.length < most ? text.length : most;
    while (length && length < text.length && (text.data[length] & 0xC0) == 0x80)
        length--;
    return (Text){text.data, length};
}

int text_shown_length(Text text)
{
    return (int)text_cut(text, 120).length;
}
