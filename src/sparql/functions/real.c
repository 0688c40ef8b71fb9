/* Finds the shortest digits of a floating-point number, by trying whether they read back as that number. */
#include "sparql/functions/real.h"

#include "base/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    REAL_ROOM = 48,
    LEAST_PLAIN_EXPONENT = -6,
    MOST_PLAIN_EXPONENT = 5
};

/* The value is digits * 10^exponent. */
typedef struct Scientific {
    int64_t digits;
    int exponent;
} Scientific;

bool real_parse(double *real, Text text, Precision precision)
{
    if (text.length && number_length(text) == text.length)
        number_read(real, text); /* A number that is too large becomes infinite, as XSD wants. */
    else if (text_is(text, "INF") || text_is(text, "+INF"))
        *real = INFINITY;
    else if (text_is(text, "-INF"))
        *real = -INFINITY;
    else if (text_is(text, "NaN"))
        *real = NAN;
    else
        return false;
    *real = real_narrow(*real, precision);
    return true;
}

/* The text has no point, so the locale does not matter. */
static bool reads_back(Scientific number, double real, Precision precision)
{
    char text[REAL_ROOM];
    snprintf(text, sizeof text, "%" PRId64 "e%d", number.digits, number.exponent);
    return real_narrow(strtod(text, NULL), precision) == real;
}

static Scientific round_to_digits(double real, int count)
{
    char text[REAL_ROOM];
    snprintf(text, sizeof text, "%.*e", count - 1, real);
    Scientific number = {0};
    const char *c = text;
    for (; *c != 'e'; c++)
        if (char_is_digit(*c))
            number.digits = number.digits * 10 + (*c - '0');
    number.exponent = (int)strtol(c + 1, NULL, 10) - (count - 1);
    return number;
}

/* Measured values have few digits, and this finds them without the C library. No two numbers of up to
 * `sure_digits` digits read as the same one, so what reads back is the shortest. */
static bool find_few_digits(Scientific *number, double real, Precision precision, int sure_digits)
{
    const double bound = (double)decimal_powers[sure_digits];
    for (int places = 0; places <= DECIMAL_MOST_SCALE; places++) {
        const double power = (double)decimal_powers[places];
        if (real * power >= bound)
            return false;
        *number = (Scientific){(int64_t)(real * power + 0.5), -places};
        if (real_narrow((double)number->digits / power, precision) == real)
            return true;
    }
    return false;
}

static Scientific find_digits(double real, Precision precision)
{
    const int sure_digits = precision == PRECISION_FLOAT ? FLT_DIG : DBL_DIG;
    const double least_normal = precision == PRECISION_FLOAT ? FLT_MIN : DBL_MIN;
    Scientific number;
    if (find_few_digits(&number, real, precision, sure_digits))
        return number;
    int binary_exponent;
    const bool is_power_of_two = frexp(real, &binary_exponent) == 0.5;
    for (int count = real < least_normal ? 1 : sure_digits; count < DBL_DECIMAL_DIG; count++) {
        number = round_to_digits(real, count);
        if (reads_back(number, real, precision))
            return number;
        /* The gap above a power of two is twice the gap below, so digits that lie further off may do. */
        number.digits++;
        if (is_power_of_two && reads_back(number, real, precision))
            return number;
    }
    return round_to_digits(real, DBL_DECIMAL_DIG);
}

/* Of a finite number. The digits have its sign, and no zeros at their end. */
static Scientific shortest(double real, Precision precision)
{
    Scientific number = find_digits(fabs(real), precision);
    while (number.digits && number.digits % 10 == 0) {
        number.digits /= 10;
        number.exponent++;
    }
    if (real < 0)
        number.digits = -number.digits;
    return number;
}

static int count_digits(int64_t digits)
{
    int count = 1;
    while (llabs(digits) >= decimal_powers[count])
        count++;
    return count;
}

static Decimal to_decimal(Arena *arena, Scientific number)
{
    Decimal decimal = {.units = number.digits, .scale = -number.exponent};
    if (number.exponent <= 0 && decimal.scale <= DECIMAL_MOST_SCALE)
        return decimal;
    if (number.exponent > 0 && count_digits(number.digits) + number.exponent <= DECIMAL_MOST_SCALE)
        return (Decimal){.units = number.digits * decimal_powers[number.exponent]};
    if (number.exponent > 0)
        return (Decimal){
            .digits = text_of(arena_printf(arena, "%" PRId64 "%0*d", number.digits, number.exponent, 0))};
    const char *sign = number.digits < 0 ? "-" : "";
    return (Decimal){
        .digits = text_of(arena_printf(arena, "%s0.%0*lld", sign, decimal.scale, llabs(number.digits)))};
}

Decimal real_to_decimal(Arena *arena, double real, Precision precision)
{
    return to_decimal(arena, shortest(real, precision));
}

Text real_spell(Arena *arena, double real, Precision precision)
{
    if (isnan(real))
        return TEXT("NaN");
    if (isinf(real))
        return real < 0 ? TEXT("-INF") : TEXT("INF");
    if (real == 0)
        return signbit(real) ? TEXT("-0") : TEXT("0");
    const Scientific number = shortest(real, precision);
    const int places = count_digits(number.digits) - 1;
    const int exponent = number.exponent + places;
    if (exponent >= LEAST_PLAIN_EXPONENT && exponent <= MOST_PLAIN_EXPONENT) {
        const Decimal plain = to_decimal(arena, number);
        return decimal_spell(arena, &plain);
    }
    const Text mantissa = decimal_spell(arena, &(Decimal){.units = number.digits, .scale = places});
    return text_of(arena_printf(arena, "%s%sE%d", mantissa.data, places ? "" : ".0", exponent));
}

double real_round(double real, Rounding rounding)
{
    switch (rounding) {
    case ROUNDING_FLOOR:
        return floor(real);
    case ROUNDING_CEILING:
        return ceil(real);
    case ROUNDING_NEAREST:
        /* C rounds a half away from zero. */
        return real - floor(real) == 0.5 ? ceil(real) : round(real);
    default:
        return trunc(real);
    }
}
