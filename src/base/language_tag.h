/* What RDF takes as the language of a literal, such as "de-CH". */
#ifndef BASE_LANGUAGE_TAG_H
#define BASE_LANGUAGE_TAG_H

#include "base/text.h"

static inline bool is_language_tag(Text text)
{
    size_t run = 0;
    bool first = true;
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '-' ? run == 0 : run == 8 || !(char_is_letter(c) || (char_is_digit(c) && !first)))
            return false;
        first &= c != '-';
        run = c == '-' ? 0 : run + 1;
    }
    return run > 0;
}

#endif
