/* The operators and functions on dates, times and durations. */
#include "sparql/functions/dates.h"

#include "sparql/functions/families.h"
#include "sparql/functions/xsd.h"

#include <stdlib.h>

typedef enum Field {
    FIELD_YEAR,
    FIELD_MONTH,
    FIELD_DAY,
    FIELD_HOURS,
    FIELD_MINUTES,
    FIELD_SECONDS
} Field;

static bool check_limits(Workspace *workspace, const Operand *result)
{
    const bool fits = operand_is_moment(result) ? moment_is_within_limits(&result->moment)
                                                : duration_is_within_limits(&result->duration);
    if (!fits)
        report_warning(workspace->context, workspace->place,
                       "a calculation with dates has no value, because years may have only 9 digits");
    return fits;
}

static bool has_arithmetic(const Operand *operand)
{
    return operand->type == OPERAND_DATE_TIME || operand->type == OPERAND_DATE ||
           operand->type == OPERAND_TIME;
}

static bool shift(Operand *result, Workspace *workspace, const Operand *start, const Duration *duration)
{
    const Moment moment = moment_add(&start->moment, duration);
    *result = (Operand){.type = start->type, .moment = moment_restrict(&moment, xsd_layout(start->type))};
    return check_limits(workspace, result);
}

static bool subtract_moments(Operand *result, Workspace *workspace, const Operand *a, const Operand *b)
{
    if (a->type != b->type || a->moment.has_zone != b->moment.has_zone) {
        report_warning(
            workspace->context, workspace->place,
            "two dates or times have a difference only if they have the same type, and both or neither a "
            "time zone; use a cast or ADJUST");
        return false;
    }
    const Seconds seconds = seconds_add(moment_in_utc(&a->moment), seconds_negate(moment_in_utc(&b->moment)));
    *result = (Operand){.type = OPERAND_DAY_TIME_DURATION, .duration = {.seconds = seconds}};
    return true;
}

/* Months and seconds have no ratio, so both must be only of the one or only of the other. */
static bool divide_durations(Operand *result, Workspace *workspace, const Duration *a, const Duration *b)
{
    Decimal dividend = seconds_to_decimal(workspace, a->seconds);
    Decimal divisor = seconds_to_decimal(workspace, b->seconds);
    if (a->months || b->months) {
        if (decimal_sign(&dividend) != 0 || decimal_sign(&divisor) != 0)
            return false;
        dividend = (Decimal){.units = a->months};
        divisor = (Decimal){.units = b->months};
    }
    result->type = OPERAND_DECIMAL;
    return decimal_calculate(&result->exact, workspace, ARITHMETIC_DIVIDE, &dividend, &divisor);
}

bool dates_calculate(Operand *result, Workspace *workspace, Arithmetic operation, const Operand *a,
                     const Operand *b)
{
    if (operation == ARITHMETIC_MULTIPLY)
        return false;
    if (operation == ARITHMETIC_DIVIDE)
        return operand_is_duration(a) && operand_is_duration(b) &&
               divide_durations(result, workspace, &a->duration, &b->duration);
    if (has_arithmetic(b) && operation == ARITHMETIC_SUBTRACT)
        return has_arithmetic(a) && subtract_moments(result, workspace, a, b);
    if (has_arithmetic(b))
        return operand_is_duration(a) && shift(result, workspace, b, &a->duration);
    if (!operand_is_duration(b))
        return false;
    const Duration addend = operation == ARITHMETIC_ADD ? b->duration : duration_negate(&b->duration);
    if (!operand_is_duration(a))
        return has_arithmetic(a) && shift(result, workspace, a, &addend);
    result->type = a->type == b->type ? a->type : OPERAND_DURATION;
    return duration_add(&result->duration, &a->duration, &addend) && check_limits(workspace, result);
}

static int64_t whole_field(const Moment *moment, Field field)
{
    switch (field) {
    case FIELD_YEAR:
        return moment_date(moment).year;
    case FIELD_MONTH:
        return moment_date(moment).month;
    case FIELD_DAY:
        return moment_date(moment).day;
    case FIELD_HOURS:
        return moment_second_of_day(moment) / SECONDS_PER_HOUR;
    case FIELD_MINUTES:
        return moment_second_of_day(moment) % SECONDS_PER_HOUR / SECONDS_PER_MINUTE;
    default:
        return moment_second_of_day(moment) % SECONDS_PER_MINUTE;
    }
}

static bool evaluate_field(Operand *result, const Call *call)
{
    static const char letters_in_layout[] = {
        [FIELD_YEAR] = 'y',  [FIELD_MONTH] = 'm',   [FIELD_DAY] = 'd',
        [FIELD_HOURS] = 't', [FIELD_MINUTES] = 't', [FIELD_SECONDS] = 't'};
    const Field field = (Field)call->function->variant;
    const Operand *value = &call->arguments[0];
    if (!operand_is_moment(value) || !strchr(xsd_layout(value->type), letters_in_layout[field]))
        return false;
    const int64_t whole = whole_field(&value->moment, field);
    if (field == FIELD_SECONDS) {
        result->type = OPERAND_DECIMAL;
        result->exact = seconds_to_decimal(call->workspace, (Seconds){whole, value->moment.local.fraction});
    } else {
        *result = operand_integer(whole);
    }
    return true;
}

static bool evaluate_zone_as_duration(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    if (!operand_is_moment(value) || !value->moment.has_zone)
        return false;
    result->type = OPERAND_DAY_TIME_DURATION;
    result->duration = (Duration){.seconds = {(int64_t)value->moment.zone * SECONDS_PER_MINUTE, 0}};
    return true;
}

static bool evaluate_zone_as_text(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    if (!operand_is_moment(value))
        return false;
    /* An empty layout leaves only the zone. */
    *result = operand_string(moment_spell(&call->workspace->scratch->arena, &value->moment, ""));
    return true;
}

static bool read_zone(int *minutes, const Operand *zone)
{
    if (!operand_is_duration(zone))
        return false;
    const Seconds seconds = zone->duration.seconds;
    if (zone->duration.months || seconds.fraction || seconds.whole % SECONDS_PER_MINUTE ||
        llabs(seconds.whole / SECONDS_PER_MINUTE) > MOST_ZONE_MINUTES)
        return false;
    *minutes = (int)(seconds.whole / SECONDS_PER_MINUTE);
    return true;
}

/* Gives the same instant in another zone. A value without a zone keeps its fields, and so does one whose zone
 * an empty string removes. */
static bool evaluate_adjust(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    const Operand *zone = &call->arguments[1];
    if (!operand_is_moment(value))
        return false;
    Moment moment = {.local = value->moment.local,
                     .has_zone = zone->type != OPERAND_STRING || zone->text.length > 0};
    if (moment.has_zone && !read_zone(&moment.zone, zone))
        return false;
    if (moment.has_zone && value->moment.has_zone && has_arithmetic(value))
        moment.local.whole += (int64_t)(moment.zone - value->moment.zone) * SECONDS_PER_MINUTE;
    *result = (Operand){.type = value->type, .moment = moment_restrict(&moment, xsd_layout(value->type))};
    return check_limits(call->workspace, result);
}

const Function date_functions[] = {
    {"YEAR", 1, 1, evaluate_field, FIELD_YEAR, 0},
    {"MONTH", 1, 1, evaluate_field, FIELD_MONTH, 0},
    {"DAY", 1, 1, evaluate_field, FIELD_DAY, 0},
    {"HOURS", 1, 1, evaluate_field, FIELD_HOURS, 0},
    {"MINUTES", 1, 1, evaluate_field, FIELD_MINUTES, 0},
    {"SECONDS", 1, 1, evaluate_field, FIELD_SECONDS, 0},
    {"TIMEZONE", 1, 1, evaluate_zone_as_duration, 0, 0},
    {"TZ", 1, 1, evaluate_zone_as_text, 0, 0},
    {"ADJUST", 2, 2, evaluate_adjust, 0, 0},
    {0},
};
