/* What the borrower's steps share: reading the challenge, and writing the answer. */
#include "role/borrower/steps.h"

#include <string.h>

#include "base/secret.h"
#include "base/warning.h"
#include "inquiry/derive.h"
#include "inquiry/roster.h"

bool borrower_check_group(struct step *step, const struct challenge_message *challenge,
                          uint64_t min_group)
{
    /* First: else a forged count, and which refusal it drew, would show where her slot lies. */
    TRY(record_check_group(step, challenge, min_group));
    uint64_t slot;
    uint64_t group =
        secret_divide(home_newest_keys(step->home)->card.serial, step->consortium->slots, &slot);
    uint64_t hers = mask_equal(group, challenge->group) & mask_less(slot, challenge->users);
    DECLASSIFY(&hers, sizeof hers, "it holds for every user of an honest challenge's group");
    return hers ||
           fail_privately(step->err, FAULT_DECLINED,
                          "the inquiry is about a group that you are not in; do not go on with it");
}

static bool check_application(struct step *step, bool found, const char *originator,
                              const struct digest *ctx, const struct opened *opened)
{
    if (!found)
        return fail_privately(
            step->err, FAULT_UNKNOWN_INQUIRY,
            "this wallet made no application for the inquiry; use the home that ran "
            "octo-wallet apply");
    if (strcmp(opened->originator.certificate.name, originator) != 0)
        return fail_privately(
            step->err, FAULT_DECLINED,
            "you applied to %s, but the inquiry was opened for %s; do not go on with it",
            originator, opened->originator.certificate.name);
    return digest_is_zero(ctx) || digest_equal(ctx, &opened->ctx) ||
           fail_privately(
               step->err, FAULT_DECLINED,
               "you have already consented to another challenge for this application, and an "
               "application can be used for only one inquiry; apply again");
}

bool borrower_receive(struct step *step, struct received_inquiry *received)
{
    struct application *application = &received->application;
    struct live_application *live = &received->live;
    struct opened *opened = &received->opened;
    TRY(record_opened_unexpired(step, opened));
    if (step->inquiry.live) {
        TRY(check_application(step, live_applications_find(step->db, &step->inquiry.id, live),
                              live->originator, &live->ctx, opened));
        derive_live_tau_o(&received->tau_o, &live->link);
        received->claim = &live->claim;
        received->secrets = &live->secrets;
    } else {
        TRY(check_application(step, applications_find(step->db, &step->inquiry.id, application),
                              application->originator, &application->ctx, opened));
        received->tau_o = application->tau_o;
        received->claim = &application->claim;
        received->secrets = &application->secrets;
    }
    bool look = step->inquiry.live && !live->allowed.opened && !live->allowed.limits;
    return (look ? record_no_question : record_question)(step, opened, &received->tau_o,
                                                         &received->question);
}

void borrower_write_answer(struct step *step, const struct received_inquiry *received,
                           struct answer_message *answer)
{
    size_t start = step->out->size;
    answer->ctx = received->opened.ctx;
    answer->claim = *received->claim;
    answer->asks = received->question.asks;
    answer->figures = received->question.figures;
    step_write(step, (struct envelope){.tau_o = &received->tau_o}, MESSAGE(answer, answer));
    step_remember(step, FRAME_ANSWER, start, &answer->ctx, received->opened.challenge.expires);
}

bool borrower_repeat(struct step *step, enum frame_type product, bool with_answer)
{
    return (step_repeat(step, product, NULL) &&
            (!with_answer || step_repeat(step, FRAME_ANSWER, NULL))) ||
           fail_publicly_for(step->err, FAULT_EXPIRED);
}

void borrower_note_roster(struct step *step, const struct opened *opened)
{
    const char *originator = opened->originator.certificate.name;
    struct name_list departed = {0};
    struct roster roster;
    WRITER(now);
    if (!roster_full(step, opened, &roster))
        return;
    for (size_t i = 0; i < roster.total; i++)
        write_bytes(&now, SPAN(roster.entries[i].name, strlen(roster.entries[i].name) + 1));
    applications_keep_roster(step->db, &step->inquiry.id, originator, writer_span(&now));

    struct span before = applications_previous_roster(step->db, step->arena, &step->inquiry.id),
                name;
    while (before.size &&
           read_bytes(&before, strnlen((const char *)before.data, before.size) + 1, &name))
        if (!roster_find(&roster, (const char *)name.data))
            name_list_add(&departed, (const char *)name.data);
    if (departed.count)
        warn_user("since your last answer to %s, these lenders have left the roster: %s. By "
                  "comparing the two answers, %s can learn something about what you owe them, or "
                  "that you owe them nothing. If you mind that, do not send this answer, nor a "
                  "later one: the wallet warns of them for this application only",
                  originator, departed.text, originator);
}
