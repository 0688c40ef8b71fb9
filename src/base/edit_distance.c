/* Levenshtein's distance, with one row of its table at a time. */
#include "base/edit_distance.h"

size_t edit_distance(Text a, Text b)
{
    size_t row[EDIT_DISTANCE_MOST_LENGTH + 1];
    for (size_t j = 0; j <= b.length; j++)
        row[j] = j;
    for (size_t i = 0; i < a.length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b.length; j++) {
            const size_t replaced = a.data[i] == b.data[j - 1] ? diagonal : diagonal + 1;
            const size_t gap = (row[j] < row[j - 1] ? row[j] : row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = replaced < gap ? replaced : gap;
        }
    }
    return row[b.length];
}
