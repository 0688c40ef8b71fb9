/* The numbers and texts that all of a store's format is made of. A number has seven bits to a byte, the
 * lowest first, and the top bit says that another byte follows. A text is its length, and then its bytes. */
#ifndef GRAPH_STORE_BYTES_H
#define GRAPH_STORE_BYTES_H

#include "base/buffer.h"

enum {
    MAX_NUMBER_BYTES = 10,
    NUMBER_BITS_PER_BYTE = 7,
    NUMBER_CONTINUES = 0x80
};

static inline void bytes_add_number(Buffer *bytes, uint64_t number)
{
    unsigned char *out = (unsigned char *)buffer_reserve(bytes, MAX_NUMBER_BYTES);
    size_t length = 0;
    for (; number >= NUMBER_CONTINUES; number >>= NUMBER_BITS_PER_BYTE)
        out[length++] = (unsigned char)(number | NUMBER_CONTINUES);
    out[length++] = (unsigned char)number;
    bytes->length += length;
}

static inline void bytes_add_text(Buffer *bytes, Text text)
{
    bytes_add_number(bytes, text.length);
    buffer_add_text(bytes, text);
}

/* Once something is wrong, all that is read is zero or empty. So it is enough to ask at the end. */
typedef struct ByteReader {
    Text rest;
    bool is_wrong;
} ByteReader;

static inline void bytes_require(ByteReader *reader, bool condition)
{
    if (!condition)
        *reader = (ByteReader){TEXT_INIT(""), true};
}

static inline uint64_t bytes_read_number(ByteReader *reader, uint64_t maximum)
{
    uint64_t number = 0;
    for (size_t i = 0; i < reader->rest.length && i < MAX_NUMBER_BYTES; i++) {
        const unsigned char byte = (unsigned char)reader->rest.data[i];
        number |= (uint64_t)(byte & (NUMBER_CONTINUES - 1)) << (i * NUMBER_BITS_PER_BYTE);
        if (byte & NUMBER_CONTINUES)
            continue;
        if (number > maximum)
            break;
        reader->rest = text_from(reader->rest, i + 1);
        return number;
    }
    bytes_require(reader, false);
    return 0;
}

static inline uint32_t bytes_read_32(ByteReader *reader)
{
    return (uint32_t)bytes_read_number(reader, UINT32_MAX);
}

/* The number of things that follow. Each takes a byte at least, which bounds what a reader allocates. */
static inline size_t bytes_read_count(ByteReader *reader)
{
    const uint64_t count = bytes_read_number(reader, UINT32_MAX);
    bytes_require(reader, count <= reader->rest.length);
    return reader->is_wrong ? 0 : (size_t)count;
}

static inline Text bytes_read_text(ByteReader *reader)
{
    const size_t length = bytes_read_count(reader);
    const Text text = {reader->rest.data, length};
    reader->rest = text_from(reader->rest, length);
    return text;
}

/* Whether all was right, and nothing is left. */
static inline bool bytes_are_done(const ByteReader *reader)
{
    return !reader->is_wrong && reader->rest.length == 0;
}

#endif
