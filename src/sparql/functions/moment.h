/* The values of XSD's dates, times and durations, in the Gregorian calendar with a year 0. */
#ifndef SPARQL_FUNCTIONS_MOMENT_H
#define SPARQL_FUNCTIONS_MOMENT_H

#include "sparql/functions/decimal.h"

enum {
    SECONDS_PER_MINUTE = 60,
    SECONDS_PER_HOUR = 3600,
    SECONDS_PER_DAY = 86400,
    MONTHS_PER_YEAR = 12,
    MOST_ZONE_MINUTES = 14 * 60,
    MOST_YEAR = 999999999,
    SECOND_PLACES = 18
};

typedef struct Seconds {
    int64_t whole;    /* rounded down */
    int64_t fraction; /* never negative; in units of the last of the SECOND_PLACES */
} Seconds;

/* A date, a time or both. The fields that its type lacks are those of 1972-01-01T00:00:00. */
typedef struct Moment {
    Seconds local; /* since 1970 began on the clock of its own zone */
    int zone;      /* in minutes east of UTC; 0 if it has none */
    bool has_zone;
} Moment;

/* The two parts never have opposite signs. */
typedef struct Duration {
    int64_t months;
    Seconds seconds;
} Duration;

typedef struct CivilDate {
    int64_t year;
    int month;
    int day;
} CivilDate;

typedef enum Comparison {
    COMPARISON_LESS = -1,
    COMPARISON_EQUAL,
    COMPARISON_GREATER,
    COMPARISON_UNORDERED, /* they differ, but neither is less, as with NaN */
    COMPARISON_ERROR
} Comparison;

typedef enum Reading {
    READING_DONE,
    READING_MALFORMED,
    READING_BEYOND_LIMITS
} Reading;

Seconds seconds_add(Seconds a, Seconds b);
Seconds seconds_negate(Seconds seconds);
int seconds_compare(Seconds a, Seconds b);
Decimal seconds_to_decimal(Workspace *workspace, Seconds seconds);
/* Reads the digits after the point. False if they are more than SECOND_PLACES, apart from zeros. */
bool seconds_read_fraction(Seconds *seconds, Text digits);
/* Adds the point and the digits after it, unless they are all 0. */
void seconds_spell_fraction(Buffer *out, Seconds seconds);

/* A layout says which fields a type has. It is a pattern of datatype_read_calendar, such as "y-m-d". */
Reading moment_parse(Moment *moment, const char *layout, Text text);
Text moment_spell(Arena *arena, const Moment *moment, const char *layout);
/* Resets the fields that the layout lacks. */
Moment moment_restrict(const Moment *moment, const char *layout);
CivilDate moment_date(const Moment *moment);
int moment_second_of_day(const Moment *moment);
/* A moment without a zone counts as UTC. */
Seconds moment_in_utc(const Moment *moment);
/* COMPARISON_ERROR if the outcome depends on the zone that one of the two lacks. */
Comparison moment_compare(const Moment *a, const Moment *b);
/* Adds the months first. A day that the new month lacks becomes its last. */
Moment moment_add(const Moment *moment, const Duration *duration);
bool moment_is_within_limits(const Moment *moment);

typedef enum DurationParts {
    DURATION_MONTHS = 1 << 0,
    DURATION_SECONDS = 1 << 1,
    DURATION_BOTH = DURATION_MONTHS | DURATION_SECONDS
} DurationParts;

Reading duration_parse(Duration *duration, DurationParts parts, Text text);
Text duration_spell(Arena *arena, const Duration *duration, DurationParts parts);
Duration duration_negate(const Duration *duration);
/* False if the sum's parts would have opposite signs. */
bool duration_add(Duration *sum, const Duration *a, const Duration *b);
/* COMPARISON_UNORDERED if the outcome depends on the length of the months. */
Comparison duration_compare(const Duration *a, const Duration *b);
/* A total order that agrees with duration_compare. */
int duration_order(const Duration *a, const Duration *b);
bool duration_is_within_limits(const Duration *duration);

#endif
