/* octo-vitals write and exchanger. */
#include "role/exchanger/health.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "inquiry/health_passes.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/enroll_status.h"
#include "store/users.h"

static uint64_t count_stuck(struct db *db, const char *lender)
{
    uint64_t now = clock_now();
    return inquiries_count_waiting(db, lender, now - STUCK_AFTER, now);
}

bool vitals_of_exchanger(struct home *home, const char *name, struct vitals *vitals,
                         struct error *err)
{
    struct member member;
    TRY(enrol_find_enrolled(home, name, &member, err));
    *vitals = vitals_start();
    vitals->certificate = member.certificate;
    vitals->entries = users_count(&home->db);
    vitals->stuck = count_stuck(&home->db, member.name);
    snprintf(vitals->state, sizeof vitals->state, "%s", standing_name(member.standing));
    return db_check(&home->db, err);
}

/* `reports` holds a struct pass_report for each. */
static void add_report(struct writer *reports, const struct member *member,
                       struct pass_vitals passes)
{
    struct pass_report report = {
        member->name, member->roles & ROLE_LENDER,
        (member->roles & ROLE_ORIGINATOR) && member->standing == STANDING_CURRENT, passes};
    write_bytes(reports, SPAN_OF(report));
}

static void check_passes(struct health *health, const struct writer *reports)
{
    if (reports->size)
        health_check_passes(health, (const struct pass_report *)reports->data,
                            reports->size / sizeof(struct pass_report));
}

static bool check_lender(struct health *health, const char *folder, const struct member *member,
                         uint64_t users, struct writer *reports, struct error *err)
{
    struct contact contact;
    TRY(contact_read(&health->home->arena, folder, member->name, &contact, err));
    health_check_standing(health, member->name, standing_name(member->standing));
    if (health_check_contact(health, member->name, &contact)) {
        health_check_directory(health, member->name, contact.vitals.entries, users);
        add_report(reports, member, contact.vitals.passes);
        if (contact.outcome == CONTACT_VITALS) {
            health_check_keys(health, member->name, &contact.vitals.certificate,
                              &member->certificate);
            health_check_book(health, member->name, &contact.vitals);
        }
    }
    health_check_stuck(health, member->name, count_stuck(&health->home->db, member->name));
    return true;
}

/* No inquiry waits for a pending lender, so its failures are only warnings. */
static void excuse(struct health *health, const char *lender)
{
    size_t count;
    struct check *checks = health_checks(health, &count);
    while (count-- > 0 && checks[count].subject == lender)
        if (checks[count].level == LEVEL_FAILED)
            checks[count].level = LEVEL_WARNING;
}

static void check_own_state(struct health *health, const struct exchanger_status *status)
{
    for (const struct pool_status *pool = status->pools; pool < status->pools + status->pool_count;
         pool++) {
        struct check *check =
            health_add(health, CHECK_NOISE, pool->originator,
                       "inquiries that its noise will last for: %" PRIu64, pool->inquiries);
        check_raise(check_measure(check, (int64_t)pool->inquiries), !pool->inquiries, LEVEL_WARNING,
                    "its statement inquiries will be slow; run octo-noise fill from cron");
    }

    struct check *check = health_add(health, CHECK_ROSTER, "exchanger",
                                     "lenders on the roster: %" PRIu64, status->lenders);
    check_raise(check_measure(check, (int64_t)status->lenders), !status->lenders, LEVEL_FAILED,
                "no inquiry can be opened; enrol a lender, or activate one");

    check = health_add(health, CHECK_GROUP, "exchanger",
                       "the newest group has %" PRIu64 " users of %" PRIu64,
                       status->newest_group_users, (uint64_t)health->home->consortium.slots);
    check_raise(check_measure(check, (int64_t)status->newest_group_users),
                status->newest_group_users < DEFAULT_MIN_GROUP, LEVEL_NOTE,
                "by default wallets decline in so small a group; register more users");
}

static bool check_one_lender(struct health *health, const char *folder, const char *name,
                             struct error *err)
{
    struct home *home = health->home;
    struct member *member = arena_new(&home->arena, 1, sizeof *member);
    TRY(enrol_find_member(home, name, member, err));
    if (!member_is_enrolled(member) || !(member->roles & ROLE_LENDER) ||
        strcmp(member->name, name) != 0)
        return fail_privately(
            err, FAULT_USAGE,
            "no lender is named '%s', or it is revoked; octo-enroll members lists them", name);
    WRITER(reports);
    TRY(check_lender(health, folder, member, users_count(&home->db), &reports, err));
    check_passes(health, &reports);
    return db_check(&home->db, err);
}

bool health_of_exchanger(struct health *health, const char *folder, const char *lender,
                         struct error *err)
{
    struct home *home = health->home;
    struct exchanger_status status;
    struct member *members;
    WRITER(reports);
    if (lender)
        return check_one_lender(health, folder, lender, err);
    TRY(exchanger_read_status(home, &status, err));
    size_t count = members_list(&home->db, &home->arena, &members);
    for (const struct member *member = members; member < members + count; member++) {
        if (member_is_enrolled(member) && (member->roles & ROLE_LENDER))
            TRY(check_lender(health, folder, member, status.users, &reports, err));
        else if (member_is_enrolled(member))
            add_report(&reports, member, (struct pass_vitals){0});
        if (member->standing == STANDING_PENDING)
            excuse(health, member->name);
    }
    check_passes(health, &reports);
    check_own_state(health, &status);
    return health_check_disk(health, "exchanger", err) && db_check(&home->db, err);
}
