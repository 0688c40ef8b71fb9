/* Checks literals against their datatype, facets and unit, and key values against their table. */
#include "base/memory.h"
#include "base/number.h"
#include "model/unit.h"
#include "validate/validator.h"
#include "xml/errors.h"

#include <math.h>

/* NULL for a pattern that is not one of XSD's. */
static xmlRegexp *compiled_pattern(Validator *validator, const char *pattern)
{
    xmlRegexp **known = map_get(&validator->patterns, text_of(pattern));
    if (known)
        return *known;
    known = ARENA_NEW(&validator->lasting, xmlRegexp *);
    *map_slot(&validator->patterns, text_of(pattern)) = known;
    /* libxml2 would report a malformed pattern to the parser that is running, or print it. */
    const XmlErrorHandlers outer = xml_errors_redirect((XmlErrorHandlers){0});
    *known = xmlRegexpCompile((const xmlChar *)pattern);
    xml_errors_restore(outer);
    if (*known)
        ARRAY_PUSH(&validator->lasting, validator->compiled, *known);
    else
        report_warning(validator->context, NOWHERE, "the schema's pattern %s is malformed, and not checked",
                       pattern);
    return *known;
}

static bool matches(Validator *validator, const char *pattern, Text text)
{
    xmlRegexp *compiled = compiled_pattern(validator, pattern);
    validator->scratch.length = 0;
    buffer_add_text(&validator->scratch, text);
    const int answer =
        compiled ? xmlRegexpExec(compiled, (const xmlChar *)buffer_text(&validator->scratch).data) : -1;
    if (answer < 0)
        validator_omit(validator, "patterns", "the pattern %s, which cannot be applied", pattern);
    return answer != 0;
}

static double number_of(Text text)
{
    double number;
    if (number_parse(&number, text))
        return number;
    if (text_is(text, "NaN"))
        return NAN;
    return text_starts_with(text, "-") ? -INFINITY : INFINITY;
}

static double sign_of_difference(double a, double b)
{
    if (a < b)
        return -1;
    if (a > b)
        return 1;
    return a == b ? 0 : NAN;
}

/* The characters that a part of a Datatype's pattern stands for. */
static size_t part_length(char part)
{
    switch (part) {
    case 'y':
        return strlen("2020");
    case 't':
        return strlen("23:59:59");
    case 'm':
    case 'd':
        return 2;
    default:
        return 1;
    }
}

/* Negative, zero or positive, or NaN if the two have no order. Dates and times are compared as text, without
 * the zone. */
static double compare(const Datatype *datatype, Text a, Text b)
{
    if (datatype->numeric)
        return sign_of_difference(number_of(a), number_of(b));
    size_t length = 0;
    for (const char *part = datatype->pattern; *part; part++)
        length += part_length(*part);
    return a.length < length || b.length < length ? NAN : (double)memcmp(a.data, b.data, length);
}

static void check_range(Validator *validator, FindingSite site, const Property *property, Text text)
{
    static const struct {
        FacetKind facet;
        bool lower;
        bool inclusive;
        const char *demand;
    } bounds[] = {
        {FACET_MIN_INCLUSIVE, true, true, "at least"},
        {FACET_MAX_INCLUSIVE, false, true, "at most"},
        {FACET_MIN_EXCLUSIVE, true, false, "above"},
        {FACET_MAX_EXCLUSIVE, false, false, "below"},
    };
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        const char *limit = property->literal.facets[bounds[i].facet];
        if (!limit)
            continue;
        const double order = compare(property->literal.datatype, text, text_trim(text_of(limit)));
        const bool inside = bounds[i].lower ? order > 0 : order < 0;
        const bool on_allowed_limit = bounds[i].inclusive && order == 0;
        if (!inside && !on_allowed_limit)
            validator_find(validator, site, CHECK_FACET, "%s is %.*s, and must be %s %s", property->name,
                           TEXT_SHOWN(text), bounds[i].demand, limit);
    }
}

/* Every UTF-8 byte starts a character, except those of the form 10xxxxxx. */
static size_t count_characters(Text text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        if (((unsigned char)text.data[i] & 0xC0) != 0x80)
            count++;
    return count;
}

static void check_length(Validator *validator, FindingSite site, const Property *property, Text text)
{
    const char *const *facets = property->literal.facets;
    const size_t length = count_characters(text);
    uint32_t limit;
    const bool too_short = number_parse_unsigned(&limit, text_of(facets[FACET_MIN_LENGTH])) && length < limit;
    if (too_short || (number_parse_unsigned(&limit, text_of(facets[FACET_MAX_LENGTH])) && length > limit))
        validator_find(validator, site, CHECK_FACET, "%s has the length %zu, and must have at %s %u",
                       property->name, length, too_short ? "least" : "most", limit);
}

static bool is_enumerated(const LiteralType *literal, Text text)
{
    for (size_t i = 0; i < literal->enumeration.count; i++) {
        const Text value = text_of(literal->enumeration.items[i]);
        if (text_equal(text, value) ||
            (literal->datatype->numeric && compare(literal->datatype, text, value) == 0))
            return true;
    }
    return literal->enumeration.count == 0;
}

static void check_unit(Validator *validator, FindingSite site, const Value *value)
{
    const char *fixed = value->property->literal.unit;
    for (const Detail *detail = value->details; detail && fixed; detail = detail->next)
        if (detail->kind == DETAIL_UNIT && !unit_same(detail->text, text_of(fixed)))
            validator_find(validator, site, CHECK_UNIT, "%s is in \"%.*s\", and must be in \"%s\"",
                           value->property->name, TEXT_SHOWN(detail->text), fixed);
}

/* Binary values have a length that is not that of their text, and durations have no simple order. */
static void omit_inapplicable_facets(Validator *validator, const Property *property)
{
    const char *const *facets = property->literal.facets;
    const Datatype *datatype = property->literal.datatype;
    const bool has_length = facets[FACET_MIN_LENGTH] || facets[FACET_MAX_LENGTH];
    const bool has_range = facets[FACET_MIN_INCLUSIVE] || facets[FACET_MAX_INCLUSIVE] ||
                           facets[FACET_MIN_EXCLUSIVE] || facets[FACET_MAX_EXCLUSIVE];
    if (has_length && !rule_has_length(datatype))
        validator_omit(validator, "facets", "the length of %s, an xsd:%s", property->name, datatype->name);
    if (has_range && !rule_has_range(datatype))
        validator_omit(validator, "facets", "the range of %s, an xsd:%s", property->name, datatype->name);
}

void check_literal(Validator *validator, FindingSite site, const Value *value)
{
    const Property *property = value->property;
    const LiteralType *literal = &property->literal;
    const Datatype *datatype = literal->datatype;
    if (property->kind != PROPERTY_LITERAL)
        return;
    const Text text = datatype == datatype_string ? value->text : text_trim(value->text);
    check_unit(validator, site, value);
    if (!datatype_fits(datatype, text)) {
        validator_find(validator, site, CHECK_DATATYPE, "%s: \"%.*s\" is no xsd:%s%s", property->name,
                       TEXT_SHOWN(text), datatype->name, datatype_hint(datatype, text));
        return;
    }
    if (rule_has_length(datatype))
        check_length(validator, site, property, text);
    if (rule_has_range(datatype))
        check_range(validator, site, property, text);
    omit_inapplicable_facets(validator, property);
    if (literal->facets[FACET_PATTERN] && !matches(validator, literal->facets[FACET_PATTERN], text))
        validator_find(validator, site, CHECK_FACET, "%s: \"%.*s\" does not match %s", property->name,
                       TEXT_SHOWN(text), literal->facets[FACET_PATTERN]);
    if (!is_enumerated(literal, text))
        validator_find(validator, site, CHECK_FACET,
                       "%s: \"%.*s\" is none of the values that the schema lists", property->name,
                       TEXT_SHOWN(text));
}

static bool has_key(const Model *model, const Class *table, Text code)
{
    bool found = model_find_key_value(model, table, code);
    for (size_t i = 0; i < table->children.count && !found; i++)
        found = has_key(model, table->children.items[i], code);
    return found;
}

static const char *version_hint(const Validator *validator, FindingSite site)
{
    const char *own = validator->model->version.digits;
    return *own && strcmp(site.file->version.digits, own) > 0 ? " (the data is newer than the schema)" : "";
}

static void report_unlisted_key(Validator *validator, FindingSite site, const Property *property,
                                const Class *table, Text code)
{
    if (rule_lists_all_keys(table))
        validator_find(validator, site, CHECK_KEY, "%s: the key table %s has no value \"%.*s\"%s",
                       property->name, table->name, TEXT_SHOWN(code), version_hint(validator, site));
    else
        validator_omit(validator, "open key tables", "codes of %s, which is open or lists no values",
                       table->name);
}

void check_key(Validator *validator, FindingSite site, const Property *property, const Class *table,
               Text code)
{
    if (!table || table->undeclared) {
        if (validator->model && !property->undeclared)
            validator_omit(validator, "open key tables", "the codes of key tables that the schema lacks");
        return;
    }
    if (property->target && !class_is_a(table, property->target))
        validator_find(validator, site, CHECK_KEY, "%s has a value of the key table %s, and needs one of %s",
                       property->name, table->name, property->target->name);
    else if (table->rule && !selection_allows(&table->rule->values, code))
        validator_find(validator, site, CHECK_PROFILE, "%s: the profile's key table %s has no value \"%.*s\"",
                       property->name, table->name, TEXT_SHOWN(code));
    else if (!has_key(validator->model, table, code))
        report_unlisted_key(validator, site, property, table, code);
}

void check_selected_value(Validator *validator, FindingSite site, const PropertyRule *rule, Text text)
{
    if (rule && !selection_allows(&rule->values, text_trim(text)))
        validator_find(validator, site, CHECK_PROFILE, "the profile does not let %s be \"%.*s\"", rule->name,
                       TEXT_SHOWN(text));
}
