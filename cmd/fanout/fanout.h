/* The exchanger asks all lenders side by side, and keeps only their sound responses.
 *
 * Each lender has its own tries and its own clock, and one loop serves them all. So nothing that
 * one lender does, or fails to do, keeps another waiting. */
#ifndef OCTO_FANOUT_FANOUT_H
#define OCTO_FANOUT_FANOUT_H

#include "bus/caller.h"
#include "carry/remote.h"
#include "fanout/routes.h"
#include "inquiry/status.h"
#include "role/exchanger/enroll_list.h"

struct fanout_options {
    const char *lenders, *ssh_config;
    uint64_t deadline, timeout; /* seconds; 0 for the default */
    uint64_t tries, jobs;
    uint64_t min_coverage, close_after; /* see fanout_run() */
};

/* An inquiry that awaits responses. */
struct asked {
    struct digest id;
    struct roster roster; /* which covers those that have answered */
};

/* One that owes some. */
struct lender {
    const char *name;
    const struct route *route;
    enum phase {
        PHASE_ASKING,
        PHASE_SERIAL,      /* it has said "not yet", and may lack directory entries */
        PHASE_LISTING,     /* which are being written out */
        PHASE_CATCHING_UP, /* it is asked again, with those */
        PHASE_ARRIVED,     /* its responses have yet to be checked */
        PHASE_OVER,
    } phase;
    bool calling, has_job; /* the latter: it counts against --jobs */
    uint64_t tries;
    uint64_t due;     /* when it may be called; or during a call, when that ends */
    uint64_t allowed; /* seconds, for this call */
    uint64_t arrived; /* by the calendar */

    struct cargo request; /* unless it is the fanout's `everything` */
    struct listing listing;
    uint64_t serial, glance_at; /* a spool's */
    struct child ssh;
    struct bus_keys keys;
    struct bus_call bus;
    struct reply reply;
    struct writer responses, trouble;
};

/* Set the first group, and zero the rest. */
struct fanout {
    struct home *home;
    const struct stream *input;
    struct fanout_options options;
    struct error *err;

    struct arena arena;
    struct routes routes;
    struct asked *asked; /* in rising order of id */
    size_t asked_count;
    struct lender *lenders; /* in rising order of name */
    size_t count;
    bool bus_has_answered; /* so the inquiries have been published before */
    struct cargo everything;
    struct writer accepted;

    uint64_t began, cut, ends, jobs, connect_at;
    struct error no_bus;
};

/* plan.c: who owes what. */
bool fanout_plan(struct fanout *fanout);
void fanout_release(struct fanout *fanout);
struct asked *fanout_asked(const struct fanout *fanout, const struct digest *id);
struct lender *fanout_find(const struct fanout *fanout, const char *name);

/* The lender's entry on the inquiry's roster, if it has yet to answer; else NULL. */
struct roster_entry *lender_owes(const struct lender *lender, const struct asked *asked);
size_t lender_debts(const struct fanout *fanout, const struct lender *lender);

/* Adds what a lender is sent of one inquiry; or with `only` NULL, of all that it owes. With
 * `lender` NULL too, of all. */
bool fanout_add_frames(const struct fanout *fanout, const struct lender *lender,
                       const struct asked *only, struct cargo *out, struct error *err);

void lender_note(struct lender *lender, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* run.c: the loop. It ends when all have answered or had their tries; or from the cut on, which is
 * `close_after` seconds from now unless that is 0, once every inquiry has `min_coverage`. */
bool fanout_run(struct fanout *fanout);
bool fanout_will_cut(const struct fanout *fanout);

/* calls.c: one lender's tries. They set the fanout's error only if ssh is not installed. */
void calls_publish(struct fanout *fanout);
void lender_tend(struct fanout *fanout, struct lender *lender, bool moved);
void lender_advance(struct fanout *fanout, struct lender *lender);
void lender_hang_up(struct fanout *fanout, struct lender *lender);
void lender_try_later(const struct fanout *fanout, struct lender *lender);

/* spool.c: a failure there ends the lender's reply. */
#define SPOOL_IS_SILENT "no response yet from %s in its spool; run this again later"
uint64_t spool_serial(struct lender *lender);
bool spool_has_entries(const struct lender *lender);
void spool_leave_entries(struct lender *lender);

/* Takes the replies that have come. With `leaving`, it leaves the inquiries that have none. */
void spool_visit(const struct fanout *fanout, struct lender *lender, bool leaving);

/* accept.c. The first keeps the responses in a reply that has ended, if they are its own and were
 * asked for; the second has the home check and store those of all that have arrived. */
void lender_take_reply(const struct fanout *fanout, struct lender *lender);
bool fanout_accept(struct fanout *fanout);

#endif
