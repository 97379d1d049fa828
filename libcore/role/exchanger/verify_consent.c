/* octo-verify consent: the exchanger locks the one consent, and then publishes the table. */
#include "inquiry/derive.h"
#include "inquiry/roster.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"
#include "store/users.h"

static struct span make_table(struct step *step, const struct opened *opened)
{
    const struct key *lasting = &step->home->keys[0]->secrets.lasting;
    size_t slots = step->consortium->slots, users = opened->challenge.users;
    uint64_t first = opened->challenge.group * slots;
    uint64_t *generations = arena_new(step->arena, users, sizeof *generations);
    uint8_t(*y)[USER_SECRET_SIZE] = arena_new(step->arena, slots, sizeof *y);
    users_generations(step->db, first, users, generations);
#pragma omp parallel for
    for (size_t slot = 0; slot < slots; slot++) {
        WIPED(struct key, tau_e);
        if (slot < users) {
            derive_tau_e(&tau_e, lasting, first + slot, generations[slot]);
            derive_y(&y[slot], &tau_e, &opened->ctx);
        } else {
            derive_vacant_y(&y[slot], lasting, &opened->ctx, slot);
        }
    }
    return SPAN(y, slots * sizeof *y);
}

/* The consent on offer, which must be the only one that this inquiry has ever seen accepted. */
static bool sole_consent(struct step *step, const struct frame **consent, bool *locked)
{
    struct digest first;
    if (!inquiry_only(&step->inquiry, FRAME_CONSENT, consent, step->err))
        return step->err->fault == FAULT_CONFLICT &&
               fail_publicly_for(step->err, FAULT_SECOND_CONSENT);
    *locked = step_repeat(step, FRAME_TABLE, &first);
    return !*locked || digest_equal(&first, frame_hash(*consent)) ||
           fail_publicly_for(step->err, FAULT_SECOND_CONSENT);
}

static bool lock_consent(struct step *step)
{
    struct opened opened;
    const struct frame *frame;
    bool locked = false;
    TRY(exchanger_resume(step, &opened) && sole_consent(step, &frame, &locked));
    if (locked)
        return true;

    WIPED(struct consent_message, consent);
    WIPED(struct locked_consent, kept);
    struct roster roster;
    TRY(message_open(step->arena, frame, step->consortium,
                     (struct opener){step->home->keys[0]->identity}, MESSAGE(consent, &consent),
                     step->err));
    TRY(record_names_ctx(step, &opened, frame, &consent.ctx));
    struct digest id =
        derive_inquiry_from_token(opened.originator.certificate.name, &consent.token);
    if (!digest_equal(&id, &step->inquiry.id) || !scalar_parse(&kept.delta_r_b, consent.delta_r_b))
        return fail_publicly_for(step->err, FAULT_INVALID_CONSENT);
    struct table_message table = {opened.ctx,    *frame_hash(frame), consent.roster,
                                  consent.claim, consent.c,          consent.proof};
    TRY(record_check_consent(step, &opened, &table));
    TRY(roster_cited(step, &opened, &consent.roster, &roster));

    kept.roster = consent.roster;
    kept.claim = consent.claim;
    inquiries_lock_consent(step->db, &step->inquiry.id, &kept);
    table.y = make_table(step, &opened);
    step_write(step, exchanger_signs(step), MESSAGE(table, &table));
    step_remember(step, FRAME_TABLE, 0, &table.consent, opened.challenge.expires);
    return true;
}

const struct step_kind step_lock_consent = {ROLE_EXCHANGER, FRAME_TABLE, lock_consent};
