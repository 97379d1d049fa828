/* From a lender's reply to responses that the home has checked and stored. */
#include <stdio.h>

#include "fanout/fanout.h"
#include "inquiry/carrying.h"
#include "inquiry/filter.h"
#include "role/exchanger/collect.h"

static bool is_response(const struct frame *frame)
{
    return layout_serves_as(frame_type(frame), FRAME_RESPONSE);
}

void lender_take_reply(const struct fanout *fanout, struct lender *lender)
{
    STREAM(frames);
    struct error err;
    if (!cargo_read_frames(&lender->reply.bytes, &frames, &err)) {
        lender_note(lender, "%s", stray_bytes);
        return;
    }
    if (!carrying_check_reply(fanout->input, &frames, lender->name, &err)) {
        lender_note(lender, "%s", err.message);
        return;
    }
    for (size_t i = 0; i < frames.count; i++) {
        const struct frame *frame = frames.frames[i];
        const struct asked *asked = fanout_asked(fanout, frame_inquiry(frame));
        struct roster_entry *owed = asked ? lender_owes(lender, asked) : NULL;
        if (owed && is_response(frame)) {
            write_bytes(&lender->responses, frame->bytes);
            owed->covered = true;
        }
    }
    lender->arrived = lender->arrived ? lender->arrived : clock_now();
}

/* They have counted since they arrived, so that none was asked for twice. */
static void settle(struct fanout *fanout, struct lender *lender, bool sound)
{
    struct span rest = writer_span(&lender->responses);
    for (struct frame frame; frame_take(&rest, &frame);) {
        struct roster *roster = &fanout_asked(fanout, frame_inquiry(&frame))->roster;
        roster_find(roster, lender->name)->covered = sound;
        roster->covered += sound;
    }
    if (sound)
        write_bytes(&fanout->accepted, writer_span(&lender->responses));
    writer_release(&lender->responses);
    if (!lender_debts(fanout, lender))
        lender->phase = PHASE_OVER;
    else if (lender->phase == PHASE_ARRIVED)
        lender_try_later(fanout, lender);
}

static bool hear(void *listener, const struct step *step, enum outcome outcome, struct error *err)
{
    (void)listener;
    if (outcome != OUTCOME_DONE)
        *err = *step->err;
    return outcome == OUTCOME_DONE;
}

static bool collect(struct fanout *fanout, struct lender *const *lenders, size_t count,
                    struct error *err)
{
    ARENA(arena);
    WRITER(bytes);
    STREAM(responses);
    struct arrival_time *times = arena_new(&arena, count, sizeof *times);
    struct collect_options options = {true, {times, count}};
    for (size_t i = 0; i < count; i++) {
        snprintf(times[i].lender, sizeof times[i].lender, "%s", lenders[i]->name);
        times[i].time = lenders[i]->arrived;
        write_bytes(&bytes, writer_span(&lenders[i]->responses));
    }
    responses.consortium = &fanout->home->consortium;
    return stream_read_bytes(&responses, writer_span(&bytes), err) &&
           filter_run(&(struct filter){&step_collect, &options, "octo-fanout", hear}, fanout->home,
                      &responses, err);
}

/* One transaction serves for all. If that fails, halving finds the culprits. */
/* NOLINTNEXTLINE(misc-no-recursion): 10,000 lenders are halved 14 times */
static bool accept_some(struct fanout *fanout, struct lender *const *lenders, size_t count)
{
    struct error failure;
    bool sound = collect(fanout, lenders, count, &failure);
    if (!sound && (failure.fault == FAULT_SYSTEM || failure.fault == FAULT_BUSY)) {
        *fanout->err = failure;
        return false;
    }
    if (!sound && count > 1)
        return accept_some(fanout, lenders, count / 2) &&
               accept_some(fanout, lenders + count / 2, count - count / 2);
    if (!sound)
        lender_note(lenders[0], "its response was dropped: %s", failure.message);
    for (size_t i = 0; i < count; i++)
        settle(fanout, lenders[i], sound);
    return true;
}

bool fanout_accept(struct fanout *fanout)
{
    ARENA(arena);
    struct lender **arrived = arena_new(&arena, fanout->count, sizeof(struct lender *));
    size_t count = 0;
    for (size_t i = 0; i < fanout->count; i++)
        if (fanout->lenders[i].responses.size)
            arrived[count++] = &fanout->lenders[i];
    return !count || accept_some(fanout, arrived, count);
}
