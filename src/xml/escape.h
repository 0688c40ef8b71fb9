/* Writes text so that it may stand in an element or an attribute, on one line. */
#ifndef XML_ESCAPE_H
#define XML_ESCAPE_H

#include "base/buffer.h"

static inline void xml_add_escaped(Buffer *out, Text text)
{
    static const char *const escapes[128] = {
        ['<'] = "&lt;",   ['>'] = "&gt;",   ['&'] = "&amp;", ['"'] = "&quot;",
        ['\n'] = "&#10;", ['\r'] = "&#13;", ['\t'] = "&#9;"};
    for (size_t i = 0; i < text.length; i++) {
        const unsigned c = (unsigned char)text.data[i];
        if (c < 128 && escapes[c])
            buffer_add_string(out, escapes[c]);
        else
            buffer_add_char(out, text.data[i]);
    }
}

#endif
