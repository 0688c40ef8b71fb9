/* The functions on RDF terms as such. */
#include "sparql/functions/families.h"

static bool evaluate_has_type(Operand *result, const Call *call)
{
    *result = operand_boolean(call->arguments[0].type == (OperandType)call->function->variant);
    return true;
}

const Function term_functions[] = {
    {"ISIRI", 1, 1, evaluate_has_type, OPERAND_IRI, 0},
    {"ISURI", 1, 1, evaluate_has_type, OPERAND_IRI, 0},
    {"ISBLANK", 1, 1, evaluate_has_type, OPERAND_BLANK, 0},
    {0},
};
