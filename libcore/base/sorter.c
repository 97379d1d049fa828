/* Sorting more items than fit in memory. */
#include "base/sorter.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/scratch.h"

enum {
    LENGTH_SIZE = 2, /* before each item, in memory and in the file */
    LOOK_AHEAD = 8,
    CACHE_LINE = 64,
    BUFFER_SIZE = 64 * 1024
};

/* An item in memory. Its first bytes decide most comparisons without a look at the rest. */
struct entry {
    uint64_t prefix;
    size_t offset;
};

/* A sorted stretch of the file. While merging, the runs form a heap by their heads. */
struct run {
    uint64_t offset, end; /* what is not yet in the buffer */
    uint8_t *buffer;
    struct span head, rest;
};

static bool failed(const struct sorter *sorter)
{
    return sorter->failure.fault != FAULT_NONE;
}

static void note_failure(struct sorter *sorter, int cause)
{
    if (!failed(sorter))
        scratch_failed(sorter->folder, cause, &sorter->failure);
}

bool sorter_check(const struct sorter *sorter, struct error *err)
{
    if (failed(sorter))
        *err = sorter->failure;
    return !failed(sorter);
}

void sorter_release(struct sorter *sorter)
{
    writer_release(&sorter->items);
    writer_release(&sorter->entries);
    writer_release(&sorter->runs);
    arena_release(&sorter->buffers);
    if (sorter->spilled)
        close(sorter->fd);
    sorter->spilled = false;
}

static int compare_items(struct span a, struct span b)
{
    int order = memcmp(a.data, b.data, a.size < b.size ? a.size : b.size);
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static struct span item_of(const struct sorter *sorter, const struct entry *entry)
{
    const uint8_t *stored = sorter->items.data + entry->offset;
    return SPAN(stored + LENGTH_SIZE, load_uint(stored, LENGTH_SIZE));
}

static int compare_entries(const void *first, const void *second, void *sorter)
{
    const struct entry *a = first, *b = second;
    if (a->prefix != b->prefix)
        return a->prefix < b->prefix ? -1 : 1;
    return compare_items(item_of(sorter, a), item_of(sorter, b));
}

static size_t sort_memory(struct sorter *sorter)
{
    size_t count = sorter->entries.size / sizeof(struct entry);
    if (count)
        qsort_r(sorter->entries.data, count, sizeof(struct entry), compare_entries, sorter);
    return count;
}

/* Sorted items lie all over memory, so a later one is fetched meanwhile. */
static struct span sorted_item(const struct sorter *sorter, size_t index)
{
    const struct entry *entries = (const struct entry *)sorter->entries.data;
    if (index + LOOK_AHEAD < sorter->entries.size / sizeof *entries) {
        size_t later = entries[index + LOOK_AHEAD].offset;
        __builtin_prefetch(sorter->items.data + later);
        if (later + CACHE_LINE < sorter->items.size)
            __builtin_prefetch(sorter->items.data + later + CACHE_LINE);
    }
    return item_of(sorter, &entries[index]);
}

static void open_file(struct sorter *sorter)
{
    sorter->fd = scratch_open(sorter->folder);
    sorter->spilled = sorter->fd >= 0;
    if (!sorter->spilled)
        note_failure(sorter, errno);
}

static void flush(struct sorter *sorter, struct writer *buffer)
{
    for (size_t done = 0; done < buffer->size && !failed(sorter);) {
        ssize_t written = write(sorter->fd, buffer->data + done, buffer->size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            note_failure(sorter, errno);
    }
    sorter->file_size += buffer->size;
    buffer->size = 0;
}

static void spill(struct sorter *sorter)
{
    if (!sorter->spilled)
        open_file(sorter);
    WRITER(buffer);
    struct run run = {.offset = sorter->file_size};
    size_t count = sort_memory(sorter);
    for (size_t i = 0; i < count; i++) {
        struct span item = sorted_item(sorter, i);
        write_bytes(&buffer, SPAN(item.data - LENGTH_SIZE, LENGTH_SIZE + item.size));
        if (buffer.size >= BUFFER_SIZE)
            flush(sorter, &buffer);
    }
    flush(sorter, &buffer);
    run.end = sorter->file_size;
    if (count)
        write_bytes(&sorter->runs, SPAN_OF(run));
    sorter->items.size = sorter->entries.size = 0;
}

void sorter_add(struct sorter *sorter, const struct span *parts, size_t count)
{
    struct entry entry = {.offset = sorter->items.size};
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += parts[i].size;
    if (size > MAX_ITEM_SIZE)
        abort();
    write_uint(&sorter->items, LENGTH_SIZE, size);
    for (size_t i = 0; i < count; i++)
        write_bytes(&sorter->items, parts[i]);

    const uint8_t *item = sorter->items.data + entry.offset + LENGTH_SIZE;
    for (size_t i = 0; i < sizeof entry.prefix; i++)
        entry.prefix = entry.prefix << 8 | (i < size ? item[i] : 0);
    write_bytes(&sorter->entries, SPAN_OF(entry));
    sorter->count++;
    if (sorter->items.size + sorter->entries.size >= sorter->memory)
        spill(sorter);
}

/* Moves a run's head to its next item; false at its end. */
static bool advance(struct sorter *sorter, struct run *run)
{
    if (run->rest.size < LENGTH_SIZE + MAX_ITEM_SIZE && run->offset < run->end) {
        size_t kept = run->rest.size, wanted = BUFFER_SIZE - kept;
        if (wanted > run->end - run->offset)
            wanted = run->end - run->offset;
        memmove(run->buffer, run->rest.data, kept);
        ssize_t got = pread(sorter->fd, run->buffer + kept, wanted, (off_t)run->offset);
        if (got != (ssize_t)wanted) {
            note_failure(sorter, got < 0 ? errno : EIO);
            return false;
        }
        run->offset += wanted;
        run->rest = SPAN(run->buffer, kept + wanted);
    }
    uint64_t size;
    return read_uint(&run->rest, LENGTH_SIZE, &size) && read_bytes(&run->rest, size, &run->head);
}

static void sift_down(struct run *heap, size_t count, size_t at)
{
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && compare_items(heap[child + 1].head, heap[child].head) < 0;
        if (compare_items(heap[at].head, heap[child].head) <= 0)
            return;
        struct run parent = heap[at];
        heap[at] = heap[child];
        heap[child] = parent;
    }
}

bool sorter_sort(struct sorter *sorter, struct error *err)
{
    if (!sorter->spilled) {
        sort_memory(sorter);
        return sorter_check(sorter, err);
    }
    spill(sorter);
    writer_release(&sorter->items);
    writer_release(&sorter->entries);

    struct run *heap = (struct run *)sorter->runs.data;
    size_t count = sorter->runs.size / sizeof *heap;
    for (size_t i = count; i-- > 0;) {
        heap[i].buffer = arena_new(&sorter->buffers, BUFFER_SIZE, 1);
        heap[i].rest = SPAN(heap[i].buffer, 0);
        if (failed(sorter) || !advance(sorter, &heap[i]))
            break;
        sift_down(heap, count, i);
    }
    return sorter_check(sorter, err);
}

bool sorter_next(struct sorter *sorter, struct span *item)
{
    if (sorter->taken == sorter->count || failed(sorter))
        return false;
    if (!sorter->spilled) {
        *item = sorted_item(sorter, sorter->taken++);
        return true;
    }
    /* The top run's head was the last item out, and had to stay in its buffer until now. */
    struct run *heap = (struct run *)sorter->runs.data;
    if (sorter->taken++ > 0) {
        if (!advance(sorter, &heap[0])) {
            sorter->runs.size -= sizeof *heap;
            heap[0] = heap[sorter->runs.size / sizeof *heap];
        }
        sift_down(heap, sorter->runs.size / sizeof *heap, 0);
    }
    *item = heap[0].head;
    return !failed(sorter);
}
