/* Encoding and decoding fields by their descriptions. */
#include "wire/field.h"

#include <string.h>

enum {
    PREFIX_WIDTH = 4
};

static bool has_prefix(const struct field *field)
{
    return field->at_most || field->count.measure || field->width.measure;
}

static bool known(struct extent extent, const size_t *measures)
{
    return !extent.measure || measures;
}

static size_t size_of(struct extent extent, const size_t *measures)
{
    return extent.measure && measures ? measures[extent.measure] : extent.fixed;
}

static bool present(const struct field *field, uint64_t flags)
{
    return !field->when || (field->when & flags);
}

static bool split_one(const struct field *field, const size_t *measures, struct span *rest,
                      struct field_value *value)
{
    uint64_t count = size_of(field->count, measures), width = size_of(field->width, measures);
    *value = (struct field_value){.field = field};
    if (has_prefix(field)) {
        uint64_t expected_count = count, expected_width = width;
        if (!read_uint(rest, PREFIX_WIDTH, &count) || !read_uint(rest, PREFIX_WIDTH, &width))
            return false;
        if (known(field->count, measures) &&
            (field->at_most ? count > expected_count : count != expected_count))
            return false;
        if (known(field->width, measures) ? width != expected_width : width == 0)
            return false;
    }
    value->count = size_from(count);
    value->width = size_from(width);
    if (!read_bytes(rest, count * width, &value->bytes))
        return false;
    if (field->kind == FIELD_TEXT)
        for (size_t i = 1; i < width; i++)
            if (value->bytes.data[i] && !value->bytes.data[i - 1])
                return false;
    return true;
}

bool fields_split(struct fields fields, const size_t *measures, struct span *rest,
                  struct field_value values[MAX_FIELDS], size_t *count)
{
    uint64_t flags = 0;
    *count = 0;
    for (const struct field *field = fields.list; field < fields.list + fields.count; field++) {
        struct field_value *value = &values[*count];
        if (!present(field, flags))
            continue;
        if (!split_one(field, measures, rest, value))
            return false;
        if (field->kind == FIELD_FLAGS)
            flags = load_uint(value->bytes.data, value->width);
        ++*count;
    }
    return true;
}

void fields_decode(void *message, const struct field_value *values, size_t count)
{
    for (const struct field_value *value = values; value < values + count; value++) {
        void *member = (uint8_t *)message + value->field->offset;
        switch (value->field->kind) {
        case FIELD_NUMBER:
        case FIELD_TIME:
        case FIELD_FLAGS:
            *(uint64_t *)member = load_uint(value->bytes.data, value->width);
            break;
        case FIELD_TEXT:
            ((char *)member)[value->width] = 0;
            memcpy(member, value->bytes.data, value->width);
            break;
        case FIELD_OBJECT:
            memcpy(member, value->bytes.data, value->width);
            break;
        case FIELD_COLUMN:
        case FIELD_WORDS:
            *(struct span *)member = value->bytes;
            break;
        }
    }
}

void fields_encode(struct writer *out, struct fields fields, const size_t *measures,
                   const void *message)
{
    uint64_t flags = 0;
    for (const struct field *field = fields.list; field < fields.list + fields.count; field++) {
        const void *member = (const uint8_t *)message + field->offset;
        size_t width = size_of(field->width, measures);
        if (!present(field, flags))
            continue;
        switch (field->kind) {
        case FIELD_FLAGS:
            flags = *(const uint64_t *)member;
            write_uint(out, width, flags);
            break;
        case FIELD_NUMBER:
        case FIELD_TIME:
            write_uint(out, width, *(const uint64_t *)member);
            break;
        case FIELD_TEXT:
            memcpy(memset(write_space(out, width), 0, width), member, strnlen(member, width));
            break;
        case FIELD_OBJECT:
            write_bytes(out, SPAN(member, width));
            break;
        case FIELD_COLUMN:
        case FIELD_WORDS:
            if (has_prefix(field)) {
                write_uint(out, PREFIX_WIDTH, ((const struct span *)member)->size / width);
                write_uint(out, PREFIX_WIDTH, width);
            }
            write_bytes(out, *(const struct span *)member);
            break;
        }
    }
}

uint64_t fields_size_limit(struct fields fields, const size_t *measures)
{
    uint64_t limit = 0;
    for (const struct field *field = fields.list; field < fields.list + fields.count; field++) {
        if (!known(field->count, measures) || !known(field->width, measures))
            return SIZE_MAX / 2;
        limit += (uint64_t)size_of(field->count, measures) * size_of(field->width, measures);
        limit += has_prefix(field) ? 2 * PREFIX_WIDTH : 0;
    }
    return limit;
}
