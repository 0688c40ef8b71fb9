/* Reads OKSTRA's dates, and compares periods of validity. */
#include "model/period.h"

#include "base/number.h"
#include "model/datatype.h"

enum {
    DATE_LENGTH = 10,
    FIRST_YEAR = 1000,
    LAST_YEAR = 9999
};

bool date_read_parts(uint32_t parts[3], Text text)
{
    text = text_trim(text);
    if (text.length != DATE_LENGTH)
        return false;
    const bool german = text.data[2] == '.' && text.data[5] == '.';
    if (!german && !(text.data[4] == '-' && text.data[7] == '-'))
        return false;
    return number_parse_unsigned(&parts[0], (Text){text.data + (german ? 6 : 0), 4}) &&
           number_parse_unsigned(&parts[1], (Text){text.data + (german ? 3 : 5), 2}) &&
           number_parse_unsigned(&parts[2], (Text){text.data + (german ? 0 : 8), 2}) && parts[1] <= 12 &&
           parts[2] <= 31;
}

bool date_read_day(uint32_t *day, Text text)
{
    uint32_t parts[3];
    text = text_trim(text);
    if (text.length > DATE_LENGTH && !char_is_digit(text.data[DATE_LENGTH]))
        text.length = DATE_LENGTH;
    if (!date_read_parts(parts, text))
        return false;
    *day = parts[0] * 10000 + parts[1] * 100 + parts[2];
    return true;
}

static void write_digits(char *digits, uint32_t number, size_t count)
{
    for (; count > 0; number /= 10)
        digits[--count] = (char)('0' + number % 10);
}

Text date_from_parts(Arena *arena, uint32_t year, uint32_t month, uint32_t day)
{
    if (year < FIRST_YEAR || year > LAST_YEAR || month > 12 || day > 31)
        return NO_TEXT;
    char text[] = "yyyy-mm-dd";
    write_digits(text, year, 4);
    write_digits(text + 5, month, 2);
    write_digits(text + 8, day, 2);
    CalendarFields fields;
    return datatype_read_calendar(&fields, "y-m-d", text_of(text)) ? arena_text(arena, text_of(text))
                                                                   : NO_TEXT;
}

static bool is_over_by(Period period, uint32_t day)
{
    return period.from == period.until ? period.until < day : period.until <= day;
}

bool periods_overlap(Period a, Period b)
{
    return !is_over_by(a, b.from) && !is_over_by(b, a.from);
}

Period periods_intersect(Period a, Period b)
{
    return (Period){a.from > b.from ? a.from : b.from, a.until < b.until ? a.until : b.until};
}
