/* Allocation that wipes, and arenas. */
#include "base/memory.h"

#include <gmp.h>
#include <sodium.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/system.h"

/* Weak, so that a tool that does no arithmetic need not link GMP. */
#pragma weak __gmp_set_memory_functions

enum {
    ALIGNMENT = 64
};

struct arena_block {
    struct arena_block *next;
    void *data;
    size_t size;
    bool guarded;
};

_Noreturn void memory_exhausted(void)
{
    error_fatal("out of memory; raise the memory limit, or give this command less input at a time");
}

static void *allocate(size_t size)
{
    void *block = malloc(size ? size : 1);
    if (!block)
        memory_exhausted();
    return block;
}

static void *reallocate(void *old, size_t old_size, size_t size)
{
    void *block = allocate(size);
    memcpy(block, old, old_size < size ? old_size : size);
    memory_free(old, old_size);
    return block;
}

bool memory_init(void)
{
    if (mp_set_memory_functions)
        mp_set_memory_functions(allocate, reallocate, memory_free);
    return system_prepare() && sodium_init() >= 0;
}

void *memory_new(size_t count, size_t size)
{
    size_t total;
    void *block;
    if (__builtin_mul_overflow(count, size, &total) ||
        posix_memalign(&block, ALIGNMENT, total ? total : 1) != 0)
        memory_exhausted();
    return memset(block, 0, total);
}

void memory_free(void *block, size_t size)
{
    if (block)
        sodium_memzero(block, size);
    free(block);
}

void wiped_release(const struct wiped *wiped)
{
    sodium_memzero(wiped->start, wiped->size);
}

static void *adopt(struct arena *arena, void *data, size_t size, bool guarded)
{
    struct arena_block *block = allocate(sizeof *block);
    *block = (struct arena_block){arena->blocks, data, size, guarded};
    arena->blocks = block;
    return data;
}

void *arena_new(struct arena *arena, size_t count, size_t size)
{
    return adopt(arena, memory_new(count, size), count * size, false);
}

void *arena_new_guarded(struct arena *arena, size_t size)
{
    /* libsodium ends the block at the guard page, so the size sets the alignment. */
    size_t rounded = (size + 15) & ~(size_t)15;
    void *data = rounded >= size ? sodium_malloc(rounded) : NULL;
    if (!data)
        memory_exhausted();
    return adopt(arena, memset(data, 0, rounded), rounded, true);
}

void arena_release(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->next;
        if (block->guarded)
            sodium_free(block->data);
        else
            memory_free(block->data, block->size);
        free(block);
    }
}
