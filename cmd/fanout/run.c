/* The loop that serves all the lenders, and deciding when it is over. */
#include <inttypes.h>

#include "fanout/fanout.h"

#define NEVER UINT64_MAX
#define AT_THE_CUT (SECOND / 10)

#define FOR_EACH_LENDER(fanout)                                                                   \
    for (struct lender *lender = (fanout)->lenders; lender < (fanout)->lenders + (fanout)->count; \
         lender++)

struct timing {
    uint64_t cut;      /* from then on, enough responses end the calls that are still going on */
    uint64_t closable; /* when the inquiries may go on without some; no later than the cut */
    uint64_t accept_at;
};

/* The cut counts from now and not from the opening, or an originator that came late would have the
 * slower lenders left out. */
static struct timing plan_times(const struct fanout *fanout)
{
    uint64_t after = fanout->options.close_after * SECOND, now = clock_now(), left = 0;
    for (size_t i = 0; i < fanout->asked_count; i++) {
        uint64_t opened = fanout->asked[i].opened, age = opened < now ? now - opened : 0;
        left = age < after && after - age > left ? after - age : left;
    }
    struct timing timing = {after ? fanout->began + after : NEVER, fanout->began + left,
                            fanout->began + SECOND};
    if (timing.closable >= fanout->ends)
        timing.closable = 0;
    return timing;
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
    FOR_EACH_LENDER(fanout)
    if (lender->phase < phase)
        return true;
    return false;
}

/* Each check is a transaction, so responses are checked in few batches: when the last has come, and
 * until then each time that the wait has doubled. */
static bool accept_when_due(struct fanout *fanout, struct timing *timing)
{
    uint64_t now = events_now();
    if (now < timing->accept_at && any_before(fanout, PHASE_ARRIVED))
        return true;
    uint64_t doubled = now + (now - fanout->began);
    timing->accept_at = now >= timing->cut && fanout->options.min_coverage < FULL_COVERAGE
                            ? now + AT_THE_CUT
                        : now < timing->cut && timing->cut < doubled ? timing->cut
                                                                     : doubled;
    return fanout_accept(fanout);
}

static bool is_over(const struct fanout *fanout, const struct timing *timing)
{
    uint64_t now = events_now();
    if (now >= fanout->ends || has_all(fanout))
        return true;
    if (any_before(fanout, PHASE_OVER))
        return now >= timing->cut && has_enough(fanout);
    events_until(timing->closable);
    return now >= timing->closable || !has_enough(fanout);
}

static void hear(void *listener, const struct delivery *delivery)
{
    struct lender *lender = fanout_find(listener, delivery->member);
    if (lender && lender->calling && lender->route->kind == BY_BUS)
        bus_call_hear(&lender->bus, delivery);
}

static void note_the_rest(const struct fanout *fanout)
{
    FOR_EACH_LENDER(fanout)
    if (lender->calling && lender->route->kind == BY_SPOOL)
        lender_note(lender, SPOOL_IS_SILENT, lender->name);
    else if (lender->calling)
        lender_note(lender, "no answer in %" PRIu64 " s, so it was given up",
                    (events_now() - fanout->began) / SECOND);
    else if (!lender->tries && !lender->trouble.size)
        lender_note(lender, "the time passed before its turn; raise --deadline or --jobs");
}

bool fanout_run(struct fanout *fanout)
{
    events_start();
    fanout->began = events_now();
    fanout->ends = fanout->began + fanout->options.deadline * SECOND;
    calls_publish(fanout);
    fanout->began = events_now(); /* a node that is down may have cost some seconds */
    struct timing timing = plan_times(fanout);
    while (!is_over(fanout, &timing)) {
        bool moved = connection_has_moved();
        FOR_EACH_LENDER(fanout)
        TRY(lender_tend(fanout, lender, moved));
        connection_watch();
        events_until(timing.accept_at < fanout->ends ? timing.accept_at : fanout->ends);
        events_wait();
        connection_deliver(hear, fanout);
        FOR_EACH_LENDER(fanout)
        lender_advance(fanout, lender);
        TRY(accept_when_due(fanout, &timing));
    }
    note_the_rest(fanout);
    return fanout_accept(fanout);
}
