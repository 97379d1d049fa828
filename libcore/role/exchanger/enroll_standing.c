/* octo-enroll check, activate, retire and revoke. */
#include "role/exchanger/enroll_standing.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/warning.h"
#include "inquiry/bus_notice.h"
#include "store/inquiries.h"
#include "store/pool.h"

bool enrol_find_member(struct home *home, const char *name, struct member *member,
                       struct error *err)
{
    bool found = members_find_name(&home->db, name, member);
    TRY(db_check(&home->db, err));
    return found || fail_privately(err, FAULT_USAGE,
                                   "no member is named '%s'; octo-enroll members lists them", name);
}

bool enrol_may_not_ask(const struct member *member, struct error *err)
{
    return fail_publicly(err, FAULT_NOT_MEMBER,
                         "%s is %s, and may open no inquiry; the exchanger can change that with "
                         "octo-enroll activate",
                         member->name, standing_name(member->standing));
}

bool enrol_check_member(struct home *home, const char *name, unsigned roles, struct error *err)
{
    struct member member;
    bool enrolled = members_find_name(&home->db, name, &member) && strcmp(member.name, name) == 0 &&
                    member_is_enrolled(&member) && (member.roles & roles);
    bool may_call = enrolled && ((member.roles & roles & ROLE_LENDER) || member_may_ask(&member) ||
                                 inquiries_count_of(&home->db, name, clock_now()));
    TRY(db_check(&home->db, err));
    if (!enrolled)
        return fail_publicly(err, FAULT_NOT_MEMBER,
                             "%s is not a current %s; ask the exchanger to enrol it", name,
                             roles == ROLE_LENDER       ? "lender"
                             : roles == ROLE_ORIGINATOR ? "originator"
                                                        : "member");
    return may_call || enrol_may_not_ask(&member, err);
}

bool enrol_check_room(struct db *db, unsigned roles, struct error *err)
{
    return !(roles & ROLE_LENDER) || members_count_lenders(db) < MAX_LENDERS ||
           fail_publicly(err, FAULT_TOO_LARGE,
                         "the consortium has its limit of 10,000 lenders; revoke one first");
}

bool enrol_find_enrolled(struct home *home, const char *name, struct member *member,
                         struct error *err)
{
    TRY(enrol_find_member(home, name, member, err));
    return member_is_enrolled(member) ||
           fail_privately(err, FAULT_NOT_MEMBER,
                          "%s has been revoked; to come back it needs new keys from octo-keygen "
                          "rotate, and octo-enroll member --replace",
                          member->name);
}

bool enrol_activate(struct home *home, const char *name, struct error *err)
{
    struct member member;
    TRANSACTION(&home->db);
    TRY(enrol_find_enrolled(home, name, &member, err));
    TRY(member.standing != STANDING_PENDING || enrol_check_room(&home->db, member.roles, err));
    members_activate(&home->db, &member);
    return db_commit(&home->db, err);
}

bool enrol_retire(struct home *home, const char *name, struct error *err)
{
    struct member member;
    TRANSACTION(&home->db);
    TRY(enrol_find_enrolled(home, name, &member, err));
    if (member.standing == STANDING_PENDING)
        return fail_privately(err, FAULT_NOT_MEMBER,
                              "%s is pending, so it answers no inquiry; activate it first, or "
                              "revoke it",
                              member.name);
    members_retire(&home->db, member.name);
    pool_discard(&home->db, &member.certificate);
    return db_commit(&home->db, err);
}

bool enrol_revoke(struct home *home, const char *name, struct error *err)
{
    struct member member;
    TRANSACTION(&home->db);
    TRY(enrol_find_member(home, name, &member, err));
    uint64_t stopped = inquiries_count_of(&home->db, member.name, clock_now());
    members_revoke(&home->db, member.name);
    uint64_t dropped = inquiries_drop_responses(&home->db, member.name);
    pool_discard(&home->db, &member.certificate);
    TRY(db_commit(&home->db, err));

    if (member_is_on_rosters(&member))
        warn_user("the loans and holds of %s no longer count in anyone's total, and no result will "
                  "list it as missing. Responses of its own dropped from open inquiries: %" PRIu64
                  ". If it is still owed money, enrol it again with new keys, and use octo-enroll "
                  "retire. Tell it to pay out no open hold",
                  member.name, dropped);
    if (member_is_on_rosters(&member) && bus_notice_exists(home))
        warn_user("%s hears inquiries on the bus until octo-bus config has run, and the broker has "
                  "been reloaded",
                  member.name);
    if (member_is_enrolled(&member) && stopped)
        warn_user("unexpired inquiries of %s that can go no further: %" PRIu64, member.name,
                  stopped);
    return true;
}
