/* Works out the encoding of a text file, and decodes it to UTF-8. */
#include "io/text_input.h"

#include "base/encoding.h"

#include <utf8proc.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    LONGEST_CHARACTER = 4
};

/* Returns the length of the mark. */
static size_t read_byte_order_mark(TextEncoding *encoding, Text bytes)
{
    static const char *const marks[] = {[ENCODING_UTF8] = "\xEF\xBB\xBF",
                                        [ENCODING_UTF16_LITTLE] = "\xFF\xFE",
                                        [ENCODING_UTF16_BIG] = "\xFE\xFF"};
    for (TextEncoding candidate = ENCODING_UTF8; candidate <= ENCODING_UTF16_BIG; candidate++)
        if (text_starts_with(bytes, marks[candidate])) {
            *encoding = candidate;
            return strlen(marks[candidate]);
        }
    /* Without a mark, two Latin letters in UTF-16 are still like no other text. */
    const char *first = bytes.data;
    if (bytes.length >= 4 && first[0] && !first[1] && first[2] && !first[3])
        *encoding = ENCODING_UTF16_LITTLE;
    else if (bytes.length >= 4 && !first[0] && first[1] && !first[2] && first[3])
        *encoding = ENCODING_UTF16_BIG;
    return 0;
}

static int32_t code_unit(const char *bytes, bool big_endian)
{
    return (unsigned char)bytes[!big_endian] << 8 | (unsigned char)bytes[big_endian];
}

static size_t add_utf16(Buffer *utf8, Text bytes, bool big_endian)
{
    size_t used = 0;
    for (; used + 2 <= bytes.length; used += 2) {
        int32_t c = code_unit(bytes.data + used, big_endian);
        if (c >= 0xD800 && c < 0xE000) {
            const int32_t low = used + 4 <= bytes.length ? code_unit(bytes.data + used + 2, big_endian) : 0;
            if (c >= 0xDC00 || low < 0xDC00 || low >= 0xE000)
                break;
            c = 0x10000 + ((c - 0xD800) << 10) + (low - 0xDC00);
            used += 2;
        }
        utf8->length += (size_t)utf8proc_encode_char(c, (uint8_t *)buffer_reserve(utf8, LONGEST_CHARACTER));
    }
    return used;
}

/* One stray byte does not make UTF-8 text Windows-1252, nor does a pair that happens to be UTF-8 do the
 * reverse. Undecided while all is ASCII. */
static TextEncoding likelier_encoding(Text bytes, bool at_end)
{
    size_t sequences = 0, strays = 0;
    while ((bytes = text_from(bytes, encoding_ascii_length(bytes))).length) {
        unsigned long code_point;
        const size_t length = text_decode_utf8(&code_point, bytes);
        if (length == 0 && !at_end && !strays && bytes.length < LONGEST_CHARACTER)
            break;
        if (length)
            sequences++;
        else
            strays++;
        bytes = text_from(bytes, length ? length : 1);
    }
    if (strays > sequences)
        return ENCODING_WESTERN;
    return sequences ? ENCODING_UTF8 : ENCODING_UNDECIDED;
}

/* Returns how many bytes were used. It stops at a character that is incomplete or wrong. */
static size_t decode(Buffer *utf8, TextEncoding *encoding, Text bytes, bool at_end)
{
    if (*encoding == ENCODING_UTF16_LITTLE || *encoding == ENCODING_UTF16_BIG)
        return add_utf16(utf8, bytes, *encoding == ENCODING_UTF16_BIG);
    if (*encoding == ENCODING_UNDECIDED)
        *encoding = likelier_encoding(bytes, at_end);
    if (*encoding == ENCODING_WESTERN) {
        encoding_add_western(utf8, bytes);
        return bytes.length;
    }
    const size_t valid = encoding_utf8_length(bytes);
    buffer_add(utf8, bytes.data, valid);
    return valid;
}

/* Decodes what the new bytes add to the raw ones, and keeps the rest. */
static void decode_raw(Buffer *utf8, TextInput *text, Text fresh)
{
    Buffer *raw = &text->raw;
    buffer_add_text(raw, fresh);
    const Text bytes = buffer_text(raw);
    size_t used = text->started ? 0 : read_byte_order_mark(&text->encoding, bytes);
    used += decode(utf8, &text->encoding, text_from(bytes, used), fresh.length == 0);
    raw->length -= used;
    memmove(raw->data, raw->data + used, raw->length);
}

bool text_input_read(Buffer *utf8, TextInput *text)
{
    const Buffer *raw = &text->raw;
    const size_t start = utf8->length;
    /* ASCII can stay where it is read to. */
    char *end = buffer_reserve(utf8, CHUNK_SIZE);
    const size_t length = input_read(text->input, end, CHUNK_SIZE);
    const bool wide = text->encoding == ENCODING_UTF16_LITTLE || text->encoding == ENCODING_UTF16_BIG;
    if (text->started && !wide && raw->length == 0 && encoding_ascii_length((Text){end, length}) == length)
        utf8->length += length;
    else
        decode_raw(utf8, text, (Text){end, length});
    text->started = true;
    uint32_t line_ends = 0;
    for (size_t i = start; i < utf8->length; i++)
        line_ends += utf8->data[i] == '\n';
    text->line_ends += line_ends;
    if (raw->length >= (length ? LONGEST_CHARACTER : 1))
        report_error(text->context, O2R_BAD_INPUT, (Place){input_name(text->input), text->line_ends + 1},
                     "wrong encoding: the file starts as %s, but these bytes are not",
                     text->encoding == ENCODING_UTF8 ? "UTF-8" : "UTF-16");
    return (length || utf8->length > start) && !context_failed(text->context);
}

void text_input_free(TextInput *text)
{
    buffer_free(&text->raw);
}

Text text_input_decode_head(Arena *arena, Text head)
{
    TextEncoding encoding = ENCODING_UNDECIDED;
    Buffer utf8 = {0};
    const size_t mark = read_byte_order_mark(&encoding, head);
    decode(&utf8, &encoding, text_from(head, mark), false);
    const Text result = arena_text(arena, buffer_text(&utf8));
    buffer_free(&utf8);
    return result;
}
