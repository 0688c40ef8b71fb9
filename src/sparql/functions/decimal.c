/* Reads, spells and compares exact numbers. */
#include "sparql/functions/decimal.h"

#include "base/number.h"

/* Doubles hold all integers up to here. */
#define MOST_EXACT_IN_DOUBLE ((int64_t)1 << 53)

const int64_t decimal_powers[DECIMAL_MOST_SCALE + 1] = {1,
                                                        10,
                                                        100,
                                                        1000,
                                                        10000,
                                                        100000,
                                                        1000000,
                                                        10000000,
                                                        100000000,
                                                        1000000000,
                                                        10000000000,
                                                        100000000000,
                                                        1000000000000,
                                                        10000000000000,
                                                        100000000000000,
                                                        1000000000000000,
                                                        10000000000000000,
                                                        100000000000000000,
                                                        1000000000000000000};

static Text without_sign(Text text)
{
    const bool has_sign = text.length && (text.data[0] == '-' || text.data[0] == '+');
    return has_sign ? text_from(text, 1) : text;
}

bool decimal_parse(Decimal *decimal, Text text, bool allows_point)
{
    const Text digits = without_sign(text);
    uint64_t units = 0; /* wraps around only where the number is too long to use it */
    size_t count = 0;
    size_t scale = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const char c = digits.data[i];
        if (char_is_digit(c)) {
            units = units * 10 + (uint64_t)(c - '0');
            count++;
        } else if (c == '.' && allows_point) {
            allows_point = false;
            scale = digits.length - i - 1;
        } else {
            return false;
        }
    }
    if (count == 0)
        return false;
    if (count > DECIMAL_MOST_SCALE + 1 || scale > DECIMAL_MOST_SCALE || units > INT64_MAX)
        *decimal = (Decimal){.digits = text};
    else
        *decimal =
            (Decimal){.units = text.data[0] == '-' ? -(int64_t)units : (int64_t)units, .scale = (int)scale};
    return true;
}

/* Any spelling, not the canonical one. It is written from the end of the room backwards. */
static Text any_spelling(char room[DECIMAL_ROOM], const Decimal *decimal)
{
    if (decimal->digits.data)
        return decimal->digits;
    size_t start = DECIMAL_ROOM;
    int64_t rest = decimal->units < 0 ? -decimal->units : decimal->units;
    for (int place = 0; rest > 0 || place <= decimal->scale; place++) {
        if (place == decimal->scale)
            room[--start] = '.';
        room[--start] = (char)('0' + rest % 10);
        rest /= 10;
    }
    if (decimal->units < 0)
        room[--start] = '-';
    return (Text){room + start, DECIMAL_ROOM - start};
}

DecimalParts decimal_split(char room[DECIMAL_ROOM], const Decimal *decimal)
{
    const Text text = any_spelling(room, decimal);
    const Text digits = without_sign(text);
    const size_t point = text_find(digits, ".");
    Text whole = {digits.data, point};
    Text fraction = text_from(digits, point < digits.length ? point + 1 : point);
    while (whole.length && whole.data[0] == '0')
        whole = text_from(whole, 1);
    while (fraction.length && fraction.data[fraction.length - 1] == '0')
        fraction.length--;
    return (DecimalParts){text.data[0] == '-' && (whole.length || fraction.length), whole, fraction};
}

static Text join(Arena *arena, DecimalParts parts)
{
    const Text whole = parts.whole.length ? parts.whole : TEXT("0");
    char *start = arena_alloc(arena, whole.length + parts.fraction.length + sizeof "-.");
    char *end = start;
    if (parts.is_negative)
        *end++ = '-';
    end = mempcpy(end, whole.data, whole.length);
    if (parts.fraction.length) {
        *end++ = '.';
        end = mempcpy(end, parts.fraction.data, parts.fraction.length);
    }
    *end = '\0';
    return (Text){start, (size_t)(end - start)};
}

Text decimal_spell(Arena *arena, const Decimal *decimal)
{
    char room[DECIMAL_ROOM];
    return join(arena, decimal_split(room, decimal));
}

Decimal decimal_negate(Arena *arena, const Decimal *decimal)
{
    if (!decimal->digits.data)
        return (Decimal){.units = -decimal->units, .scale = decimal->scale};
    char room[DECIMAL_ROOM];
    DecimalParts parts = decimal_split(room, decimal);
    parts.is_negative = !parts.is_negative;
    return (Decimal){.digits = join(arena, parts)};
}

double decimal_to_double(const Decimal *decimal)
{
    /* One division of two exact doubles rounds correctly. */
    if (!decimal->digits.data && decimal->units <= MOST_EXACT_IN_DOUBLE &&
        decimal->units >= -MOST_EXACT_IN_DOUBLE)
        return (double)decimal->units / (double)decimal_powers[decimal->scale];
    char room[DECIMAL_ROOM];
    double real = 0;
    number_read(&real, any_spelling(room, decimal));
    return real + 0.0; /* which turns -0 into 0 */
}

int decimal_sign(const Decimal *decimal)
{
    return decimal_compare(decimal, &(Decimal){0});
}

static int compare_digits(const Decimal *a, const Decimal *b)
{
    char rooms[2][DECIMAL_ROOM];
    const DecimalParts left = decimal_split(rooms[0], a);
    const DecimalParts right = decimal_split(rooms[1], b);
    const int sign = left.is_negative ? -1 : 1;
    if (left.is_negative != right.is_negative)
        return sign;
    if (left.whole.length != right.whole.length)
        return left.whole.length < right.whole.length ? -sign : sign;
    const int order = text_compare(left.whole, right.whole);
    return sign * (order ? order : text_compare(left.fraction, right.fraction));
}

int decimal_compare(const Decimal *a, const Decimal *b)
{
    int64_t left, right;
    int scale;
    if (!decimal_align(&left, &right, &scale, a, b))
        return compare_digits(a, b);
    return number_compare(left, right);
}
