/* One lender's tries, by whichever route. A lender that says "not yet" is sent the directory
 * entries that it lacks, and asked again. */
#include <errno.h>

#include "base/words.h"
#include "fanout/fanout.h"
#include "store/users.h"

#define SPOOL_GLANCE (SECOND / 20)

static const struct cargo nothing;

/* 1, 2, 4 and so on seconds; or 0 after the last try. But a lender that is about to be left out is
 * tried each second until then. */
static uint64_t next_pause(const struct fanout *fanout, const struct lender *lender)
{
    if (fanout_will_cut(fanout) && events_now() < fanout->cut)
        return SECOND;
    if (lender->tries >= fanout->options.tries)
        return 0;
    return SECOND << (lender->tries < 20 ? lender->tries - 1 : 20);
}

/* A spool is watched through what would be its pause. */
void lender_try_later(const struct fanout *fanout, struct lender *lender)
{
    uint64_t pause = next_pause(fanout, lender), now = events_now();
    bool watched = lender->route->kind == BY_SPOOL && lender->reply.status != STATUS_SYSTEM;
    lender->due = watched ? now : now + pause;
    lender->phase = pause && lender->due < fanout->ends ? PHASE_ASKING : PHASE_OVER;
    cargo_release(&lender->request);
}

void lender_hang_up(struct fanout *fanout, struct lender *lender)
{
    child_stop(&lender->ssh);
    reply_release(&lender->reply);
    fanout->jobs -= lender->has_job;
    lender->has_job = lender->calling = false;
}

/* Starting a call. */

/* A node that is silent holds this up for seconds, which do not count against the other calls. */
static bool reach_bus(struct fanout *fanout)
{
    uint64_t began = events_now();
    if (connection_is_open() || began < fanout->connect_at)
        return connection_is_open();
    caller_connect(fanout->home, &fanout->no_bus);
    uint64_t now = events_now(), lost = now - began, breath = now + SECOND / 4;
    fanout->connect_at = now + SECOND / 2 + lost;
    fanout->cut = fanout->cut > breath ? fanout->cut : breath;
    for (size_t i = 0; i < fanout->count; i++)
        fanout->lenders[i].due += fanout->lenders[i].calling ? lost : 0;
    return connection_is_open();
}

static void begin_call(const struct fanout *fanout, struct lender *lender)
{
    uint64_t now = events_now(), timeout = fanout->options.timeout * SECOND;
    uint64_t left = fanout->ends > now ? fanout->ends - now : 0;
    lender->tries += lender->phase == PHASE_ASKING;
    lender->calling = true;
    lender->arrived = 0;
    lender->due = now + (left < timeout ? left : timeout);
    lender->allowed = (lender->due - now + SECOND / 2) / SECOND;
}

static bool owes_everything(const struct fanout *fanout, const struct lender *lender)
{
    return lender_debts(fanout, lender) == fanout->asked_count;
}

/* Such as a full disk, or no room for one more process. The other lenders go on. */
static void fail_here(const struct fanout *fanout, struct lender *lender, const struct error *err)
{
    if (!lender->calling)
        begin_call(fanout, lender);
    reply_fail(&lender->reply, STATUS_SYSTEM, "%s", err->message);
}

static void start_call(struct fanout *fanout, struct lender *lender)
{
    const char *request = lender->phase == PHASE_SERIAL ? "serial" : "respond";
    const struct cargo *frames = &lender->request;
    struct error err;
    bool ok = true;
    if (lender->phase == PHASE_SERIAL)
        frames = &nothing;
    else if (lender->phase == PHASE_ASKING && owes_everything(fanout, lender) &&
             (lender->route->kind == BY_BUS || !fanout->everything.file))
        frames = &fanout->everything;
    else
        ok = fanout_add_frames(fanout, lender, NULL, &lender->request, &err);

    begin_call(fanout, lender);
    if (ok && lender->route->kind == BY_SSH) {
        struct remote remote = {fanout->home->path, lender->route->place,
                                .config = fanout->options.ssh_config};
        ok = remote_start(&lender->ssh, &remote, request, frames, &err);
        if (!ok && errno == ENOENT) /* which no further try would mend */
            *fanout->err = err;
    } else if (ok && reach_bus(fanout)) {
        lender->bus = (struct bus_call){&lender->keys, request, frames, &lender->reply};
        bus_call_start(&lender->bus);
    } else if (ok) {
        reply_fail(&lender->reply, STATUS_NOT_YET, "%s", fanout->no_bus.message);
    }
    if (!ok)
        fail_here(fanout, lender, &err);
}

/* A later run asks each silent lender by itself, so the others hear of an inquiry once. */
void calls_publish(struct fanout *fanout)
{
    struct bus_call **calls = arena_new(&fanout->arena, fanout->count, sizeof(struct bus_call *));
    size_t count = 0;
    for (struct lender *lender = fanout->lenders; lender < fanout->lenders + fanout->count;
         lender++)
        if (!fanout->bus_has_answered && lender->phase == PHASE_ASKING &&
            lender->route->kind == BY_BUS && owes_everything(fanout, lender) && reach_bus(fanout)) {
            begin_call(fanout, lender);
            lender->bus =
                (struct bus_call){&lender->keys, "respond", &fanout->everything, &lender->reply};
            calls[count++] = &lender->bus;
        }
    bus_calls_start_together(calls, count);
}

static void watch_spool(struct fanout *fanout, struct lender *lender)
{
    lender->phase = PHASE_ASKING;
    begin_call(fanout, lender);
    uint64_t until = events_now() + next_pause(fanout, lender);
    lender->due = until < fanout->ends ? until : fanout->ends;
    lender->glance_at = events_now() + SPOOL_GLANCE;
    if (!lender->reply.ended)
        spool_visit(fanout, lender, true);
}

static void start_spool(struct fanout *fanout, struct lender *lender)
{
    uint64_t users = users_count(&fanout->home->db);
    lender->serial = spool_serial(lender);
    lender->listing = (struct listing){lender->serial, users};
    if (lender->serial < users && !lender->reply.ended && !spool_has_entries(lender))
        lender->phase = PHASE_LISTING;
    else
        watch_spool(fanout, lender);
}

/* A frame at a time, since a lender may claim to lack them all. */
static void list_entries(struct fanout *fanout, struct lender *lender)
{
    WRITER(frame);
    struct error err;
    if (!enrol_directory(fanout->home, &lender->listing, &frame, &err) ||
        !cargo_add(&lender->request, writer_span(&frame), &err)) {
        lender->tries += lender->route->kind == BY_SPOOL;
        fail_here(fanout, lender, &err);
    } else if (lender->listing.next == lender->listing.end && lender->route->kind == BY_SPOOL) {
        spool_leave_entries(lender);
        watch_spool(fanout, lender);
    } else if (lender->listing.next == lender->listing.end) {
        lender->phase = PHASE_CATCHING_UP;
        start_call(fanout, lender);
    }
}

/* Each ssh is a process, and each listing may be large. */
static bool take_job(struct fanout *fanout, struct lender *lender)
{
    if (lender->has_job || (lender->route->kind != BY_SSH && lender->phase != PHASE_LISTING))
        return true;
    TRY(fanout->jobs < fanout->options.jobs);
    fanout->jobs++;
    return lender->has_job = true;
}

static void start(struct fanout *fanout, struct lender *lender)
{
    if (lender->phase == PHASE_LISTING)
        list_entries(fanout, lender);
    else if (lender->route->kind == BY_SPOOL)
        start_spool(fanout, lender);
    else
        start_call(fanout, lender);
}

void lender_tend(struct fanout *fanout, struct lender *lender, bool moved)
{
    if (lender->phase >= PHASE_ARRIVED)
        return;
    if (!lender->calling && events_now() >= lender->due) {
        if (!take_job(fanout, lender))
            return;
        start(fanout, lender);
    }
    events_until(lender->reply.ended ? 0 : lender->due);
    if (!lender->calling || lender->reply.ended)
        return;
    if (lender->route->kind == BY_SSH)
        child_watch(&lender->ssh);
    else if (lender->route->kind == BY_BUS)
        bus_call_tend(&lender->bus, moved);
    else
        events_until(lender->glance_at);
}

/* Ending a call. */

static bool take_serial(struct fanout *fanout, struct lender *lender)
{
    const char *text = lender->reply.bytes.file ? "" : writer_text(&lender->reply.bytes.memory);
    uint64_t serial, users = users_count(&fanout->home->db);
    if (lender->reply.status != STATUS_OK)
        return false;
    bool readable = take_number(&text, &serial) && words_ended(text);
    if (!readable || serial > users) {
        lender_note(lender, "%s",
                    readable ? "its directory is not this consortium's; check its home"
                             : stray_bytes);
        return false;
    }
    lender->listing = (struct listing){serial, users};
    return true;
}

static void end_call(struct fanout *fanout, struct lender *lender)
{
    struct reply *reply = &lender->reply;
    enum phase phase = lender->phase;
    if (reply->status != STATUS_OK || phase != PHASE_SERIAL)
        lender_note(lender, "%s", writer_text(&reply->trouble));
    cargo_release(&lender->request);
    lender->due = 0;
    if (phase != PHASE_SERIAL)
        lender_take_reply(fanout, lender);

    if (phase == PHASE_SERIAL && take_serial(fanout, lender))
        lender->phase = PHASE_LISTING;
    else if (phase == PHASE_ASKING && lender->route->kind != BY_SPOOL &&
             reply->status == STATUS_NOT_YET && reply->bytes.size && lender_debts(fanout, lender))
        lender->phase = PHASE_SERIAL;
    else if (lender->responses.size)
        lender->phase = PHASE_ARRIVED;
    else
        lender_try_later(fanout, lender);
    lender_hang_up(fanout, lender);
}

void lender_advance(struct fanout *fanout, struct lender *lender)
{
    struct reply *reply = &lender->reply;
    enum route_kind kind = lender->calling ? lender->route->kind : BY_BUS;
    uint64_t now = events_now();
    if (kind == BY_SSH && !reply->ended)
        child_advance(&lender->ssh, reply);
    if (kind == BY_SPOOL && !reply->ended && now >= lender->glance_at) {
        spool_visit(fanout, lender, false);
        lender->glance_at = now + SPOOL_GLANCE;
    }
    if (!lender->calling || (!reply->ended && now < lender->due))
        return;
    if (!reply->ended && kind == BY_SPOOL)
        reply_fail(reply, STATUS_NOT_YET, SPOOL_IS_SILENT, lender->name);
    else if (!reply->ended)
        reply_time_out(reply, lender->allowed,
                       lender->due < fanout->ends ? "--timeout" : "--deadline");
    end_call(fanout, lender);
}
