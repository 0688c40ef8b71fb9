/* Checks what INTERLIS demands of a value beyond its XSD datatype and facets (section 3.8 of the reference
 * manual). */
#include "model/interlis_ids.h"
#include "model/interlis_notes.h"
#include "validate/interlis/checks.h"

#include <utf8proc.h>

/* Section 3.2.7, but for the words that only INTERLIS 1 used. */
static const char reserved_words[] =
    " ABSTRACT ACCORDING AGGREGATES AGGREGATION ALL AND ANY ANYCLASS ANYSTRUCTURE ARCS AREA AS ASSOCIATION"
    " AT ATTRIBUTE ATTRIBUTES BAG BASE BASED BASKET BINARY BLACKBOX BOOLEAN BY CARDINALITY CHARSET CIRCULAR"
    " CLASS CLOCKWISE CONSTRAINT CONSTRAINTS CONTEXT CONTINUOUS CONTRACTED COORD COUNTERCLOCKWISE DATE"
    " DATETIME DEFERRED DEFINED DEPENDS DERIVED DIRECTED DOMAIN END ENUMTREEVAL ENUMVAL EQUAL EXISTENCE"
    " EXTENDED EXTENDS EXTERNAL FINAL FIRST FORM FORMAT FROM FUNCTION GENERIC GENERICS GRAPHIC HALIGNMENT"
    " HIDING IMPORTS IN INHERITANCE INSPECTION INTERLIS JOIN LAST LINE LIST LNBASE LOCAL MANDATORY"
    " METAOBJECT MODEL MTEXT MULTIAREA MULTICOORD MULTIPOLYLINE MULTISURFACE NAME NO NOINCREMENTALTRANSFER"
    " NOT NULL NUMERIC OBJECT OBJECTS OF OID ON OR ORDERED OTHERS OVERLAPS PARAMETER PARENT PI POLYLINE"
    " PROJECTION REFERENCE REFSYS REFSYSTEM REQUIRED RESTRICTION ROTATION SET SIGN STRAIGHTS STRUCTURE"
    " SUBDIVISION SURFACE SYMBOLOGY TEXT THATAREA THIS THISAREA TIMEOFDAY TO TOPIC TRANSIENT TRANSLATION TYPE"
    " UNDEFINED UNION UNIQUE UNIT UNQUALIFIED URI VALIGNMENT VERSION VERTEX VIEW WHEN WHERE WITH WITHOUT"
    " XMLNS ";

size_t count_combining_marks(Text text)
{
    size_t count = 0;
    while (text.length) {
        unsigned long code_point = 0;
        const size_t length = text_decode_utf8(&code_point, text);
        if (length > 1 && utf8proc_get_property((utf8proc_int32_t)code_point)->combining_class != 0)
            count++;
        text = text_from(text, length ? length : 1);
    }
    return count;
}

/* Each of these returns what is wrong with the text, or NULL. */

static const char *line_problem(Text text)
{
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] != ' ' && char_is_space(text.data[i]))
            return "has a line break or a tab, which only MTEXT allows";
    return NULL;
}

static const char *name_problem(Arena *arena, Text text)
{
    bool is_name = text.length > 0 && char_is_letter(text.data[0]);
    for (size_t i = 0; i < text.length; i++)
        is_name &= char_is_letter(text.data[i]) || char_is_digit(text.data[i]) || text.data[i] == '_';
    if (!is_name)
        return "is no NAME, which has letters, digits and \"_\", and a letter first";
    return strstr(reserved_words, arena_printf(arena, " %.*s ", (int)text.length, text.data))
               ? "is a reserved word, and so no NAME"
               : NULL;
}

/* By RFC 2396. Letters beyond ASCII pass, as they do in the reference validator. */
static const char *uri_problem(Text text)
{
    const size_t colon = text_find(text, ":");
    bool has_scheme = colon + 1 < text.length && char_is_letter(text.data[0]);
    for (size_t i = 0; i < colon; i++)
        has_scheme &=
            char_is_letter(text.data[i]) || char_is_digit(text.data[i]) || strchr("+-.", text.data[i]);
    if (!has_scheme)
        return "is no URI, which starts with a scheme such as \"https:\"";
    for (size_t i = 0; i < text.length; i++) {
        if (char_is_space(text.data[i]) || strchr("<>\"{}|\\^`", text.data[i]))
            return "has a space or another character that a URI must escape";
        if (text.data[i] == '%' && (i + 2 >= text.length || char_hex_value(text.data[i + 1]) < 0 ||
                                    char_hex_value(text.data[i + 2]) < 0))
            return "has a \"%\" without two hexadecimal digits";
    }
    return NULL;
}

static bool is_of_loaded_model(const Model *model, Text name)
{
    const Text first = {name.data, text_find(name, ".")};
    for (size_t i = 0; i < model->spaces.count; i++)
        if (text_is(first, model->spaces.items[i]->prefix) && !text_is(first, "INTERLIS"))
            return true;
    return false;
}

static const char *class_name_problem(Validator *validator, const Property *property, Text text)
{
    const IliValueRules *rules = property->interlis;
    const bool is_attribute = rules->form == ILI_FORM_ATTRIBUTE_NAME;
    const Text last = text_after_last(text, ".");
    if (rules->limits_paths)
        validator_omit(validator, "names of attributes",
                       "whether the attribute that %s names fits its OF or RESTRICTION", property->name);
    /* The manual asks for the class in front, and the reference validator's functions want none. */
    if (is_attribute && last.length == text.length && !name_problem(&validator->transfer->arena, text)) {
        validator_omit(validator, "names of attributes", "names in %s that have no class in front",
                       property->name);
        return NULL;
    }
    if (last.length == text.length || !text_is_plain_name(text))
        return "is no full name, such as \"Model.Topic.Class\"";
    const Class *type = ili_find_class(
        validator->model, is_attribute ? (Text){text.data, text.length - last.length - 1} : text);
    if (!type && !is_of_loaded_model(validator->model, text)) {
        validator_omit(validator, "names of other models", "names in %s from models that are not loaded",
                       property->name);
        return NULL;
    }
    if (!type)
        return "names no class of its model";
    if (rules->form == ILI_FORM_CLASS_NAME && type->kind == CLASS_DATA_TYPE)
        return "names a structure, and no class";
    if (!is_attribute)
        return ili_class_is_among(type, &rules->allowed) ? NULL : "names a class outside the RESTRICTION";
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *slot = type->slots.items[i];
        if (text_is(last, slot->name) || ili_has_alias(&slot->description, NO_TEXT, last))
            return NULL;
    }
    return "names no attribute of its class";
}

static const char *text_problem(Validator *validator, const Property *property, Text text)
{
    switch (property->interlis->form) {
    case ILI_FORM_LINE:
        return line_problem(text);
    case ILI_FORM_NAME:
        return name_problem(&validator->transfer->arena, text);
    case ILI_FORM_URI:
        return uri_problem(text);
    case ILI_FORM_BOOLEAN:
        return char_is_letter(text.data[0]) ? NULL : "is neither true nor false";
    case ILI_FORM_CLASS_NAME:
    case ILI_FORM_STRUCTURE_NAME:
    case ILI_FORM_ATTRIBUTE_NAME:
        return class_name_problem(validator, property, text_trim(text));
    default:
        return NULL;
    }
}

/* The reader has added the leading zeros that XSD needs. */
static Text as_written(const Value *value, Text text)
{
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_SPELLING)
            return detail->text;
    return text;
}

bool check_value_form(Validator *validator, FindingSite site, const Value *value)
{
    const Property *property = value->property;
    const IliValueRules *rules = property->interlis;
    const Datatype *datatype = property->literal.datatype;
    const Text text = datatype == datatype_string ? value->text : text_trim(value->text);
    if (!datatype_fits(datatype, text))
        return true;
    if (rules->form == ILI_FORM_FORMATTED)
        return check_formatted(validator, site, property, as_written(value, text));
    if (rules->form == ILI_FORM_ID) {
        const char *demand = ili_id_demand(&validator->transfer->arena, &rules->ids, text);
        if (demand)
            validator_find(validator, site, CHECK_ID, "%s: the OID \"%.*s\" must be %s", property->name,
                           TEXT_SHOWN(text), demand);
        return !demand;
    }
    const char *problem = text_problem(validator, property, text);
    if (problem)
        validator_find(validator, site, CHECK_DATATYPE, "%s: \"%.*s\" %s", property->name, TEXT_SHOWN(text),
                       problem);
    return !problem;
}

/* The values that an extension adds are not those of its base. */
void check_enumeration_value(Validator *validator, FindingSite site, const Property *property, Text code)
{
    const Class *table = property->target;
    const KeyValue *value = model_find_key_value(validator->model, table, code);
    if (!value)
        validator_find(validator, site, CHECK_KEY, "%s: the key table %s has no value \"%.*s\"",
                       property->name, table->name, TEXT_SHOWN(code));
    else if (value->has_narrower && property->interlis->form == ILI_FORM_LEAF)
        validator_find(validator, site, CHECK_KEY,
                       "%s: \"%s\" has values below it, and only those are allowed without ALL OF",
                       property->name, value->code);
}
