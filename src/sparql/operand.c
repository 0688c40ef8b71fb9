/* Turns terms into operands, and operands into terms. */
#include "sparql/operand.h"

#include "base/memory.h"
#include "model/datatype.h"
#include "sparql/functions/geo_operands.h"
#include "sparql/functions/xsd.h"

#include <math.h>

#define WHOLE_IRI(iri)                                                                                       \
    {                                                                                                        \
        TERM_IRI, NULL, TEXT_INIT(iri), NULL, NULL                                                           \
    }
#define XSD_IRI(name) WHOLE_IRI(XSD_NAMESPACE name)

enum {
    LONGEST_XSD_NAME = 31
};

typedef struct TypeInfo {
    Term datatype;
    const char *layout;
} TypeInfo;

static const TypeInfo types[OPERAND_OTHER] = {
    [OPERAND_STRING] = {XSD_IRI("string"), NULL},
    [OPERAND_TAGGED_STRING] = {WHOLE_IRI("http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"), NULL},
    [OPERAND_BOOLEAN] = {XSD_IRI("boolean"), NULL},
    [OPERAND_INTEGER] = {XSD_IRI("integer"), NULL},
    [OPERAND_DECIMAL] = {XSD_IRI("decimal"), NULL},
    [OPERAND_FLOAT] = {XSD_IRI("float"), NULL},
    [OPERAND_DOUBLE] = {XSD_IRI("double"), NULL},
    [OPERAND_DATE_TIME] = {XSD_IRI("dateTime"), "y-m-dTt"},
    [OPERAND_DATE] = {XSD_IRI("date"), "y-m-d"},
    [OPERAND_TIME] = {XSD_IRI("time"), "t"},
    [OPERAND_YEAR] = {XSD_IRI("gYear"), "y"},
    [OPERAND_YEAR_MONTH] = {XSD_IRI("gYearMonth"), "y-m"},
    [OPERAND_MONTH] = {XSD_IRI("gMonth"), "--m"},
    [OPERAND_MONTH_DAY] = {XSD_IRI("gMonthDay"), "--m-d"},
    [OPERAND_DAY] = {XSD_IRI("gDay"), "---d"},
    [OPERAND_DURATION] = {XSD_IRI("duration"), NULL},
    [OPERAND_YEAR_MONTH_DURATION] = {XSD_IRI("yearMonthDuration"), NULL},
    [OPERAND_DAY_TIME_DURATION] = {XSD_IRI("dayTimeDuration"), NULL},
    [OPERAND_WKT] = {WHOLE_IRI("http://www.opengis.net/ont/geosparql#wktLiteral"), NULL},
    [OPERAND_GML] = {WHOLE_IRI("http://www.opengis.net/ont/geosparql#gmlLiteral"), NULL},
};

const Term *xsd_datatype(const Operand *literal)
{
    return literal->datatype ? literal->datatype : &types[literal->type].datatype;
}

const char *xsd_layout(OperandType type)
{
    return types[type].layout;
}

DurationParts xsd_duration_parts(OperandType type)
{
    if (type == OPERAND_DURATION)
        return DURATION_BOTH;
    return type == OPERAND_YEAR_MONTH_DURATION ? DURATION_MONTHS : DURATION_SECONDS;
}

/* NULL unless it is a type such as xsd:int, whose values are the integers in a range. */
static const Datatype *find_bounded_integer(Text iri)
{
    if (!text_starts_with(iri, XSD_NAMESPACE))
        return NULL;
    const Text local = text_from(iri, strlen(XSD_NAMESPACE));
    if (local.length > LONGEST_XSD_NAME || memchr(local.data, '\0', local.length))
        return NULL;
    char name[LONGEST_XSD_NAME + 1] = {0};
    memcpy(name, local.data, local.length);
    const Datatype *datatype = datatype_find(name);
    return datatype && (datatype->minimum || datatype->maximum) ? datatype : NULL;
}

OperandType operand_type_of(const Term *term)
{
    if (term->kind != TERM_LITERAL)
        return term->kind == TERM_IRI ? OPERAND_IRI : OPERAND_BLANK;
    if (term->language)
        return OPERAND_TAGGED_STRING;
    if (!term->datatype)
        return OPERAND_STRING;
    const Text iri = term->datatype->text;
    for (OperandType type = OPERAND_STRING; type < OPERAND_OTHER; type++)
        if (type != OPERAND_TAGGED_STRING && text_equal(iri, types[type].datatype.text))
            return type;
    if (text_is(iri, XSD_NAMESPACE "dateTimeStamp"))
        return OPERAND_DATE_TIME;
    return find_bounded_integer(iri) ? OPERAND_INTEGER : OPERAND_OTHER;
}

/* No derived type has a name as long as that of its base, so the length tells them apart. */
static bool has_derived_type(const Operand *operand)
{
    return operand->datatype && operand->datatype->text.length != types[operand->type].datatype.text.length;
}

static bool read_integer(Operand *operand)
{
    if (!decimal_parse(&operand->exact, operand->text, false))
        return false;
    const Datatype *bounded =
        has_derived_type(operand) ? find_bounded_integer(operand->datatype->text) : NULL;
    return !bounded || datatype_fits(bounded, operand->text);
}

static bool read_temporal(Operand *operand, Workspace *workspace)
{
    const Reading reading =
        operand_is_moment(operand)
            ? moment_parse(&operand->moment, xsd_layout(operand->type), operand->text)
            : duration_parse(&operand->duration, xsd_duration_parts(operand->type), operand->text);
    if (reading == READING_BEYOND_LIMITS)
        report_warning(
            workspace->context, workspace->place,
            "\"%.*s\" has no value as a date or duration: years may have 9 digits, and seconds 18 places",
            TEXT_SHOWN(operand->text));
    if (reading != READING_DONE)
        return false;
    const bool is_time_stamp = operand->type == OPERAND_DATE_TIME && has_derived_type(operand);
    return !is_time_stamp || operand->moment.has_zone;
}

/* False if the text does not fit the type. */
static bool read_value(Operand *operand, Workspace *workspace)
{
    const Text text = operand->text;
    switch (operand->type) {
    case OPERAND_STRING:
        operand->datatype = NULL;
        return true;
    case OPERAND_BOOLEAN:
        operand->truth = text_is(text, "true") || text_is(text, "1");
        return operand->truth || text_is(text, "false") || text_is(text, "0");
    case OPERAND_INTEGER:
        return read_integer(operand);
    case OPERAND_DECIMAL:
        return decimal_parse(&operand->exact, text, true);
    case OPERAND_FLOAT:
    case OPERAND_DOUBLE:
        return real_parse(&operand->real, text, xsd_precision(operand->type));
    default:
        return operand_is_moment(operand) || operand_is_duration(operand) ? read_temporal(operand, workspace)
                                                                          : true;
    }
}

void operand_read(Operand *operand, Workspace *workspace, const Term *term, OperandType type)
{
    *operand = (Operand){.type = type,
                         .text = term->text.data ? term->text : TEXT(""),
                         .datatype = term->datatype,
                         .language = term->language,
                         .figure = NULL};
    if (!read_value(operand, workspace))
        operand->type = OPERAND_OTHER;
}

/* Only truth values, numbers, dates, durations and geometries are computed without their text. */
static Text spell(Workspace *workspace, const Operand *operand)
{
    Arena *arena = &workspace->scratch->arena;
    if (operand->type == OPERAND_BOOLEAN)
        return operand->truth ? TEXT("true") : TEXT("false");
    if (operand_is_exact(operand))
        return decimal_spell(arena, &operand->exact);
    if (operand_is_number(operand))
        return real_spell(arena, operand->real, xsd_precision(operand->type));
    if (operand_is_moment(operand))
        return moment_spell(arena, &operand->moment, xsd_layout(operand->type));
    if (operand_is_duration(operand))
        return duration_spell(arena, &operand->duration, xsd_duration_parts(operand->type));
    return geo_spell(workspace, operand);
}

Term operand_term(Workspace *workspace, const Operand *operand)
{
    if (!operand_is_literal(operand))
        return (Term){.kind = operand->type == OPERAND_IRI ? TERM_IRI : TERM_BLANK, .text = operand->text};
    return (Term){.kind = TERM_LITERAL,
                  .text = operand->text.data ? operand->text : spell(workspace, operand),
                  .datatype = operand_is_string(operand) ? NULL : xsd_datatype(operand),
                  .language = operand->language};
}

Operand operand_integer(int64_t integer)
{
    if (integer == INT64_MIN)
        return (Operand){.type = OPERAND_INTEGER, .exact = {.digits = TEXT_INIT("-9223372036854775808")}};
    return (Operand){.type = OPERAND_INTEGER, .exact = {.units = integer}};
}

bool operand_as_double(double *real, const Operand *operand)
{
    if (!operand_is_number(operand))
        return false;
    *real = xsd_promote(operand, OPERAND_DOUBLE);
    return true;
}

/* SPARQL 1.1 takes a malformed truth value or number for false. */
static Truth truth_of_other(const Operand *operand)
{
    const Term term = term_literal(operand->text, operand->datatype);
    const Operand meant = {.type = operand_type_of(&term)};
    return meant.type == OPERAND_BOOLEAN || operand_is_number(&meant) ? TRUTH_FALSE : TRUTH_ERROR;
}

Truth operand_truth(const Operand *operand)
{
    if (operand->type == OPERAND_BOOLEAN)
        return truth_from(operand->truth);
    if (operand_is_string(operand))
        return truth_from(operand->text.length > 0);
    if (operand_is_exact(operand))
        return truth_from(decimal_sign(&operand->exact) != 0);
    if (operand_is_number(operand))
        return truth_from(operand->real != 0 && !isnan(operand->real));
    return operand->type == OPERAND_OTHER ? truth_of_other(operand) : TRUTH_ERROR;
}
