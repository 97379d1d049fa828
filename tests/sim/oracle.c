/* Checking the promises. */
#include "sim/oracle.h"

#include <stdio.h>
#include <string.h>

#include "sim/trace.h"

struct violation violation;

static struct deal deals[MAX_DEALS], *end;
static bool is_out[BANKS]; /* from a revocation until it is back on the rosters */

static void broken(const char *promise, const struct deal *deal, const struct deal *other)
{
    if (violation.text[0])
        return;
    violation = (struct violation){.deal = deal, .other = other};
    if (deal == other)
        snprintf(violation.text, sizeof violation.text, "%s: L%u", promise, deal->number);
    else
        snprintf(violation.text, sizeof violation.text, "%s: L%u and L%u", promise, deal->number,
                 other->number);
}

void oracle_start(void)
{
    end = deals;
    memset(is_out, 0, sizeof is_out);
    violation = (struct violation){0};
}

unsigned oracle_loans_left(unsigned borrower)
{
    unsigned left = LOANS_EACH;
    for (const struct deal *deal = deals; deal < end; deal++)
        left -= deal->borrower == borrower && deal->amount;
    return left;
}

struct deal *oracle_applied(unsigned bank, unsigned borrower, bool for_loan)
{
    uint64_t amount = for_loan ? UINT64_C(1) << 2 * (LOANS_EACH - oracle_loans_left(borrower)) : 0;
    *end = (struct deal){(unsigned)(end - deals) + 1, bank, borrower, .amount = amount};
    return end++;
}

void oracle_opened(struct deal *deal)
{
    if (deal->opened)
        return;
    deal->opened = true_time;
    for (unsigned bank = 0; bank < BANKS; bank++)
        deal->revoked[bank] = is_out[bank] ? true_time : 0;
}

static bool is_another_loan(const struct deal *loan, const struct deal *deal)
{
    return loan != deal && loan->borrower == deal->borrower && loan->paid;
}

/* Whether a result owes no count of a loan: she had repaid it, the result said that its bank was
 * missing, or that bank was left out because it had been revoked since it paid. */
static bool excused(const struct deal *loan, const struct deal *by)
{
    enum loan_part part = by->result.parts[loan->bank];
    return (loan->repaid && loan->repaid < by->decided) || part == MISSING ||
           (part == UNLISTED && loan->paid < by->revoked[loan->bank]);
}

static bool is_owed_at_opening(const struct deal *loan, const struct deal *by)
{
    return is_another_loan(loan, by) && loan->paid < by->opened && !excused(loan, by);
}

static uint64_t times_counted(const struct deal *loan, const struct deal *by)
{
    return loan->amount ? by->result.total / loan->amount % 4 : 0;
}

/* A bank reports the most that she has owed it since the opening, and that may be from before the
 * loan. So a loan also counts if its bank's share of the total leaves room for it, beside
 * those that she certainly owed there at the same time. */
static bool counted(const struct deal *loan, const struct deal *by)
{
    uint64_t share = 0, needed = 0;
    for (const struct deal *deal = deals; deal < end; deal++) {
        if (deal->borrower != loan->borrower || deal->bank != loan->bank)
            continue;
        share += times_counted(deal, by) * deal->amount;
        bool lasted = times_counted(deal, by) && deal->paid && !excused(deal, by);
        if (deal == loan || lasted || is_owed_at_opening(deal, by))
            needed += deal->amount;
    }
    return times_counted(loan, by) || share >= needed;
}

void oracle_result(struct deal *deal, struct result result)
{
    if (deal->decided && result.total == deal->result.total)
        return;
    deal->decided = true_time;
    deal->result = result;
    for (const struct deal *loan = deals; loan < end; loan++) {
        if (!is_owed_at_opening(loan, deal))
            continue;
        seen[SEEN_LOAN_COUNTED]++;
        seen[SEEN_COUNTED_ONCE] += times_counted(loan, deal) == 1;
        if (!counted(loan, deal))
            broken("a paid loan was counted zero times by a later result", loan, deal);
    }
}

void oracle_pay_succeeded(struct deal *deal)
{
    if (deal->pay_succeeded)
        broken("a hold was paid twice", deal, deal);
    deal->pay_succeeded = true;
}

void oracle_money_went(struct deal *deal)
{
    deal->paid = true_time;
    seen[SEEN_LOAN]++;
    for (const struct deal *loan = deals; loan < end; loan++) {
        if (!is_another_loan(loan, deal) || excused(loan, deal) || excused(deal, loan))
            continue;
        bool saw = counted(loan, deal), was_seen = counted(deal, loan);
        if (loan->paid > deal->opened) {
            seen[SEEN_CONCURRENT_PAIR]++;
            seen[SEEN_ONE_SIDED_PAIR] += saw != was_seen;
        }
        if (!saw && !was_seen)
            broken("of two paid loans, neither counted the other", loan, deal);
    }
}

void oracle_repaid(struct deal *deal)
{
    deal->repaid = true_time;
    seen[SEEN_REPAYMENT]++;
}

void oracle_revoked(unsigned bank)
{
    is_out[bank] = true;
    for (struct deal *deal = deals; deal < end; deal++)
        if (!deal->decided)
            deal->revoked[bank] = true_time;
}

void oracle_readmitted(unsigned bank)
{
    is_out[bank] = false;
}
