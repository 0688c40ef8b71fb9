/* Calculates with exact numbers: in machine integers where nothing overflows, and otherwise with GMP. */
#include "sparql/functions/decimal.h"

#include <gmp.h>

enum {
    /* A quotient has at least this many places, and at least this many significant digits. */
    QUOTIENT_DIGITS = 18
};

static bool divide_small(int64_t *units, int *scale, int64_t dividend, int64_t divisor)
{
    for (*scale = 0; dividend % divisor != 0; ++*scale)
        if (*scale == DECIMAL_MOST_SCALE || __builtin_mul_overflow(dividend, 10, &dividend))
            return false;
    *units = dividend / divisor;
    return true;
}

/* False if the exact result does not fit. */
static bool calculate_small(Decimal *result, Arithmetic operation, const Decimal *a, const Decimal *b)
{
    int64_t left, right;
    int64_t units = 0;
    int scale;
    bool fits;
    if (operation == ARITHMETIC_MULTIPLY) {
        scale = a->scale + b->scale;
        fits = !a->digits.data && !b->digits.data && scale <= DECIMAL_MOST_SCALE &&
               !__builtin_mul_overflow(a->units, b->units, &units);
    } else if (!decimal_align(&left, &right, &scale, a, b)) {
        fits = false;
    } else if (operation == ARITHMETIC_DIVIDE) {
        fits = divide_small(&units, &scale, left, right);
    } else {
        fits = !__builtin_add_overflow(left, operation == ARITHMETIC_ADD ? right : -right, &units);
    }
    if (!fits || units == INT64_MIN)
        return false;
    *result = (Decimal){.units = units, .scale = scale};
    return true;
}

/* The value is units / 10^scale. */
typedef struct BigDecimal {
    mpz_t units;
    long scale;
    long magnitude; /* the value is below 10^magnitude, and at least a tenth of that */
} BigDecimal;

static bool is_within_limit(Workspace *workspace, size_t digit_count)
{
    if (digit_count > DECIMAL_MOST_DIGITS)
        report_warning(workspace->context, workspace->place,
                       "a calculation has no value, because a number in it has more than %d digits",
                       DECIMAL_MOST_DIGITS);
    return digit_count <= DECIMAL_MOST_DIGITS;
}

static bool read_big(BigDecimal *big, Workspace *workspace, const Decimal *decimal)
{
    char room[DECIMAL_ROOM];
    const DecimalParts parts = decimal_split(room, decimal);
    const size_t count = parts.whole.length + parts.fraction.length;
    if (!is_within_limit(workspace, count))
        return false;
    char *digits = arena_zeroed(&workspace->scratch->arena, count + 1);
    memcpy(mempcpy(digits, parts.whole.data, parts.whole.length), parts.fraction.data, parts.fraction.length);
    mpz_set_str(big->units, count ? digits : "0", 10);
    if (parts.is_negative)
        mpz_neg(big->units, big->units);
    big->scale = (long)parts.fraction.length;
    big->magnitude = (long)parts.whole.length - (long)strspn(digits, "0");
    return true;
}

static bool write_big(Decimal *result, Workspace *workspace, BigDecimal *big)
{
    Arena *arena = &workspace->scratch->arena;
    const size_t scale = (size_t)big->scale;
    const char sign = mpz_sgn(big->units) < 0 ? '-' : '+';
    mpz_abs(big->units, big->units);
    const Text digits =
        text_of(mpz_get_str(arena_alloc(arena, mpz_sizeinbase(big->units, 10) + 2), 10, big->units));

    /* The text is the sign, the whole part, the point, and a fraction that zeros fill up from the left. */
    const size_t whole = digits.length > scale ? digits.length - scale : 0;
    size_t length = whole + scale + 2;
    char *text = arena_alloc(arena, length);
    text[0] = sign;
    for (size_t i = 1; i < length; i++)
        text[i] = '0';
    memcpy(text + 1, digits.data, whole);
    text[whole + 1] = '.';
    memcpy(text + length - (digits.length - whole), digits.data + whole, digits.length - whole);
    while (text[length - 1] == '0')
        length--;
    if (length == 2)
        return decimal_parse(result, TEXT("0"), false);
    return is_within_limit(workspace, length - 2) && decimal_parse(result, (Text){text, length}, true);
}

/* Keeps the value. The scale must not shrink. */
static void rescale(BigDecimal *big, long scale)
{
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 10, (unsigned long)(scale - big->scale));
    mpz_mul(big->units, big->units, power);
    mpz_clear(power);
    big->scale = scale;
}

/* Whether the digits of `a` are less than those of `b`, if the first digits of both are put in one place. */
static bool has_lesser_digits(const BigDecimal *a, const BigDecimal *b)
{
    BigDecimal left = {.scale = a->scale + a->magnitude};
    BigDecimal right = {.scale = b->scale + b->magnitude};
    mpz_init_set(left.units, a->units);
    mpz_init_set(right.units, b->units);
    const long scale = left.scale > right.scale ? left.scale : right.scale;
    rescale(&left, scale);
    rescale(&right, scale);
    const bool is_less = mpz_cmpabs(left.units, right.units) < 0;
    mpz_clears(left.units, right.units, NULL);
    return is_less;
}

/* Cuts the quotient off. It has no fewer places than the dividend, so that dividing by 1 loses nothing. */
static void divide_big(BigDecimal *a, const BigDecimal *b)
{
    const long magnitude = a->magnitude - b->magnitude + (has_lesser_digits(a, b) ? 0 : 1);
    long places = magnitude < 0 ? QUOTIENT_DIGITS - magnitude : QUOTIENT_DIGITS;
    if (places < a->scale)
        places = a->scale;
    rescale(a, places + b->scale);
    mpz_tdiv_q(a->units, a->units, b->units);
    a->scale = places;
}

/* The result replaces `a`. */
static void calculate_big(Arithmetic operation, BigDecimal *a, BigDecimal *b)
{
    if (operation == ARITHMETIC_MULTIPLY) {
        mpz_mul(a->units, a->units, b->units);
        a->scale += b->scale;
    } else if (operation == ARITHMETIC_DIVIDE) {
        divide_big(a, b);
    } else {
        if (a->scale < b->scale)
            rescale(a, b->scale);
        else
            rescale(b, a->scale);
        if (operation == ARITHMETIC_SUBTRACT)
            mpz_neg(b->units, b->units);
        mpz_add(a->units, a->units, b->units);
    }
}

bool decimal_calculate(Decimal *result, Workspace *workspace, Arithmetic operation, const Decimal *a,
                       const Decimal *b)
{
    if (operation == ARITHMETIC_DIVIDE && decimal_sign(b) == 0)
        return false;
    if (calculate_small(result, operation, a, b))
        return true;
    BigDecimal left, right;
    mpz_inits(left.units, right.units, NULL);
    bool has_value = read_big(&left, workspace, a) && read_big(&right, workspace, b);
    if (has_value) {
        calculate_big(operation, &left, &right);
        has_value = write_big(result, workspace, &left);
    }
    mpz_clears(left.units, right.units, NULL);
    return has_value;
}

/* Whether rounding adds one to the whole part's absolute value. */
static bool rounds_away_from_zero(Rounding rounding, DecimalParts parts)
{
    if (parts.fraction.length == 0)
        return false;
    const int to_half = text_compare(parts.fraction, TEXT("5"));
    switch (rounding) {
    case ROUNDING_FLOOR:
        return parts.is_negative;
    case ROUNDING_CEILING:
        return !parts.is_negative;
    case ROUNDING_NEAREST:
        return parts.is_negative ? to_half > 0 : to_half >= 0;
    default:
        return false;
    }
}

bool decimal_round(Decimal *result, Workspace *workspace, Rounding rounding, const Decimal *decimal)
{
    char room[DECIMAL_ROOM];
    const DecimalParts parts = decimal_split(room, decimal);
    /* The whole part of a small number is small too, so it does not point into the room. */
    Decimal whole = {0};
    if (parts.whole.length)
        decimal_parse(&whole, parts.whole, false);
    if (rounds_away_from_zero(rounding, parts) &&
        !decimal_calculate(&whole, workspace, ARITHMETIC_ADD, &whole, &(Decimal){.units = 1}))
        return false;
    *result = parts.is_negative ? decimal_negate(&workspace->scratch->arena, &whole) : whole;
    return true;
}
