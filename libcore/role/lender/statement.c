/* octo-book statement. */
#include "role/lender/statement.h"

#include <string.h>

#include "base/progress.h"

struct batch {
    struct tag tags[OUTBOX_BATCH];
    struct book_account accounts[OUTBOX_BATCH];
    struct addressee people[OUTBOX_BATCH];
    size_t count;
};

/* Writes the next batch under the write lock, so that no import and no second run can put an older
 * statement over a newer one. */
static bool write_batch(struct home *home, const struct membership *membership,
                        const struct outbox *outbox, struct arena *arena, const struct tag *after,
                        struct batch *batch, struct error *err)
{
    TRANSACTION(&home->db);
    batch->count = book_unsent(&home->db, after, OUTBOX_BATCH, batch->tags);
    for (size_t i = 0; i < batch->count; i++) {
        WRITER(frames);
        struct book_account *account = &batch->accounts[i];
        if (!book_account(&home->db, arena, &batch->tags[i], home->consortium.lifetime, account))
            break;
        batch->people[i].tag = account->tag;
        memcpy(batch->people[i].id, account->id, sizeof account->id);
        lender_write_statements(home, membership, account, &frames);
        TRY(outbox_write(outbox, &batch->people[i], writer_span(&frames), batch->count, err));
    }
    return db_check(&home->db, err);
}

static bool mark_sent(struct db *db, const struct batch *batch, struct error *err)
{
    TRANSACTION(db);
    for (size_t i = 0; i < batch->count; i++)
        book_mark_sent(db, &batch->accounts[i]);
    return db_commit(db, err);
}

bool lender_write_due_statements(struct home *home, const struct membership *membership,
                                 const struct outbox *outbox, struct error *err)
{
    TRY(db_require_writable(&home->db, err) && directory_create(outbox->directory, err));
    uint64_t total = book_status(&home->db).unsent;
    struct tag last;
    for (uint64_t done = 0;;) {
        ARENA(arena);
        struct batch *batch = arena_new(&arena, 1, sizeof *batch);
        TRY(write_batch(home, membership, outbox, &arena, done ? &last : NULL, batch, err));
        if (batch->count == 0)
            return true;
        TRY(outbox_finish(outbox, batch->people, batch->count, err) &&
            mark_sent(&home->db, batch, err));
        last = batch->tags[batch->count - 1];
        done += batch->count;
        progress_report("writing statements", done, total > done ? total : done);
    }
}
