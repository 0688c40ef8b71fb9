/* Spells a number as its datatype needs it, and rounds it to the precision of its domain. A sender may write
 * "1.0e2" or "100.0000001" for 100, and the receiver is to round (section 4.3.11.4 of the reference manual).
 */
#include "base/number.h"
#include "model/interlis_rules.h"
#include "readers/xtf/reader.h"

#include <math.h>

enum {
    /* Of a double. */
    RELIABLE_DIGITS = 15,
    MOST_DECIMALS = 12
};

static bool has_exponent(Text number)
{
    return memchr(number.data, 'e', number.length) || memchr(number.data, 'E', number.length);
}

static Text without_exponent(XtfReader *reader, Text text, double number)
{
    const double whole_digits = ceil(log10(fabs(number) + 1));
    if (!has_exponent(text) || whole_digits > RELIABLE_DIGITS)
        return text;
    reader->scratch.length = 0;
    number_write(&reader->scratch, number, (unsigned)fmin(MOST_DECIMALS, RELIABLE_DIGITS - whole_digits));
    return arena_text(&reader->set->arena, buffer_text(&reader->scratch));
}

/* A half goes up, towards the greater number, as in the reference validator: -10.5 becomes -10. */
static bool rounds_away_from_zero(Text surplus, bool is_negative)
{
    if (surplus.length == 0 || surplus.data[0] != '5')
        return surplus.length && surplus.data[0] > '5';
    for (size_t i = 1; i < surplus.length; i++)
        if (surplus.data[i] != '0')
            return true;
    return !is_negative;
}

/* Works on the digits, because a double cannot tell 10.05 from a number just below it. */
static Text rounded(Arena *arena, Text number, unsigned decimals)
{
    const bool is_negative = number.data[0] == '-';
    if (is_negative || number.data[0] == '+')
        number = text_from(number, 1);
    const size_t point = text_find(number, ".");
    const size_t end = point + 1 + decimals < number.length ? point + 1 + decimals : number.length;
    const size_t kept = decimals ? end : point;
    /* The zero in front takes a carry, and the place before it the sign. */
    char *digits = (char *)arena_printf(arena, "-0%.*s", (int)kept, number.data) + 1;
    if (rounds_away_from_zero(text_from(number, end), is_negative)) {
        size_t place = kept;
        for (; digits[place] == '9' || digits[place] == '.'; place--)
            if (digits[place] == '9')
                digits[place] = '0';
        digits[place]++;
    }
    while (digits[0] == '0' && char_is_digit(digits[1]))
        digits++;
    if (is_negative && digits[strspn(digits, "0.")])
        *--digits = '-';
    return text_of(digits);
}

static bool is_in_range(const LiteralType *literal, Text text)
{
    double number = 0, minimum = -HUGE_VAL, maximum = HUGE_VAL;
    number_parse(&minimum, text_of(literal->facets[FACET_MIN_INCLUSIVE]));
    number_parse(&maximum, text_of(literal->facets[FACET_MAX_INCLUSIVE]));
    return number_parse(&number, text) && number >= minimum && number <= maximum;
}

static bool has_surplus_digits(const Property *property, Text text)
{
    const IliValueRules *rules = property->interlis;
    const char *point = memchr(text.data, '.', text.length);
    return point && rules && rules->form == ILI_FORM_FIXED_POINT &&
           (size_t)(text.data + text.length - point) > rules->decimals + 1;
}

Text xtf_respelled_number(XtfReader *reader, const Property *property, Text text)
{
    const LiteralType *literal = &property->literal;
    double number = 0;
    if ((datatype_fits(literal->datatype, text) && !has_surplus_digits(property, text)) ||
        !number_parse(&number, text))
        return text;
    const Text plain = without_exponent(reader, text, number);
    if (has_exponent(plain))
        return text;
    if (string_is(literal->datatype->name, "integer"))
        return rounded(&reader->set->arena, plain, 0);
    if (!has_surplus_digits(property, plain))
        return plain;
    /* Checks are about the rounded value. A conversion keeps all digits, unless they break the range. */
    const Text nearest = rounded(&reader->set->arena, plain, property->interlis->decimals);
    return xtf_is_checking(reader) || (!is_in_range(literal, plain) && is_in_range(literal, nearest))
               ? nearest
               : plain;
}
