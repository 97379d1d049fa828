/* Sorts more items than memory holds. Items are byte strings, in the order of memcmp().
 *
 * SQLite could do this, but it would spill to a temporary directory that the whole process shares.
 * Ledgers are secret, so this spills to a file with no name, in a folder of the caller's choice.
 * As with a database, the first failure sticks: check once, at the end. */
#ifndef OCTO_BASE_SORTER_H
#define OCTO_BASE_SORTER_H

#include "base/bytes.h"
#include "base/error.h"

enum {
    MAX_ITEM_SIZE = 4096,
    SORTER_MEMORY = 32 * 1024 * 1024
};

/* Set the first two fields and zero the rest. */
struct sorter {
    const char *folder;
    size_t memory; /* to fill before spilling; SORTER_MEMORY suits */

    uint64_t count, taken;        /* items put in, and taken out */
    struct writer items, entries; /* those in memory */
    struct writer runs;           /* those spilled, in sorted runs */
    bool spilled;
    int fd;
    uint64_t file_size;
    struct arena buffers;
    struct error failure;
};

/* Declares a sorter that is released at the end of the scope. */
#define SORTER(name, place) \
    SCOPED(sorter_release) struct sorter name = {.folder = (place), .memory = SORTER_MEMORY}
void sorter_release(struct sorter *sorter);

/* Adds the item that these parts make up, at most MAX_ITEM_SIZE bytes in all. */
#define SORTER_ADD(sorter, ...)                            \
    sorter_add(sorter, (const struct span[]){__VA_ARGS__}, \
               sizeof((const struct span[]){__VA_ARGS__}) / sizeof(struct span))
void sorter_add(struct sorter *sorter, const struct span *parts, size_t count);

/* Call it once, between the last item in and the first out. */
bool sorter_sort(struct sorter *sorter, struct error *err);

/* The item lasts until the next call. False at the end, or after a failure. */
bool sorter_next(struct sorter *sorter, struct span *item);

bool sorter_check(const struct sorter *sorter, struct error *err);

#endif
