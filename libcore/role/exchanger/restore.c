/* The pause in live inquiries after the exchanger is restored from a backup.
 *
 * A restored home has forgotten ids that it opened, and whoever has such a table can forge a
 * consent with that id and date. Those dates are at most ten minutes past the restore. But the
 * clock that dated the restore may have been slow, as a resumed snapshot's is, and have been
 * corrected since. */
#include "base/clock.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"

/* A longer gap before the first consent might be a correction that clock_follow() cannot see: the
 * home may have been prepared on another machine. */
#define LONGEST_TRUSTED_GAP (2 * CLOCK_SLACK)

/* By then the clock is taken to be right, though no consent has come to agree with it. */
#define SETTLING_TIME (DAY / 2)

static struct restore latest_restore(struct db *db, uint64_t now)
{
    struct restore restore = inquiries_restore(db);
    if (restore.stage == RESTORE_OVER)
        return restore;
    uint64_t time = clock_follow(restore.time, restore.booted, now);
    if (restore.stage == RESTORE_NOTED && now > time + LONGEST_TRUSTED_GAP)
        time = now;
    return (struct restore){time, clock_booted(), RESTORE_PAUSING};
}

bool exchanger_check_pause(struct step *step, uint64_t date)
{
    struct restore restore = latest_restore(step->db, step->now);
    if (restore.time && date <= restore.time + CLOCK_SLACK)
        return fail_publicly(step->err, FAULT_EXPIRED,
                             "the exchanger was restored from a backup, and takes no consent that "
                             "was made before %s; the borrower must apply again after that",
                             clock_format(restore.time + CLOCK_SLACK + MINUTE).text);
    if (restore.stage != RESTORE_OVER)
        inquiries_keep_restore(step->db, (struct restore){restore.time, .stage = RESTORE_OVER});
    return true;
}

void exchanger_keep_pause(struct step *step, bool relayed)
{
    if (relayed || !step->inquiry.live || step->err->fault != FAULT_EXPIRED)
        return;
    struct restore restore = latest_restore(step->db, step->now);
    if (restore.stage != RESTORE_OVER)
        inquiries_keep_restore(step->db, restore);
}

void exchanger_settle_restore(struct db *db, uint64_t now)
{
    struct restore restore = inquiries_restore(db);
    if (restore.stage != RESTORE_OVER && now > restore.time + SETTLING_TIME)
        inquiries_keep_restore(
            db, (struct restore){latest_restore(db, now).time, .stage = RESTORE_OVER});
}
