/* Declares the XSD datatypes that literals get, and tells whether a text is a value of one. */
#ifndef MODEL_DATATYPE_H
#define MODEL_DATATYPE_H

#include "base/text.h"

#include <stdint.h>

typedef struct Datatype {
    const char *name;     /* in the xsd: namespace */
    const char *box;      /* the class that holds it under --types boxed */
    const char *accessor; /* the box's property */
    bool (*fits)(const struct Datatype *datatype, Text text);
    const char *pattern; /* dates and times: their layout */
    const char *minimum; /* integers: their bounds, or NULL */
    const char *maximum;
    bool numeric;
} Datatype;

extern const Datatype *const datatype_string;

/* By XSD's name. Types with no meaning of their own in RDF (token, ID, QName and so on) are strings. NULL for
 * a name that XSD does not have. */
const Datatype *datatype_find(const char *name);

/* The widest datatype whose box has that name, or NULL. */
const Datatype *datatype_of_box(const char *box);

/* For a text that does not fit: the likely cause in brackets, with a space in front, or "". */
const char *datatype_hint(const Datatype *datatype, Text text);

/* The text must be trimmed. */
static inline bool datatype_fits(const Datatype *datatype, Text text)
{
    return !datatype->fits || datatype->fits(datatype, text);
}

/* A date or a time as it is written. What its layout lacks is 0. */
typedef struct CalendarFields {
    int32_t year;
    uint32_t month;
    uint32_t day;
    uint32_t hour;
    uint32_t minute;
    uint32_t second;
    Text fraction; /* the digits after the point */
    bool has_zone;
    int zone; /* in minutes east of UTC */
} CalendarFields;

/* In the pattern y, m and d are the parts of a date, t is a time, and the rest stands for itself. A time zone
 * may follow. False if the text does not fit. */
bool datatype_read_calendar(CalendarFields *fields, const char *pattern, Text text);

enum {
    DURATION_UNIT_COUNT = 3
};

/* The digits of each amount of a duration, which are absent if it is left out. */
typedef struct DurationFields {
    bool is_negative;
    Text date[DURATION_UNIT_COUNT]; /* years, months and days */
    Text time[DURATION_UNIT_COUNT]; /* hours, minutes and whole seconds */
    Text fraction;
} DurationFields;

bool datatype_read_duration(DurationFields *fields, Text text);

/* Whether it is the name of a property that leads from a box to its literal, such as hasDouble. */
bool datatype_is_accessor(Text name);

#endif
