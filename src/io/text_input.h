/* Plain text that does not declare its encoding, as UTF-8. A byte order mark says UTF-8 or UTF-16, and
 * NULs at the start say UTF-16. Otherwise the first chunk with bytes beyond ASCII decides between UTF-8 and
 * Windows-1252, by majority. */
#ifndef IO_TEXT_INPUT_H
#define IO_TEXT_INPUT_H

#include "io/input.h"

typedef enum TextEncoding {
    ENCODING_UNDECIDED,
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
    ENCODING_WESTERN
} TextEncoding;

/* Set `context` and `input`, and zero the rest. */
typedef struct TextInput {
    Context *context;
    Input *input;
    TextEncoding encoding;
    bool started;
    uint64_t line_ends; /* in what was handed out */
    Buffer raw;
} TextInput;

/* Adds the next whole characters. False at the end, and after an error, which is reported. */
bool text_input_read(Buffer *utf8, TextInput *text);
/* Does not close the input. */
void text_input_free(TextInput *text);
/* The start of a file, such as a Sniff's head, as far as it can be decoded. Lives in the arena. */
Text text_input_decode_head(Arena *arena, Text head);

/* The text after the byte order mark of UTF-8, if it has one. */
static inline Text without_byte_order_mark(Text text)
{
    static const char mark[] = "\xEF\xBB\xBF";
    return text_starts_with(text, mark) ? text_from(text, strlen(mark)) : text;
}

#endif
