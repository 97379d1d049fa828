/* Events: applications, and their inquiries, carried on one step at a time in any interleaving. */
#include <inttypes.h>

#include "inquiry/filter.h"
#include "role/borrower/steps.h"
#include "role/borrower/wallet.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/mix.h"
#include "role/exchanger/steps.h"
#include "role/lender/pir.h"
#include "role/originator/result.h"
#include "role/originator/steps.h"
#include "sim/world.h"
#include "store/membership.h"

enum {
    MAX_AWAKE = 3 /* with so many inquiries under way, nobody applies */
};

static struct error *const err = &command.err;

static bool is_awake(const struct attempt *attempt)
{
    return attempt->stage != OVER && attempt->wakes <= steps_taken;
}

static size_t list_awake(struct attempt *awake[MAX_ATTEMPTS])
{
    size_t count = 0;
    for (size_t i = 0; i < world.attempt_count; i++)
        if (is_awake(&world.attempts[i]))
            awake[count++] = &world.attempts[i];
    return count;
}

static unsigned banks_on_rosters(void)
{
    unsigned set = 0;
    for (unsigned i = 0; i < BANKS; i++)
        set |= (unsigned)is_on_rosters(&world.banks[i]) << i;
    return set;
}

static void take_frames(struct attempt *attempt, struct span frames)
{
    must(stream_read_bytes(&attempt->stream, frames, err), "read a step's frames");
}

/* The stream lies in a queue while much else happens. */
static void put_off(struct attempt *attempt)
{
    attempt->wakes = steps_taken + any_below(250);
}

static void enter(struct attempt *attempt, enum stage stage)
{
    attempt->stage = attempt->reached = stage;
    attempt->frames_before[stage] = attempt->stream.count;
    if (stage == MATCH)
        attempt->to_respond = banks_on_rosters();
    if (one_in(stage == MATCH ? 3 : 25))
        put_off(attempt);
}

/* Most applications are by one borrower, until her digits run out, so that they meet. */
static bool choose_borrower(unsigned *borrower)
{
    *borrower = one_in(8);
    while (*borrower < BORROWERS && !oracle_loans_left(*borrower))
        ++*borrower;
    return *borrower < BORROWERS;
}

static bool may_ask(const struct bank *bank)
{
    return !bank->pending && !bank->retired && !bank->revoked && !bank->must_accept;
}

void event_apply(void)
{
    ARENA(arena);
    STREAM(certificate);
    struct attempt *awake[MAX_ATTEMPTS];
    struct bank *bank = any_bank();
    struct membership membership;
    unsigned borrower;
    if (world.dossier_count == MAX_DEALS || world.attempt_count == MAX_ATTEMPTS ||
        list_awake(awake) >= MAX_AWAKE || !has_home(bank) || (!may_ask(bank) && !one_in(10)) ||
        !choose_borrower(&borrower) ||
        !membership_load_as(&bank->machine.home, &arena, ROLE_ORIGINATOR, &membership, err))
        return;
    must(stream_read_bytes(&certificate, membership.certificate.bytes, err), "read a certificate");

    struct dossier *dossier = &world.dossiers[world.dossier_count++];
    struct attempt *attempt = &world.attempts[world.attempt_count++];
    struct machine *wallet = &world.wallets[borrower];
    struct deal *deal = oracle_applied(bank_index(bank), borrower,
                                       membership.keys->roles & ROLE_LENDER && !one_in(8));
    struct allowing allowed = {true, .figures = {FIGURE_BIT(FIGURE_SUM), .hold = deal->amount}};
    char name[MAX_NAME_SIZE + 1];
    must(INSIST(wallet,
                wallet_apply(&wallet->home, &certificate, &allowed, name, &command.out, err),
                deal->number, "applies to %s for %" PRIu64, bank->machine.name, deal->amount),
         "apply");
    *attempt = (struct attempt){dossier, .lenient = one_in(4)};
    take_frames(attempt, writer_span(&command.out));
    enter(attempt, QUERY);
    *dossier = (struct dossier){deal, .hold_life = ANY_OF(0, 0, 0, 2 * MINUTE, 20 * MINUTE)};
    sodium_bin2hex(dossier->inquiry, sizeof dossier->inquiry,
                   frame_inquiry(attempt->stream.frames[0])->bytes, DIGEST_SIZE);
}

/* Someone finds an inquiry's old files, and runs it again from any stage. */
void event_replay(void)
{
    if (!world.attempt_count || world.attempt_count == MAX_ATTEMPTS)
        return;
    const struct attempt *old =
        &world.attempts[world.attempt_count - 1 - any_below(any_up_to(64)) % world.attempt_count];
    struct attempt *attempt = &world.attempts[world.attempt_count++];
    enum stage stage = one_in(2) ? QUERY : (enum stage)any_below(old->reached + 1);
    *attempt = *old;
    attempt->stream = (struct stream){0};
    for (size_t i = 0; i < old->frames_before[stage]; i++)
        take_frames(attempt, old->stream.frames[i]->bytes);
    attempt->to_respond = banks_on_rosters();
    enter(attempt, stage);
    trace_step(attempt->dossier->deal->number, "an old stream is taken up again");
    seen[SEEN_REPLAY]++;
}

static void tell_result(struct deal *deal, const struct result_check *checked)
{
    struct result result = {checked->finding.values[FIGURE_SUM]};
    bool partial = checked->roster.covered < checked->roster.total;
    for (unsigned i = 0; i < BANKS; i++) {
        const struct roster_entry *lender = roster_find(&checked->roster, bank_names[i]);
        result.parts[i] = !lender ? UNLISTED : lender->covered ? ANSWERED : MISSING;
    }
    oracle_result(deal, result);
    trace_step(deal->number, "her total comes to %" PRIu64 "%s", result.total,
               partial ? ", with a lender missing" : "");
    seen[SEEN_RESULT]++;
    seen[SEEN_PARTIAL_RESULT] += partial;
}

struct listener {
    const struct step_kind *kind;
    struct deal *deal;
};

/* The oracle hears of whatever is committed, even if a crash then loses the output. */
static bool hear(void *context, const struct step *step, enum outcome outcome,
                 struct error *failure)
{
    const struct listener *listener = context;
    write_bytes(&command.out, writer_span(step->out));
    if (outcome == OUTCOME_FAILED || outcome == OUTCOME_RELAYED) {
        *failure = *step->err;
        return false;
    }
    if (listener->kind == &step_open)
        oracle_opened(listener->deal);
    if (listener->kind == &step_result)
        tell_result(listener->deal, ((const struct result_options *)step->options)->checked);
    return true;
}

static enum ending run_step(struct attempt *attempt, struct machine *machine, const char *name,
                            const struct step_kind *kind, void *options)
{
    struct deal *deal = attempt->dossier->deal;
    struct filter filter = {kind, options, "octo", hear, &(struct listener){kind, deal}};
    enum ending ending = RUN(machine, filter_run(&filter, &machine->home, &attempt->stream, err),
                             deal->number, "%s", name);
    if (ending == DONE && command.out.size)
        take_frames(attempt, writer_span(&command.out));
    return ending;
}

/* A restore silences its party for a time, which would otherwise take up much of a world. */
static void perhaps_wait_out(uint64_t pause)
{
    if (one_in(3))
        let_time_pass(pause + MINUTE);
}

/* One more lender responds. One that refuses may be asked again, or left out. */
static void respond(struct attempt *attempt)
{
    struct bank *bank = any_bank();
    while (attempt->to_respond && !(attempt->to_respond >> bank_index(bank) & 1))
        bank = any_bank();
    enum ending ending = DONE;
    if (attempt->to_respond && home_has_role(bank, ROLE_LENDER))
        ending = run_step(attempt, &bank->machine, "respond", &step_respond,
                          &(struct respond_options){0});
    if (ending == DONE || (ending == REFUSED && !one_in(3)))
        attempt->to_respond &= ~(1U << bank_index(bank));
    if (ending == REFUSED && err->fault == FAULT_STALE_BOOK) {
        bank->must_import = true;
        perhaps_wait_out(world.booking_delay);
    }
    if (!attempt->to_respond)
        enter(attempt, MIX);
}

static enum ending run_stage(struct attempt *attempt, enum stage stage)
{
    const struct deal *deal = attempt->dossier->deal;
    struct machine *bank = &world.banks[deal->bank].machine, *exchanger = &world.exchanger;
    uint64_t coverage = attempt->lenient ? 1 : FULL_COVERAGE;
    switch (stage) {
    case QUERY:
        return run_step(attempt, bank, "query", &step_query,
                        &(struct query_options){.live = true,
                                                .opened = FIGURE_BIT(FIGURE_SUM),
                                                .hold = deal->amount,
                                                .hold_life = attempt->dossier->hold_life / SECOND});
    case OPEN:
        return run_step(attempt, exchanger, "open", &step_open, &(struct open_options){0});
    case MATCH:
        return run_step(attempt, bank, "match", &step_match, NULL);
    case AUTHORIZE:
        return run_step(attempt, exchanger, "authorize", &step_authorize, NULL);
    case MIX:
        return run_step(attempt, exchanger, "mix", &step_mix, &(struct closing_options){coverage});
    case ITEMS:
        return run_step(attempt, bank, "items", &step_items, NULL);
    case CLAIM:
        return run_step(attempt, &world.wallets[deal->borrower], "claim", &step_claim,
                        &(struct claim_options){coverage});
    default:
        return run_step(attempt, bank, "result", &step_result, &(struct result_options){coverage});
    }
}

/* The refusal may reach the originator, and its operator may release the hold. */
static void give_up(struct attempt *attempt)
{
    if (attempt->stage > MATCH && command.out.size && one_in(2)) {
        take_frames(attempt, writer_span(&command.out));
        run_stage(attempt, RESULT);
        seen[SEEN_RELAYED_REFUSAL]++;
    }
    if (attempt->stage == OPEN && err->fault == FAULT_EXPIRED && !attempt->dossier->deal->opened)
        perhaps_wait_out(CLOCK_SLACK);
    else if (attempt->stage > MATCH && !one_in(4))
        bank_release(attempt->dossier);
    attempt->stage = OVER;
}

void event_carry_on(void)
{
    struct attempt *awake[MAX_ATTEMPTS];
    size_t count = list_awake(awake);
    if (!count)
        return;
    struct attempt *attempt = awake[any_below(count)];
    if (attempt->stage == RESPOND) {
        respond(attempt);
        return;
    }
    if (attempt->stage == DECIDE) {
        attempt->stage = bank_decide(attempt->dossier) ? OVER : DECIDE;
        put_off(attempt);
        return;
    }
    if (!home_has_role(&world.banks[attempt->dossier->deal->bank], ROLE_ORIGINATOR)) {
        attempt->stage = OVER; /* it was restored, and the tools refuse such a home */
        return;
    }
    enum ending ending = run_stage(attempt, attempt->stage);
    if (ending == DONE)
        enter(attempt, attempt->stage + 1);
    else if (ending == REFUSED && one_in(3))
        put_off(attempt);
    else if (ending == REFUSED)
        give_up(attempt);
}
