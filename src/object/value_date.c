/* Reads an ASB_Datum. Up to OKSTRA 1.015 it is a text such as "24.12.2001", and later a nested object. */
#include "object/value_date.h"

#include "base/number.h"
#include "model/period.h"

bool class_is_date(const Class *type)
{
    return type && string_is(type->name, "ASB_Datum");
}

/* 0 for what is missing or no number. XSD writes a day of the month as "---05". */
static uint32_t part_of(const Object *date, const char *name)
{
    const Value *value = object_value(date, name);
    if (!value || (value->kind != VALUE_TEXT && value->kind != VALUE_KEY))
        return 0;
    const Text text = text_trim(value->text);
    const Text digits = text_starts_with(text, "---") ? text_from(text, strlen("---")) : text;
    uint32_t number = 0;
    return number_parse_unsigned(&number, digits) ? number : 0;
}

Text value_whole_date(Arena *arena, const Value *value)
{
    const Object *date = value->object;
    if (date && class_is_date(date->type))
        return date_from_parts(arena, part_of(date, "Jahr"), part_of(date, "Monat"), part_of(date, "Tag"));
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_DATE)
            return detail->text;
    uint32_t parts[3];
    if (value->kind == VALUE_TEXT && class_is_date(value->property->target) &&
        date_read_parts(parts, value->text))
        return date_from_parts(arena, parts[0], parts[1], parts[2]);
    return NO_TEXT;
}
