/* Her side of a desk, but for the steps that examine and answer. */
#include "role/borrower/link.h"

#include <string.h>

#include "base/clock.h"
#include "inquiry/derive.h"
#include "inquiry/roster.h"
#include "role/borrower/link_terms.h"
#include "role/borrower/wallet.h"
#include "store/outputs.h"

const char *link_stage_name(enum link_stage stage)
{
    static const char *const names[] = {"new",  "allowed",  "sending", "declining",
                                        "sent", "declined", "looked"};
    return names[stage];
}

static struct step step_of(struct home *home, struct writer *out, struct error *err)
{
    return (struct step){home,
                         &home->db,
                         &home->consortium,
                         .inquiry.live = true,
                         .now = clock_now(),
                         .arena = &home->arena,
                         .out = out,
                         .err = err};
}

/* Whoever has seen her link can send it back with another desk's address. That is refused, or she
 * would give that desk her frames, and believe what it said. */
static bool find(struct home *home, const struct link *link, struct allowed_invitation *allowed,
                 bool *found, struct error *err)
{
    struct step step = step_of(home, NULL, err);
    struct invitation_message terms;
    struct digest hash;
    *allowed = (struct allowed_invitation){token_hash(&link->token)};
    *found = invitations_find(&home->db, &home->arena, &allowed->token_hash, allowed);
    if (!*found)
        return db_check(&home->db, err);
    TRY(link_stored_terms(&step, allowed, &hash, &terms));
    return strcmp(terms.desk, link->desk) == 0 ||
           fail_privately(err, FAULT_SWAPPED,
                          "this link is an altered copy of one that you allowed; use the first, "
                          "and tell the lender");
}

bool link_require(struct home *home, const struct link *link, struct allowed_invitation *allowed,
                  struct error *err)
{
    bool found;
    TRY(find(home, link, allowed, &found, err));
    return found ||
           fail_privately(err, FAULT_UNKNOWN_INQUIRY,
                          "this wallet has not allowed that link; open it, and allow it first");
}

bool link_status(struct home *home, const struct link *link, struct link_status *status,
                 struct error *err)
{
    static const enum link_stage stages[][2] = {[CHOICE_NONE] = {LINK_ALLOWED, LINK_LOOKED},
                                                [CHOICE_SEND] = {LINK_SENDING, LINK_SENT},
                                                [CHOICE_DECLINE] = {LINK_DECLINING, LINK_DECLINED}};
    struct allowed_invitation allowed;
    bool found;
    *status = (struct link_status){LINK_NEW};
    TRY(find(home, link, &allowed, &found, err));
    if (found && allowed.choice < COUNT_OF(stages))
        *status = (struct link_status){stages[allowed.choice][allowed.finished], allowed.inquiry,
                                       allowed.reply.size > 0};
    return db_check(&home->db, err);
}

bool link_offer(const struct consortium *consortium, const struct stream *stream,
                const struct link *link, struct link_floor floor, struct invitation *invitation,
                struct error *err)
{
    TRY(invitation_read(consortium, stream, link, invitation, err) &&
        invitation_unexpired(invitation, clock_now(), err));
    return invitation_is_look(&invitation->terms) ||
           invitation->terms.min_coverage >= floor.coverage ||
           fail_privately(err, FAULT_COVERAGE,
                          "%s would go on without more lenders than this wallet accepts, and the "
                          "fewer answer, the more your answer says about each; ask it for a link "
                          "with a higher coverage",
                          invitation->originator.name);
}

bool link_allowed(struct home *home, const struct link *link, struct stream *stream,
                  struct invitation *invitation, struct error *err)
{
    struct allowed_invitation allowed;
    return link_require(home, link, &allowed, err) &&
           stream_read_bytes(stream, allowed.frames, err) &&
           invitation_read(&home->consortium, stream, link, invitation, err);
}

static void write_for_originator(struct step *step, struct message message)
{
    WIPED(struct live_application, application);
    WIPED(struct key, tau_o);
    live_applications_find(step->db, &step->inquiry.id, &application);
    derive_live_tau_o(&tau_o, &application.link);
    step_write(step, (struct envelope){.tau_o = &tau_o}, message);
}

/* Her assent names the invitation, so nobody can use the application for another case. */
static bool apply(struct home *home, const struct invitation *invitation, uint64_t min_group,
                  struct allowed_invitation *allowed, struct error *err)
{
    WRITER(frames);
    WRITER(application);
    const struct invitation_message *terms = &invitation->terms;
    struct allowance allowance = {terms->figures.opened, question_limits(terms->figures),
                                  terms->hold, terms->hold_instalment, min_group};
    struct step step = step_of(home, &application, err);
    TRY(wallet_apply_live(&step, &invitation->originator, &terms->certificate, &allowance));
    write_for_originator(&step, MESSAGE(assent, &(struct assent_message){invitation->hash}));
    write_bytes(&frames, invitation->certificate->bytes);
    write_bytes(&frames, invitation->frame->bytes);
    allowed->inquiry = step.inquiry.id;
    allowed->frames = span_copy(&home->arena, writer_span(&frames));
    allowed->application = span_copy(&home->arena, writer_span(&application));
    invitations_keep(&home->db, allowed);
    return true;
}

bool link_allow(struct home *home, const struct link *link, const struct stream *stream,
                struct link_floor floor, struct writer *out, struct error *err)
{
    struct allowed_invitation allowed;
    struct invitation invitation;
    bool found;
    TRANSACTION(&home->db);
    TRY(find(home, link, &allowed, &found, err));
    if (!found)
        TRY(link_offer(&home->consortium, stream, link, floor, &invitation, err) &&
            apply(home, &invitation, floor.group, &allowed, err));
    TRY(db_commit(&home->db, err));
    write_bytes(out, allowed.application);
    return true;
}

static bool make_decline(struct home *home, struct allowed_invitation *allowed, struct error *err)
{
    WRITER(frame);
    struct invitation_message terms;
    struct decline_message decline;
    struct step step = step_of(home, &frame, err);
    step.inquiry.id = allowed->inquiry;
    TRY(link_stored_terms(&step, allowed, &decline.invitation, &terms));
    write_for_originator(&step, MESSAGE(decline, &decline));
    allowed->reply = span_copy(&home->arena, writer_span(&frame));
    return true;
}

void link_gather_answer(struct home *home, struct allowed_invitation *allowed)
{
    WRITER(reply);
    struct stored_output claim, answer;
    if (allowed->choice != CHOICE_SEND || allowed->reply.size || allowed->finished ||
        !outputs_find(&home->db, &home->arena, &allowed->inquiry, FRAME_LIVE_CLAIM, &claim) ||
        !outputs_find(&home->db, &home->arena, &allowed->inquiry, FRAME_LIVE_ANSWER, &answer))
        return;
    write_bytes(&reply, claim.frames);
    write_bytes(&reply, answer.frames);
    allowed->reply = span_copy(&home->arena, writer_span(&reply));
    invitations_keep(&home->db, allowed);
}

bool link_choose(struct home *home, const struct link *link, enum choice choice, struct error *err)
{
    WIPED(struct live_application, application);
    struct allowed_invitation allowed;
    TRANSACTION(&home->db);
    TRY(link_require(home, link, &allowed, err));
    if (allowed.choice != CHOICE_NONE)
        return allowed.choice == choice ||
               fail_privately(err, FAULT_SECOND_ANSWER,
                              "you have already %s, and that cannot be taken back; ask the lender "
                              "to cancel the application, or for a new link",
                              choice == CHOICE_SEND ? "declined" : "chosen to send your answer");
    if (allowed.finished)
        return fail_privately(err, FAULT_MISSING, "a look has nothing to send or to decline");
    live_applications_find(&home->db, &allowed.inquiry, &application);
    TRY(db_check(&home->db, err));
    if (choice == CHOICE_SEND && !application.claimed)
        return fail_privately(err, FAULT_MISSING,
                              "there is no answer to send; review what the lenders report first");
    TRY(choice == CHOICE_SEND || make_decline(home, &allowed, err));
    allowed.choice = choice;
    invitations_keep(&home->db, &allowed);
    link_gather_answer(home, &allowed);
    return db_commit(&home->db, err);
}

bool link_reply(struct home *home, const struct link *link, struct writer *out, struct error *err)
{
    struct allowed_invitation allowed;
    TRY(link_require(home, link, &allowed, err) && db_check(&home->db, err));
    write_bytes(out, allowed.reply);
    return allowed.reply.size ||
           fail_privately(err, FAULT_MISSING, "there is nothing to send: %s",
                          allowed.finished ? "this link is finished"
                          : allowed.choice ? "prepare the answer first"
                                           : "first choose to send or to decline");
}

bool link_finish(struct home *home, const struct link *link, struct error *err)
{
    struct allowed_invitation allowed;
    struct invitation_message terms;
    struct digest hash;
    struct step step = step_of(home, NULL, err);
    TRANSACTION(&home->db);
    TRY(link_require(home, link, &allowed, err) &&
        link_stored_terms(&step, &allowed, &hash, &terms));
    if (!allowed.reply.size && !allowed.finished && !invitation_is_look(&terms))
        return fail_privately(err, FAULT_MISSING,
                              "nothing has gone to the desk yet; send or decline first");
    allowed.finished = true;
    allowed.reply = SPAN("", 0);
    invitations_keep(&home->db, &allowed);
    return db_commit(&home->db, err);
}

bool link_retry(struct home *home, const struct link *link, struct error *err)
{
    WIPED(struct live_application, application);
    struct allowed_invitation allowed;
    bool found;
    TRANSACTION(&home->db);
    TRY(find(home, link, &allowed, &found, err));
    if (found && live_applications_find(&home->db, &allowed.inquiry, &application) &&
        !digest_is_zero(&application.items))
        return fail_privately(
            err, FAULT_SECOND_ITEMS,
            "the lenders have already been asked for this link; ask for a new one");
    invitations_forget(&home->db, &allowed.token_hash);
    return db_commit(&home->db, err);
}
