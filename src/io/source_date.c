/* Reads the environment variable SOURCE_DATE_EPOCH. */
#include "io/source_date.h"

#include <stdlib.h>
#include <time.h>

enum {
    MAX_DIGITS = 11 /* so that the year has four */
};

Text source_date(Arena *arena, Context *context)
{
    const Text setting = text_of(getenv("SOURCE_DATE_EPOCH"));
    if (setting.length == 0)
        return NO_TEXT;
    const bool is_number =
        setting.length <= MAX_DIGITS && strspn(setting.data, "0123456789") == setting.length;
    const time_t seconds = is_number ? (time_t)strtoll(setting.data, NULL, 10) : 0;
    struct tm parts;
    char day[sizeof "YYYY-MM-DD"];
    if (is_number && gmtime_r(&seconds, &parts) && strftime(day, sizeof day, "%Y-%m-%d", &parts))
        return arena_text(arena, text_of(day));
    report_error(
        context, O2R_BAD_ARGUMENT, NOWHERE,
        "SOURCE_DATE_EPOCH must be the seconds since 1970, as \"date +%%s\" gives them, not \"%.*s\"",
        TEXT_SHOWN(setting));
    return NO_TEXT;
}
