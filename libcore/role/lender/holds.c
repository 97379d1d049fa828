/* octo-book pay, release and holds. */
#include "role/lender/holds.h"

#include "store/book.h"
#include "store/book_peaks.h"

static bool find_hold(struct home *home, const char *digits, uint64_t now, struct hold **hold,
                      struct error *err)
{
    holds_lapse(&home->db, now);
    size_t count = holds_list(&home->db, &home->arena, digits, hold);
    TRY(db_check(&home->db, err));
    if (count == 0)
        return fail_privately(err, FAULT_UNKNOWN_INQUIRY,
                              "the inquiry %s has no hold here; octo-book holds lists them, and "
                              "octo-query --hold asks for one",
                              digits);
    return count == 1 || fail_privately(err, FAULT_UNEXPECTED,
                                        "several holds' inquiries begin with %s; give more of the "
                                        "id, as octo-book holds --json shows it",
                                        digits);
}

static bool check_payable(const struct hold *hold, struct error *err)
{
    if (hold->paid)
        return fail_privately(err, FAULT_HOLD_ENDED,
                              "the hold was already paid, at %s; do not pay it out again",
                              clock_format(hold->paid).text);
    if (hold->state != HOLD_OPEN)
        return fail_privately(err, FAULT_HOLD_ENDED,
                              "the hold %s at %s, so other lenders no longer see it; do not pay it "
                              "out, and have the borrower apply again",
                              hold->state == HOLD_LAPSED ? "lapsed" : "was released",
                              clock_format(hold->ended).text);
    if (!hold->decided)
        return fail_privately(
            err, FAULT_REFUSED,
            "the hold's inquiry has no verified result; run octo-verify result first");
    return hold->counted ||
           fail_privately(err, FAULT_COVERAGE,
                          "the result was without this lender's own response, and so did not count "
                          "the hold; release it, and have the borrower apply again");
}

/* An item would have shown less than she owes, so no limit was checked against the true total. */
static bool check_countable(struct home *home, const struct hold *hold, struct error *err)
{
    struct book_peak *peak;
    return !book_peaks(&home->db, &home->arena, hold->serial, 1, hold->opened, &peak) ||
           !peak->capped ||
           fail_privately(err, FAULT_REFUSED,
                          "with this hold she owes this lender more than 2^48 - 1 minor units, "
                          "which no inquiry can count; release it");
}

bool lender_pay(struct home *home, const char *digits, struct error *err)
{
    struct hold *hold;
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    TRY(find_hold(home, digits, now, &hold, err) && check_payable(hold, err) &&
        check_countable(home, hold, err));
    /* A slow clock must not date the payment so early that an older ledger could end the hold. */
    holds_pay(&home->db, &hold->inquiry,
              book_stamp(&home->db, now > hold->decided ? now : hold->decided));
    return db_commit(&home->db, err);
}

bool lender_release(struct home *home, const char *digits, struct error *err)
{
    struct hold *hold;
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    TRY(find_hold(home, digits, now, &hold, err));
    if (hold->paid)
        return fail_privately(
            err, FAULT_HOLD_ENDED,
            "the hold was paid at %s, and only an import ends a paid hold; see octo-book(1)",
            clock_format(hold->paid).text);
    holds_release(&home->db, &hold->inquiry, now);
    return db_commit(&home->db, err);
}

bool lender_list_holds(struct home *home, struct hold **holds, size_t *count, struct error *err)
{
    uint64_t now = clock_now();
    *count = holds_list(&home->db, &home->arena, "", holds);
    for (struct hold *hold = *holds; hold < *holds + *count; hold++)
        if (hold_state_at(hold, now) != hold->state) {
            hold->state = HOLD_LAPSED;
            hold->ended = hold->lapses;
        }
    return db_check(&home->db, err);
}
