/* The operators of arithmetic, and the functions on numbers. */
#include "sparql/functions/dates.h"
#include "sparql/functions/families.h"
#include "sparql/functions/xsd.h"

#include <math.h>

static double calculate_real(Arithmetic operation, double a, double b)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return a + b;
    case ARITHMETIC_SUBTRACT:
        return a - b;
    case ARITHMETIC_MULTIPLY:
        return a * b;
    default:
        return a / b;
    }
}

static bool evaluate_operator(Operand *result, const Call *call)
{
    const Arithmetic operation = (Arithmetic)call->function->variant;
    const Operand *a = &call->arguments[0];
    const Operand *b = &call->arguments[1];
    if (!operand_is_number(a) || !operand_is_number(b))
        return dates_calculate(result, call->workspace, operation, a, b);
    const OperandType type = xsd_wider_type(a->type, b->type);
    if (type <= OPERAND_DECIMAL) {
        result->type = operation == ARITHMETIC_DIVIDE ? OPERAND_DECIMAL : type;
        return decimal_calculate(&result->exact, call->workspace, operation, &a->exact, &b->exact);
    }
    result->type = type;
    result->real = real_narrow(calculate_real(operation, xsd_promote(a, type), xsd_promote(b, type)),
                               xsd_precision(type));
    return true;
}

static bool evaluate_plus(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    *result = xsd_bare_value(value);
    return operand_is_number(value) || operand_is_duration(value);
}

static bool evaluate_minus(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    result->type = value->type;
    if (operand_is_exact(value))
        result->exact = decimal_negate(&call->workspace->scratch->arena, &value->exact);
    else if (operand_is_number(value))
        result->real = -value->real;
    else if (operand_is_duration(value))
        result->duration = duration_negate(&value->duration);
    else
        return false;
    return true;
}

static bool evaluate_absolute(Operand *result, const Call *call)
{
    const Operand *value = &call->arguments[0];
    if (!operand_is_number(value))
        return false;
    const bool is_negative =
        operand_is_exact(value) ? decimal_sign(&value->exact) < 0 : signbit(value->real) != 0;
    return is_negative ? evaluate_minus(result, call) : evaluate_plus(result, call);
}

static bool evaluate_rounding(Operand *result, const Call *call)
{
    const Rounding rounding = (Rounding)call->function->variant;
    const Operand *value = &call->arguments[0];
    if (!operand_is_number(value))
        return false;
    result->type = value->type;
    if (operand_is_exact(value))
        return decimal_round(&result->exact, call->workspace, rounding, &value->exact);
    result->real = real_round(value->real, rounding);
    return true;
}

const Function arithmetic_functions[] = {
    {"+", 2, 2, evaluate_operator, ARITHMETIC_ADD, 0},
    {"-", 2, 2, evaluate_operator, ARITHMETIC_SUBTRACT, 0},
    {"*", 2, 2, evaluate_operator, ARITHMETIC_MULTIPLY, 0},
    {"/", 2, 2, evaluate_operator, ARITHMETIC_DIVIDE, 0},
    {"unary+", 1, 1, evaluate_plus, 0, 0},
    {"unary-", 1, 1, evaluate_minus, 0, 0},
    {"ABS", 1, 1, evaluate_absolute, 0, 0},
    {"CEIL", 1, 1, evaluate_rounding, ROUNDING_CEILING, 0},
    {"FLOOR", 1, 1, evaluate_rounding, ROUNDING_FLOOR, 0},
    {"ROUND", 1, 1, evaluate_rounding, ROUNDING_NEAREST, 0},
    {0},
};
