/* octo-book restored: a lender's home is back from a backup. */
#include "base/clock.h"
#include "role/lender/book.h"
#include "store/book_import.h"

bool lender_restored(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    if (book_postdated(&home->db, now))
        return fail_privately(
            err, FAULT_CLOCK,
            "the book is dated after %s, the time on this machine's clock; correct the clock, and "
            "if it was ahead during an earlier import, first run octo-book import --redate",
            clock_format(now).text);
    book_restored(&home->db, now);
    return db_commit(&home->db, err);
}
