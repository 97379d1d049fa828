#include "role/lender.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/progress.h"
#include "role/derive.h"
#include "store/book_import.h"
#include "store/directory.h"
#include "store/prepared.h"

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
           fail(err, FAULT_DAMAGED,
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
    return db_commit(&home->db, err);
}

void lender_write_statements(const struct home *home, const struct membership *membership,
                             const struct book_account *account, struct writer *out)
{
    struct envelope envelope = {&home->consortium, .signer = membership->keys->identity};
    WIPED(struct statement_message, statement);
    statement.certificate = *frame_hash(&membership->certificate);
    statement.tag = account->tag;
    statement.epoch = account->epoch;
    derive_tau_i(&statement.tau_i, &membership->keys->secrets.lasting, &account->tag);
    write_bytes(out, membership->certificate.bytes);
    for (size_t i = 0; i < account->count; i++) {
        statement.balance = account->balances[i].amount;
        statement.since = account->balances[i].since;
        message_write(out, &envelope, MESSAGE(statement, &statement));
    }
}

bool lender_prepare(struct home *home, struct error *err)
{
    enum {
        SERIALS_AT_A_TIME = 10000
    };
    uint64_t serials = directory_size(&home->db);
    for (uint64_t first = 0; first < serials; first += SERIALS_AT_A_TIME) {
        ARENA(arena);
        struct book_entry *entries;
        TRANSACTION(&home->db);
        size_t count =
            book_entries(&home->db, &arena, first, SERIALS_AT_A_TIME, INT64_MAX, &entries);
        prepared_points(&home->db, entries, count, arena_new(&arena, count, sizeof(struct point)));
        TRY(db_commit(&home->db, err));
        progress_report("preparing commitments", first, serials);
    }
    return db_check(&home->db, err);
}

bool lender_restored(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    if (book_postdated(&home->db, now))
        return fail(err, FAULT_CLOCK,
                    "the book is dated after %s, which this clock reads; set the clock right, and "
                    "if it was fast at an earlier import, first run octo-book import --redate",
                    clock_format(now).text);
    book_restored(&home->db, now);
    return db_commit(&home->db, err);
}
