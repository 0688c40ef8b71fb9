/* Checks a formatted value, such as a date: its layout, the range of each of its numbers, and the range of
 * the whole (sections 3.8.6 and 4.3.11.5 to 4.3.11.8 of the reference manual). */
#include "base/number.h"
#include "validate/interlis/checks.h"

enum {
    /* The seconds of the predefined times are 0.000 .. 59.999. */
    SECOND_DECIMALS = 3
};

typedef struct FormattedValue {
    double numbers[ILI_MAX_FORMAT_FIELDS];
    const IliFormatField *unpadded; /* the first that lacks its leading zeros, or NULL */
    size_t last_decimals;
} FormattedValue;

static bool take(Text *text, const char *start)
{
    if (!text_starts_with(*text, start))
        return false;
    *text = text_from(*text, strlen(start));
    return true;
}

static size_t take_digits(Text *text)
{
    size_t count = 0;
    while (count < text->length && char_is_digit(text->data[count]))
        count++;
    *text = text_from(*text, count);
    return count;
}

static bool read_value(FormattedValue *value, const IliFormat *format, Text text)
{
    *value = (FormattedValue){0};
    for (size_t i = 0; i < format->fields.count; i++) {
        const IliFormatField *field = &format->fields.items[i];
        if (!take(&text, field->prefix))
            return false;
        const char *start = text.data;
        if (!take(&text, "-"))
            take(&text, "+");
        if (take_digits(&text) < field->digits && !value->unpadded)
            value->unpadded = field;
        const bool has_fraction =
            !field->is_whole && text.length > 1 && text.data[0] == '.' && char_is_digit(text.data[1]);
        value->last_decimals = has_fraction && take(&text, ".") ? take_digits(&text) : 0;
        if (!number_parse(&value->numbers[i], (Text){start, (size_t)(text.data - start)}))
            return false;
    }
    return text_is(text, format->suffix);
}

/* The first number in which two values differ decides. */
static bool is_less(const IliFormat *format, const FormattedValue *a, const FormattedValue *b)
{
    for (size_t i = 0; i < format->fields.count; i++)
        if (a->numbers[i] != b->numbers[i])
            return a->numbers[i] < b->numbers[i];
    return false;
}

/* Such as "Year-Month-Day". */
static const char *layout_of(Arena *arena, const IliFormat *format)
{
    const char *layout = "";
    for (size_t i = 0; i < format->fields.count; i++)
        layout = arena_printf(arena, "%s%s%s", layout, format->fields.items[i].prefix,
                              format->fields.items[i].name);
    return arena_printf(arena, "%s%s", layout, format->suffix);
}

/* Returns what is wrong with the digits, or NULL. The reference tools write times without leading zeros, and
 * then with all three decimals, as in "7:5:0.000". That passes, though the manual asks for the zeros. */
static const char *digits_problem(Arena *arena, const Property *property, const FormattedValue *value)
{
    const char *calendar = property->literal.datatype->pattern;
    const bool has_time = calendar && strchr(calendar, 't');
    if (has_time && value->last_decimals > SECOND_DECIMALS)
        return "has more than three decimals";
    if (!value->unpadded || (has_time && value->last_decimals == SECOND_DECIMALS))
        return NULL;
    return arena_printf(arena, "needs %u digits for its %s", (unsigned)value->unpadded->digits,
                        value->unpadded->name);
}

static const char *range_problem(Validator *validator, const Property *property, const FormattedValue *value)
{
    Arena *arena = &validator->transfer->arena;
    const IliFormat *format = &property->interlis->format;
    for (size_t i = 0; i < format->fields.count; i++) {
        const IliFormatField *field = &format->fields.items[i];
        if (value->numbers[i] < field->minimum || value->numbers[i] > field->maximum)
            return arena_printf(arena, "is outside the range that %s has", field->name);
    }
    if (!format->minimum)
        return NULL;
    FormattedValue minimum, maximum;
    if (!read_value(&minimum, format, text_of(format->minimum)) ||
        !read_value(&maximum, format, text_of(format->maximum))) {
        validator_omit(validator, "formats", "the range of %s, whose bounds do not have its format",
                       property->name);
        return NULL;
    }
    if (is_less(format, value, &minimum))
        return arena_printf(arena, "must be at least %s", format->minimum);
    return is_less(format, &maximum, value) ? arena_printf(arena, "must be at most %s", format->maximum)
                                            : NULL;
}

bool check_formatted(Validator *validator, FindingSite site, const Property *property, Text text)
{
    Arena *arena = &validator->transfer->arena;
    const IliFormat *format = &property->interlis->format;
    if (format->fields.count == 0) {
        validator_omit(validator, "formats", "the format of %s, which could not be worked out",
                       property->name);
        return true;
    }
    FormattedValue value;
    const char *problem = read_value(&value, format, text)
                              ? digits_problem(arena, property, &value)
                              : arena_printf(arena, "does not have the format %s", layout_of(arena, format));
    if (!problem)
        problem = range_problem(validator, property, &value);
    if (problem)
        validator_find(validator, site, CHECK_FACET, "%s: \"%.*s\" %s", property->name, TEXT_SHOWN(text),
                       problem);
    return !problem;
}
