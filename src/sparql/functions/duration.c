/* Reads, spells, adds and compares durations. */
#include "sparql/functions/moment.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/datatype.h"

#include <stdlib.h>

/* Each covers the distance between any two dates, and is far from overflowing when it is added to one. */
#define MOST_MONTHS INT64_C(100000000000)
#define MOST_SECONDS INT64_C(100000000000000000)

static bool add_amount(int64_t *sum, Text digits, int64_t unit)
{
    int64_t amount = 0;
    for (size_t i = 0; i < digits.length; i++)
        if (__builtin_mul_overflow(amount, 10, &amount) ||
            __builtin_add_overflow(amount, digits.data[i] - '0', &amount))
            return false;
    return !__builtin_mul_overflow(amount, unit, &amount) && !__builtin_add_overflow(*sum, amount, sum);
}

Reading duration_parse(Duration *duration, DurationParts parts, Text text)
{
    DurationFields fields;
    if (!datatype_read_duration(&fields, text))
        return READING_MALFORMED;
    const bool has_months = fields.date[0].length || fields.date[1].length;
    const bool has_seconds = fields.date[2].length || text_contains(text, "T");
    if ((has_months && !(parts & DURATION_MONTHS)) || (has_seconds && !(parts & DURATION_SECONDS)))
        return READING_MALFORMED;
    *duration = (Duration){0};
    int64_t *seconds = &duration->seconds.whole;
    const bool fits = add_amount(&duration->months, fields.date[0], MONTHS_PER_YEAR) &&
                      add_amount(&duration->months, fields.date[1], 1) &&
                      add_amount(seconds, fields.date[2], SECONDS_PER_DAY) &&
                      add_amount(seconds, fields.time[0], SECONDS_PER_HOUR) &&
                      add_amount(seconds, fields.time[1], SECONDS_PER_MINUTE) &&
                      add_amount(seconds, fields.time[2], 1) &&
                      seconds_read_fraction(&duration->seconds, fields.fraction);
    if (!fits || !duration_is_within_limits(duration))
        return READING_BEYOND_LIMITS;
    if (fields.is_negative)
        *duration = duration_negate(duration);
    return READING_DONE;
}

static void spell_amount(Buffer *out, int64_t amount, char unit)
{
    if (amount == 0)
        return;
    buffer_add_unsigned(out, (uint64_t)amount);
    buffer_add_char(out, unit);
}

static void spell_time(Buffer *out, Seconds time)
{
    if (time.whole || time.fraction)
        buffer_add_char(out, 'T');
    spell_amount(out, time.whole / SECONDS_PER_HOUR, 'H');
    spell_amount(out, time.whole % SECONDS_PER_HOUR / SECONDS_PER_MINUTE, 'M');
    if (time.whole % SECONDS_PER_MINUTE || time.fraction) {
        buffer_add_unsigned(out, (uint64_t)(time.whole % SECONDS_PER_MINUTE));
        seconds_spell_fraction(out, time);
        buffer_add_char(out, 'S');
    }
}

Text duration_spell(Arena *arena, const Duration *duration, DurationParts parts)
{
    if (!duration->months && !duration->seconds.whole && !duration->seconds.fraction)
        return parts == DURATION_MONTHS ? TEXT("P0M") : TEXT("PT0S");
    const bool is_negative = duration->months < 0 || duration->seconds.whole < 0;
    const Duration length = is_negative ? duration_negate(duration) : *duration;
    Buffer out = {0};
    buffer_add_string(&out, is_negative ? "-P" : "P");
    spell_amount(&out, length.months / MONTHS_PER_YEAR, 'Y');
    spell_amount(&out, length.months % MONTHS_PER_YEAR, 'M');
    spell_amount(&out, length.seconds.whole / SECONDS_PER_DAY, 'D');
    spell_time(&out, (Seconds){length.seconds.whole % SECONDS_PER_DAY, length.seconds.fraction});
    const Text text = arena_text(arena, buffer_text(&out));
    buffer_free(&out);
    return text;
}

Duration duration_negate(const Duration *duration)
{
    return (Duration){-duration->months, seconds_negate(duration->seconds)};
}

bool duration_add(Duration *sum, const Duration *a, const Duration *b)
{
    *sum = (Duration){a->months + b->months, seconds_add(a->seconds, b->seconds)};
    return number_compare(sum->months, 0) * seconds_compare(sum->seconds, (Seconds){0}) >= 0;
}

/* XSD orders durations by adding them to the first days of September 1696, February 1697, March 1903 and July
 * 1903, which the shortest and the longest runs of months follow. These are their months since 1970. */
static const int64_t test_months[] = {-3280, -3275, -802, -798};

static int compare_from(int64_t month, const Duration *a, const Duration *b)
{
    const Moment start = moment_add(&(Moment){0}, &(Duration){.months = month});
    return seconds_compare(moment_add(&start, a).local, moment_add(&start, b).local);
}

Comparison duration_compare(const Duration *a, const Duration *b)
{
    if (a->months == b->months)
        return (Comparison)seconds_compare(a->seconds, b->seconds);
    const int order = compare_from(test_months[0], a, b);
    for (size_t i = 1; i < COUNT_OF(test_months); i++)
        if (compare_from(test_months[i], a, b) != order)
            return COMPARISON_UNORDERED;
    return order ? (Comparison)order : COMPARISON_UNORDERED;
}

int duration_order(const Duration *a, const Duration *b)
{
    const int order = compare_from(test_months[0], a, b);
    return order ? order : number_compare(a->months, b->months);
}

bool duration_is_within_limits(const Duration *duration)
{
    return llabs(duration->months) <= MOST_MONTHS && llabs(duration->seconds.whole) <= MOST_SECONDS;
}
