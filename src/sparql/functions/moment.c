/* Converts between the fields of a date and a count of seconds, and calculates with that count. */
#include "sparql/functions/moment.h"

#include "base/number.h"
#include "model/datatype.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    REFERENCE_YEAR = 1972, /* a leap year, so that --02-29 exists */
    YEARS_PER_CYCLE = 400,
    DAYS_PER_CYCLE = 146097,
    DAYS_FROM_YEAR_0_TO_1970 = 719528
};

#define ONE_SECOND (decimal_powers[SECOND_PLACES])

Seconds seconds_add(Seconds a, Seconds b)
{
    const int64_t fraction = a.fraction + b.fraction;
    return (Seconds){a.whole + b.whole + fraction / ONE_SECOND, fraction % ONE_SECOND};
}

Seconds seconds_negate(Seconds seconds)
{
    if (seconds.fraction == 0)
        return (Seconds){-seconds.whole, 0};
    return (Seconds){-seconds.whole - 1, ONE_SECOND - seconds.fraction};
}

int seconds_compare(Seconds a, Seconds b)
{
    return a.whole != b.whole ? number_compare(a.whole, b.whole) : number_compare(a.fraction, b.fraction);
}

static Decimal fraction_of(Seconds seconds)
{
    Decimal fraction = {.units = seconds.fraction, .scale = SECOND_PLACES};
    while (fraction.scale > 0 && fraction.units % 10 == 0) {
        fraction.units /= 10;
        fraction.scale--;
    }
    return fraction;
}

Decimal seconds_to_decimal(Workspace *workspace, Seconds seconds)
{
    Decimal sum = fraction_of(seconds);
    decimal_calculate(&sum, workspace, ARITHMETIC_ADD, &sum, &(Decimal){.units = seconds.whole});
    return sum;
}

bool seconds_read_fraction(Seconds *seconds, Text digits)
{
    seconds->fraction = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (i < SECOND_PLACES)
            seconds->fraction += (digits.data[i] - '0') * decimal_powers[SECOND_PLACES - 1 - i];
        else if (digits.data[i] != '0')
            return false;
    }
    return true;
}

void seconds_spell_fraction(Buffer *out, Seconds seconds)
{
    const Decimal fraction = fraction_of(seconds);
    if (fraction.units)
        buffer_printf(out, ".%0*" PRId64, fraction.scale, fraction.units);
}

/* The divisor is positive. */
static int64_t divide_down(int64_t dividend, int64_t divisor)
{
    return dividend % divisor < 0 ? dividend / divisor - 1 : dividend / divisor;
}

static int remainder_down(int64_t dividend, int divisor)
{
    return (int)(dividend - divide_down(dividend, divisor) * divisor);
}

static int64_t leap_years_up_to(int64_t year)
{
    return divide_down(year, 4) - divide_down(year, 100) + divide_down(year, YEARS_PER_CYCLE);
}

/* The first day of a month, counted from 1970-01-01. The month may be 13. */
static int64_t first_day(int64_t year, int month)
{
    /* If February had 30 days, then 367 days spread evenly over the months would give each its length. */
    const int days_before = (367 * month - 362) / MONTHS_PER_YEAR - (month > 2 ? 2 : 0);
    const int64_t leap_days = leap_years_up_to(month > 2 ? year : year - 1) - leap_years_up_to(-1);
    return year * 365 + leap_days + days_before - DAYS_FROM_YEAR_0_TO_1970;
}

static int64_t start_of(CivilDate date)
{
    return (first_day(date.year, date.month) + date.day - 1) * SECONDS_PER_DAY;
}

CivilDate moment_date(const Moment *moment)
{
    const int64_t day = divide_down(moment->local.whole, SECONDS_PER_DAY);
    /* The mean length of a year misses the right one by at most 1. */
    int64_t year = divide_down((day + DAYS_FROM_YEAR_0_TO_1970) * YEARS_PER_CYCLE, DAYS_PER_CYCLE) + 1;
    while (first_day(year, 1) > day)
        year--;
    int month = 1;
    while (month < MONTHS_PER_YEAR && first_day(year, month + 1) <= day)
        month++;
    return (CivilDate){year, month, (int)(day - first_day(year, month)) + 1};
}

int moment_second_of_day(const Moment *moment)
{
    return remainder_down(moment->local.whole, SECONDS_PER_DAY);
}

static CivilDate restrict_date(CivilDate date, const char *layout)
{
    return (CivilDate){strchr(layout, 'y') ? date.year : REFERENCE_YEAR, strchr(layout, 'm') ? date.month : 1,
                       strchr(layout, 'd') ? date.day : 1};
}

Moment moment_restrict(const Moment *moment, const char *layout)
{
    Moment restricted = *moment;
    restricted.local = (Seconds){start_of(restrict_date(moment_date(moment), layout)), 0};
    if (strchr(layout, 't')) {
        restricted.local.whole += moment_second_of_day(moment);
        restricted.local.fraction = moment->local.fraction;
    }
    return restricted;
}

Reading moment_parse(Moment *moment, const char *layout, Text text)
{
    CalendarFields fields;
    if (!datatype_read_calendar(&fields, layout, text)) {
        Decimal year;
        const size_t length = number_length(text);
        const bool has_long_year = layout[0] == 'y' &&
                                   decimal_parse(&year, (Text){text.data, length}, false) &&
                                   (year.digits.data || llabs(year.units) > MOST_YEAR);
        return has_long_year ? READING_BEYOND_LIMITS : READING_MALFORMED;
    }
    const CivilDate date =
        restrict_date((CivilDate){fields.year, (int)fields.month, (int)fields.day}, layout);
    int64_t second = fields.hour * SECONDS_PER_HOUR + fields.minute * SECONDS_PER_MINUTE + fields.second;
    /* 24:00:00 starts the next day, if there is a day. */
    if (layout[0] == 't')
        second %= SECONDS_PER_DAY;
    *moment = (Moment){{start_of(date) + second, 0}, fields.zone, fields.has_zone};
    return seconds_read_fraction(&moment->local, fields.fraction) ? READING_DONE : READING_BEYOND_LIMITS;
}

static void spell_zone(Buffer *out, const Moment *moment)
{
    const int minutes = abs(moment->zone);
    if (minutes)
        buffer_printf(out, "%c%02d:%02d", moment->zone < 0 ? '-' : '+', minutes / 60, minutes % 60);
    else if (moment->has_zone)
        buffer_add_char(out, 'Z');
}

Text moment_spell(Arena *arena, const Moment *moment, const char *layout)
{
    const CivilDate date = moment_date(moment);
    const int second = moment_second_of_day(moment);
    Buffer out = {0};
    for (const char *part = layout; *part; part++) {
        switch (*part) {
        case 'y':
            buffer_printf(&out, "%s%04lld", date.year < 0 ? "-" : "", llabs(date.year));
            break;
        case 'm':
            buffer_printf(&out, "%02d", date.month);
            break;
        case 'd':
            buffer_printf(&out, "%02d", date.day);
            break;
        case 't':
            buffer_printf(&out, "%02d:%02d:%02d", second / SECONDS_PER_HOUR,
                          second % SECONDS_PER_HOUR / SECONDS_PER_MINUTE, second % SECONDS_PER_MINUTE);
            seconds_spell_fraction(&out, moment->local);
            break;
        default:
            buffer_add_char(&out, *part);
        }
    }
    spell_zone(&out, moment);
    const Text text = arena_text(arena, buffer_text(&out));
    buffer_free(&out);
    return text;
}

Seconds moment_in_utc(const Moment *moment)
{
    return (Seconds){moment->local.whole - (int64_t)moment->zone * SECONDS_PER_MINUTE,
                     moment->local.fraction};
}

Comparison moment_compare(const Moment *a, const Moment *b)
{
    const Seconds left = moment_in_utc(a);
    const Seconds right = moment_in_utc(b);
    if (a->has_zone == b->has_zone)
        return (Comparison)seconds_compare(left, right);
    const Seconds doubt = {(int64_t)MOST_ZONE_MINUTES * SECONDS_PER_MINUTE, 0};
    if (seconds_compare(seconds_add(left, doubt), right) < 0)
        return COMPARISON_LESS;
    return seconds_compare(left, seconds_add(right, doubt)) > 0 ? COMPARISON_GREATER : COMPARISON_ERROR;
}

Moment moment_add(const Moment *moment, const Duration *duration)
{
    CivilDate date = moment_date(moment);
    const int64_t months = date.year * MONTHS_PER_YEAR + date.month - 1 + duration->months;
    date.year = divide_down(months, MONTHS_PER_YEAR);
    date.month = remainder_down(months, MONTHS_PER_YEAR) + 1;
    const int last_day = (int)(first_day(date.year, date.month + 1) - first_day(date.year, date.month));
    if (date.day > last_day)
        date.day = last_day;
    Moment sum = *moment;
    sum.local.whole = start_of(date) + moment_second_of_day(moment);
    sum.local = seconds_add(sum.local, duration->seconds);
    return sum;
}

bool moment_is_within_limits(const Moment *moment)
{
    return llabs(moment_date(moment).year) <= MOST_YEAR;
}
