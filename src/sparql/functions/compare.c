/* Compares operands: the operators from "=" to ">=", the hash that goes with "=", and the order of ORDER BY.
 */
#include "base/number.h"
#include "sparql/functions/families.h"
#include "sparql/functions/xsd.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* The outcomes for which an operator is true. */
enum {
    IF_LESS = 1 << 0,
    IF_EQUAL = 1 << 1,
    IF_GREATER = 1 << 2
};

/* The kinds of operands, as ORDER BY sorts them. */
typedef enum Rank {
    RANK_NONE,
    RANK_BLANK,
    RANK_IRI,
    RANK_NUMBER,
    RANK_MOMENT,
    RANK_DURATION,
    RANK_STRING,
    RANK_BOOLEAN,
    RANK_OTHER
} Rank;

static Rank rank_of(const Operand *operand)
{
    switch (operand->type) {
    case OPERAND_NONE:
        return RANK_NONE;
    case OPERAND_BLANK:
        return RANK_BLANK;
    case OPERAND_IRI:
        return RANK_IRI;
    case OPERAND_STRING:
    case OPERAND_TAGGED_STRING:
        return RANK_STRING;
    case OPERAND_BOOLEAN:
        return RANK_BOOLEAN;
    default:
        break;
    }
    if (operand_is_number(operand))
        return RANK_NUMBER;
    if (operand_is_moment(operand))
        return RANK_MOMENT;
    return operand_is_duration(operand) ? RANK_DURATION : RANK_OTHER;
}

static int compare_languages(const Operand *a, const Operand *b)
{
    if (a->language == b->language)
        return 0;
    return number_compare(strcasecmp(a->language ? a->language : "", b->language ? b->language : ""), 0);
}

static int compare_truths(bool a, bool b)
{
    if (a == b)
        return 0;
    return a ? 1 : -1;
}

static Comparison compare_reals(double a, double b)
{
    if (a < b)
        return COMPARISON_LESS;
    if (a > b)
        return COMPARISON_GREATER;
    return a == b ? COMPARISON_EQUAL : COMPARISON_UNORDERED;
}

static Comparison compare_numbers(const Operand *a, const Operand *b)
{
    const OperandType type = xsd_wider_type(a->type, b->type);
    if (type <= OPERAND_DECIMAL)
        return (Comparison)decimal_compare(&a->exact, &b->exact);
    return compare_reals(xsd_promote(a, type), xsd_promote(b, type));
}

/* Warns where there is no answer, because the rows that this drops look as if they should stay. */
static Comparison compare_moments(Workspace *workspace, const Operand *a, const Operand *b)
{
    if (a->type != b->type) {
        const Text left = text_after_last(xsd_datatype(a)->text, "#");
        const Text right = text_after_last(xsd_datatype(b)->text, "#");
        report_warning(
            workspace->context, workspace->place,
            "an xsd:%.*s is neither before nor after an xsd:%.*s; cast one to the type of the other",
            TEXT_SHOWN(left), TEXT_SHOWN(right));
        return COMPARISON_ERROR;
    }
    const Comparison comparison = moment_compare(&a->moment, &b->moment);
    if (comparison == COMPARISON_ERROR)
        report_warning(
            workspace->context, workspace->place,
            "two dates or times within 14 hours cannot be compared, because only one has a time zone; "
            "give the other one too, with ADJUST");
    return comparison;
}

static int compare_terms(Workspace *workspace, const Operand *a, const Operand *b)
{
    const int order = text_compare(operand_term(workspace, a).text, operand_term(workspace, b).text);
    if (order != 0)
        return order;
    const int by_datatype = text_compare(xsd_datatype(a)->text, xsd_datatype(b)->text);
    return by_datatype ? by_datatype : compare_languages(a, b);
}

static bool are_same_term(Workspace *workspace, const Operand *a, const Operand *b)
{
    if (a->type != b->type)
        return false;
    return operand_is_literal(a) ? compare_terms(workspace, a, b) == 0 : text_equal(a->text, b->text);
}

/* Literals whose values we do not know may be equal though they are spelled differently. */
static Truth equal_unknown(Workspace *workspace, const Operand *a, const Operand *b)
{
    if (!operand_is_literal(a) || !operand_is_literal(b) || a->language || b->language)
        return TRUTH_FALSE;
    return are_same_term(workspace, a, b) ? TRUTH_TRUE : TRUTH_ERROR;
}

Truth operand_equal(Workspace *workspace, const Operand *a, const Operand *b)
{
    const Rank rank = rank_of(a);
    const Rank other_rank = rank_of(b);
    if (rank == RANK_NONE || other_rank == RANK_NONE)
        return TRUTH_ERROR;
    if (rank == RANK_OTHER || other_rank == RANK_OTHER)
        return equal_unknown(workspace, a, b);
    if (rank != other_rank)
        return TRUTH_FALSE;
    switch (rank) {
    case RANK_NUMBER:
        return truth_from(compare_numbers(a, b) == COMPARISON_EQUAL);
    case RANK_MOMENT: {
        if (a->type != b->type)
            return TRUTH_FALSE;
        const Comparison comparison = compare_moments(workspace, a, b);
        return comparison == COMPARISON_ERROR ? TRUTH_ERROR : truth_from(comparison == COMPARISON_EQUAL);
    }
    case RANK_DURATION:
        return truth_from(duration_compare(&a->duration, &b->duration) == COMPARISON_EQUAL);
    case RANK_BOOLEAN:
        return truth_from(a->truth == b->truth);
    default:
        return truth_from(text_equal(a->text, b->text) && compare_languages(a, b) == 0);
    }
}

uint32_t operand_hash(Workspace *workspace, const Operand *operand)
{
    switch (rank_of(operand)) {
    case RANK_NONE:
        return 0;
    case RANK_NUMBER: {
        /* Any number may equal a float, so no more of it can count. Adding 0 turns -0 into 0. */
        const double real = xsd_promote(operand, OPERAND_FLOAT) + 0.0;
        return (uint32_t)hash_text(KEY_OF(real));
    }
    case RANK_MOMENT: {
        const Seconds seconds = moment_in_utc(&operand->moment);
        return (uint32_t)hash_text(KEY_OF(seconds));
    }
    case RANK_DURATION:
        return (uint32_t)hash_text(KEY_OF(operand->duration));
    case RANK_BOOLEAN:
        return (uint32_t)hash_text(KEY_OF(operand->truth));
    default:
        return (uint32_t)hash_text(operand_term(workspace, operand).text);
    }
}

/* The exact number rounds to the real one. Two exact numbers that differ may both do so, and to keep the
 * order transitive the real one then counts as the digits that it is spelled with. */
static int order_close_numbers(const Decimal *exact, double real)
{
    if (isinf(real))
        return real > 0 ? -1 : 1;
    if (!exact->digits.data && llabs(exact->units) < decimal_powers[DBL_DIG])
        return 0;
    Arena arena = {0};
    const Decimal digits = real_to_decimal(&arena, real, PRECISION_DOUBLE);
    const int order = decimal_compare(exact, &digits);
    arena_free(&arena);
    return order;
}

/* NaN comes first. */
static int order_numbers(const Operand *a, const Operand *b)
{
    if (operand_is_exact(a) && operand_is_exact(b))
        return decimal_compare(&a->exact, &b->exact);
    const double left = xsd_promote(a, OPERAND_DOUBLE);
    const double right = xsd_promote(b, OPERAND_DOUBLE);
    const Comparison comparison = compare_reals(left, right);
    if (comparison == COMPARISON_UNORDERED)
        return compare_truths(!isnan(left), !isnan(right));
    if (comparison == COMPARISON_EQUAL && operand_is_exact(a))
        return order_close_numbers(&a->exact, right);
    if (comparison == COMPARISON_EQUAL && operand_is_exact(b))
        return -order_close_numbers(&b->exact, left);
    return comparison;
}

static bool spells_number(double *value, const Operand *operand)
{
    return operand->type == OPERAND_STRING && number_parse(value, operand->text);
}

/* Whether a string compares with the other operand otherwise than the number that it spells would. */
static bool misleads_as_text(const Operand *string, const Operand *other)
{
    double left, right;
    if (operand_is_number(other))
        return spells_number(&left, string);
    if (other->type != OPERAND_STRING)
        return false;
    /* With as many digits before the point, the two orders agree. */
    const size_t digits = text_count_leading_digits(string->text);
    if (digits == text_count_leading_digits(other->text) && !text_starts_with(string->text, "-"))
        return false;
    return spells_number(&left, string) && spells_number(&right, other) &&
           (left < right) != (text_compare(string->text, other->text) < 0) && left != right;
}

/* Without a schema numbers are strings. Then "9.5" comes after "14.5", and neither is greater than 3. */
static void watch_for_number_as_text(Workspace *workspace, const Operand *a, const Operand *b)
{
    const Operand *string = a->type == OPERAND_STRING ? a : b, *other = string == a ? b : a;
    if (!workspace->number_as_text || string->type != OPERAND_STRING || !misleads_as_text(string, other))
        return;
    buffer_add_text(workspace->number_as_text, string->text);
    workspace->number_as_text = NULL;
}

int operand_order(Workspace *workspace, const Operand *a, const Operand *b)
{
    watch_for_number_as_text(workspace, a, b);
    const Rank rank = rank_of(a);
    const Rank other_rank = rank_of(b);
    if (rank != other_rank)
        return number_compare(rank, other_rank);
    switch (rank) {
    case RANK_NONE:
        return 0;
    case RANK_NUMBER:
        return order_numbers(a, b);
    case RANK_MOMENT: {
        const int order = seconds_compare(moment_in_utc(&a->moment), moment_in_utc(&b->moment));
        return order ? order : number_compare(a->type, b->type);
    }
    case RANK_DURATION:
        return duration_order(&a->duration, &b->duration);
    case RANK_BOOLEAN:
        return compare_truths(a->truth, b->truth);
    case RANK_OTHER:
        return compare_terms(workspace, a, b);
    default: {
        const int order = text_compare(a->text, b->text);
        return order ? order : compare_languages(a, b);
    }
    }
}

/* As the operator "<" sees two operands. */
static Comparison compare_values(Workspace *workspace, const Operand *a, const Operand *b)
{
    watch_for_number_as_text(workspace, a, b);
    const Rank rank = rank_of(a);
    if (rank != rank_of(b))
        return COMPARISON_ERROR;
    switch (rank) {
    case RANK_NUMBER:
        return compare_numbers(a, b);
    case RANK_MOMENT:
        return compare_moments(workspace, a, b);
    case RANK_DURATION: {
        const Comparison comparison = duration_compare(&a->duration, &b->duration);
        return comparison == COMPARISON_UNORDERED ? COMPARISON_ERROR : comparison;
    }
    case RANK_STRING:
        return compare_languages(a, b) == 0 ? (Comparison)text_compare(a->text, b->text) : COMPARISON_ERROR;
    case RANK_BOOLEAN:
        return (Comparison)compare_truths(a->truth, b->truth);
    default:
        return COMPARISON_ERROR;
    }
}

static bool evaluate_order(Operand *result, const Call *call)
{
    const int wanted = call->function->variant;
    const Comparison comparison = compare_values(call->workspace, &call->arguments[0], &call->arguments[1]);
    *result = operand_boolean((comparison == COMPARISON_LESS && (wanted & IF_LESS)) ||
                              (comparison == COMPARISON_EQUAL && (wanted & IF_EQUAL)) ||
                              (comparison == COMPARISON_GREATER && (wanted & IF_GREATER)));
    return comparison != COMPARISON_ERROR;
}

static bool evaluate_equal(Operand *result, const Call *call)
{
    const Truth truth = operand_equal(call->workspace, &call->arguments[0], &call->arguments[1]);
    *result = operand_boolean(truth == (Truth)call->function->variant);
    return truth != TRUTH_ERROR;
}

static bool evaluate_not(Operand *result, const Call *call)
{
    const Truth truth = operand_truth(&call->arguments[0]);
    *result = operand_boolean(truth == TRUTH_FALSE);
    return truth != TRUTH_ERROR;
}

static bool evaluate_same_term(Operand *result, const Call *call)
{
    *result = operand_boolean(are_same_term(call->workspace, &call->arguments[0], &call->arguments[1]));
    return true;
}

const Function comparison_functions[] = {
    {"=", 2, 2, evaluate_equal, TRUTH_TRUE, 0},
    {"!=", 2, 2, evaluate_equal, TRUTH_FALSE, 0},
    {"<", 2, 2, evaluate_order, IF_LESS, 0},
    {">", 2, 2, evaluate_order, IF_GREATER, 0},
    {"<=", 2, 2, evaluate_order, IF_LESS | IF_EQUAL, 0},
    {">=", 2, 2, evaluate_order, IF_GREATER | IF_EQUAL, 0},
    {"!", 1, 1, evaluate_not, 0, 0},
    {"SAMETERM", 2, 2, evaluate_same_term, 0, 0},
    {0},
};
