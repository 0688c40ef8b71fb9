/* Tells how far two spellings are apart. */
#ifndef BASE_EDIT_DISTANCE_H
#define BASE_EDIT_DISTANCE_H

#include "base/text.h"

enum {
    EDIT_DISTANCE_MOST_LENGTH = 64
};

/* How many bytes must be added, dropped or replaced. `b` has at most EDIT_DISTANCE_MOST_LENGTH. */
size_t edit_distance(Text a, Text b);

#endif
