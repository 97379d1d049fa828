/* octo-desk status, pay and release: what the bank does with a case that it has made. */
#include <stdio.h>
#include <string.h>

#include "inquiry/payment.h"
#include "role/originator/desk.h"
#include "store/book.h"

static bool find(struct desk *desk, void *context)
{
    (void)context;
    return desk->found || desk_refuse(desk, PROBLEM_NO_CASE);
}

bool desk_status(struct desk *desk, const struct case_id *id)
{
    return desk_transact(desk, (struct case_key){id}, find, NULL);
}

static bool is_paid(const struct desk *desk)
{
    return desk->has_hold && (desk->hold.state == HOLD_PAID || desk->hold.state == HOLD_BOOKED);
}

static bool pay(struct desk *desk, void *context)
{
    const char *payout = *(const char **)context;
    struct desk_case *current = &desk->current;
    struct error refusal;
    TRY(find(desk, NULL));
    if (is_paid(desk))
        return strcmp(current->payout, payout) == 0 || desk_refuse(desk, PROBLEM_ALREADY_PAID);
    if (desk->has_hold && desk->hold.state == HOLD_RELEASED &&
        current->created <= book_facts(&desk->home.db).restored)
        return desk_refuse_with(
            desk, PROBLEM_HOLD_ENDED,
            "the home has been restored from a backup since this case was made, "
            "and may have paid it before; send no money, and check your own "
            "records before you make a new case");
    if (desk->has_hold ? desk->hold.state != HOLD_OPEN : current->result.size > 0)
        return desk_refuse(desk, PROBLEM_HOLD_ENDED);
    if (!current->result.size)
        return desk_refuse(desk, PROBLEM_NO_RESULT);
    TRY(desk_may_write(desk));
    if (!hold_pay(&desk->home, &desk->hold, desk->now, &refusal))
        return desk_refuse_with(desk, PROBLEM_NO_RESULT, "%s", refusal.message);
    snprintf(current->payout, sizeof current->payout, "%s", payout);
    desk_cases_update(&desk->home.db, current);
    return true;
}

bool desk_pay(struct desk *desk, const struct case_id *id, const char *payout)
{
    return desk_check_reference(desk, "payout", payout) &&
           desk_transact(desk, (struct case_key){id}, pay, (void *)&payout);
}

static bool release(struct desk *desk, void *context)
{
    TRY(find(desk, context));
    if (is_paid(desk))
        return desk_refuse_with(desk, PROBLEM_ALREADY_PAID,
                                "the case has been paid, so it cannot be released; if the money "
                                "never went, see octo-book reverse");
    if (case_is_open(&desk->current)) {
        TRY(desk_may_write(desk));
        desk_end(desk, &desk->current, CASE_CANCELLED);
    } else if (desk->has_hold && desk->hold.state == HOLD_OPEN) {
        TRY(desk_may_write(desk));
        holds_release(&desk->home.db, &desk->current.inquiry, desk->now);
    }
    return true;
}

bool desk_release(struct desk *desk, const struct case_id *id)
{
    return desk_transact(desk, (struct case_key){id}, release, NULL);
}
