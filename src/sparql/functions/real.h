/* Reads and spells xsd:double and xsd:float, whatever the locale. A float is held in a double. */
#ifndef SPARQL_FUNCTIONS_REAL_H
#define SPARQL_FUNCTIONS_REAL_H

#include "sparql/functions/decimal.h"

typedef enum Precision {
    PRECISION_FLOAT,
    PRECISION_DOUBLE
} Precision;

static inline double real_narrow(double real, Precision precision)
{
    return precision == PRECISION_FLOAT ? (double)(float)real : real;
}

double real_round(double real, Rounding rounding);
bool real_parse(double *real, Text text, Precision precision);
/* The fewest digits that read back as the same number, in the form in which XPath casts to a string: 12.5
 * from a millionth up to a million, and 1.25E7 beyond. */
Text real_spell(Arena *arena, double real, Precision precision);
/* The decimal with those same digits. The number must be finite. */
Decimal real_to_decimal(Arena *arena, double real, Precision precision);

#endif
