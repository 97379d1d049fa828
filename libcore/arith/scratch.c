#include "arith/scratch.h"

#include <sodium.h>
#include <sys/mman.h>

enum {
    ALIGNMENT = 64,
    LARGE = 128 << 10,
    HUGE_PAGE = 2 << 20,
    SHARED_WIPE = 4 << 20, /* past this, wiping on one thread keeps the others waiting */
};

/* Mapped from `start`, with one huge page to spare so that `data` can begin on one. */
struct mapping {
    struct mapping *next;
    uint8_t *start, *data;
    size_t capacity, used;
};

static size_t padding(size_t size, size_t unit)
{
    return (0 - size) % unit;
}

static void add_mapping(struct scratch *scratch, size_t size)
{
    size_t capacity = size + padding(size, HUGE_PAGE);
    uint8_t *start = mmap(NULL, capacity + HUGE_PAGE, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        memory_exhausted();
    uint8_t *data = start + padding((uintptr_t)start, HUGE_PAGE);
    (void)madvise(data, capacity, MADV_HUGEPAGE); /* without them it is only slower */

    struct mapping *mapping = arena_new(&scratch->arena, 1, sizeof *mapping);
    *mapping = (struct mapping){scratch->mappings, start, data, capacity, 0};
    scratch->mappings = mapping;
}

void *scratch_new(struct scratch *scratch, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        memory_exhausted();
    total += padding(total, ALIGNMENT);
    if (!scratch->mappings || total > scratch->mappings->capacity - scratch->mappings->used) {
        if (total < LARGE)
            return arena_new(&scratch->arena, count, size);
        add_mapping(scratch, total);
    }
    struct mapping *mapping = scratch->mappings;
    mapping->used += total;
    return mapping->data + mapping->used - total;
}

struct nums scratch_nums(struct scratch *scratch, size_t count, size_t width)
{
    return (struct nums){scratch_new(scratch, count, width * LIMB_SIZE), count, width};
}

static void wipe(uint8_t *data, size_t size)
{
#pragma omp parallel for if (size > SHARED_WIPE)
    for (size_t at = 0; at < size; at += LARGE)
        sodium_memzero(data + at, size - at < LARGE ? size - at : LARGE);
}

void scratch_release(struct scratch *scratch)
{
    for (struct mapping *mapping = scratch->mappings; mapping; mapping = mapping->next) {
        wipe(mapping->data, mapping->used);
        munmap(mapping->start, mapping->capacity + HUGE_PAGE);
    }
    scratch->mappings = NULL;
    arena_release(&scratch->arena);
}
