/* Byte strings: a view, a bounds-checked reader and a growing writer. Integers are big-endian. */
#ifndef OCTO_BASE_BYTES_H
#define OCTO_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"

/* Bytes that someone else owns. */
struct span {
    const uint8_t *data;
    size_t size;
};

#define SPAN(pointer, length) ((struct span){(const uint8_t *)(pointer), (length)})
#define SPAN_OF(object) SPAN(&(object), sizeof(object))

struct span span_of_text(const char *text);
struct span span_copy(struct arena *arena, struct span bytes);
void *arena_copy(struct arena *arena, struct span bytes);

/* Item `index` of an array of `width`-byte items. Aborts if there is no such item. */
struct span span_item(struct span array, size_t index, size_t width);

bool span_equal_var(struct span a, struct span b);

uint64_t load_uint(const uint8_t *bytes, size_t width);
void store_uint(uint8_t *bytes, size_t width, uint64_t value);

/* A count or a size that was stored or sent. Where it does not fit, as on 32 bits it may not, this
 * gives SIZE_MAX, which no allocation and no bounds check accepts. */
size_t size_from(uint64_t number);

/* Readers take from the front of `*rest`, or return false and leave it alone. */
bool read_bytes(struct span *rest, uint64_t size, struct span *out);
bool read_uint(struct span *rest, size_t width, uint64_t *out);

/* Zero-initialise it. Writing cannot fail (see memory.h), and old copies are wiped. */
struct writer {
    uint8_t *data;
    size_t size, capacity;
};

/* Declares a writer that is released at the end of the scope. */
#define WRITER(name) SCOPED(writer_release) struct writer name = {0}

/* Appends `size` bytes for the caller to fill. The pointer lasts until the next write. */
uint8_t *write_space(struct writer *writer, size_t size);
void write_bytes(struct writer *writer, struct span bytes);
void write_uint(struct writer *writer, size_t width, uint64_t value);
void write_format(struct writer *writer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

struct span writer_span(const struct writer *writer);

/* The contents as a C string, until the next write. */
const char *writer_text(struct writer *writer);

void writer_release(struct writer *writer);

#endif
