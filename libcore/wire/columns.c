/* Joining and splitting the columns of several proofs. */
#include "wire/columns.h"

#include <string.h>

static struct span column_at(const void *proof, size_t offset)
{
    struct span column;
    memcpy(&column, (const uint8_t *)proof + offset, sizeof column);
    return column;
}

void columns_append(struct arena *arena, void *all, const void *one, size_t size)
{
    for (size_t offset = 0; offset < size; offset += sizeof(struct span)) {
        WRITER(both);
        write_bytes(&both, column_at(all, offset));
        write_bytes(&both, column_at(one, offset));
        struct span joined = span_copy(arena, writer_span(&both));
        memcpy((uint8_t *)all + offset, &joined, sizeof joined);
    }
}

void columns_pick(void *one, const void *all, size_t size, size_t index, size_t count)
{
    for (size_t offset = 0; offset < size; offset += sizeof(struct span)) {
        struct span part = column_at(all, offset);
        if (part.size)
            part = span_item(part, index, part.size / count);
        memcpy((uint8_t *)one + offset, &part, sizeof part);
    }
}

bool columns_divide(const void *all, size_t size, size_t count)
{
    size_t left_over = 0;
    for (size_t offset = 0; offset < size; offset += sizeof(struct span))
        left_over |= count ? column_at(all, offset).size % count : column_at(all, offset).size;
    return left_over == 0;
}
