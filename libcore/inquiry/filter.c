/* Running a step on each inquiry in its own transaction, and turning failures into refusals. */
#include "inquiry/filter.h"

#include "base/clock.h"
#include "base/progress.h"
#include "inquiry/refusal.h"

static bool run_in_transaction(const struct step_kind *kind, struct step *step)
{
    TRANSACTION(step->db);
    step->now = clock_now();
    bool ok = db_check(step->db, step->err) && step_run(kind, step);
    /* A failed database finds no rows, so whatever else the step concluded is void. */
    return db_check(step->db, step->err) && ok && db_commit(step->db, step->err);
}

/* If this fails, what it would have tidied away lapses in time. */
static void note_rejection(const struct step_kind *kind, struct step *step, enum outcome outcome)
{
    struct error ignored;
    if (!kind->after_rejection || digest_is_zero(&step->inquiry.id) ||
        (outcome != OUTCOME_FAILED && outcome != OUTCOME_RELAYED) ||
        fault_status(step->err->fault) != STATUS_REJECTED)
        return;
    TRANSACTION(step->db);
    step->now = clock_now();
    kind->after_rejection(step, outcome == OUTCOME_RELAYED);
    db_commit(step->db, &ignored);
}

/* The lender's name, if the step is a lender's. */
static const char *responder(const struct step_kind *kind, const struct step *step)
{
    return kind->product == FRAME_RESPONSE ? home_newest_keys(step->home)->name : NULL;
}

/* Types are numbered in the order of the steps. Closing and mixing settle a lender's silence. */
static bool follows_lenders(const struct step_kind *kind)
{
    return kind->product >= FRAME_RESPONSE && kind->product != FRAME_CLOSURE &&
           kind->product != FRAME_BUNDLE;
}

static enum outcome decide(const struct step_kind *kind, struct step *step)
{
    if (refusal_is_final(&step->inquiry, step->err))
        return OUTCOME_RELAYED;
    if (inquiry_foreign(&step->inquiry, step->consortium)) {
        (void)fail_publicly_for(step->err, FAULT_FOREIGN_CHARTER);
        return OUTCOME_FAILED;
    }
    if (digest_is_zero(&step->inquiry.id))
        return OUTCOME_DONE;
    if (run_in_transaction(kind, step))
        return follows_lenders(kind) &&
                       refusal_by_lender(&step->inquiry, responder(kind, step), step->err)
                   ? OUTCOME_DONE_DESPITE
                   : OUTCOME_DONE;
    if (step->err->fault == FAULT_MISSING && refusal_is_unresolved(&step->inquiry, step->err))
        return OUTCOME_RELAYED;
    return OUTCOME_FAILED;
}

/* `*foreign` says whether another consortium's frames have been reported yet. */
static bool run_one(const struct filter *filter, struct home *home, const struct inquiry *inquiry,
                    bool *foreign, struct error *err)
{
    ARENA(arena);
    WRITER(out);
    struct error failure = {0};
    struct step step = {.home = home,
                        .db = &home->db,
                        .consortium = &home->consortium,
                        .inquiry = *inquiry,
                        .options = filter->options,
                        .arena = &arena,
                        .out = &out,
                        .err = &failure};
    db_forget_failure(step.db);
    enum outcome outcome = decide(filter->kind, &step);
    note_rejection(filter->kind, &step, outcome);
    bool is_foreign = outcome != OUTCOME_DONE && failure.fault == FAULT_FOREIGN_CHARTER;
    if (digest_is_zero(&inquiry->id) && (outcome == OUTCOME_DONE || (is_foreign && *foreign)))
        return true;
    *foreign |= is_foreign;

    if (outcome == OUTCOME_FAILED || outcome == OUTCOME_RELAYED)
        writer_release(&out);
    if (outcome == OUTCOME_FAILED)
        refusal_write(&out, &(struct envelope){step.consortium, .inquiry = inquiry->id},
                      (struct refuser){filter->command, filter->kind->product,
                                       responder(filter->kind, &step)},
                      &failure);
    return filter->listen(filter->listener, &step, outcome, err);
}

bool filter_run(const struct filter *filter, struct home *home, const struct stream *stream,
                struct error *err)
{
    ARENA(arena);
    struct inquiries all = inquiries_of(&arena, stream);
    bool foreign = false;
    TRY(inquiries_check_count(&all, err));
    if (!all.count && !inquiry_has(&all.outside, FRAME_REFUSAL))
        return fail_publicly(err, FAULT_MISSING,
                             "the input holds no inquiry; one begins with octo-wallet apply");
    for (size_t i = 0; i < all.count; i++) {
        TRY(run_one(filter, home, &all.list[i], &foreign, err));
        progress_report("inquiries", i + 1, all.count);
    }
    return run_one(filter, home, &all.outside, &foreign, err);
}
