/* The single-byte encodings that German data comes in. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "base/buffer.h"

/* Windows-1252 and ISO-8859-1, by any of their names. Files that claim the latter often hold the former's
 * "€", and never mean control characters, so both are read as Windows-1252. */
bool encoding_is_western(Text name);
void encoding_add_western(Buffer *utf8, Text bytes);
/* The length of the longest start of the bytes that is ASCII, or that is UTF-8. */
size_t encoding_ascii_length(Text bytes);
size_t encoding_utf8_length(Text bytes);

#endif
