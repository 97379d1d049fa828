/* Checking an invitation. */
#include "inquiry/invitation.h"

#include <string.h>

#include "base/clock.h"
#include "inquiry/roster.h"

bool invitation_is_look(const struct invitation_message *terms)
{
    return !question_figures(terms->figures);
}

/* What it shows her is all that it says, so a limit that is not public must be absent. */
static bool question_is_valid(const struct invitation_message *terms)
{
    struct figure_question asked = terms->figures;
    return question_figures(asked) <= ALL_FIGURES && !(asked.opened && question_limits(asked)) &&
           !(asked.public_limits & asked.private_limits) &&
           terms->limits.size == 8 * figures_count(asked.public_limits);
}

bool invitation_check(const struct invitation_message *terms, struct error *err)
{
    const char *fault = NULL;
    if (!question_is_valid(terms))
        fault = "question is not one that this release knows";
    else if (terms->hold >= BALANCE_LIMIT || terms->hold_instalment >= BALANCE_LIMIT ||
             (terms->hold_instalment && !terms->hold) || (terms->hold && invitation_is_look(terms)))
        fault = "hold is too large, or does not go with its question";
    else if (terms->min_coverage > FULL_COVERAGE)
        fault = "coverage is above 1";
    else if (!address_is_valid(terms->desk, true) ||
             (*terms->return_url && !address_is_valid(terms->return_url, false)))
        fault = "addresses must be https, or http on this machine";
    return !fault || fail_privately(err, FAULT_BAD_VALUE,
                                    "the invitation's %s; ask the lender for a new link", fault);
}

bool invitation_read(const struct consortium *consortium, const struct stream *stream,
                     const struct link *link, struct invitation *invitation, struct error *err)
{
    ARENA(arena);
    struct inquiry frames = inquiries_of(&arena, stream).outside;
    struct invitation_message *terms = &invitation->terms;
    struct digest token = token_hash(&link->token);
    if (inquiry_foreign(&frames, consortium))
        return fail_privately(err, FAULT_FOREIGN_CHARTER,
                              "the invitation is from outside this wallet's consortium; use the "
                              "wallet of that lender's consortium, or do not go on");
    TRY(inquiry_only(&frames, FRAME_INVITATION, &invitation->frame, err));
    TRY(message_read(invitation->frame, consortium, MESSAGE(invitation, terms), err));
    TRY(inquiry_cited(&frames, FRAME_CERTIFICATE, &terms->certificate, &invitation->certificate,
                      err));
    TRY(certificate_read(consortium, invitation->certificate, ROLE_ORIGINATOR,
                         &invitation->originator, err));
    TRY(message_verify(invitation->frame, &invitation->originator.signing_key,
                       invitation->originator.name, err));
    if (strcmp(terms->desk, link->desk) != 0 || !digest_equal(&terms->token_hash, &token))
        return fail_privately(err, FAULT_SWAPPED,
                              "the invitation was made for another link; do not go on, and ask the "
                              "lender for a new one");
    invitation->hash = *frame_hash(invitation->frame);
    return invitation_check(terms, err);
}

/* Her clock may be a little fast, and the desk keeps the true deadline. */
bool invitation_unexpired(const struct invitation *invitation, uint64_t now, struct error *err)
{
    return now < CLOCK_SLACK || now - CLOCK_SLACK <= invitation->terms.expires ||
           fail_privately(err, FAULT_EXPIRED,
                          "the link expired at %s; check this machine's clock, and ask the lender "
                          "for a new link",
                          clock_format(invitation->terms.expires).text);
}
