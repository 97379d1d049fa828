/* octo-book prune and octo-wallet prune. */
#include "inquiry/prune.h"

#include "store/book.h"
#include "store/desk_files.h"
#include "store/holds.h"
#include "store/outputs.h"
#include "store/own_inquiries.h"

bool prune_home(struct home *home, uint64_t keep, struct error *err)
{
    TRY(db_require_writable(&home->db, err));
    if (home_newest_keys(home)->roles & ROLE_BORROWER)
        return prune_wallet(home, keep, err);
    struct db *db = &home->db;
    TRANSACTION(db);
    uint64_t now = clock_now();
    uint64_t horizon = book_horizon(now, home->consortium.lifetime + keep * SECOND);
    outputs_prune(db, now);
    holds_lapse(db, now);
    holds_prune(db, horizon);
    book_prune_restore(db, horizon);
    own_inquiries_prune(db, now, horizon);
    desk_cases_prune(db, now, horizon);
    desk_log_begin_anew(home->path);
    TRY(desk_tokens_renew(home->path, db, err));
    return db_commit(db, err) && db_shrink(db, err);
}
