/* What the functions need to know about the datatype behind each type of operand. */
#ifndef SPARQL_FUNCTIONS_XSD_H
#define SPARQL_FUNCTIONS_XSD_H

#include "sparql/functions/real.h"
#include "sparql/operand.h"

#define XSD_NAMESPACE "http://www.w3.org/2001/XMLSchema#"

/* Of a literal. A string has xsd:string or rdf:langString. */
const Term *xsd_datatype(const Operand *literal);
/* Of the type of a date or a time; see moment_parse. */
const char *xsd_layout(OperandType type);
DurationParts xsd_duration_parts(OperandType type);

static inline Precision xsd_precision(OperandType type)
{
    return type == OPERAND_FLOAT ? PRECISION_FLOAT : PRECISION_DOUBLE;
}

/* A number as a value of that type, which is OPERAND_FLOAT or OPERAND_DOUBLE. */
static inline double xsd_promote(const Operand *number, OperandType type)
{
    const double real = operand_is_exact(number) ? decimal_to_double(&number->exact) : number->real;
    return real_narrow(real, xsd_precision(type));
}

/* The type in which two numbers are compared or added. The enum lists them from narrow to wide. */
static inline OperandType xsd_wider_type(OperandType a, OperandType b)
{
    return a > b ? a : b;
}

/* The same value as a computed one, without its id, its spelling and a derived datatype. It must be a truth
 * value, a number, a date or a duration. */
static inline Operand xsd_bare_value(const Operand *operand)
{
    Operand bare = *operand;
    bare.id = NO_TERM;
    bare.text = NO_TEXT;
    bare.datatype = NULL;
    return bare;
}

#endif
