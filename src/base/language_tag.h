/* What RDF takes as the language of a literal, such as "de-CH". */
#ifndef BASE_LANGUAGE_TAG_H
#define BASE_LANGUAGE_TAG_H

#include "base/text.h"

static inline bool is_language_tag(Text text)
{
    enum {
        LONGEST_PART = 8
    };
    size_t part_length = 0;
    bool is_first_part = true;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        const bool fits = char_is_letter(c) || (char_is_digit(c) && !is_first_part);
        if (c == '-' && part_length > 0) {
            part_length = 0;
            is_first_part = false;
        } else if (fits && part_length < LONGEST_PART) {
            part_length++;
        } else {
            return false;
        }
    }
    return part_length > 0;
}

#endif
