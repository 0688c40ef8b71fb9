/* Parses and writes decimal numbers. Coordinates make this hot, so the usual ones avoid the C library. */
#include "base/number.h"

#include "base/memory.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

static const double powers_of_ten[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static size_t skip_digits(Text text, size_t i)
{
    while (i < text.length && char_is_digit(text.data[i]))
        i++;
    return i;
}

static size_t skip_sign(Text text, size_t i)
{
    return i < text.length && (text.data[i] == '-' || text.data[i] == '+') ? i + 1 : i;
}

size_t number_length(Text text)
{
    const size_t start = skip_sign(text, 0);
    size_t end = skip_digits(text, start);
    size_t digits = end - start;
    if (end < text.length && text.data[end] == '.') {
        const size_t fraction = end + 1;
        end = skip_digits(text, fraction);
        digits += end - fraction;
    }
    if (digits == 0)
        return 0;
    if (end < text.length && (text.data[end] | 0x20) == 'e') {
        const size_t exponent = skip_sign(text, end + 1);
        const size_t exponent_end = skip_digits(text, exponent);
        if (exponent_end > exponent)
            end = exponent_end;
    }
    return end;
}

static double parse_exactly(Text text)
{
    Buffer copy = {0};
    buffer_add_text(&copy, text);
    locale_t locale = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!locale)
        memory_exhausted();
    const double value = strtod_l(buffer_text(&copy).data, NULL, locale);
    freelocale(locale);
    buffer_free(&copy);
    return value;
}

/* Appends the digits from `i` on to the mantissa, which may overflow, and returns where they end. */
static size_t add_digits(uint64_t *mantissa, Text text, size_t i)
{
    uint64_t sum = *mantissa;
    for (; i < text.length && char_is_digit(text.data[i]); i++)
        sum = sum * 10 + (uint64_t)(text.data[i] - '0');
    *mantissa = sum;
    return i;
}

size_t number_read(double *value, Text text)
{
    const size_t start = skip_sign(text, 0);
    uint64_t mantissa = 0;
    size_t end = add_digits(&mantissa, text, start);
    size_t digits = end - start;
    size_t decimals = 0;
    if (end < text.length && text.data[end] == '.') {
        const size_t fraction = end + 1;
        end = add_digits(&mantissa, text, fraction);
        decimals = end - fraction;
        digits += decimals;
    }
    if (digits == 0)
        return 0;
    /* Up to 15 digits and their power of ten are exact doubles, so that one division rounds correctly. */
    if (digits < COUNT_OF(powers_of_ten) && !(end < text.length && (text.data[end] | 0x20) == 'e')) {
        *value = (text.data[0] == '-' ? -1.0 : 1.0) * (double)mantissa / powers_of_ten[decimals];
        return end;
    }
    text.length = number_length(text);
    *value = parse_exactly(text);
    return isfinite(*value) ? text.length : 0;
}

bool number_parse(double *value, Text text)
{
    double read = 0;
    if (text.length == 0 || number_read(&read, text) != text.length)
        return false;
    *value = read;
    return true;
}

bool number_parse_unsigned(uint32_t *value, Text text)
{
    if (text.length == 0 || text.length > 9 || skip_digits(text, 0) != text.length)
        return false;
    *value = 0;
    for (size_t i = 0; i < text.length; i++)
        *value = *value * 10 + (uint32_t)(text.data[i] - '0');
    return true;
}

void number_write(Buffer *buffer, double value, unsigned decimals)
{
    while (decimals && !(fabs(value) * powers_of_ten[decimals] < 1e18))
        decimals--;
    if (!(fabs(value) < 1e18)) {
        buffer_printf(buffer, "%.0f", value);
        return;
    }
    const uint64_t scale = (uint64_t)powers_of_ten[decimals];
    const uint64_t scaled = (uint64_t)round(fabs(value) * powers_of_ten[decimals]);
    if (value < 0 && scaled)
        buffer_add_char(buffer, '-');
    buffer_add_unsigned(buffer, scaled / scale);
    if (scaled % scale == 0)
        return;
    /* A leading 1 keeps the fraction's zeros, and then becomes the point. */
    const size_t point = buffer->length;
    buffer_add_unsigned(buffer, scale + scaled % scale);
    buffer->data[point] = '.';
    while (buffer->data[buffer->length - 1] == '0')
        buffer->length--;
}

static bool ends_with_value(Buffer *buffer, size_t start, double value)
{
    double read = 0;
    return number_parse(&read, text_from(buffer_text(buffer), start)) && read == value;
}

/* A fraction is held as a whole number of these parts of 1, which leaves room to multiply it by ten. */
#define FRACTION_ONE (UINT64_C(1) << 60)
/* Between these, half the step from one double to the next is a whole number of such parts, and below 1. */
#define LEAST_PLAIN_NUMBER 0x1p-7
#define PLAIN_NUMBER_LIMIT 1e15

/* Adds decimals until no other double is as near to them. This is many times faster than printf. */
static void write_plain_number(Buffer *buffer, double value)
{
    const double magnitude = fabs(value), whole = floor(magnitude);
    if (value < 0)
        buffer_add_char(buffer, '-');
    buffer_add_unsigned(buffer, (uint64_t)whole);
    uint64_t rest = (uint64_t)((magnitude - whole) * (double)FRACTION_ONE);
    uint64_t slack = (uint64_t)((nextafter(magnitude, INFINITY) - magnitude) / 2 * (double)FRACTION_ONE);
    bool is_done = rest == 0;
    if (!is_done)
        buffer_add_char(buffer, '.');
    while (!is_done) {
        uint64_t digit = rest * 10 / FRACTION_ONE;
        rest = rest * 10 % FRACTION_ONE;
        slack *= 10;
        is_done = rest < slack || FRACTION_ONE - rest < slack;
        if (is_done && rest > FRACTION_ONE / 2)
            digit++;
        buffer_add_char(buffer, (char)('0' + digit));
    }
}

void number_write_exactly(Buffer *buffer, double value)
{
    const size_t start = buffer->length;
    const double magnitude = fabs(value);
    if (magnitude >= LEAST_PLAIN_NUMBER && magnitude < PLAIN_NUMBER_LIMIT) {
        write_plain_number(buffer, value);
        return;
    }
    /* Most coordinates were read from a few decimals, and need no more than those. */
    if (magnitude < LEAST_PLAIN_NUMBER) {
        number_write(buffer, value, 12);
        if (ends_with_value(buffer, start, value))
            return;
    }
    locale_t locale = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!locale)
        memory_exhausted();
    locale_t outer = uselocale(locale);
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        buffer->length = start;
        buffer_printf(buffer, "%.*g", digits, value);
        if (ends_with_value(buffer, start, value))
            break;
    }
    uselocale(outer);
    freelocale(locale);
}
