/* octo-book prune and octo-wallet prune. */
#include "inquiry/prune.h"

#include "store/applications.h"
#include "store/book.h"
#include "store/desk_files.h"
#include "store/holds.h"
#include "store/outputs.h"
#include "store/own_inquiries.h"
#include "store/statements.h"

bool prune_home(struct home *home, uint64_t keep, struct error *err)
{
    struct db *db = &home->db;
    TRANSACTION(db);
    uint64_t now = clock_now();
    uint64_t horizon = book_horizon(now, home->consortium.lifetime + keep * SECOND);
    outputs_prune(db, now);
    if (home_newest_keys(home)->roles & ROLE_BORROWER) {
        applications_prune(db, horizon, now - REPEATS_PERIOD);
        statements_prune(db, horizon);
    } else {
        holds_lapse(db, now);
        holds_prune(db, horizon);
        book_prune_restore(db, horizon);
        own_inquiries_prune(db, now, horizon);
        desk_cases_prune(db, now, horizon);
        desk_log_begin_anew(home->path);
        TRY(desk_tokens_renew(home->path, db, err));
    }
    return db_commit(db, err) && db_shrink(db, err);
}
