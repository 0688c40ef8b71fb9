/* The mathematical functions of XPath, and a few that it lacks. All work on doubles. */
#include "sparql/functions/families.h"

#include <math.h>

#define MATH(name) "http://www.w3.org/2005/xpath-functions/math#" name
#define OWN(name) "urn:okstra2rdf:vocab#" name

typedef enum MathFunction {
    MATH_SQRT,
    MATH_CBRT,
    MATH_EXP,
    MATH_LOG,
    MATH_LOG10,
    MATH_SIN,
    MATH_COS,
    MATH_TAN,
    MATH_ASIN,
    MATH_ACOS,
    MATH_ATAN,
    MATH_SINH,
    MATH_COSH,
    MATH_TANH,
    MATH_POW,
    MATH_ATAN2
} MathFunction;

static bool evaluate_unary(Operand *result, const Call *call)
{
    static double (*const functions[])(double) = {
        [MATH_SQRT] = sqrt, [MATH_CBRT] = cbrt, [MATH_EXP] = exp,   [MATH_LOG] = log,   [MATH_LOG10] = log10,
        [MATH_SIN] = sin,   [MATH_COS] = cos,   [MATH_TAN] = tan,   [MATH_ASIN] = asin, [MATH_ACOS] = acos,
        [MATH_ATAN] = atan, [MATH_SINH] = sinh, [MATH_COSH] = cosh, [MATH_TANH] = tanh,
    };
    double number = 0;
    if (!operand_as_double(&number, &call->arguments[0]))
        return false;
    *result = operand_double(functions[call->function->variant](number));
    return true;
}

static bool evaluate_binary(Operand *result, const Call *call)
{
    double first = 0, second = 0;
    if (!operand_as_double(&first, &call->arguments[0]) || !operand_as_double(&second, &call->arguments[1]))
        return false;
    *result = operand_double(call->function->variant == MATH_POW ? pow(first, second) : atan2(first, second));
    return true;
}

const Function math_functions[] = {
    {MATH("sqrt"), 1, 1, evaluate_unary, MATH_SQRT, 0},
    {MATH("exp"), 1, 1, evaluate_unary, MATH_EXP, 0},
    {MATH("log"), 1, 1, evaluate_unary, MATH_LOG, 0},
    {MATH("log10"), 1, 1, evaluate_unary, MATH_LOG10, 0},
    {MATH("sin"), 1, 1, evaluate_unary, MATH_SIN, 0},
    {MATH("cos"), 1, 1, evaluate_unary, MATH_COS, 0},
    {MATH("tan"), 1, 1, evaluate_unary, MATH_TAN, 0},
    {MATH("asin"), 1, 1, evaluate_unary, MATH_ASIN, 0},
    {MATH("acos"), 1, 1, evaluate_unary, MATH_ACOS, 0},
    {MATH("atan"), 1, 1, evaluate_unary, MATH_ATAN, 0},
    {MATH("pow"), 2, 2, evaluate_binary, MATH_POW, 0},
    {MATH("atan2"), 2, 2, evaluate_binary, MATH_ATAN2, 0},
    {OWN("cbrt"), 1, 1, evaluate_unary, MATH_CBRT, 0},
    {OWN("sinh"), 1, 1, evaluate_unary, MATH_SINH, 0},
    {OWN("cosh"), 1, 1, evaluate_unary, MATH_COSH, 0},
    {OWN("tanh"), 1, 1, evaluate_unary, MATH_TANH, 0},
    {0},
};
