/* octo-vitals member: a lender's or an originator's health. */
#include <inttypes.h>
#include <string.h>

#include "inquiry/health_passes.h"
#include "store/desk_cases.h"
#include "store/holds.h"

static void check_holds(struct health *health, const char *name)
{
    struct hold *holds;
    size_t count = holds_list(&health->home->db, &health->home->arena, "", &holds);
    uint64_t now = clock_now(), patience = health->limits.overdue * SECOND;
    int64_t open = 0, lapsing = 0, overdue = 0;
    for (const struct hold *hold = holds; hold < holds + count; hold++) {
        bool is_open = hold->state == HOLD_OPEN && hold->lapses >= now;
        open += is_open;
        lapsing += is_open && hold->decided && hold->lapses < now + DAY;
        overdue += hold->state == HOLD_PAID && hold->paid + patience < now;
    }

    struct check *check = health_add(health, CHECK_OPEN_HOLDS, name,
                                     "open holds: %" PRId64
                                     ", and those with a result that lapse within a day: %" PRId64,
                                     open, lapsing);
    check_raise(check_measure(check, open), lapsing, LEVEL_WARNING,
                "pay or release them; octo-book holds lists them");
    check = health_add(health, CHECK_OVERDUE_HOLDS, name,
                       "holds paid over %s ago that no import has ended: %" PRId64,
                       health_duration(patience).text, overdue);
    check_raise(check_measure(check, overdue), overdue, LEVEL_FAILED,
                "those loans may count twice; give octo-book import --as-of and see what it says "
                "of each, or octo-book reverse those that were not paid out");
}

static void check_desk(struct health *health, const char *name)
{
    struct desk_settings settings;
    if (!desk_settings_find(&health->home->db, &settings))
        return;
    struct case_counts cases = desk_cases_tally(&health->home->db, clock_now() - 60 * MINUTE);
    struct check *check = health_add(health, CHECK_DESK, name,
                                     "cases in the last hour: %" PRIu64
                                     ", and those that failed or were kept waiting: %" PRIu64,
                                     cases.all, cases.troubled);
    check_raise(check_measure(check, (int64_t)cases.troubled), cases.troubled, LEVEL_WARNING,
                "desk/log in the home says why");
}

/* An exchanger's octo-shell that has let the member in, and knows no such request. */
static bool is_first_release(const struct contact *contact)
{
    return contact->outcome == CONTACT_SILENT &&
           strstr(contact->trouble, "this key may ask only for");
}

bool health_of_member(struct health *health, const char *folder, struct error *err)
{
    struct home *home = health->home;
    const struct keys *keys = home_newest_keys(home);
    struct contact exchanger;
    struct vitals own;
    TRY(vitals_of_member(home, 0, &own, err));
    TRY(contact_read(&home->arena, folder, "exchanger", &exchanger, err));
    if (is_first_release(&exchanger))
        exchanger.outcome = CONTACT_FIRST_RELEASE;

    if (health_check_contact(health, "exchanger", &exchanger) &&
        exchanger.outcome == CONTACT_VITALS) {
        health_check_standing(health, keys->name, exchanger.vitals.state);
        health_check_keys(health, keys->name, &own.certificate, &exchanger.vitals.certificate);
        if (keys->roles & ROLE_LENDER) {
            health_check_directory(health, keys->name, own.entries, exchanger.vitals.entries);
            health_check_stuck(health, keys->name, exchanger.vitals.stuck);
        }
    }
    if (keys->roles & ROLE_LENDER)
        health_check_book(health, keys->name, &own);
    health_check_own_passes(
        health, &(struct pass_report){keys->name, keys->roles & ROLE_LENDER, .passes = own.passes});
    if (keys->roles == ROLE_MEMBER)
        check_holds(health, keys->name);
    check_desk(health, keys->name);
    return health_check_disk(health, keys->name, err) && db_check(&home->db, err);
}
