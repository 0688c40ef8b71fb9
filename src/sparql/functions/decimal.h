/* Exact integers and decimals of any size. Most fit into a machine integer with a scale, and need no memory.
 * The others are kept as text, and GMP calculates with them. */
#ifndef SPARQL_FUNCTIONS_DECIMAL_H
#define SPARQL_FUNCTIONS_DECIMAL_H

#include "sparql/workspace.h"

enum {
    DECIMAL_MOST_SCALE = 18,
    /* What arithmetic takes and gives, before and after the point together. Comparing has no limit. */
    DECIMAL_MOST_DIGITS = 100000,
    DECIMAL_ROOM = 24 /* for the spelling of a number that has no `digits` */
};

/* A zeroed one is 0. */
typedef struct Decimal {
    int64_t units; /* the value is units / 10^scale; never INT64_MIN */
    int scale;
    Text digits; /* if they are present, they are the value instead, spelled as an xsd:decimal */
} Decimal;

typedef enum Arithmetic {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE
} Arithmetic;

typedef enum Rounding {
    ROUNDING_FLOOR,
    ROUNDING_CEILING,
    ROUNDING_NEAREST, /* a half goes up, towards positive infinity */
    ROUNDING_TO_ZERO
} Rounding;

extern const int64_t decimal_powers[DECIMAL_MOST_SCALE + 1];

/* False unless the text is an xsd:decimal, or without `allows_point` an xsd:integer. The result may point
 * into the text. */
bool decimal_parse(Decimal *decimal, Text text, bool allows_point);
/* The canonical form, which has no point if the number is whole. */
Text decimal_spell(Arena *arena, const Decimal *decimal);
double decimal_to_double(const Decimal *decimal);

/* These two give -1, 0 or 1. */
int decimal_sign(const Decimal *decimal);
int decimal_compare(const Decimal *a, const Decimal *b);

/* The results of the following may point into the arena or the workspace's scratch, and may overwrite an
 * argument. False for a division by zero, and with a warning beyond DECIMAL_MOST_DIGITS. */
bool decimal_calculate(Decimal *result, Workspace *workspace, Arithmetic operation, const Decimal *a,
                       const Decimal *b);
bool decimal_round(Decimal *result, Workspace *workspace, Rounding rounding, const Decimal *decimal);
Decimal decimal_negate(Arena *arena, const Decimal *decimal);

/* Gives the units of both numbers at one scale. False if machine integers cannot hold them. */
static inline bool decimal_align(int64_t *left, int64_t *right, int *scale, const Decimal *a,
                                 const Decimal *b)
{
    *scale = a->scale > b->scale ? a->scale : b->scale;
    return !a->digits.data && !b->digits.data &&
           !__builtin_mul_overflow(a->units, decimal_powers[*scale - a->scale], left) &&
           !__builtin_mul_overflow(b->units, decimal_powers[*scale - b->scale], right);
}

/* The digits of a number without the zeros at its two ends. 0 has none, and is not negative. */
typedef struct DecimalParts {
    bool is_negative;
    Text whole;
    Text fraction;
} DecimalParts;

/* The parts may point into the room. */
DecimalParts decimal_split(char room[DECIMAL_ROOM], const Decimal *decimal);

#endif
