/* The loop that serves all the lenders, and deciding when it is over. */
#include <inttypes.h>

#include "fanout/fanout.h"

#define NEVER UINT64_MAX
#define AT_THE_CUT (SECOND / 10)

#define FOR_EACH_LENDER(fanout)                                                                   \
    for (struct lender *lender = (fanout)->lenders; lender < (fanout)->lenders + (fanout)->count; \
         lender++)

bool fanout_will_cut(const struct fanout *fanout)
{
    return fanout->options.min_coverage < FULL_COVERAGE && fanout->cut < fanout->ends;
}

static bool has_enough(const struct fanout *fanout)
{
    for (size_t i = 0; i < fanout->asked_count; i++)
        TRY(fanout->asked[i].roster.covered &&
            roster_reaches(&fanout->asked[i].roster, fanout->options.min_coverage));
    return true;
}

static bool has_all(const struct fanout *fanout)
{
    for (size_t i = 0; i < fanout->asked_count; i++)
        TRY(fanout->asked[i].roster.covered == fanout->asked[i].roster.total);
    return true;
}

static bool any_before(const struct fanout *fanout, enum phase phase)
{
    FOR_EACH_LENDER (fanout)
        if (lender->phase < phase)
            return true;
    return false;
}

/* Each check is a transaction, so responses are checked in few batches: when the last has come, and
 * until then each time that the wait has doubled. */
static bool accept_when_due(struct fanout *fanout, uint64_t *due)
{
    uint64_t now = events_now();
    if (now < *due && any_before(fanout, PHASE_ARRIVED))
        return true;
    *due = now + (now - fanout->began);
    if (fanout_will_cut(fanout) && *due > fanout->cut)
        *due = now < fanout->cut ? fanout->cut : now + AT_THE_CUT;
    return fanout_accept(fanout);
}

/* Even with nobody left to call it waits for the cut, before which the inquiry cannot go on. */
static bool is_over(const struct fanout *fanout)
{
    uint64_t now = events_now();
    if (now >= fanout->ends || has_all(fanout))
        return true;
    if (fanout_will_cut(fanout) && has_enough(fanout))
        return now >= fanout->cut;
    return !any_before(fanout, PHASE_OVER);
}

static void hear(void *listener, const struct delivery *delivery)
{
    struct lender *lender = fanout_find(listener, delivery->member);
    if (lender && lender->calling && lender->route->kind == BY_BUS)
        bus_call_hear(&lender->bus, delivery);
}

static void note_the_rest(const struct fanout *fanout)
{
    FOR_EACH_LENDER (fanout)
        if (lender->calling && lender->route->kind == BY_SPOOL)
            lender_note(lender, SPOOL_IS_SILENT, lender->name);
        else if (lender->calling)
            lender_note(lender, "no answer in %" PRIu64 " s, so it was given up",
                        (events_now() - fanout->began) / SECOND);
        else if (!lender->tries && !lender->trouble.size)
            lender_note(lender, "the time passed before its turn; raise --deadline or --jobs");
}

/* The cut counts from the asking and not from the opening, or an originator that came late would
 * have the slower lenders left out. */
bool fanout_run(struct fanout *fanout)
{
    uint64_t after = fanout->options.close_after * SECOND;
    events_start();
    fanout->ends = events_now() + fanout->options.deadline * SECOND;
    calls_publish(fanout);
    fanout->began = events_now();
    fanout->cut = after ? fanout->began + after : NEVER;
    for (uint64_t accept_at = fanout->began + SECOND; !is_over(fanout);) {
        bool moved = connection_has_moved();
        FOR_EACH_LENDER (fanout)
            lender_tend(fanout, lender, moved);
        TRY(fanout->err->fault == FAULT_NONE && db_check(&fanout->home->db, fanout->err));
        connection_watch();
        events_until(accept_at < fanout->ends ? accept_at : fanout->ends);
        events_wait();
        connection_deliver(hear, fanout);
        FOR_EACH_LENDER (fanout)
            lender_advance(fanout, lender);
        TRY(accept_when_due(fanout, &accept_at));
    }
    note_the_rest(fanout);
    return fanout_accept(fanout);
}
