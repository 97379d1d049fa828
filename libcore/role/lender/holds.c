/* octo-book pay, release, reverse and holds. */
#include "role/lender/holds.h"

#include <string.h>

#include "inquiry/payment.h"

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

/* A refusal changes nothing itself, but may report a lapse, which must then be on disk. */
static bool commit_either_way(struct db *db, bool accepted, struct error *err)
{
    return db_commit(db, err) && accepted;
}

bool lender_pay(struct home *home, const char *digits, struct error *err)
{
    struct hold *hold;
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    bool paid = find_hold(home, digits, now, &hold, err) && hold_pay(home, hold, now, err);
    return commit_either_way(&home->db, paid, err);
}

bool lender_release(struct home *home, const char *digits, struct error *err)
{
    struct hold *hold;
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    TRY(find_hold(home, digits, now, &hold, err));
    if (hold->paid && hold->state != HOLD_REVERSED)
        return fail_privately(err, FAULT_HOLD_ENDED,
                              "the hold was paid at %s, and only an import ends a paid hold; if "
                              "the money did not go, use octo-book reverse",
                              clock_format(hold->paid).text);
    holds_release(&home->db, &hold->inquiry, now);
    return db_commit(&home->db, err);
}

bool lender_reverse(struct home *home, const char *digits, const char *reason, struct error *err)
{
    struct hold *hold;
    if (!reason || !*reason || strlen(reason) > MAX_REVERSAL_REASON)
        return fail_privately(
            err, FAULT_USAGE,
            "a reversal needs --reason, to say in at most %d bytes why the money did not go",
            MAX_REVERSAL_REASON);
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    bool paid =
        find_hold(home, digits, now, &hold, err) &&
        (hold->paid || fail_privately(err, FAULT_REFUSED,
                                      "the hold is %s, and was never paid, so there is nothing to "
                                      "reverse; octo-book release ends an open one",
                                      hold_state_name(hold->state)));
    if (paid)
        holds_reverse(&home->db, &hold->inquiry, reason, now);
    return commit_either_way(&home->db, paid, err);
}

bool lender_list_holds(struct home *home, struct hold **holds, size_t *count, struct error *err)
{
    uint64_t now = clock_now();
    TRY(holds_commit_lapses(&home->db, now, err));
    *count = holds_list(&home->db, &home->arena, "", holds);
    /* A read-only home could not store them. */
    for (struct hold *hold = *holds; hold < *holds + *count; hold++)
        if (hold_state_at(hold, now) != hold->state) {
            hold->state = HOLD_LAPSED;
            hold->ended = hold->lapses;
        }
    return db_check(&home->db, err);
}
