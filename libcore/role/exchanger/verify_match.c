/* octo-verify match: the exchanger checks the match proof, and authorizes the inquiry. */
#include "role/exchanger/steps.h"
#include "role/exchanger/tally.h"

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
        TRY(roster_full(step, &opened, &roster));
        tally_due(step, &roster);
    }
    authorization.ctx = opened.ctx;
    authorization.match = *frame_hash(match);
    step_write(step, exchanger_signs(step), MESSAGE(authorization, &authorization));
    step_remember(step, FRAME_AUTHORIZATION, 0, &authorization.match, opened.challenge.expires);
    return true;
}

const struct step_kind step_authorize = {ROLE_EXCHANGER, FRAME_AUTHORIZATION, authorize, authorize};
