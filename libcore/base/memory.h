/* Memory that is wiped when released.
 *
 * Allocation never returns NULL. GMP cannot survive a failed allocation, so neither do we:
 * running out is an error_fatal(). */
#ifndef OCTO_BASE_MEMORY_H
#define OCTO_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Runs `release(&variable)` when the variable goes out of scope. */
#define SCOPED(release) __attribute__((cleanup(release)))

/* Declares a zeroed variable that is wiped at the end of the scope. */
#define WIPED(type, name) \
    type name = {0};      \
    SCOPED(wiped_release) \
    __attribute__((unused)) struct wiped name##_wiped = {&(name), sizeof(name)}

struct wiped {
    void *start;
    size_t size;
};

void wiped_release(const struct wiped *wiped);

/* Starts libsodium, makes GMP wipe its buffers and turns core dumps off. Call it first. */
bool memory_init(void);
_Noreturn void memory_exhausted(void);

/* Zeroed, and aligned for any vector unit. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void memory_free(void *block, size_t size);

/* Many allocations with one lifetime. Zero-initialise it. One thread at a time may use it. */
struct arena {
    struct arena_block *blocks;
};

/* Declares an arena that is released at the end of the scope. */
#define ARENA(name) SCOPED(arena_release) struct arena name = {0}

/* Zeroed and 64-byte aligned. */
void *arena_new(struct arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

/* For keys: zeroed, 16-byte aligned, locked out of swap and set between guard pages. It costs
 * several system calls. */
void *arena_new_guarded(struct arena *arena, size_t size) __attribute__((returns_nonnull));

void arena_release(struct arena *arena);

#endif
