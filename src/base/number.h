/* Decimal numbers, whatever the locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "base/buffer.h"

/* The length of the finite number (sign, digits, point, exponent) that starts the text, or 0. */
size_t number_length(Text text);
/* As number_length, and gives the value too. 0 also if that is too large for a double, and so infinite. */
size_t number_read(double *value, Text text);
/* False unless all of the text is a finite number. */
bool number_parse(double *value, Text text);
/* False unless all of the text is digits, and they fit. */
bool number_parse_unsigned(uint32_t *value, Text text);
/* Rounds to `decimals` places (at most 12) and leaves out trailing zeros. */
void number_write(Buffer *buffer, double value, unsigned decimals);
/* A finite number in at most 25 characters, from which number_parse gets the same double. */
void number_write_exactly(Buffer *buffer, double value);

/* -1, 0 or 1. */
static inline int number_compare(int64_t a, int64_t b)
{
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

#endif
