/* Checks literals against their datatype, facets and unit, and key values against their table. */
#include "base/memory.h"
#include "base/number.h"
#include "model/unit.h"
#include "sparql/functions/moment.h"
#include "validate/interlis/checks.h"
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

static double order_of(Comparison comparison)
{
    return comparison <= COMPARISON_GREATER ? (double)comparison : NAN;
}

/* Negative, zero or positive, or NaN if the two have no order. That includes a time without a zone that is
 * within 14 hours of one with a zone, and durations whose order depends on the length of a month. */
static double compare(const Datatype *datatype, Text a, Text b)
{
    if (datatype->numeric)
        return sign_of_difference(number_of(a), number_of(b));
    if (datatype->pattern) {
        Moment first, second;
        const bool read = moment_parse(&first, datatype->pattern, a) == READING_DONE &&
                          moment_parse(&second, datatype->pattern, b) == READING_DONE;
        return read ? order_of(moment_compare(&first, &second)) : NAN;
    }
    Duration first, second;
    const bool read = duration_parse(&first, DURATION_BOTH, a) == READING_DONE &&
                      duration_parse(&second, DURATION_BOTH, b) == READING_DONE;
    return read ? order_of(duration_compare(&first, &second)) : NAN;
}

static bool is_ordered(const Datatype *datatype)
{
    return rule_has_range(datatype) || string_is(datatype->name, "duration");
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
        if (isnan(order) && !property->literal.datatype->numeric) {
            validator_omit(validator, "facets",
                           "the range of %s, where a value and the limit %s have no order", property->name,
                           limit);
            continue;
        }
        const bool inside = bounds[i].lower ? order > 0 : order < 0;
        const bool on_allowed_limit = bounds[i].inclusive && order == 0;
        if (!inside && !on_allowed_limit)
            validator_find(validator, site, CHECK_FACET, "%s is %.*s, and must be %s %s", property->name,
                           TEXT_SHOWN(text), bounds[i].demand, limit);
    }
}

static bool is_enumerated(const LiteralType *literal, Text text)
{
    for (size_t i = 0; i < literal->enumeration.count; i++) {
        const Text value = text_of(literal->enumeration.items[i]);
        if (text_equal(text, value) ||
            (is_ordered(literal->datatype) && compare(literal->datatype, text, value) == 0))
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

static void check_text(Validator *validator, FindingSite site, const Property *property, Text text);

/* Tries the checks of each member, and takes back what they find. */
static bool fits_a_member(Validator *validator, FindingSite site, const Property *property, Text text)
{
    o2r_finding_handler *handler = validator->handler;
    const uint64_t findings = validator->findings;
    bool fits = false;
    validator->handler = NULL;
    for (size_t i = 0; i < property->literal.members.count && !fits; i++) {
        const Property member = {.name = property->name, .literal = property->literal.members.items[i]};
        check_text(validator, site, &member,
                   member.literal.white_space == WHITE_SPACE_COLLAPSE ? text_trim(text) : text);
        fits = validator->findings == findings;
        validator->findings = findings;
    }
    validator->handler = handler;
    return fits;
}

static void check_members(Validator *validator, FindingSite site, const Property *property, Text text)
{
    if (!property->literal.is_list) {
        if (!fits_a_member(validator, site, property, text))
            validator_find(validator, site, CHECK_DATATYPE, "%s: \"%.*s\" does not fit its type",
                           property->name, TEXT_SHOWN(text));
        return;
    }
    Text item = text_take_word(&text);
    while (item.length && fits_a_member(validator, site, property, item))
        item = text_take_word(&text);
    if (item.length)
        validator_find(validator, site, CHECK_DATATYPE, "%s: the item \"%.*s\" does not fit the list's type",
                       property->name, TEXT_SHOWN(item));
}

static void check_text(Validator *validator, FindingSite site, const Property *property, Text text)
{
    const LiteralType *literal = &property->literal;
    const Datatype *datatype = literal->datatype;
    if (datatype != datatype_string)
        text = text_trim(text);
    if (!datatype_fits(datatype, text)) {
        validator_find(validator, site, CHECK_DATATYPE, "%s: \"%.*s\" is no xsd:%s%s", property->name,
                       TEXT_SHOWN(text), datatype->name, datatype_hint(datatype, text));
        return;
    }
    check_size(validator, site, property, text);
    if (is_ordered(datatype))
        check_range(validator, site, property, text);
    if (literal->facets[FACET_PATTERN] && !matches(validator, literal->facets[FACET_PATTERN], text))
        validator_find(validator, site, CHECK_FACET, "%s: \"%.*s\" does not match %s", property->name,
                       TEXT_SHOWN(text), literal->facets[FACET_PATTERN]);
    if (!is_enumerated(literal, text))
        validator_find(validator, site, CHECK_FACET,
                       "%s: \"%.*s\" is none of the values that the schema lists", property->name,
                       TEXT_SHOWN(text));
    if (literal->members.count)
        check_members(validator, site, property, text);
}

void check_literal(Validator *validator, FindingSite site, const Value *value)
{
    if (value->property->kind != PROPERTY_LITERAL)
        return;
    check_unit(validator, site, value);
    if (!has_interlis_rules(validator, value->property) || check_value_form(validator, site, value))
        check_text(validator, site, value->property, value->text);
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
