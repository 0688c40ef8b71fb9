/* Grows buffers, and formats into them. */
#include "base/buffer.h"

#include "base/memory.h"

#include <stdio.h>

void buffer_grow(Buffer *buffer, size_t extra)
{
    const size_t needed = buffer->length + extra + 1;
    buffer->capacity = needed < 128 ? 256 : needed + needed / 2;
    buffer->data = memory_resize(buffer->data, buffer->capacity);
}

void buffer_add_unsigned(Buffer *buffer, uint64_t number)
{
    char digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    buffer_add(buffer, digits + start, sizeof digits - start);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length <= 0)
        return;
    vsnprintf(buffer_reserve(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_free(Buffer *buffer)
{
    memory_free(buffer->data);
    *buffer = (Buffer){0};
}
