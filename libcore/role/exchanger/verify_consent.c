/* octo-verify consent, and for a live inquiry the end of octo-verify query: the exchanger locks the
 * one consent, and then publishes the table. */
#include "base/clock.h"
#include "inquiry/derive.h"
#include "inquiry/roster.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"
#include "store/users.h"

/* `date` is a live consent's. */
static struct span make_table(struct step *step, const struct opened *opened, uint64_t date)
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
            if (step->inquiry.live)
                derive_live_y(&y[slot], &tau_e, &step->inquiry.id, date);
            else
                derive_y(&y[slot], &tau_e, &opened->ctx);
        } else if (step->inquiry.live) {
            derive_live_vacant_y(&y[slot], lasting, &opened->ctx, slot);
        } else {
            derive_vacant_y(&y[slot], lasting, &opened->ctx, slot);
        }
    }
    return SPAN(y, slots * sizeof *y);
}

bool exchanger_sole_consent(struct step *step, const struct frame **consent)
{
    return inquiry_only(&step->inquiry, FRAME_CONSENT, consent, step->err) ||
           (step->err->fault == FAULT_CONFLICT &&
            fail_publicly_for(step->err, FAULT_SECOND_CONSENT));
}

static bool open_consent(struct step *step, const struct frame *frame,
                         struct consent_message *consent)
{
    return message_open(step->arena, frame, step->consortium,
                        (struct opener){step->home->keys[0]->identity}, MESSAGE(consent, consent),
                        step->err);
}

/* The table leaves only after the commit that locks the consent. */
static void publish_table(struct step *step, const struct opened *opened,
                          const struct locked_consent *kept, struct table_message *table)
{
    size_t start = step->out->size;
    inquiries_lock_consent(step->db, &step->inquiry.id, kept);
    table->y = make_table(step, opened, table->date);
    step_write(step, exchanger_signs(step), MESSAGE(table, table));
    step_remember(step, FRAME_TABLE, start, &table->consent, opened->challenge.expires);
}

static bool check_date(struct step *step, uint64_t date)
{
    if (date % MINUTE)
        return fail_publicly_for(step->err, FAULT_INVALID_CONSENT);
    if (date > step->now + CLOCK_SLACK)
        return fail_publicly(step->err, FAULT_CLOCK,
                             "the consent is dated %s, which is still to come; set the borrower's "
                             "clock or the exchanger's right",
                             clock_format(date).text);
    if (date + step->consortium->lifetime < step->now)
        return fail_publicly(step->err, FAULT_EXPIRED,
                             "the consent is dated %s, longer ago than an inquiry may last; the "
                             "borrower must apply again",
                             clock_format(date).text);
    return exchanger_check_pause(step, date);
}

bool exchanger_lock_live_consent(struct step *step, const struct opened *opened,
                                 const struct frame *frame)
{
    WIPED(struct consent_message, consent);
    WIPED(struct locked_consent, kept);
    TRY(open_consent(step, frame, &consent));
    struct digest id =
        derive_live_inquiry_from_token(opened->originator.certificate.name, &consent.token);
    if (!digest_equal(&id, &step->inquiry.id))
        return fail_publicly_for(step->err, FAULT_INVALID_CONSENT);
    struct table_message table = {
        opened->ctx,          *frame_hash(frame),
        .c = consent.c,       .proof = consent.proof,
        .date = consent.date, .kappa_hash = derive_kappa_hash(&consent.kappa)};
    TRY(record_check_consent(step, opened, &table) && check_date(step, consent.date));
    kept.kappa = consent.kappa;
    publish_table(step, opened, &kept, &table);
    return true;
}

static bool lock_consent(struct step *step)
{
    struct opened opened;
    const struct frame *frame;
    struct digest first;
    TRY(exchanger_resume(step, &opened) && exchanger_sole_consent(step, &frame));
    if (step_repeat(step, FRAME_TABLE, &first))
        return digest_equal(&first, frame_hash(frame)) ||
               fail_publicly_for(step->err, FAULT_SECOND_CONSENT);

    WIPED(struct consent_message, consent);
    WIPED(struct locked_consent, kept);
    struct roster roster;
    TRY(open_consent(step, frame, &consent));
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
    publish_table(step, &opened, &kept, &table);
    return true;
}

const struct step_kind step_lock_consent = {ROLE_EXCHANGER, FRAME_TABLE, lock_consent};
