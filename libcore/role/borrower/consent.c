/* octo-prove consent: the borrower decides, claims her total, and consents. */
#include <inttypes.h>

#include "base/clock.h"
#include "base/random.h"
#include "base/secret.h"
#include "inquiry/derive.h"
#include "inquiry/roster.h"
#include "role/borrower/steps.h"
#include "store/statements.h"

static bool check_repeats(struct step *step, const char *originator)
{
    const struct consent_options *options = step->options;
    uint64_t consents =
        applications_count_consents(step->db, originator, step->now - REPEATS_PERIOD);
    return consents < step->consortium->charter.repeats || options->ignore_repeats ||
           fail_privately(step->err, FAULT_DECLINED,
                          "you have consented to %s %" PRIu64
                          " times in the past year, which is the charter's limit of repeats. With "
                          "more inquiries than that, it could estimate how many lenders you owe, "
                          "and each further limit that it asks about narrows down your total. To "
                          "consent anyway, add --ignore-repeats",
                          originator, consents);
}

/* Whether she is willing. What was asked goes on record either way. */
static bool deliberate(struct step *step, struct received_inquiry *received, struct roster *roster)
{
    const struct consent_options *options = step->options;
    struct application *application = &received->application;
    application->asks = received->question.asks;
    application->limit = received->question.limit;
    TRY(roster_latest(step, &received->opened, roster));
    if ((!(application->asks & ~application->allowed) ||
         fail_publicly_for(step->err, FAULT_NOT_ALLOWED)) &&
        borrower_check_group(step, &received->opened.challenge, options->min_group) &&
        roster_check_coverage(roster, options->min_coverage, step->err) &&
        check_repeats(step, application->originator))
        return true;
    applications_keep(step->db, application);
    step_checkpoint(step);
    return false;
}

/* Adds up what she owed the covered lenders when the inquiry was opened, and returns the sum of
 * the blindings that they will use. */
static struct scalar add_loans(struct step *step, const struct opened *opened,
                               const struct roster *roster, struct claim_secrets *secrets)
{
    struct loan *loans;
    size_t count = statements_at(step->db, step->arena, opened->challenge.opened, &loans);
    struct scalar sum = {0};
    for (const struct loan *loan = loans; loan < loans + count; loan++) {
        const struct roster_entry *lender = roster_find(roster, loan->lender);
        if (!lender || !lender->covered)
            continue;
        claim_add(secrets, loan->balance);
        struct scalar r = derive_blinding(&loan->tau_i, &opened->ctx, loan->balance);
        sum = scalar_select(mask_equal(loan->balance, 0), sum, scalar_add(sum, r));
    }
    return sum;
}

static void write_claim_and_consent(struct step *step, struct received_inquiry *received,
                                    const struct roster *roster)
{
    struct application *application = &received->application;
    const struct opened *opened = &received->opened;
    WIPED(struct key, seed);
    WIPED(struct consent_message, consent);
    uint8_t y[USER_SECRET_SIZE];

    random_bytes(&seed, sizeof seed);
    claim_start(&application->secrets, &seed);
    struct scalar lenders_r = add_loans(step, opened, roster, &application->secrets);
    struct scalar r_o = scalar_random();
    struct scalar delta_r_b =
        scalar_sub(scalar_sub(claim_blinding(&application->secrets), r_o), lenders_r);

    struct claim_message claim = {
        opened->ctx,
        claim_prove(step->arena, claim_scope(step, opened, &roster->hash), &application->secrets),
        scalars_publish(step->arena, &r_o, 1)};
    application->claim =
        step_write(step, (struct envelope){.tau_o = &application->tau_o}, MESSAGE(claim, &claim));

    consent.ctx = opened->ctx;
    consent.roster = roster->hash;
    consent.claim = application->claim;
    consent.delta_r_b = scalars_publish(step->arena, &delta_r_b, 1);
    derive_token(&consent.token, &application->tau_o);
    derive_y(&y, &home_newest_keys(step->home)->tau_e, &opened->ctx);
    consent.c = plaintext_encrypt_and_prove(
        step->arena, consent_scope(step, opened, &consent.roster, &consent.claim),
        &opened->originator.key, y, &consent.proof);
    sodium_memzero(y, sizeof y);
    step_write(step, (struct envelope){.recipient = &step->consortium->charter.sealing_key},
               MESSAGE(consent, &consent));
}

static void write_figures(struct step *step, const struct received_inquiry *received,
                          size_t lenders)
{
    const struct claim_secrets *secrets = &received->application.secrets;
    uint64_t asks = received->question.asks;
    struct answer_message answer = {0};
    if (asks & ASK_SUM)
        answer.sum = opening_prove(step->arena, secrets, FIGURE_SUM);
    if (asks & ASK_COUNT)
        answer.count = opening_prove(step->arena, secrets, FIGURE_COUNT);
    if (asks & ASK_VARIANCE)
        answer.variance = variance_prove(
            step->arena, answer_scope(step, &received->opened, &received->application.claim),
            secrets, lenders);
    borrower_write_answer(step, received, &answer);
}

static bool consent(struct step *step)
{
    WIPED(struct received_inquiry, received);
    struct application *application = &received.application;
    struct roster roster;
    TRY(borrower_receive(step, &received));
    bool figures = received.question.asks & ASK_FIGURES;
    if (application->consented) {
        borrower_note_roster(step, &received.opened);
        return borrower_repeat(step, FRAME_CONSENT, figures);
    }

    TRY(deliberate(step, &received, &roster));
    write_claim_and_consent(step, &received, &roster);
    step_remember(step, FRAME_CONSENT, 0, &received.opened.ctx, received.opened.challenge.expires);
    if (figures)
        write_figures(step, &received, roster.covered);
    application->consented = step->now;
    application->ctx = received.opened.ctx;
    applications_keep(step->db, application);
    borrower_note_roster(step, &received.opened);
    return true;
}

const struct step_kind step_consent = {ROLE_BORROWER, FRAME_CONSENT, consent};
