/* An array that grows without moving, so that its peak memory is its size. */
#ifndef OCTO_BASE_PILE_H
#define OCTO_BASE_PILE_H

#include "base/bytes.h"

enum {
    PILE_CHUNK = 1024 /* items */
};

/* Set the first field and zero the rest. */
struct pile {
    size_t item_size, count;
    struct writer chunks;
    struct arena arena;
};

/* The new item is zeroed. */
void *pile_add(struct pile *pile);
void pile_release(struct pile *pile);

static inline void *pile_at(const struct pile *pile, size_t index)
{
    uint8_t *const *chunks = (uint8_t *const *)pile->chunks.data;
    return chunks[index / PILE_CHUNK] + index % PILE_CHUNK * pile->item_size;
}

#endif
