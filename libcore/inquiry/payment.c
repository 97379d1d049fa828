/* The checks that a hold must pass to be paid. */
#include "inquiry/payment.h"

#include "store/book.h"
#include "store/book_peaks.h"

static bool check_payable(const struct hold *hold, struct error *err)
{
    if (hold->state == HOLD_REVERSED)
        return fail_privately(err, FAULT_HOLD_ENDED,
                              "the hold was already paid, and was reversed at %s; do not pay it "
                              "out, and have the borrower apply again",
                              clock_format(hold->ended).text);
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

bool hold_pay(struct home *home, const struct hold *hold, uint64_t now, struct error *err)
{
    TRY(check_payable(hold, err) && check_countable(home, hold, err));
    /* A slow clock must not date the payment so early that an older ledger could end the hold. */
    holds_pay(&home->db, &hold->inquiry,
              book_stamp(&home->db, now > hold->decided ? now : hold->decided));
    return true;
}
