/* Holds the table of XSD datatypes, with a check of the lexical form for each. The take_ functions remove
 * what they recognise from the start of the text. */
#include "model/datatype.h"

#include "base/memory.h"
#include "base/number.h"

static bool take(Text *text, char c)
{
    const bool found = text->length && text->data[0] == c;
    if (found)
        *text = text_from(*text, 1);
    return found;
}

static bool fits_boolean(const Datatype *datatype, Text text)
{
    (void)datatype;
    return text_is_one_of(text, (const char *const[]){"0", "1", "true", "false", NULL});
}

static bool fits_double(const Datatype *datatype, Text text)
{
    (void)datatype;
    return (text.length && number_length(text) == text.length) ||
           text_is_one_of(text, (const char *const[]){"INF", "-INF", "NaN", NULL});
}

static bool fits_decimal(const Datatype *datatype, Text text)
{
    (void)datatype;
    return text.length && number_length(text) == text.length && !text_contains(text, "e") &&
           !text_contains(text, "E");
}

/* Strips the sign and leading zeros, and returns -1, 0 or 1. */
static int take_sign(Text *integer)
{
    const int sign = take(integer, '-') ? -1 : 1;
    take(integer, '+');
    while (take(integer, '0'))
        continue;
    return integer->length ? sign : 0;
}

static int compare_integers(Text a, Text b)
{
    const int sign = take_sign(&a);
    const int other_sign = take_sign(&b);
    if (sign != other_sign || sign == 0)
        return sign - other_sign;
    if (a.length != b.length)
        return a.length < b.length ? -sign : sign;
    const int order = memcmp(a.data, b.data, a.length);
    if (order == 0)
        return 0;
    return order < 0 ? -sign : sign;
}

static bool fits_integer(const Datatype *datatype, Text text)
{
    Text digits = text;
    if (!take(&digits, '-'))
        take(&digits, '+');
    return digits.length && text_count_leading_digits(digits) == digits.length &&
           (!datatype->minimum || compare_integers(text, text_of(datatype->minimum)) >= 0) &&
           (!datatype->maximum || compare_integers(text, text_of(datatype->maximum)) <= 0);
}

static bool take_two_digits(uint32_t *value, Text *text, uint32_t minimum, uint32_t maximum)
{
    if (text->length < 2 || !number_parse_unsigned(value, (Text){text->data, 2}))
        return false;
    *text = text_from(*text, 2);
    return *value >= minimum && *value <= maximum;
}

static Text take_digits(Text *text)
{
    const Text digits = {text->data, text_count_leading_digits(*text)};
    *text = text_from(*text, digits.length);
    return digits;
}

static bool take_year(int32_t *year, Text *text)
{
    const bool is_negative = take(text, '-');
    const Text digits = take_digits(text);
    uint32_t value = 0;
    if (digits.length < 4 || (digits.length > 4 && digits.data[0] == '0') ||
        !number_parse_unsigned(&value, digits))
        return false;
    *year = is_negative ? -(int32_t)value : (int32_t)value;
    return true;
}

/* A date without a year has the year 0, which is a leap year. */
static uint32_t last_day(const CalendarFields *fields)
{
    /* By month. The first entry serves xsd:gDay, which has no month. */
    static const uint32_t days[] = {31, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = fields->year % 4 == 0 && (fields->year % 100 != 0 || fields->year % 400 == 0);
    return fields->month == 2 && !is_leap ? 28 : days[fields->month];
}

static bool take_time(CalendarFields *fields, Text *text)
{
    if (!take_two_digits(&fields->hour, text, 0, 24))
        return false;
    /* The only time with the hour 24 is 24:00:00. */
    const uint32_t most = fields->hour == 24 ? 0 : 59;
    if (!take(text, ':') || !take_two_digits(&fields->minute, text, 0, most) || !take(text, ':') ||
        !take_two_digits(&fields->second, text, 0, most))
        return false;
    if (!take(text, '.'))
        return true;
    fields->fraction = take_digits(text);
    for (size_t i = 0; i < fields->fraction.length && fields->hour == 24; i++)
        if (fields->fraction.data[i] != '0')
            return false;
    return fields->fraction.length > 0;
}

static bool read_zone(CalendarFields *fields, Text text)
{
    fields->has_zone = text.length > 0;
    if (text.length == 0 || text_is(text, "Z"))
        return true;
    const int sign = text.data[0] == '-' ? -1 : 1;
    uint32_t hours, minutes;
    if (!(take(&text, '+') || take(&text, '-')) || !take_two_digits(&hours, &text, 0, 14) ||
        !take(&text, ':') || !take_two_digits(&minutes, &text, 0, hours == 14 ? 0 : 59))
        return false;
    fields->zone = sign * (int)(hours * 60 + minutes);
    return text.length == 0;
}

bool datatype_read_calendar(CalendarFields *fields, const char *pattern, Text text)
{
    *fields = (CalendarFields){0};
    for (const char *part = pattern; *part; part++) {
        bool taken;
        switch (*part) {
        case 'y':
            taken = take_year(&fields->year, &text);
            break;
        case 'm':
            taken = take_two_digits(&fields->month, &text, 1, 12);
            break;
        case 'd':
            taken = take_two_digits(&fields->day, &text, 1, last_day(fields));
            break;
        case 't':
            taken = take_time(fields, &text);
            break;
        default:
            taken = take(&text, *part);
        }
        if (!taken)
            return false;
    }
    return read_zone(fields, text);
}

static bool fits_calendar(const Datatype *datatype, Text text)
{
    CalendarFields fields;
    return datatype_read_calendar(&fields, datatype->pattern, text);
}

/* Takes amounts such as "3Y" in the order of the units, and says whether there was one. */
static bool take_amounts(Text *amounts, Text *fraction, Text *text, const char *units)
{
    bool any = false;
    for (size_t i = 0; units[i]; i++) {
        Text rest = *text;
        const Text digits = take_digits(&rest);
        if (units[i] == 'S' && take(&rest, '.')) {
            *fraction = take_digits(&rest);
            if (fraction->length == 0)
                return false;
        }
        if (digits.length && take(&rest, units[i])) {
            amounts[i] = digits;
            *text = rest;
            any = true;
        }
    }
    return any;
}

bool datatype_read_duration(DurationFields *fields, Text text)
{
    *fields = (DurationFields){.is_negative = take(&text, '-')};
    if (!take(&text, 'P'))
        return false;
    bool any = take_amounts(fields->date, &fields->fraction, &text, "YMD");
    if (take(&text, 'T'))
        any = take_amounts(fields->time, &fields->fraction, &text, "HMS");
    return any && text.length == 0;
}

static bool fits_duration(const Datatype *datatype, Text text)
{
    (void)datatype;
    DurationFields fields;
    return datatype_read_duration(&fields, text);
}

static bool fits_hexadecimal(const Datatype *datatype, Text text)
{
    (void)datatype;
    for (size_t i = 0; i < text.length; i++)
        if (char_hex_value(text.data[i]) < 0)
            return false;
    return text.length % 2 == 0;
}

static bool fits_base64(const Datatype *datatype, Text text)
{
    (void)datatype;
    size_t count = 0;
    size_t padding = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (char_is_space(c))
            continue;
        const bool in_alphabet = char_is_letter(c) || char_is_digit(c) || c == '+' || c == '/';
        if (c == '=')
            padding++;
        else if (padding || !in_alphabet)
            return false;
        count++;
    }
    return count % 4 == 0 && padding <= 2;
}

#define INTEGER(name, minimum, maximum)                                                                      \
    {                                                                                                        \
        name, "Integer", "hasInt", fits_integer, NULL, minimum, maximum, true                                \
    }
#define CALENDAR(name, box, pattern)                                                                         \
    {                                                                                                        \
        name, box, "has" box, fits_calendar, pattern, NULL, NULL, false                                      \
    }

/* Real, Integer and CharacterString, with hasDouble, hasInt, hasString and hasDate, are the published
 * okstraOWL's. */
static const Datatype datatypes[] = {
    {.name = "string", .box = "CharacterString", .accessor = "hasString"},
    {.name = "double", .box = "Real", .accessor = "hasDouble", .fits = fits_double, .numeric = true},
    {.name = "float", .box = "Float", .accessor = "hasFloat", .fits = fits_double, .numeric = true},
    {.name = "decimal", .box = "Decimal", .accessor = "hasDecimal", .fits = fits_decimal, .numeric = true},
    {.name = "boolean", .box = "Boolean", .accessor = "hasBoolean", .fits = fits_boolean},
    {.name = "anyURI", .box = "URI", .accessor = "hasURI"},
    {.name = "duration", .box = "Duration", .accessor = "hasDuration", .fits = fits_duration},
    {.name = "base64Binary", .box = "Binary", .accessor = "hasBinary", .fits = fits_base64},
    {.name = "hexBinary", .box = "HexBinary", .accessor = "hasHexBinary", .fits = fits_hexadecimal},
    CALENDAR("date", "Date", "y-m-d"),
    CALENDAR("dateTime", "DateTime", "y-m-dTt"),
    CALENDAR("time", "ClockTime", "t"),
    CALENDAR("gYear", "GYear", "y"),
    CALENDAR("gYearMonth", "GYearMonth", "y-m"),
    CALENDAR("gMonth", "GMonth", "--m"),
    CALENDAR("gMonthDay", "GMonthDay", "--m-d"),
    CALENDAR("gDay", "GDay", "---d"),
    INTEGER("integer", NULL, NULL),
    INTEGER("nonNegativeInteger", "0", NULL),
    INTEGER("positiveInteger", "1", NULL),
    INTEGER("nonPositiveInteger", NULL, "0"),
    INTEGER("negativeInteger", NULL, "-1"),
    INTEGER("long", "-9223372036854775808", "9223372036854775807"),
    INTEGER("int", "-2147483648", "2147483647"),
    INTEGER("short", "-32768", "32767"),
    INTEGER("byte", "-128", "127"),
    INTEGER("unsignedLong", "0", "18446744073709551615"),
    INTEGER("unsignedInt", "0", "4294967295"),
    INTEGER("unsignedShort", "0", "65535"),
    INTEGER("unsignedByte", "0", "255"),
};

const Datatype *const datatype_string = &datatypes[0];

const Datatype *datatype_find(const char *name)
{
    static const char *const strings[] = {"normalizedString",
                                          "token",
                                          "language",
                                          "Name",
                                          "NCName",
                                          "NMTOKEN",
                                          "NMTOKENS",
                                          "ID",
                                          "IDREF",
                                          "IDREFS",
                                          "ENTITY",
                                          "ENTITIES",
                                          "QName",
                                          "NOTATION",
                                          "anySimpleType",
                                          NULL};
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (string_is(datatypes[i].name, name))
            return &datatypes[i];
    return text_is_one_of(text_of(name), strings) ? datatype_string : NULL;
}

const char *datatype_hint(const Datatype *datatype, Text text)
{
    if (datatype->numeric && text_contains(text, ","))
        return " (a decimal comma, or a thousands separator?)";
    /* Looks for dates such as 31.12.2020, 12/31/2020 and 2020/12/31. */
    if (datatype->pattern && datatype->pattern[0] == 'y' &&
        (text_find(text, ".") < 3 || text_find(text, "/") < 5) && text.length > 5)
        return " (dates are written year-month-day, as in 2020-12-31)";
    return "";
}

const Datatype *datatype_of_box(const char *box)
{
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (string_is(datatypes[i].box, box))
            return &datatypes[i];
    return NULL;
}

bool datatype_is_accessor(Text name)
{
    for (size_t i = 0; i < COUNT_OF(datatypes); i++)
        if (text_is(name, datatypes[i].accessor))
            return true;
    return false;
}
