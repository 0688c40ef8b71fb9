/* The functions on strings, which count in code points. */
#include "sparql/functions/strings.h"

#include "base/memory.h"
#include "sparql/functions/families.h"
#include "sparql/functions/real.h"

#include <strings.h>

enum {
    MOST_STRING_BYTES = 1000 * 1000 * 1000,
    /* Less than this is left to the evaluator's own checks of the limits. */
    LEAST_CHECKED_BYTES = 4096
};

typedef enum Search {
    SEARCH_ANYWHERE,
    SEARCH_AT_START,
    SEARCH_AT_END
} Search;

typedef enum Side {
    SIDE_BEFORE,
    SIDE_AFTER
} Side;

bool string_may_grow(Workspace *workspace, size_t length, size_t extra)
{
    if (length < LEAST_CHECKED_BYTES)
        return true;
    if (length > MOST_STRING_BYTES) {
        report_warning(workspace->context, workspace->place,
                       "a function has no value, because its result would be longer than 1 GB");
        return false;
    }
    /* The bytes are counted before they are taken, so that the limit is never passed by far. */
    memory_count_foreign(extra);
    const bool has_failed = context_failed(workspace->context);
    memory_discount_foreign(extra);
    return !has_failed;
}

char *string_allocate(Workspace *workspace, size_t length)
{
    if (!string_may_grow(workspace, length, length))
        return NULL;
    char *room = arena_alloc(&workspace->scratch->arena, length + 1);
    room[length] = '\0';
    return room;
}

Text string_keep(Workspace *workspace, Text text)
{
    return string_may_grow(workspace, text.length, text.length) ? arena_text(&workspace->scratch->arena, text)
                                                                : NO_TEXT;
}

bool string_append(Buffer *buffer, Workspace *workspace, Text text)
{
    const size_t length = buffer->length + text.length;
    if (!string_may_grow(workspace, length, length > buffer->capacity ? length - buffer->capacity : 0))
        return false;
    buffer_add_text(buffer, text);
    return true;
}

static bool evaluate_length(Operand *result, const Call *call)
{
    const Operand *string = &call->arguments[0];
    if (!operand_is_string(string))
        return false;
    int64_t count = 0;
    for (size_t i = 0; i < string->text.length; i++)
        if (!byte_continues_character(string->text.data[i]))
            count++;
    *result = operand_integer(count);
    return true;
}

/* The bytes that the first `count` characters take. The count is whole, and may be negative or infinite. */
static size_t bytes_of_characters(Text text, double count)
{
    if (count >= (double)text.length)
        return text.length;
    size_t end = 0;
    for (size_t left = count > 0 ? (size_t)count : 0; left > 0 && end < text.length; left--) {
        end++;
        while (end < text.length && byte_continues_character(text.data[end]))
            end++;
    }
    return end;
}

static bool evaluate_substring(Operand *result, const Call *call)
{
    const Operand *string = &call->arguments[0];
    double start;
    double length = 0;
    if (!operand_is_string(string) || !operand_as_double(&start, &call->arguments[1]) ||
        (call->count > 2 && !operand_as_double(&length, &call->arguments[2])))
        return false;
    const double skipped = real_round(start, ROUNDING_NEAREST) - 1;
    const double end =
        call->count > 2 ? skipped + real_round(length, ROUNDING_NEAREST) : (double)string->text.length;
    Text text = TEXT("");
    /* This is false for NaN too. */
    if (skipped < end) {
        text = (Text){string->text.data, bytes_of_characters(string->text, end)};
        text = text_from(text, bytes_of_characters(text, skipped));
    }
    *result = string_like(string, text);
    return true;
}

static bool have_same_language(const Operand *a, const Operand *b)
{
    return a->language && b->language && strcasecmp(a->language, b->language) == 0;
}

/* What is looked for has no language, or that of the string in which it is looked for. */
static bool are_compatible(const Operand *string, const Operand *part)
{
    return operand_is_string(string) &&
           (part->type == OPERAND_STRING ||
            (part->type == OPERAND_TAGGED_STRING && have_same_language(string, part)));
}

static bool evaluate_search(Operand *result, const Call *call)
{
    if (!are_compatible(&call->arguments[0], &call->arguments[1]))
        return false;
    const Text text = call->arguments[0].text;
    const Text part = call->arguments[1].text;
    bool is_found;
    if (part.length > text.length)
        is_found = false;
    else if (call->function->variant == SEARCH_AT_START)
        is_found = text_equal((Text){text.data, part.length}, part);
    else if (call->function->variant == SEARCH_AT_END)
        is_found = text_equal(text_from(text, text.length - part.length), part);
    else
        is_found = memmem(text.data, text.length, part.data, part.length) != NULL;
    *result = operand_boolean(is_found);
    return true;
}

static bool evaluate_side(Operand *result, const Call *call)
{
    const Operand *string = &call->arguments[0];
    if (!are_compatible(string, &call->arguments[1]))
        return false;
    const Text text = string->text;
    const Text part = call->arguments[1].text;
    const char *found = memmem(text.data, text.length, part.data, part.length);
    if (!found)
        *result = operand_string(TEXT(""));
    else if (call->function->variant == SIDE_BEFORE)
        *result = string_like(string, (Text){text.data, (size_t)(found - text.data)});
    else
        *result = string_like(string, text_from(text, (size_t)(found - text.data) + part.length));
    return true;
}

static bool evaluate_concatenation(Operand *result, const Call *call)
{
    const Operand *parts = call->arguments;
    bool keeps_language = call->count > 0;
    size_t length = 0;
    for (size_t i = 0; i < call->count; i++) {
        if (!operand_is_string(&parts[i]))
            return false;
        keeps_language = keeps_language && have_same_language(&parts[0], &parts[i]);
        if (__builtin_add_overflow(length, parts[i].text.length, &length))
            length = SIZE_MAX;
    }
    char *end = string_allocate(call->workspace, length);
    if (!end)
        return false;
    const Text text = {end, length};
    for (size_t i = 0; i < call->count; i++)
        end = mempcpy(end, parts[i].text.data, parts[i].text.length);
    *result = keeps_language ? string_like(&parts[0], text) : operand_string(text);
    return true;
}

static bool is_unreserved(char c)
{
    return char_is_letter(c) || char_is_digit(c) || c == '-' || c == '_' || c == '.' || c == '~';
}

static bool evaluate_encoding(Operand *result, const Call *call)
{
    static const char digits[] = "0123456789ABCDEF";
    if (!operand_is_string(&call->arguments[0]))
        return false;
    const Text text = call->arguments[0].text;
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        length += is_unreserved(text.data[i]) ? 1 : strlen("%XX");
    char *end = string_allocate(call->workspace, length);
    if (!end)
        return false;
    *result = operand_string((Text){end, length});
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.data[i];
        const char escape[] = {'%', digits[byte >> 4], digits[byte & 15]};
        end = is_unreserved(text.data[i]) ? mempcpy(end, &byte, 1) : mempcpy(end, escape, sizeof escape);
    }
    return true;
}

/* The basic filtering of RFC 4647. */
static bool evaluate_language_match(Operand *result, const Call *call)
{
    if (call->arguments[0].type != OPERAND_STRING || call->arguments[1].type != OPERAND_STRING)
        return false;
    const Text tag = call->arguments[0].text;
    const Text range = call->arguments[1].text;
    const bool ends_a_part =
        tag.length == range.length || (tag.length > range.length && tag.data[range.length] == '-');
    if (text_is(range, "*"))
        *result = operand_boolean(tag.length > 0);
    else
        *result = operand_boolean(ends_a_part && strncasecmp(tag.data, range.data, range.length) == 0);
    return true;
}

const Function string_functions[] = {
    {"STRLEN", 1, 1, evaluate_length, 0, 0},
    {"SUBSTR", 2, 3, evaluate_substring, 0, 0},
    {"CONTAINS", 2, 2, evaluate_search, SEARCH_ANYWHERE, 0},
    {"STRSTARTS", 2, 2, evaluate_search, SEARCH_AT_START, 0},
    {"STRENDS", 2, 2, evaluate_search, SEARCH_AT_END, 0},
    {"STRBEFORE", 2, 2, evaluate_side, SIDE_BEFORE, 0},
    {"STRAFTER", 2, 2, evaluate_side, SIDE_AFTER, 0},
    {"CONCAT", 0, ANY_NUMBER, evaluate_concatenation, 0, 0},
    {"ENCODE_FOR_URI", 1, 1, evaluate_encoding, 0, 0},
    {"LANGMATCHES", 2, 2, evaluate_language_match, 0, 0},
    {0},
};
