/* octo-verify match: the exchanger checks the match proof, and authorizes the inquiry. */
#include "role/exchanger/steps.h"
#include "role/exchanger/tally.h"
#include "store/members.h"

/* A lender that joined before the hold was on disk may have lent without seeing it, and this
 * inquiry would not ask it. One that joins later sees the hold. Only a lender can have placed one.
 */
static bool check_roster(struct step *step, const struct opened *opened,
                         const struct roster *roster)
{
    struct member *members;
    if (!(opened->originator.certificate.roles & ROLE_LENDER))
        return true;
    size_t count = members_list(step->db, step->arena, &members);
    for (const struct member *member = members; member < members + count; member++)
        if (member_is_on_rosters(member) && !roster_find(roster, member->name))
            return fail_publicly(step->err, FAULT_EXPIRED,
                                 "%s has joined the lenders since this inquiry was opened, and its "
                                 "loans would go unseen; the borrower must apply again",
                                 member->name);
    return true;
}

static bool authorize(struct step *step)
{
    struct opened opened;
    struct table_message table;
    struct authorization_message authorization;
    const struct frame *match;
    struct digest first;
    TRY(exchanger_resume(step, &opened) && step_restore(step, FRAME_TABLE));
    TRY(record_from_exchanger(step, &opened, MESSAGE(table, &table), &authorization.table));
    TRY(step_done(step, FRAME_TABLE) || fail_publicly_for(step->err, FAULT_UNKNOWN_INQUIRY));
    TRY(inquiry_only(&step->inquiry, FRAME_MATCH, &match, step->err));
    if (step_repeat(step, FRAME_AUTHORIZATION, &first))
        return record_link(step, FRAME_AUTHORIZATION, &first, FRAME_MATCH, frame_hash(match));

    TRY(record_check_match(step, &opened, &table, &authorization.table, match));
    if (step->inquiry.live) {
        struct roster roster;
        TRY(roster_full(step, &opened, &roster) && check_roster(step, &opened, &roster));
        tally_due(step, &roster);
    }
    authorization.ctx = opened.ctx;
    authorization.match = *frame_hash(match);
    step_write(step, exchanger_signs(step), MESSAGE(authorization, &authorization));
    step_remember(step, FRAME_AUTHORIZATION, 0, &authorization.match, opened.challenge.expires);
    return true;
}

const struct step_kind step_authorize = {ROLE_EXCHANGER, FRAME_AUTHORIZATION, authorize, authorize};
