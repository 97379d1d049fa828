/* octo-book restored: a member's home is back from a backup. */
#include "role/lender/book.h"
#include "store/book_import.h"
#include "store/desk_cases.h"
#include "store/holds.h"
#include "store/own_inquiries.h"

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
    /* An open hold may have been paid since the backup, so none may be paid now. */
    holds_release_all(&home->db, now);
    own_inquiries_note_restore(&home->db);
    desk_cases_cancel_all(&home->db); /* or a desk would examine a second answer */
    book_restored(&home->db, now);
    struct book_facts facts = book_facts(&home->db);
    facts.restored = now;
    facts.booted = clock_booted();
    facts.shows_before = 0;
    facts.behind = home_newest_keys(home)->roles & ROLE_LENDER;
    book_keep_facts(&home->db, &facts);
    return db_commit(&home->db, err);
}
