/* Events: paying, releasing, reversing and repaying. Any of them may be tried on any application,
 * at any time and any number of times, since refusing is the library's job. */
#include "role/lender/holds.h"
#include "sim/world.h"

static struct error *const err = &command.err;

static struct bank *bank_of(const struct dossier *dossier)
{
    return &world.banks[dossier->deal->bank];
}

static bool can_lend(const struct dossier *dossier)
{
    return dossier->deal->amount && home_has_role(bank_of(dossier), ROLE_LENDER);
}

/* Mostly a recent one, or else NULL. */
static struct dossier *any_dossier(void)
{
    if (!world.dossier_count)
        return NULL;
    size_t back = any_below(ANY_OF(4, 12, MAX_DEALS)) % world.dossier_count;
    struct dossier *dossier = &world.dossiers[world.dossier_count - 1 - back];
    return can_lend(dossier) ? dossier : NULL;
}

/* What octo-book holds shows. */
static bool is_listed_as(const struct dossier *dossier, enum hold_state state)
{
    struct home *home = &bank_of(dossier)->machine.home;
    ARENA(arena);
    struct hold *hold;
    return holds_list(&home->db, &arena, dossier->inquiry, &hold) &&
           hold_state_at(hold, true_time) == state;
}

/* Duty: the row of a misspelt id names the inquiry, and its hold has not been pruned. */
static void misspell(struct dossier *dossier)
{
    dossier->misspelt_from = dossier->entered;
    if (world.keep > FOR_GOOD && one_in(2))
        dossier->misspelt_from += any_up_to(10 * world.booking_delay);
    dossier->misspelt_until = dossier->misspelt_from + any_up_to(100 * world.booking_delay);
    trace_step(dossier->deal->number, "the ledger will misspell her id from %s until %s",
               moment_text(dossier->misspelt_from).text, moment_text(dossier->misspelt_until).text);
}

/* Duty: the ledger shows a loan within the booking delay. */
static void send_money(struct dossier *dossier, uint64_t paid)
{
    oracle_money_went(dossier->deal);
    uint64_t wait = any_up_to(world.booking_delay);
    dossier->entered = paid + ANY_OF(1, wait, world.booking_delay, world.booking_delay);
    dossier->digits = (int)ANY_OF(2 * DIGEST_SIZE, 16, 16, 0);
    trace_step(dossier->deal->number, "the money goes; the ledger has it from %s%s",
               moment_text(dossier->entered).text, dossier->digits ? "" : ", with no inquiry");
    if (dossier->digits && one_in(world.misspelt_one_in))
        misspell(dossier);
}

static void reverse(const struct dossier *dossier)
{
    struct machine *machine = &bank_of(dossier)->machine;
    seen[SEEN_REVERSAL] +=
        RUN(machine, lender_reverse(&machine->home, dossier->inquiry, "the payout failed", err),
            dossier->deal->number, "reverse") == DONE;
}

/* Duty: a revoked bank pays nothing until it has accepted a new certificate and is active. */
static bool may_pay(const struct bank *bank)
{
    return !bank->barred && !bank->pending;
}

static void pay(struct dossier *dossier)
{
    struct bank *bank = bank_of(dossier);
    struct deal *deal = dossier->deal;
    /* Duty: the clock is right at a payment. */
    machine_set_clock(&bank->machine, 0);
    uint64_t now = true_time;
    bool was_open = is_listed_as(dossier, HOLD_OPEN);
    enum ending ending = RUN(&bank->machine, lender_pay(&bank->machine.home, dossier->inquiry, err),
                             deal->number, "pay");
    seen[SEEN_SECOND_PAY] += ending == REFUSED && deal->pay_succeeded;
    seen[SEEN_LAPSE] += ending == REFUSED && is_listed_as(dossier, HOLD_LAPSED);

    /* Duty: money goes only once pay has succeeded. After a crash, the list of holds tells. */
    if (ending != DONE && !(ending == CRASHED && was_open && is_listed_as(dossier, HOLD_PAID)))
        return;
    oracle_pay_succeeded(deal);
    if (!one_in(8)) {
        send_money(dossier, now);
        return;
    }
    trace_step(deal->number, "the payout fails");
    if (one_in(2))
        reverse(dossier);
}

void bank_release(const struct dossier *dossier)
{
    if (!can_lend(dossier))
        return;
    struct machine *machine = &bank_of(dossier)->machine;
    seen[SEEN_RELEASE] += RUN(machine, lender_release(&machine->home, dossier->inquiry, err),
                              dossier->deal->number, "release") == DONE;
}

bool bank_decide(struct dossier *dossier)
{
    if (!can_lend(dossier) || one_in(20))
        return true;
    if (one_in(5) || !may_pay(bank_of(dossier)))
        return false;
    if (one_in(10))
        bank_release(dossier);
    else
        pay(dossier);
    return true;
}

void event_pay(void)
{
    struct dossier *dossier = any_dossier();
    if (dossier && may_pay(bank_of(dossier)))
        pay(dossier);
}

void event_release(void)
{
    const struct dossier *dossier = any_dossier();
    if (dossier)
        bank_release(dossier);
}

/* Duty: only a loan whose money did not go is reversed. */
void event_reverse(void)
{
    const struct dossier *dossier = any_dossier();
    if (dossier && !dossier->deal->paid)
        reverse(dossier);
}

void event_repay(void)
{
    struct dossier *dossier = any_dossier();
    if (!dossier || !dossier->entered || dossier->entered > true_time || dossier->deal->repaid)
        return;
    oracle_repaid(dossier->deal);
    trace_step(dossier->deal->number, "she repays");
}
