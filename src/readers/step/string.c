/* Decodes the escapes of ISO 10303-21 strings. A backslash that starts none stands for itself, as in the file
 * names that many writers leave unescaped. */
#include "base/encoding.h"
#include "readers/step/syntax.h"

#include <iconv.h>
#include <utf8proc.h>

typedef struct Decoder {
    Buffer utf8;
    Text rest;
    char page; /* 'A' to 'I' for ISO 8859-1 to -9 */
} Decoder;

static bool take(Decoder *decoder, const char *start)
{
    const bool found = text_starts_with(decoder->rest, start);
    if (found)
        decoder->rest = text_from(decoder->rest, strlen(start));
    return found;
}

/* -1 unless the text starts with that many digits. */
static int64_t hexadecimal(Text text, size_t digits)
{
    int64_t value = 0;
    for (size_t i = 0; i < digits; i++) {
        if (i == text.length || char_hex_value(text.data[i]) < 0)
            return -1;
        value = value * 16 + char_hex_value(text.data[i]);
    }
    return value;
}

/* Writers use the first page for Windows-1252, against the standard: \X\80 is "€". */
static void add_byte(Buffer *utf8, char byte, char page)
{
    char name[] = "ISO-8859-?";
    name[sizeof name - 2] = (char)(page - 'A' + '1');
    iconv_t converter = page == 'A' ? NULL : iconv_open("UTF-8", name);
    size_t left = 1;
    if (converter && (intptr_t)converter != -1) {
        size_t room = 4;
        char *in = &byte;
        char *out = buffer_reserve(utf8, room);
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
        utf8->length += 4 - room;
    }
    if (left)
        encoding_add_western(utf8, (Text){&byte, 1});
}

static int64_t take_code(Decoder *decoder, size_t digits)
{
    const int64_t code = hexadecimal(decoder->rest, digits);
    if (code >= 0)
        decoder->rest = text_from(decoder->rest, digits);
    return code;
}

/* Decodes the groups of hexadecimal digits up to \X0\, and joins UTF-16 surrogate pairs. */
static bool add_wide(Decoder *decoder, size_t digits)
{
    while (!take(decoder, "\\X0\\")) {
        int64_t code = take_code(decoder, digits);
        if (code >= 0xD800 && code < 0xDC00) {
            const int64_t low = take_code(decoder, digits);
            code = low >= 0xDC00 && low < 0xE000 ? 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00) : -1;
        }
        if (code < 0 || code > 0x10FFFF || !utf8proc_codepoint_valid((int32_t)code))
            return false;
        decoder->utf8.length +=
            (size_t)utf8proc_encode_char((int32_t)code, (uint8_t *)buffer_reserve(&decoder->utf8, 4));
    }
    return true;
}

/* Decodes one character or escape. \X2\ and \X4\ start Unicode, \X\E4 is one byte, \S\d is "d" with its top
 * bit set, \PB\ selects the page for "\S\", and \N\ and \F\ are print controls. */
static bool add_next(Decoder *decoder)
{
    const Text rest = decoder->rest;
    size_t length = 4;
    if (take(decoder, "\\X2\\"))
        return add_wide(decoder, 4);
    if (take(decoder, "\\X4\\"))
        return add_wide(decoder, 8);
    if (take(decoder, "\\N\\") || take(decoder, "\\F\\"))
        return true;
    if (text_starts_with(rest, "\\X\\") && hexadecimal(text_from(rest, 3), 2) >= 0) {
        add_byte(&decoder->utf8, (char)hexadecimal(text_from(rest, 3), 2), 'A');
        length = 5;
    } else if (text_starts_with(rest, "\\S\\") && rest.length > 3 && !(rest.data[3] & 0x80)) {
        add_byte(&decoder->utf8, (char)(rest.data[3] | 0x80), decoder->page);
        if (text_starts_with(text_from(rest, 3), "''"))
            length++;
    } else if (text_starts_with(rest, "\\P") && rest.length > 3 && rest.data[2] >= 'A' &&
               rest.data[2] <= 'I' && rest.data[3] == '\\') {
        decoder->page = rest.data[2];
    } else {
        buffer_add_char(&decoder->utf8, rest.data[0]);
        length = text_starts_with(rest, "''") || text_starts_with(rest, "\\\\") ? 2 : 1;
    }
    decoder->rest = text_from(rest, length);
    return true;
}

Text cte_decode_string(Arena *arena, Text raw)
{
    Decoder decoder = {.rest = raw, .page = 'A'};
    bool sound = true;
    while (sound && decoder.rest.length)
        sound = add_next(&decoder);
    const Text text = sound ? arena_text(arena, buffer_text(&decoder.utf8)) : NO_TEXT;
    buffer_free(&decoder.utf8);
    return text;
}
