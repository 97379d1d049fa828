/* Storing and searching a lender's copy of the directory. */
#include "store/directory.h"

#include <inttypes.h>
#include <string.h>

#include "base/progress.h"
#include "base/secret.h"

enum {
    RUN_TAGS = 65536,
    FILTER_BITS_PER_SLOT = 8,
    LOOK_AHEAD = 16
};

const struct db_table directory_tables[] = {
    {"directory", "(first INTEGER PRIMARY KEY, tags BLOB NOT NULL)"},
    {0},
};

/* The runs in order, from the one that holds a given serial. */
static const char runs_from[] =
    "SELECT first, tags FROM directory"
    " WHERE first >= (SELECT max(first) FROM directory WHERE first <= ?) ORDER BY first";

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* The current run's tags from `serial` on. */
static struct span run_from(struct rows *runs, uint64_t serial)
{
    struct span tags = rows_blob(runs, "tags"), skipped;
    return read_bytes(&tags, (serial - rows_int(runs, "first")) * TAG_SIZE, &skipped)
               ? tags
               : SPAN(NULL, 0);
}

uint64_t directory_size(struct db *db)
{
    return db_int(db, "SELECT first + length(tags) / ? FROM directory ORDER BY first DESC LIMIT 1",
                  VALUES(INT_VALUE(TAG_SIZE)));
}

/* Takes from the front of `tags` those that are held already; false if they differ. */
static bool skip_held(struct db *db, uint64_t *serial, struct span *tags)
{
    ROWS(runs, db, runs_from, VALUES(INT_VALUE(*serial)));
    while (tags->size && rows_next(&runs)) {
        struct span held = run_from(&runs, *serial), offered;
        held.size = size_from(least(held.size, tags->size));
        TRY(read_bytes(tags, held.size, &offered) && span_equal_var(held, offered));
        *serial += held.size / TAG_SIZE;
    }
    return true;
}

bool directory_append(struct db *db, uint64_t first, struct span tags, struct error *err)
{
    uint64_t held = directory_size(db);
    TRY(db_check(db, err));
    if (tags.size % TAG_SIZE)
        return fail_privately(err, FAULT_MALFORMED,
                              "the last directory entry is cut short; copy the entries again");
    if (first > held)
        return fail_privately(err, FAULT_NEEDS_SYNC,
                              "these directory entries start at serial %" PRIu64
                              ", but this home holds only "
                              "%" PRIu64 "; sync from `octo-enroll list --since %" PRIu64 "`",
                              first, held, held);
    if (first < held && !skip_held(db, &first, &tags))
        return fail_privately(err, FAULT_CONFLICT,
                              "these directory entries differ from those that this home holds; ask "
                              "the exchanger whether its home was restored from a backup");

    struct span run;
    while (tags.size && read_bytes(&tags, least(tags.size, RUN_TAGS * TAG_SIZE), &run)) {
        db_insert(db, "directory", CELLS({"first", INT_VALUE(first)}, {"tags", BLOB_VALUE(run)}));
        first += run.size / TAG_SIZE;
    }
    return db_check(db, err);
}

/* An open-addressed set. Tags are uniform, so their bytes serve as hashes. Most of the directory is
 * not in the set, and a filter that fits the processor's cache turns most of that away. */
struct tag_set {
    const struct tag *tags;
    size_t slot_count; /* a power of two */
    uint32_t *slots;   /* an index into `tags` plus one, or zero */
    uint8_t *filter;
};

static size_t filter_bit(const struct tag_set *set, const uint8_t *tag)
{
    uint64_t hash;
    memcpy(&hash, tag + TAG_SIZE - sizeof hash, sizeof hash);
    return hash & (set->slot_count * FILTER_BITS_PER_SLOT - 1);
}

static size_t first_slot(const struct tag_set *set, const uint8_t *tag)
{
    return filter_bit(set, tag) / FILTER_BITS_PER_SLOT;
}

/* The tag's index plus one, or zero. */
static uint32_t set_place(const struct tag_set *set, const uint8_t *tag)
{
    size_t at = first_slot(set, tag);
    while (set->slots[at] && memcmp(&set->tags[set->slots[at] - 1], tag, TAG_SIZE) != 0)
        at = (at + 1) & (set->slot_count - 1);
    return set->slots[at];
}

static struct tag_set set_new(struct arena *arena, const struct tag *tags, size_t count)
{
    struct tag_set set = {.tags = tags, .slot_count = 1024};
    while (set.slot_count < 2 * count)
        set.slot_count *= 2;
    set.slots = arena_new(arena, set.slot_count, sizeof *set.slots);
    set.filter = arena_new(arena, set.slot_count, FILTER_BITS_PER_SLOT / 8);
    for (size_t i = 0; i < count; i++) {
        size_t bit = filter_bit(&set, tags[i].bytes);
        set.filter[bit / 8] |= (uint8_t)(1U << bit % 8);
        size_t at = first_slot(&set, tags[i].bytes);
        while (set.slots[at])
            at = (at + 1) & (set.slot_count - 1);
        set.slots[at] = (uint32_t)i + 1;
    }
    return set;
}

/* Lists which of the run's tags pass the filter, and returns how many. It never branches on one, so
 * the processor can wait for many at a time. */
static size_t set_screen(const struct tag_set *set, struct span run, uint32_t passed[RUN_TAGS])
{
    size_t count = 0;
    for (uint32_t i = 0; i < least(run.size / TAG_SIZE, RUN_TAGS); i++) {
        size_t bit = filter_bit(set, run.data + i * TAG_SIZE);
        passed[count] = i;
        count += set->filter[bit / 8] >> bit % 8 & 1;
    }
    return count;
}

/* set_place() for each tag that passed. The first loop only tells the second what to prefetch. */
static void set_find(const struct tag_set *set, struct span run, const uint32_t *passed,
                     size_t count, uint32_t *places)
{
    for (size_t i = 0; i < count; i++)
        places[i] = set->slots[first_slot(set, run.data + passed[i] * TAG_SIZE)];
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count && places[i + LOOK_AHEAD])
            __builtin_prefetch(&set->tags[places[i + LOOK_AHEAD] - 1]);
        places[i] = set_place(set, run.data + passed[i] * TAG_SIZE);
    }
}

void directory_search(struct db *db, uint64_t first, const struct tag *tags, size_t count,
                      directory_listener *found, void *context)
{
    if (count == 0)
        return;
    ARENA(arena);
    struct tag_set set = set_new(&arena, tags, count);
    uint32_t *passed = arena_new(&arena, RUN_TAGS, sizeof *passed);
    uint32_t *places = arena_new(&arena, RUN_TAGS, sizeof *places);
    uint64_t serial = first, size = directory_size(db);
    ROWS(runs, db, runs_from, VALUES(INT_VALUE(first)));
    while (rows_next(&runs)) {
        struct span run = run_from(&runs, serial);
        size_t candidates = set_screen(&set, run, passed);
        set_find(&set, run, passed, candidates, places);
        for (size_t i = 0; i < candidates; i++)
            if (places[i])
                found(context, places[i] - 1, serial + passed[i]);
        serial += run.size / TAG_SIZE;
        progress_report("searching the directory", serial - first, size - first);
    }
}

static void note_found(void *found, size_t index, uint64_t serial)
{
    (void)index, (void)serial;
    *(bool *)found = true;
}

bool directory_holds(struct db *db, const struct tag *tag)
{
    bool found = false;
    directory_search(db, 0, tag, 1, note_found, &found);
    return found;
}

uint64_t directory_serial_of(struct db *db, const struct tag *tag, uint64_t end)
{
    uint64_t wanted[2], entry[2], serial = 0, before = 0, found = 0;
    _Static_assert(sizeof wanted == TAG_SIZE, "a tag is two words");
    memcpy(wanted, tag, TAG_SIZE);
    ROWS(runs, db, runs_from, VALUES(INT_VALUE(0)));
    while (serial < end && rows_next(&runs)) {
        struct span run = run_from(&runs, serial);
        uint64_t count = least(run.size / TAG_SIZE, end - serial);
        for (uint64_t i = 0; i < count; i++) {
            memcpy(entry, run.data + i * TAG_SIZE, TAG_SIZE);
            found |= mask_equal((entry[0] ^ wanted[0]) | (entry[1] ^ wanted[1]), 0);
            before += ~found & 1;
        }
        serial += count;
    }
    return mask_select(found, before, UINT64_MAX);
}
