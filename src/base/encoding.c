/* Tells ASCII and UTF-8 from other bytes, and decodes Windows-1252. */
#include "base/encoding.h"

bool encoding_is_western(Text name)
{
    static const char *const names[] = {"windows1252", "cp1252", "iso88591", "latin1", "isolatin1", NULL};
    char folded[16];
    size_t length = 0;
    for (size_t i = 0; i < name.length && length < sizeof folded; i++)
        if (name.data[i] != '-' && name.data[i] != '_')
            folded[length++] = (char)(name.data[i] | 0x20);
    return text_is_one_of((Text){folded, length}, names);
}

size_t encoding_ascii_length(Text bytes)
{
    size_t i = 0;
    for (; i + 8 <= bytes.length; i += 8) {
        uint64_t word;
        memcpy(&word, bytes.data + i, 8);
        if (word & 0x8080808080808080U)
            break;
    }
    while (i < bytes.length && !(bytes.data[i] & 0x80))
        i++;
    return i;
}

size_t encoding_utf8_length(Text bytes)
{
    for (size_t i = 0;;) {
        i += encoding_ascii_length(text_from(bytes, i));
        unsigned long code_point;
        const size_t length = text_decode_utf8(&code_point, text_from(bytes, i));
        if (length == 0)
            return i;
        i += length;
    }
}

void encoding_add_western(Buffer *utf8, Text bytes)
{
    static const uint16_t from_0x80[32] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                           0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                           0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                           0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    while (bytes.length) {
        const size_t plain = encoding_ascii_length(bytes);
        buffer_add(utf8, bytes.data, plain);
        if (plain == bytes.length)
            return;
        const unsigned byte = (unsigned char)bytes.data[plain];
        const unsigned c = byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
        if (c >= 0x800) {
            buffer_add_char(utf8, (char)(0xE0 | c >> 12));
            buffer_add_char(utf8, (char)(0x80 | (c >> 6 & 0x3F)));
        } else {
            buffer_add_char(utf8, (char)(0xC0 | c >> 6));
        }
        buffer_add_char(utf8, (char)(0x80 | (c & 0x3F)));
        bytes = text_from(bytes, plain + 1);
    }
}
