/* The aggregates of SPARQL 1.1, apart from COUNT. One unbound or unfit value leaves a whole group without a
 * result. That is the standard's rule, but it surprises, so it comes with a warning. */
#include "base/memory.h"
#include "sparql/functions/families.h"
#include "sparql/functions/strings.h"
#include "sparql/functions/xsd.h"

#include <math.h>

typedef enum AggregateKind {
    AGGREGATE_SUM,
    AGGREGATE_AVG,
    AGGREGATE_MIN,
    AGGREGATE_MAX,
    AGGREGATE_SAMPLE,
    AGGREGATE_GROUP_CONCAT
} AggregateKind;

static void warn_of_unbound(Workspace *workspace, int kind)
{
    report_warning(workspace->context, workspace->place,
                   "%s has no value for a group in which a value is unbound or an error; give a default with "
                   "COALESCE, or leave such rows out with FILTER(BOUND(...))",
                   standard_aggregates[kind].name);
}

/* Exact and floating-point numbers are added up apart, so that the order of the rows matters little. */
typedef struct Total {
    Decimal exact;
    char *digits; /* holds those of `exact` */
    double real;
    double lost; /* what rounding has taken from `real`, as in Neumaier's summation */
    int64_t count;
    OperandType type; /* the widest so far */
    bool has_failed;
} Total;

static void add_real(Total *total, double real)
{
    const double sum = total->real + real;
    if (isfinite(sum))
        total->lost +=
            fabs(total->real) >= fabs(real) ? (total->real - sum) + real : (real - sum) + total->real;
    total->real = sum;
}

static bool add_exact(Total *total, Workspace *workspace, const Decimal *exact)
{
    if (!decimal_calculate(&total->exact, workspace, ARITHMETIC_ADD, &total->exact, exact))
        return false;
    const Text digits = total->exact.digits;
    if (digits.data) {
        total->digits = memory_resize(total->digits, digits.length);
        total->exact.digits.data = memcpy(total->digits, digits.data, digits.length);
    }
    return true;
}

static void add_to_total(void *state, int variant, const Call *call)
{
    Total *total = state;
    Workspace *workspace = call->workspace;
    const Operand *value = &call->arguments[0];
    if (total->has_failed)
        return;
    total->count++;
    total->type = xsd_wider_type(total->type, value->type);
    if (operand_is_exact(value)) {
        total->has_failed = !add_exact(total, workspace, &value->exact);
    } else if (operand_is_number(value)) {
        add_real(total, value->real);
    } else if (value->type == OPERAND_NONE) {
        total->has_failed = true;
        warn_of_unbound(workspace, variant);
    } else {
        total->has_failed = true;
        const Text text = operand_term(workspace, value).text;
        report_warning(workspace->context, workspace->place,
                       "%s has no value for a group, because \"%.*s\" is not a number; convert text with "
                       "xsd:decimal(...), or leave it out with FILTER(isNumeric(...))",
                       standard_aggregates[variant].name, TEXT_SHOWN(text));
    }
}

static bool finish_total(Operand *result, void *state, int variant, Workspace *workspace)
{
    Total total = *(const Total *)state;
    if (total.has_failed)
        return false;
    if (total.count == 0) {
        *result = operand_integer(0);
        return true;
    }
    if (total.type > OPERAND_DECIMAL) {
        add_real(&total, decimal_to_double(&total.exact));
        const double sum = total.real + total.lost;
        const double real = variant == AGGREGATE_AVG ? sum / (double)total.count : sum;
        *result = (Operand){.type = total.type, .real = real_narrow(real, xsd_precision(total.type))};
        return true;
    }
    *result =
        (Operand){.type = variant == AGGREGATE_AVG ? OPERAND_DECIMAL : total.type, .exact = total.exact};
    return variant == AGGREGATE_SUM || decimal_calculate(&result->exact, workspace, ARITHMETIC_DIVIDE,
                                                         &total.exact, &(Decimal){.units = total.count});
}

static void release_total(void *state)
{
    memory_free(((Total *)state)->digits);
}

/* The one value that MIN, MAX or SAMPLE has chosen so far. */
typedef struct Choice {
    Operand value;
    Term datatype;
    char *texts; /* holds all that the value and its datatype point to */
    size_t capacity;
    bool has_unbound;
} Choice;

/* Copies the text and a NUL to `*end`, and moves that on. */
static Text move_text(char **end, Text text)
{
    if (!text.data)
        return text;
    char *start = memcpy(*end, text.data, text.length);
    start[text.length] = '\0';
    *end += text.length + 1;
    return (Text){start, text.length};
}

static void choose(Choice *choice, Workspace *workspace, const Operand *value)
{
    Operand kept = *value;
    kept.id = NO_TERM;
    if (kept.type == OPERAND_WKT || kept.type == OPERAND_GML) {
        kept.text = operand_term(workspace, value).text;
        kept.figure = NULL;
    }
    const Text digits = operand_is_exact(value) ? value->exact.digits : NO_TEXT;
    const Text datatype = value->datatype ? value->datatype->text : NO_TEXT;
    const Text language = text_of(value->language);
    const size_t size =
        (kept.text.length + 1) + (digits.length + 1) + (datatype.length + 1) + (language.length + 1);
    if (size > choice->capacity) {
        choice->texts = memory_resize(choice->texts, size);
        choice->capacity = size;
    }
    char *end = choice->texts;
    kept.text = move_text(&end, kept.text);
    kept.language = move_text(&end, language).data;
    if (digits.data)
        kept.exact.digits = move_text(&end, digits);
    choice->datatype = term_iri(NULL, move_text(&end, datatype));
    kept.datatype = datatype.data ? &choice->datatype : NULL;
    choice->value = kept;
}

static bool is_better(const Choice *choice, int variant, Workspace *workspace, const Operand *value)
{
    if (choice->value.type == OPERAND_NONE)
        return true;
    if (variant == AGGREGATE_SAMPLE)
        return false;
    const int order = operand_order(workspace, value, &choice->value);
    return variant == AGGREGATE_MIN ? order < 0 : order > 0;
}

static void add_to_choice(void *state, int variant, const Call *call)
{
    Choice *choice = state;
    const Operand *value = &call->arguments[0];
    if (value->type == OPERAND_NONE)
        choice->has_unbound = true;
    else if (is_better(choice, variant, call->workspace, value))
        choose(choice, call->workspace, value);
}

static bool finish_choice(Operand *result, void *state, int variant, Workspace *workspace)
{
    const Choice *choice = state;
    if (choice->value.type == OPERAND_NONE)
        return false;
    if (choice->has_unbound && variant != AGGREGATE_SAMPLE) {
        warn_of_unbound(workspace, variant);
        return false;
    }
    *result = choice->value;
    return true;
}

static void release_choice(void *state)
{
    memory_free(((Choice *)state)->texts);
}

typedef struct Concatenation {
    Buffer text;
    bool has_begun;
    bool has_failed;
} Concatenation;

static bool concatenate(Concatenation *concatenation, const Call *call)
{
    Workspace *workspace = call->workspace;
    const Operand *value = &call->arguments[0];
    if (value->type == OPERAND_NONE) {
        warn_of_unbound(workspace, AGGREGATE_GROUP_CONCAT);
        return false;
    }
    if (value->type == OPERAND_BLANK) {
        report_warning(
            workspace->context, workspace->place,
            "GROUP_CONCAT has no value for a group with a blank node, which has no text; leave it out "
            "with FILTER(!isBlank(...))");
        return false;
    }
    const Text separator = call->count > 1 ? call->arguments[1].text : TEXT(" ");
    if (concatenation->has_begun && !string_append(&concatenation->text, workspace, separator))
        return false;
    concatenation->has_begun = true;
    return string_append(&concatenation->text, workspace, operand_term(workspace, value).text);
}

static void add_to_concatenation(void *state, int variant, const Call *call)
{
    (void)variant;
    Concatenation *concatenation = state;
    if (!concatenation->has_failed)
        concatenation->has_failed = !concatenate(concatenation, call);
}

static bool finish_concatenation(Operand *result, void *state, int variant, Workspace *workspace)
{
    (void)variant;
    (void)workspace;
    Concatenation *concatenation = state;
    *result = operand_string(buffer_text(&concatenation->text));
    return !concatenation->has_failed;
}

static void release_concatenation(void *state)
{
    buffer_free(&((Concatenation *)state)->text);
}

/* In the order of AggregateKind. */
const AggregateFunction standard_aggregates[] = {
    {"SUM", 1, 1, sizeof(Total), add_to_total, finish_total, release_total, AGGREGATE_SUM},
    {"AVG", 1, 1, sizeof(Total), add_to_total, finish_total, release_total, AGGREGATE_AVG},
    {"MIN", 1, 1, sizeof(Choice), add_to_choice, finish_choice, release_choice, AGGREGATE_MIN},
    {"MAX", 1, 1, sizeof(Choice), add_to_choice, finish_choice, release_choice, AGGREGATE_MAX},
    {"SAMPLE", 1, 1, sizeof(Choice), add_to_choice, finish_choice, release_choice, AGGREGATE_SAMPLE},
    {"GROUP_CONCAT", 1, 2, sizeof(Concatenation), add_to_concatenation, finish_concatenation,
     release_concatenation, AGGREGATE_GROUP_CONCAT},
    {0},
};
