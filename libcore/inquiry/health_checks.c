/* The checks that the exchanger makes of a lender, and a member of itself. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/statvfs.h>

#include "inquiry/health.h"
#include "store/members.h"

/* A spool's job runs each minute, so its vitals may be that old when they arrive. */
#define SPOOL_DELAY MINUTE
#define SPOOL_SILENCE (10 * MINUTE)
#define SKEW_WARNING MINUTE

static uint64_t elapsed(uint64_t from, uint64_t until)
{
    return until > from ? until - from : 0;
}

static struct check *describe_reach(struct health *health, const char *subject,
                                    const struct contact *contact)
{
    if (contact->outcome == CONTACT_NO_ROUTE)
        return health_add(health, CHECK_REACH, subject, "there is no route to it");
    if (contact->outcome == CONTACT_GARBLED)
        return health_add(health, CHECK_REACH, subject, "its reply cannot be read");
    if (contact->outcome == CONTACT_SILENT)
        return health_add(health, CHECK_REACH, subject, "%s",
                          contact->spooled    ? "nothing has arrived in its spool"
                          : *contact->trouble ? contact->trouble
                                              : "its reply is empty");
    if (contact->spooled)
        return health_add(health, CHECK_REACH, subject, "it last used its spool %s ago",
                          health_duration(elapsed(contact->ended, clock_now())).text);
    return health_add(health, CHECK_REACH, subject, "it answers");
}

static bool check_reach(struct health *health, const char *subject, const struct contact *contact)
{
    struct check *check = describe_reach(health, subject, contact);
    check_raise(check, contact->outcome == CONTACT_NO_ROUTE, LEVEL_FAILED,
                "add a line to the lenders file, as octo-fanout(1) shows");
    check_raise(check, contact->outcome == CONTACT_GARBLED, LEVEL_FAILED,
                "its forced command must be octo-shell, and no start-up file there may print");
    check_raise(check, contact->spooled && elapsed(contact->ended, clock_now()) > SPOOL_SILENCE,
                LEVEL_FAILED, "have it check the cron job that runs octo-spool");
    check_raise(check, contact->outcome == CONTACT_SILENT, LEVEL_FAILED,
                "see octo-deploy(7), and have its operator read calls.log");
    return check_measure(check, check->level == LEVEL_OK)->value;
}

/* The other clock was read at some time during the call, so this is the least that it is out by. */
static void check_clock(struct health *health, const char *subject, const struct contact *contact)
{
    uint64_t ahead = elapsed(contact->ended, contact->vitals.now);
    uint64_t behind =
        elapsed(contact->vitals.now + (contact->spooled ? SPOOL_DELAY : 0), contact->began);
    struct check *check =
        ahead || behind
            ? health_add(health, CHECK_CLOCK, subject, "its clock is %s %s this one",
                         health_duration(ahead + behind).text, ahead ? "ahead of" : "behind")
            : health_add(health, CHECK_CLOCK, subject, "its clock agrees with this one");
    check_measure(check, (int64_t)(ahead / SECOND) - (int64_t)(behind / SECOND));
    check_raise(check, ahead + behind > SKEW_WARNING,
                ahead + behind > CLOCK_SLACK ? LEVEL_FAILED : LEVEL_WARNING,
                "set both clocks by NTP, since inquiries fail past 10 minutes");
}

bool health_check_contact(struct health *health, const char *subject, const struct contact *contact)
{
    TRY(check_reach(health, subject, contact));
    bool first = contact->outcome == CONTACT_FIRST_RELEASE;
    struct check *check =
        first ? health_add(health, CHECK_RELEASE, subject,
                           "it runs 0.1.0, which serves statement inquiries and "
                           "reports little of its health")
              : health_add(health, CHECK_RELEASE, subject, "it runs %s", contact->vitals.release);
    check_raise(check_measure(check, first), first, LEVEL_NOTE,
                "it must upgrade to take part in live inquiries");
    if (!first)
        check_clock(health, subject, contact);
    return true;
}

void health_check_keys(struct health *health, const char *member, const struct digest *at_member,
                       const struct digest *at_exchanger)
{
    bool same = digest_equal(at_member, at_exchanger);
    check_raise(health_add(health, CHECK_KEYS, member, "it and the exchanger have %s",
                           same ? "the same certificate" : "different certificates"),
                !same, LEVEL_FAILED,
                "after new keys it must run octo-keygen accept; otherwise check that the call "
                "reaches the right home, under the right name");
}

void health_check_directory(struct health *health, const char *lender, uint64_t entries,
                            uint64_t users)
{
    struct check *check = health_add(health, CHECK_DIRECTORY, lender,
                                     "it has %" PRIu64 " entries of %" PRIu64, entries, users);
    check_measure(check, (int64_t)users - (int64_t)entries);
    check_raise(check, entries < users, LEVEL_NOTE,
                "its next sync, or an inquiry that needs them, brings the rest");
    check_raise(check, entries > users, LEVEL_FAILED,
                "if the exchanger was restored from a backup, it must register the later users "
                "again, in the same order");
}

void health_check_book(struct health *health, const char *lender, const struct vitals *vitals)
{
    static const struct {
        const char *state, *remedy;
    } faults[] = {
        {BOOK_POSTDATED, "the book is dated in the future: correct its clock, and run octo-book "
                         "import there, which says what else to do"},
        {BOOK_RESTORED, "it was restored from a backup, and answers no live inquiry until it has "
                        "imported as octo-book(1) says"},
        {BOOK_STALE,
         "that is past its own --max-age, so it refuses inquiries until it imports a newer one"},
    };
    if (!vitals->imported) {
        check_raise(health_add(health, CHECK_BOOK, lender, "it has imported no ledger"), true,
                    LEVEL_FAILED, "it must run octo-book import, even if it has no loans");
        return;
    }
    uint64_t age = elapsed(vitals->imported, vitals->now);
    struct check *check = health_add(health, CHECK_BOOK, lender, "its last ledger is %s old",
                                     health_duration(age).text);
    check_measure(check, (int64_t)(age / SECOND));
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        check_raise(check, strcmp(vitals->state, faults[i].state) == 0, LEVEL_FAILED,
                    faults[i].remedy);
    check_raise(check, age > health->limits.max_age * SECOND, LEVEL_FAILED,
                "it must check its nightly export, and run octo-book import");
}

void health_check_stuck(struct health *health, const char *lender, uint64_t stuck)
{
    struct check *check = health_add(health, CHECK_STUCK, lender,
                                     "inquiries that have awaited it for over %s: %" PRIu64,
                                     health_duration(STUCK_AFTER).text, stuck);
    check_raise(check_measure(check, (int64_t)stuck), stuck, LEVEL_WARNING,
                "once it can answer, their originators must run their commands again; the "
                "exchanger's octo-enroll status lists them");
}

void health_check_standing(struct health *health, const char *member, const char *standing)
{
    struct check *check = health_add(health, CHECK_STANDING, member, "it is %s", standing);
    check_raise(check, strcmp(standing, standing_name(STANDING_PENDING)) == 0, LEVEL_NOTE,
                "it takes no part in inquiries until the exchanger runs octo-enroll activate");
    check_raise(check, strcmp(standing, standing_name(STANDING_RETIRED)) == 0, LEVEL_NOTE,
                "it may not ask, and must go on answering while it is owed money");
}

bool health_check_disk(struct health *health, const char *subject, struct error *err)
{
    struct statvfs disk;
    if (statvfs(health->home->path, &disk) != 0)
        return fail_privately(err, FAULT_SYSTEM,
                              "cannot find the free space at %s: %s; check its disk",
                              health->home->path, strerror(errno));
    uint64_t bytes = (uint64_t)disk.f_bavail * disk.f_frsize;
    struct check *check =
        health_add(health, CHECK_DISK, subject, "%" PRIu64 " MiB are free", bytes >> 20);
    check_measure(check, (int64_t)bytes);
    check_raise(
        check, !db_is_writable(&health->home->db), LEVEL_FAILED,
        "the home cannot be written; run this as its owner, and check how its disk is mounted");
    check_raise(check, bytes >> 20 < health->limits.min_free, LEVEL_FAILED,
                "that is below --min-free; make room, and check that cron prunes the home");
    return true;
}
