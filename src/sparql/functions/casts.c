/* The casts to XSD's datatypes, by the rules of XPath. */
#include "sparql/functions/families.h"
#include "sparql/functions/xsd.h"

#include <math.h>

static bool has_value(const Operand *operand)
{
    return operand->type == OPERAND_BOOLEAN || operand_is_number(operand) || operand_is_moment(operand) ||
           operand_is_duration(operand);
}

static bool cast_to_number(Operand *result, Workspace *workspace, const Operand *number)
{
    if (!operand_is_exact(result)) {
        result->real = xsd_promote(number, result->type);
        return true;
    }
    if (operand_is_exact(number))
        result->exact = number->exact;
    else if (isfinite(number->real))
        result->exact =
            real_to_decimal(&workspace->scratch->arena, number->real, xsd_precision(number->type));
    else
        return false;
    return result->type == OPERAND_DECIMAL ||
           decimal_round(&result->exact, workspace, ROUNDING_TO_ZERO, &result->exact);
}

/* The source must have each field of the result, except that a date gives its midnight. */
static bool cast_to_moment(Operand *result, const Operand *source)
{
    const char *layout = xsd_layout(result->type);
    const bool adds_midnight = source->type == OPERAND_DATE && result->type == OPERAND_DATE_TIME;
    for (const char *field = "ymdt"; *field && !adds_midnight; field++)
        if (strchr(layout, *field) && !strchr(xsd_layout(source->type), *field))
            return false;
    result->moment = moment_restrict(&source->moment, layout);
    return true;
}

static Duration restrict_duration(const Duration *duration, DurationParts parts)
{
    return (Duration){parts & DURATION_MONTHS ? duration->months : 0,
                      parts & DURATION_SECONDS ? duration->seconds : (Seconds){0}};
}

static bool cast(Operand *result, Workspace *workspace, const Operand *source, OperandType type)
{
    if (source->type == OPERAND_STRING) {
        const Term term = term_literal(text_trim(source->text), NULL);
        operand_read(result, workspace, &term, type);
        *result = xsd_bare_value(result);
        return result->type == type;
    }
    result->type = type;
    if (source->type == OPERAND_BOOLEAN || operand_is_number(source)) {
        if (type == OPERAND_BOOLEAN) {
            result->truth = operand_truth(source) == TRUTH_TRUE;
            return true;
        }
        const Operand number = operand_is_number(source) ? *source : operand_integer(source->truth ? 1 : 0);
        return operand_is_number(result) && cast_to_number(result, workspace, &number);
    }
    if (operand_is_moment(source) && operand_is_moment(result))
        return cast_to_moment(result, source);
    if (!operand_is_duration(source) || !operand_is_duration(result))
        return false;
    result->duration = restrict_duration(&source->duration, xsd_duration_parts(type));
    return true;
}

static bool evaluate_cast(Operand *result, const Call *call)
{
    return cast(result, call->workspace, &call->arguments[0], (OperandType)call->function->variant);
}

/* Casts to the base type, and reads the outcome as a literal of the derived one, which checks its range. */
static bool evaluate_derived_cast(Operand *result, const Call *call)
{
    if (!evaluate_cast(result, call))
        return false;
    Term *datatype = ARENA_NEW(&call->workspace->scratch->arena, Term);
    *datatype = term_iri(NULL, text_of(call->function->name));
    const Term term = term_literal(operand_term(call->workspace, result).text, datatype);
    operand_read(result, call->workspace, &term, result->type);
    return result->type != OPERAND_OTHER;
}

/* Unlike STR, this spells a value anew. */
static bool evaluate_string_cast(Operand *result, const Call *call)
{
    const Operand *argument = &call->arguments[0];
    const Operand source = has_value(argument) ? xsd_bare_value(argument) : *argument;
    *result = operand_string(operand_term(call->workspace, &source).text);
    return source.type != OPERAND_BLANK;
}

const Function cast_functions[] = {
    {XSD_NAMESPACE "string", 1, 1, evaluate_string_cast, 0, 0},
    {XSD_NAMESPACE "boolean", 1, 1, evaluate_cast, OPERAND_BOOLEAN, 0},
    {XSD_NAMESPACE "integer", 1, 1, evaluate_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "decimal", 1, 1, evaluate_cast, OPERAND_DECIMAL, 0},
    {XSD_NAMESPACE "float", 1, 1, evaluate_cast, OPERAND_FLOAT, 0},
    {XSD_NAMESPACE "double", 1, 1, evaluate_cast, OPERAND_DOUBLE, 0},
    {XSD_NAMESPACE "dateTime", 1, 1, evaluate_cast, OPERAND_DATE_TIME, 0},
    {XSD_NAMESPACE "date", 1, 1, evaluate_cast, OPERAND_DATE, 0},
    {XSD_NAMESPACE "time", 1, 1, evaluate_cast, OPERAND_TIME, 0},
    {XSD_NAMESPACE "gYear", 1, 1, evaluate_cast, OPERAND_YEAR, 0},
    {XSD_NAMESPACE "gYearMonth", 1, 1, evaluate_cast, OPERAND_YEAR_MONTH, 0},
    {XSD_NAMESPACE "gMonth", 1, 1, evaluate_cast, OPERAND_MONTH, 0},
    {XSD_NAMESPACE "gMonthDay", 1, 1, evaluate_cast, OPERAND_MONTH_DAY, 0},
    {XSD_NAMESPACE "gDay", 1, 1, evaluate_cast, OPERAND_DAY, 0},
    {XSD_NAMESPACE "duration", 1, 1, evaluate_cast, OPERAND_DURATION, 0},
    {XSD_NAMESPACE "yearMonthDuration", 1, 1, evaluate_cast, OPERAND_YEAR_MONTH_DURATION, 0},
    {XSD_NAMESPACE "dayTimeDuration", 1, 1, evaluate_cast, OPERAND_DAY_TIME_DURATION, 0},
    {XSD_NAMESPACE "dateTimeStamp", 1, 1, evaluate_derived_cast, OPERAND_DATE_TIME, 0},
    {XSD_NAMESPACE "long", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "int", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "short", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "byte", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "unsignedLong", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "unsignedInt", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "unsignedShort", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "unsignedByte", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "positiveInteger", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "negativeInteger", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "nonPositiveInteger", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {XSD_NAMESPACE "nonNegativeInteger", 1, 1, evaluate_derived_cast, OPERAND_INTEGER, 0},
    {0},
};
