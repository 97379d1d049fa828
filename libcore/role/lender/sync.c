/* octo-book sync: a lender takes new entries of the directory. */
#include <stdlib.h>

#include "base/progress.h"
#include "inquiry/inquiry.h"
#include "role/lender/book.h"
#include "store/directory.h"
#include "store/holds_places.h"

static int by_first_serial(const void *left, const void *right)
{
    const struct directory_message *a = left, *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

static bool check_whole(const struct directory_message *runs, size_t count, struct error *err)
{
    uint64_t reached = 0, promised = 0;
    for (const struct directory_message *run = runs; run < runs + count; run++) {
        uint64_t end = run->first + run->tags.size / TAG_SIZE;
        reached = end > reached ? end : reached;
        promised = run->end > promised ? run->end : promised;
    }
    return reached >= promised ||
           fail_privately(err, FAULT_DAMAGED,
                          "the directory is cut short: its last frames are missing; copy it again");
}

bool lender_sync(struct home *home, const struct stream *stream, struct error *err)
{
    ARENA(arena);
    struct inquiry outside = inquiries_of(&arena, stream).outside;
    struct directory_message *runs = arena_new(&arena, outside.count, sizeof *runs);
    size_t count = 0;
    FOR_EACH_FRAME (frame, &outside, FRAME_DIRECTORY)
        TRY(consortium_read(&home->consortium, frame, MESSAGE(directory, &runs[count++]), err));
    if (!count)
        return inquiry_lacks(&outside, FRAME_DIRECTORY, err);
    qsort(runs, count, sizeof *runs, by_first_serial);
    TRY(check_whole(runs, count, err));

    TRANSACTION(&home->db);
    for (size_t i = 0; i < count; i++) {
        TRY(directory_append(&home->db, runs[i].first, runs[i].tags, err));
        progress_report("storing the directory", i + 1, count);
    }
    book_place(&home->db);
    holds_place_waiting(&home->db);
    return db_commit(&home->db, err);
}
