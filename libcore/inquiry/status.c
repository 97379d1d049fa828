/* Working out an inquiry's stage from its frames. */
#include "inquiry/status.h"

#include "inquiry/refusal.h"

/* The last of these whose frame the stream has says where the inquiry stands. */
static const struct stage {
    enum frame_type has;
    const char *stage, *turn, *command;
} statement_stages[] =
    {
        {FRAME_APPLICATION, "applied", "originator", "octo-query"},
        {FRAME_QUERY, "queried", "originator", "octo-cmp ask, or octo-query again with --ask"},
        {FRAME_QUESTION, "asked", "exchanger", "octo-verify query"},
        {FRAME_CHALLENGE, "opened", "borrower", "octo-prove consent"},
        {FRAME_CONSENT, "consented", "exchanger", "octo-verify consent"},
        {FRAME_TABLE, "locked", "originator", "octo-prove match"},
        {FRAME_MATCH, "matched", "exchanger", "octo-verify match"},
        {FRAME_AUTHORIZATION, "authorized", "exchanger", "octo-noise mix"},
        {FRAME_BUNDLE, "bundled", "originator", "octo-verify result"},
        {0},
},
  live_stages[] = {
      {FRAME_APPLICATION, "applied", "originator", "octo-query --live"},
      {FRAME_QUERY, "queried", "originator", "octo-cmp ask, or octo-query again with --ask"},
      {FRAME_QUESTION, "asked", "exchanger", "octo-verify query"},
      {FRAME_CHALLENGE, "locked", "originator", "octo-prove match"},
      {FRAME_MATCH, "matched", "exchanger", "octo-verify match"},
      {FRAME_AUTHORIZATION, "authorized", "exchanger", "octo-noise mix"},
      {FRAME_BUNDLE, "bundled", "originator", "octo-verify bundle"},
      {FRAME_ITEMS, "decrypted", "borrower", "octo-prove claim"},
      {FRAME_CLAIM, "claimed", "borrower", "octo-cmp answer"},
      {FRAME_ANSWER, "answered", "originator", "octo-verify result"},
      {0},
};

static void count_responses(struct arena *arena, const struct inquiry *inquiry,
                            struct roster *roster)
{
    const struct frame *frame;
    struct error ignored;
    struct roster_message full;
    struct closure_message closure;
    struct roster closed;
    if (!inquiry_only(inquiry, FRAME_ROSTER, &frame, &ignored) ||
        !message_read(frame, NULL, MESSAGE(roster, &full), &ignored) ||
        !roster_decode(arena, full.lenders, roster, &ignored)) {
        *roster = (struct roster){0};
        return;
    }
    bool shortened = inquiry_only(inquiry, FRAME_CLOSURE, &frame, &ignored) &&
                     message_read(frame, NULL, MESSAGE(closure, &closure), &ignored) &&
                     roster_decode(arena, closure.lenders, &closed, &ignored);
    if (shortened || inquiry_has(inquiry, FRAME_BUNDLE))
        return;
    roster->covered = 0;
    for (size_t i = 0; i < roster->total; i++)
        roster->entries[i].covered = false;
    FOR_EACH_FRAME (candidate, inquiry, FRAME_RESPONSE) {
        struct response_message response;
        struct roster_entry *lender =
            message_read(candidate, NULL, MESSAGE(response, &response), &ignored)
                ? roster_find(roster, response.lender)
                : NULL;
        if (lender && !lender->covered) {
            lender->covered = true;
            roster->covered++;
        }
    }
}

static void hand_to(struct inquiry_status *status, const char *turn, const char *command)
{
    status->turn = turn;
    status->command = command;
}

struct inquiry_status inquiry_status(struct arena *arena, const struct inquiry *inquiry,
                                     uint64_t now)
{
    struct inquiry_status status = {"fragment", "nobody"};
    struct error *err = arena_new(arena, 1, sizeof *err);
    struct challenge_message challenge;
    const struct frame *frame;
    enum frame_type reached = 0;
    for (const struct stage *stage = inquiry->live ? live_stages : statement_stages; stage->has;
         stage++)
        if (inquiry_has(inquiry, stage->has)) {
            status = (struct inquiry_status){stage->stage, stage->turn, stage->command};
            reached = stage->has;
        }
    status.live = inquiry->live;
    if (inquiry_only(inquiry, FRAME_CHALLENGE, &frame, err) &&
        message_read(frame, NULL, MESSAGE(challenge, &challenge), err))
        status.expires = challenge.expires;
    bool too_early = inquiry->live && !inquiry_has(inquiry, FRAME_AUTHORIZATION);
    if (!too_early)
        count_responses(arena, inquiry, &status.responded);

    /* In a statement inquiry lenders may answer at any time, but best before the consent, while
     * closing is possible. */
    if (status.responded.covered < status.responded.total &&
        (reached == FRAME_CHALLENGE || reached == FRAME_AUTHORIZATION))
        hand_to(&status, "lenders", "octo-pir");
    else if (inquiry_has(inquiry, FRAME_CLAIM) && !inquiry_has(inquiry, FRAME_ANSWER))
        hand_to(&status, "borrower", "octo-cmp answer");

    if (refusal_is_final(inquiry, err)) {
        status.stage = "refused";
        status.reason = err->message;
        hand_to(&status, "nobody", NULL);
    } else if (status.expires && now > status.expires &&
               reached != (inquiry->live ? FRAME_ANSWER : FRAME_BUNDLE)) {
        status.stage = "expired";
        hand_to(&status, "nobody", NULL);
    } else {
        status.awaits_responses = true;
        status.reason = refusal_is_unresolved(inquiry, err) ? err->message : NULL;
    }
    return status;
}
