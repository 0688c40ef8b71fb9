/* Checks the facets that limit a literal's size: its length, and the digits of a number. */
#include "base/number.h"
#include "validate/interlis/checks.h"
#include "validate/validator.h"

/* Every UTF-8 byte starts a character, except those of the form 10xxxxxx. */
static size_t count_characters(Text text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        if (((unsigned char)text.data[i] & 0xC0) != 0x80)
            count++;
    return count;
}

/* Four letters stand for three bytes. */
static size_t count_base64_bytes(Text text)
{
    size_t letters = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!char_is_space(text.data[i]) && text.data[i] != '=')
            letters++;
    return letters * 3 / 4;
}

/* In items for a list, in bytes for a binary value, and else in characters. */
static size_t length_of(const LiteralType *literal, Text text)
{
    if (literal->is_list)
        return text_count_words(text);
    if (string_is(literal->datatype->name, "hexBinary"))
        return text.length / 2;
    return string_is(literal->datatype->name, "base64Binary") ? count_base64_bytes(text)
                                                              : count_characters(text);
}

static void check_length(Validator *validator, FindingSite site, const Property *property, Text text)
{
    const char *const *facets = property->literal.facets;
    const size_t length =
        length_of(&property->literal, text) - (property->interlis ? count_combining_marks(text) : 0);
    uint32_t limit;
    const bool too_short = number_parse_unsigned(&limit, text_of(facets[FACET_MIN_LENGTH])) && length < limit;
    if (too_short || (number_parse_unsigned(&limit, text_of(facets[FACET_MAX_LENGTH])) && length > limit))
        validator_find(validator, site, CHECK_FACET, "%s has the length %zu, and must have at %s %u",
                       property->name, length, too_short ? "least" : "most", limit);
}

/* Zeros at the start and at the end of the fraction do not count, so 012.50 has three digits. */
static void check_digits(Validator *validator, FindingSite site, const Property *property, Text text)
{
    const char *const *facets = property->literal.facets;
    const size_t point = text_find(text, ".");
    Text whole = {text.data, point};
    Text fraction = point < text.length ? text_from(text, point + 1) : TEXT("");
    while (whole.length && strchr("+-0", whole.data[0]))
        whole = text_from(whole, 1);
    while (text_ends_with(fraction, "0"))
        fraction.length--;
    uint32_t limit;
    if (number_parse_unsigned(&limit, text_of(facets[FACET_TOTAL_DIGITS])) &&
        whole.length + fraction.length > limit)
        validator_find(validator, site, CHECK_FACET, "%s is %.*s, and may have at most %u digits",
                       property->name, TEXT_SHOWN(text), limit);
    else if (number_parse_unsigned(&limit, text_of(facets[FACET_FRACTION_DIGITS])) && fraction.length > limit)
        validator_find(validator, site, CHECK_FACET,
                       "%s is %.*s, and may have at most %u digits after the point", property->name,
                       TEXT_SHOWN(text), limit);
}

void check_size(Validator *validator, FindingSite site, const Property *property, Text text)
{
    const char *const *facets = property->literal.facets;
    if (facets[FACET_MIN_LENGTH] || facets[FACET_MAX_LENGTH])
        check_length(validator, site, property, text);
    if (facets[FACET_TOTAL_DIGITS] || facets[FACET_FRACTION_DIGITS])
        check_digits(validator, site, property, text);
}
