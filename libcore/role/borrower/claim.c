/* octo-prove claim: in a live inquiry, the borrower checks the items, and commits to their totals.
 */
#include <string.h>

#include "base/secret.h"
#include "inquiry/derive.h"
#include "role/borrower/claim_items.h"
#include "role/borrower/link_terms.h"
#include "role/borrower/steps.h"
#include "role/borrower/wallet.h"
#include "wire/columns.h"

/* A release that knew no passes examined the items as if there were none. If she claimed then, a
 * pass is ignored as it was by that release; if not, it comes too late. */
static bool check_same_pass(struct step *step, const struct live_application *application,
                            const struct digest *hash, const struct frame **pass)
{
    if (application->before_passes && application->claimed) {
        *pass = NULL;
        return true;
    }
    return digest_equal(&application->pass, hash) ||
           fail_publicly(step->err, FAULT_SECOND_ITEMS,
                         "the items first came with another pass, or without this one, and the "
                         "wallet examines them in only one way; the borrower must apply again");
}

/* The hashes are on disk before anything is examined: each further list, or pass, would be one more
 * probe. */
static bool bind_to_items(struct step *step, struct received_inquiry *received,
                          const struct items_message *items, const struct digest *hash,
                          const struct frame **pass)
{
    struct live_application *application = &received->live;
    TRY(passes_find(step, pass));
    struct digest pass_hash = *pass ? *frame_hash(*pass) : (struct digest){0};
    if (!digest_is_zero(&application->items))
        return digest_equal(&application->items, hash)
                   ? check_same_pass(step, application, &pass_hash, pass)
                   : fail_publicly_for(step->err, FAULT_SECOND_ITEMS);
    application->ctx = received->opened.ctx;
    application->items = *hash;
    application->pass = pass_hash;
    application->question = received->question.figures;
    FOR_EACH_FIGURE (figure, application->question.public_limits)
        application->limits[figure] = question_public_limit(&received->question, figure);
    application->hold = items->hold;
    application->hold_instalment = items->hold_instalment;
    live_applications_keep(step->db, application);
    return step_checkpoint(step);
}

static bool check_willing(struct step *step, const struct received_inquiry *received,
                          const struct live_bundle *bundle)
{
    const struct claim_options *options = step->options;
    const struct live_application *application = &received->live;
    const struct allowance *allowed = &application->allowed;
    uint64_t coverage = options->min_coverage;
    struct digest kappa_hash = derive_kappa_hash(&application->kappa);
    if (!digest_equal(&kappa_hash, &bundle->message.kappa_hash))
        return fail_privately(
            step->err, FAULT_DECLINED,
            "the inquiry was opened with a consent that is not yours; do not go on with it");
    TRY(link_check_terms(step, received, &coverage));
    if (!allowance_has(allowed, application->question))
        return fail_publicly_for(step->err, FAULT_NOT_ALLOWED);
    if (application->hold > allowed->hold ||
        application->hold_instalment > allowed->hold_instalment)
        return fail_publicly(step->err, FAULT_NOT_ALLOWED,
                             "the hold or its instalment is larger than the borrower allowed; "
                             "release it, and have her apply again");
    TRY(borrower_check_group(step, &received->opened.challenge, allowed->min_group));
    FOR_EACH_FIGURE (figure, question_figures(application->question)) {
        struct roster reporting =
            live_bundle_reporting(step->arena, &bundle->roster, FIGURE_BIT(figure), 0);
        TRY(live_bundle_check_coverage(&reporting, &bundle->roster, FIGURE_BIT(figure), coverage,
                                       step->err));
    }
    return true;
}

/* It is kept even if she goes on to give no answer. */
static bool take_sealed_statement(struct step *step, const struct received_inquiry *received,
                                  const struct digest *hash)
{
    WIPED(struct loan, loan);
    struct sealed_statement_message sealed;
    const struct frame *frame;
    struct frame statement;
    if (digest_is_zero(hash))
        return true;
    TRY(inquiry_cited(&step->inquiry, FRAME_SEALED_STATEMENT, hash, &frame, step->err));
    TRY(message_open(step->arena, frame, step->consortium,
                     (struct opener){.tau_o = &received->live.link},
                     MESSAGE(sealed_statement, &sealed), step->err));
    if (!frame_take(&sealed.statement, &statement))
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the originator's statement is damaged; apply again");
    TRY(wallet_take_statement(step->home, &step->inquiry, &statement, &loan, step->err));
    if (strcmp(loan.lender, received->live.originator) != 0)
        return fail_publicly(
            step->err, FAULT_BAD_VALUE,
            "the originator sent another lender's statement as its own; do not go on with it");
    return step_checkpoint(step);
}

static bool check_readable(struct step *step, struct examined_item *items, size_t count)
{
    struct name_list unreadable = {0};
    for (size_t i = 0; i < count; i++) {
        DECLASSIFY(
            &items[i].readable, sizeof items[i].readable,
            "she is told which items she cannot read, and others only that she has not answered");
        if (!items[i].readable)
            name_list_add(&unreadable, items[i].lender->name);
    }
    return !unreadable.count ||
           fail_privately(
               step->err, FAULT_NO_ANSWER,
               "the wallet cannot read what %s sent. Either you owe there and have no statement, "
               "or the originator altered it. Tell the originator nothing, not even this. Add a "
               "statement from there and run this again, but know that asking for one at once may "
               "show that lender that this inquiry is about you",
               unreadable.text);
}

static void add_up(struct step *step, struct received_inquiry *received,
                   const struct examined_item *items, size_t count)
{
    WIPED(struct figure_values, totals);
    WIPED(struct scalar, blinding);
    for (const struct examined_item *item = items; item < items + count; item++) {
        WIPED(struct lender_report, report);
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            totals.of[figure] += item->debt.of[figure];
        totals.of[FIGURE_COUNT] += ~mask_equal(item->debt.of[FIGURE_SUM], 0) & 1;
        blinding = scalar_add(blinding, item->blinding);

        report = (struct lender_report){"", item->lender->figures, item->debt,
                                        received->opened.challenge.opened, item->lender->as_of};
        memcpy(report.lender, item->lender->name, sizeof report.lender);
        DECLASSIFY(&item->on_passes, sizeof item->on_passes,
                   "every item is readable, so this shows only which lenders are on passes");
        if ((item->known || item->on_passes) && report.figures)
            reports_keep(step->db, &report);
    }
    claim_of_figures(&received->live.secrets, totals.of, blinding);
}

static void write_claim(struct step *step, struct received_inquiry *received)
{
    struct live_application *application = &received->live;
    const struct opened *opened = &received->opened;
    struct claim_message claim = {opened->ctx,
                                  claim_prove(step->arena,
                                              claim_scope(step, opened, &application->items),
                                              &application->secrets),
                                  .items = application->items};
    application->claim =
        step_write(step, (struct envelope){.tau_o = &received->tau_o}, MESSAGE(claim, &claim));
    application->claimed = step->now;
    step_remember(step, FRAME_CLAIM, 0, &application->items, opened->challenge.expires);
    live_applications_keep(step->db, application);
}

static void write_figures(struct step *step, const struct received_inquiry *received)
{
    struct answer_message answer = {0};
    FOR_EACH_FIGURE (figure, received->question.figures.opened) {
        struct opening opening = opening_prove(step->arena, received->secrets, figure);
        COLUMNS_APPEND(step->arena, &answer.opening, &opening);
    }
    borrower_write_answer(step, received, &answer);
}

static bool claim(struct step *step)
{
    struct review *review = ((const struct claim_options *)step->options)->review;
    WIPED(struct received_inquiry, received);
    struct live_application *application = &received.live;
    struct live_bundle bundle;
    struct items_message items;
    struct digest hash;
    const struct frame *pass;
    WIPED(struct passes, passes);
    TRY(borrower_receive(step, &received) && live_bundle_read(step, &received.opened, &bundle));
    TRY(live_bundle_items(step, &received.opened, &bundle, &received.tau_o, &items, &hash));
    TRY(bind_to_items(step, &received, &items, &hash, &pass));
    TRY(passes_verify(step, &received.opened, pass, &application->link, &passes));
    TRY(application->claimed || (check_willing(step, &received, &bundle) &&
                                 take_sealed_statement(step, &received, &items.sealed_statement)));

    /* The home was unlocked at each checkpoint, so another run may have claimed meanwhile. */
    live_applications_find(step->db, &step->inquiry.id, application);
    struct examined_item *examined = NULL;
    if (!application->claimed || review) {
        examined = items_examine(step, &received.opened, &bundle, &application->kappa, &passes,
                                 items.items);
        if (review) {
            *review =
                review_of(step->arena, &bundle.roster, examined, received.opened.challenge.opened);
            review->is_look = !question_figures(application->question);
        }
    }
    if (application->claimed) {
        borrower_note_roster(step, &received.opened);
        return borrower_repeat(step, FRAME_CLAIM, application->question.opened);
    }
    TRY(check_readable(step, examined, bundle.roster.covered));
    add_up(step, &received, examined, bundle.roster.covered);
    if (!question_figures(application->question))
        return true;
    write_claim(step, &received);
    if (application->question.opened)
        write_figures(step, &received);
    borrower_note_roster(step, &received.opened);
    return true;
}

const struct step_kind step_claim = {ROLE_BORROWER, FRAME_CLAIM, NULL, claim};
