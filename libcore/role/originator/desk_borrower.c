/* The borrower's side of a desk. Anyone who has seen her link can make these requests, and any bank
 * that she has used has her card. So an application proves nothing until it has matched, and after
 * that only what is sealed under its tau_o comes from her. */
#include <string.h>

#include "inquiry/carrying.h"
#include "inquiry/derive.h"
#include "role/originator/desk.h"

static bool on_current(struct desk *desk, desk_act *act, void *context)
{
    struct case_id id = desk->current.id;
    return desk_transact(desk, (struct case_key){&id}, act, context);
}

/* For her it ends when her answer is stored, so that not even the time of a verdict shows. */
static bool check_not_ended(struct desk *desk)
{
    return (desk->found && case_is_open(&desk->current) && !desk->current.has_answer) ||
           desk_refuse(desk, PROBLEM_ENDED);
}

static bool check_room(struct desk *desk)
{
    return desk_case_is_locked(desk->locks, &desk->current.id) ||
           desk_seat_is_free(desk->locks, desk->settings.workers) ||
           desk_refuse(desk, PROBLEM_TOO_MANY_CASES);
}

static size_t limit_of(const struct desk *desk, enum frame_type one, enum frame_type other)
{
    return message_size_limit(one, &desk->home.consortium) +
           message_size_limit(other, &desk->home.consortium);
}

size_t desk_application_limit(const struct desk *desk)
{
    return limit_of(desk, FRAME_LIVE_APPLICATION, FRAME_LIVE_CONSENT) +
           message_size_limit(FRAME_ASSENT, &desk->home.consortium);
}

size_t desk_answer_limit(const struct desk *desk)
{
    return limit_of(desk, FRAME_LIVE_CLAIM, FRAME_LIVE_ANSWER);
}

bool desk_invitation(struct desk *desk, struct span *frames)
{
    TRY(check_not_ended(desk));
    *frames = desk->current.invitation;
    return true;
}

/* Whether the case could still go on with an application that is stored. */
static bool check_standing(struct desk *desk, const struct desk_application *stored)
{
    const struct desk_case *current = &desk->current;
    if (case_is_taken(current) && !digest_equal(&current->inquiry, &stored->inquiry))
        return desk_refuse(desk, PROBLEM_TAKEN);
    return (stored->state != APPLICATION_FAILED &&
            memcmp(&stored->sent_to, &current->id, sizeof current->id) == 0) ||
           desk_refuse(desk, PROBLEM_APPLICATION_FAILED);
}

static bool is_sealed(struct desk *desk, const struct frame *frame, const struct key *tau_o,
                      struct message message)
{
    struct error ignored;
    return frame->bytes.size && digest_equal(frame_charter(frame), &desk->home.consortium.id) &&
           message_open(&desk->arena, frame, &desk->home.consortium,
                        (struct opener){.tau_o = tau_o}, message, &ignored);
}

/* For an assent or a decline. */
static bool names_invitation(struct desk *desk, const struct frame *frame, const struct key *tau_o)
{
    struct decline_message named;
    struct span frames = desk->current.invitation;
    struct frame certificate, invitation;
    return frame->bytes.size &&
           is_sealed(desk, frame, tau_o,
                     (struct message){frame_type(frame), &named, sizeof named}) &&
           frame_take(&frames, &certificate) && frame_take(&frames, &invitation) &&
           digest_equal(&named.invitation, frame_hash(&invitation));
}

/* The worker judges it. Here it is opened only to know its sender's other frames, and that the id
 * under which it will be kept is its own. */
static bool learn_tau_o(struct desk *desk, const struct frame *frame, struct key *tau_o)
{
    WIPED(struct application_message, application);
    struct error ignored;
    for (size_t i = desk->home.key_count; i-- > 0;)
        if (message_open(&desk->arena, frame, &desk->home.consortium,
                         (struct opener){desk->home.keys[i]->identity},
                         MESSAGE(application, &application), &ignored)) {
            derive_live_tau_o(tau_o, &application.link);
            struct digest id = derive_live_inquiry(desk->home.keys[i]->name, tau_o);
            return digest_equal(&id, frame_inquiry(frame));
        }
    return false;
}

static bool read_application(struct desk *desk, struct span frames, struct desk_application *sent)
{
    STREAM(stream);
    WRITER(kept);
    stream.consortium = &desk->home.consortium;
    if (!stream_read_bytes(&stream, frames, &desk->err) || stream.count != 3 ||
        !carrying_application(&stream, &sent->inquiry, &desk->err))
        return desk_refuse(desk, PROBLEM_BAD_REQUEST);
    const struct frame *application = stream_first(&stream, FRAME_LIVE_APPLICATION),
                       *consent = stream_first(&stream, FRAME_LIVE_CONSENT),
                       *assent = stream_first(&stream, FRAME_ASSENT);
    if (!application || !consent || !assent ||
        !digest_equal(frame_charter(application), &desk->home.consortium.id) ||
        !digest_equal(frame_charter(consent), &desk->home.consortium.id))
        return desk_refuse(desk, PROBLEM_BAD_REQUEST);
    write_bytes(&kept, application->bytes);
    write_bytes(&kept, consent->bytes);
    sent->frames = span_copy(&desk->arena, writer_span(&kept));
    HASH(&sent->hash, "desk/application", sent->frames);
    /* One that she made for another link, or for none, must not take this case. */
    return (learn_tau_o(desk, application, &sent->tau_o) &&
            digest_equal(frame_inquiry(assent), &sent->inquiry) &&
            names_invitation(desk, assent, &sent->tau_o)) ||
           desk_refuse(desk, PROBLEM_APPLICATION_FAILED);
}

static bool apply(struct desk *desk, void *context)
{
    struct desk_application *sent = context;
    WIPED(struct desk_application, stored);
    TRY(check_not_ended(desk));
    if (desk_applications_find(&desk->home.db, &desk->arena, &sent->inquiry, &stored))
        return check_standing(desk, &stored) && (digest_equal(&stored.hash, &sent->hash) ||
                                                 desk_refuse(desk, PROBLEM_APPLICATION_FAILED));
    if (case_is_taken(&desk->current))
        return desk_refuse(desk, PROBLEM_TAKEN);
    if (desk->current.waiting + desk->current.failed >= MAX_APPLICATIONS)
        return desk_refuse(desk, PROBLEM_TOO_MANY_APPLICATIONS);
    TRY(check_room(desk) && desk_may_write(desk));
    sent->sent_to = desk->current.id;
    desk_applications_keep(&desk->home.db, sent);
    return true;
}

bool desk_apply(struct desk *desk, struct span frames)
{
    WIPED(struct desk_application, sent);
    return check_not_ended(desk) && read_application(desk, frames, &sent) &&
           on_current(desk, apply, &sent);
}

/* `context` has the inquiry, and is given the rest of its application. */
static bool fetch(struct desk *desk, void *context)
{
    struct desk_application *stored = context;
    struct desk_case *current = &desk->current;
    bool looked = desk->found && case_is_look(current) && current->state == CASE_ANSWERED &&
                  desk->now <= current->expires;
    TRY(looked || check_not_ended(desk));
    if (!desk_applications_find(&desk->home.db, &desk->arena, &stored->inquiry, stored) ||
        memcmp(&stored->sent_to, &current->id, sizeof current->id) != 0)
        return desk_refuse(desk, case_is_taken(current) ? PROBLEM_TAKEN : PROBLEM_NO_APPLICATION);
    TRY(check_standing(desk, stored));
    if (current->state < CASE_REVIEWING)
        return check_room(desk);
    if (case_is_look(current) && !looked) {
        TRY(desk_may_write(desk));
        desk_end(desk, current, CASE_ANSWERED);
    }
    return true;
}

bool desk_items(struct desk *desk, const struct digest *inquiry, struct span *frames)
{
    WIPED(struct desk_application, stored);
    stored.inquiry = *inquiry;
    TRY(on_current(desk, fetch, &stored));
    *frames = desk->current.state < CASE_REVIEWING ? SPAN("", 0) : stored.record;
    return true;
}

/* What she may send once she has applied. */
struct reply {
    struct digest inquiry; /* of its first frame that is one of these */
    struct frame decline, claim, answer;
};

static struct reply read_reply(struct span frames)
{
    struct reply reply = {0};
    for (struct frame frame; frame_take(&frames, &frame);) {
        enum frame_type type = frame_type(&frame);
        struct frame *place = type == FRAME_DECLINE       ? &reply.decline
                              : type == FRAME_LIVE_CLAIM  ? &reply.claim
                              : type == FRAME_LIVE_ANSWER ? &reply.answer
                                                          : NULL;
        if (place && digest_is_zero(&reply.inquiry))
            reply.inquiry = *frame_inquiry(&frame);
        if (place && !place->bytes.size && digest_equal(frame_inquiry(&frame), &reply.inquiry))
            *place = frame;
    }
    return reply;
}

/* One from an application that has yet to match counts only once it has. */
static bool take_decline(struct desk *desk, struct desk_application *stored)
{
    if (stored->withdrawn)
        return true;
    TRY(desk_may_write(desk));
    if (case_is_taken(&desk->current)) {
        desk_end(desk, &desk->current, CASE_DECLINED);
        return true;
    }
    stored->withdrawn = true;
    desk_applications_keep(&desk->home.db, stored);
    return true;
}

static bool take_reply(struct desk *desk, void *context)
{
    const struct reply *reply = context;
    struct claim_message claim;
    WIPED(struct answer_message, answer);
    WIPED(struct desk_application, stored);
    WRITER(frames);
    if (!check_not_ended(desk) ||
        !desk_applications_find(&desk->home.db, &desk->arena, &reply->inquiry, &stored) ||
        !check_standing(desk, &stored))
        return true;
    if (names_invitation(desk, &reply->decline, &stored.tau_o))
        return take_decline(desk, &stored);
    if (desk->current.state != CASE_REVIEWING || case_is_look(&desk->current) ||
        !is_sealed(desk, &reply->claim, &stored.tau_o, MESSAGE(claim, &claim)) ||
        !is_sealed(desk, &reply->answer, &stored.tau_o, MESSAGE(answer, &answer)))
        return true;
    TRY(desk_may_write(desk));
    write_bytes(&frames, reply->claim.bytes);
    write_bytes(&frames, reply->answer.bytes);
    stored.answer = writer_span(&frames);
    desk_applications_keep(&desk->home.db, &stored);
    return true;
}

bool desk_answer(struct desk *desk, struct span frames)
{
    struct reply reply = read_reply(frames);
    return on_current(desk, take_reply, &reply);
}
