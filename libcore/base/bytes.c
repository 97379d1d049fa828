/* Spans, the bounds-checked reader and the growing writer. */
#include "base/bytes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct span span_of_text(const char *text)
{
    return SPAN(text, strlen(text));
}

void *arena_copy(struct arena *arena, struct span bytes)
{
    void *copy = arena_new(arena, bytes.size, 1);
    return bytes.size ? memcpy(copy, bytes.data, bytes.size) : copy;
}

struct span span_copy(struct arena *arena, struct span bytes)
{
    return SPAN(arena_copy(arena, bytes), bytes.size);
}

struct span span_item(struct span array, size_t index, size_t width)
{
    if (width == 0 || index >= array.size / width)
        abort();
    return SPAN(array.data + index * width, width);
}

bool span_equal_var(struct span a, struct span b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

uint64_t load_uint(const uint8_t *bytes, size_t width)
{
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value = value << 8 | bytes[i];
    return value;
}

void store_uint(uint8_t *bytes, size_t width, uint64_t value)
{
    for (size_t i = width; i-- > 0; value >>= 8)
        bytes[i] = (uint8_t)value;
}

size_t size_from(uint64_t number)
{
    return number < SIZE_MAX ? (size_t)number : SIZE_MAX;
}

bool read_bytes(struct span *rest, uint64_t size, struct span *out)
{
    if (size > rest->size)
        return false;
    *out = SPAN(rest->data, (size_t)size);
    if (size)
        *rest = SPAN(rest->data + size, rest->size - (size_t)size);
    return true;
}

bool read_uint(struct span *rest, size_t width, uint64_t *out)
{
    struct span bytes;
    if (!read_bytes(rest, width, &bytes))
        return false;
    *out = load_uint(bytes.data, width);
    return true;
}

uint8_t *write_space(struct writer *writer, size_t size)
{
    if (size > SIZE_MAX / 4 - writer->size)
        memory_exhausted();
    size_t needed = writer->size + size;
    if (!writer->data || needed > writer->capacity) {
        size_t capacity = needed + writer->size / 2 + 128;
        uint8_t *data = memory_new(capacity, 1);
        if (writer->data)
            memcpy(data, writer->data, writer->size);
        memory_free(writer->data, writer->capacity);
        writer->data = data;
        writer->capacity = capacity;
    }
    writer->size = needed;
    return writer->data + needed - size;
}

void write_bytes(struct writer *writer, struct span bytes)
{
    if (bytes.size)
        memcpy(write_space(writer, bytes.size), bytes.data, bytes.size);
}

void write_uint(struct writer *writer, size_t width, uint64_t value)
{
    store_uint(write_space(writer, width), width, value);
}

void write_format(struct writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        memory_exhausted();
    size_t size = (size_t)length + 1;
    va_start(arguments, format);
    vsnprintf((char *)write_space(writer, size), size, format, arguments);
    va_end(arguments);
    writer->size--;
}

struct span writer_span(const struct writer *writer)
{
    return SPAN(writer->data, writer->size);
}

const char *writer_text(struct writer *writer)
{
    *write_space(writer, 1) = 0;
    writer->size--;
    return (const char *)writer->data;
}

void writer_release(struct writer *writer)
{
    memory_free(writer->data, writer->capacity);
    *writer = (struct writer){0};
}
