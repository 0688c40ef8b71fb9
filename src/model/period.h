/* The time in which one version of an OKSTRA object is valid, from its gueltig_von to its gueltig_bis. */
#ifndef MODEL_PERIOD_H
#define MODEL_PERIOD_H

#include "base/arena.h"

#include <stdint.h>

/* A day is the number YYYYMMDD. */
typedef struct Period {
    uint32_t from;
    uint32_t until;
} Period;

#define ALL_TIME ((Period){0, UINT32_MAX})

/* Year, month and day from YYYY-MM-DD or DD.MM.YYYY. An unknown month or day is 0. */
bool date_read_parts(uint32_t parts[3], Text text);
/* The day of such a date, which a time or a time zone may follow. */
bool date_read_day(uint32_t *day, Text text);
/* The date as an xsd:date. Absent if there is no such day, or the year does not have four digits. */
Text date_from_parts(Arena *arena, uint32_t year, uint32_t month, uint32_t day);

/* Writers differ on whether gueltig_bis is a version's last day or its successor's first. So a period that
 * ends on the day on which the other begins does not overlap it, unless it is only that one day. */
bool periods_overlap(Period a, Period b);
/* What two periods that overlap have in common. */
Period periods_intersect(Period a, Period b);

#endif
