/* Pruning a borrower's home, which needs nothing of a member's. */
#include "inquiry/prune.h"
#include "store/applications.h"
#include "store/book.h"
#include "store/outputs.h"
#include "store/statements.h"

bool prune_wallet(struct home *home, uint64_t keep, struct error *err)
{
    struct db *db = &home->db;
    TRANSACTION(db);
    uint64_t now = clock_now();
    uint64_t horizon = book_horizon(now, home->consortium.lifetime + keep * SECOND);
    outputs_prune(db, now);
    applications_prune(db, horizon, now - REPEATS_PERIOD);
    statements_prune(db, horizon);
    return db_commit(db, err) && db_shrink(db, err);
}
