/* octo-verify query: the exchanger checks a query, and opens its inquiry. */
#include <string.h>

#include "base/random.h"
#include "inquiry/roster.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/steps.h"
#include "role/exchanger/tally.h"
#include "store/inquiries.h"
#include "store/members.h"
#include "store/usage.h"
#include "store/users.h"

static bool check_current(struct step *step, const struct originator *originator,
                          struct member *member)
{
    TRY((members_find_name(step->db, originator->certificate.name, member) &&
         member_is_enrolled(member) && digest_equal(&member->certificate, &originator->hash)) ||
        not_a_member(step, &originator->certificate));
    return member_may_ask(member) || enrol_may_not_ask(member, step->err);
}

static bool check_sender(struct step *step, const struct frame *frame)
{
    const char *from = ((const struct open_options *)step->options)->from;
    struct query_message query;
    struct member member;
    if (!from)
        return true;
    TRY(message_read(frame, step->consortium, MESSAGE(query, &query), step->err));
    return (members_find_name(step->db, from, &member) &&
            digest_equal(&member.certificate, &query.certificate)) ||
           fail_publicly(step->err, FAULT_NOT_MEMBER,
                         "the query is not made with the current certificate of %s; use that "
                         "member's home, and a new application",
                         from);
}

static bool count_users(struct step *step, struct challenge_message *challenge)
{
    uint64_t users = users_count(step->db), slots = step->consortium->slots;
    if (challenge->group >= (users + slots - 1) / slots)
        return fail_publicly(step->err, FAULT_BAD_VALUE,
                             "the query is for a group that has no users; check that the borrower "
                             "is registered with this exchanger");
    uint64_t from_here = users - challenge->group * slots;
    challenge->users = from_here < slots ? from_here : slots;
    return true;
}

static bool list_lenders(struct step *step, struct roster *roster)
{
    struct member *members;
    size_t count = members_list(step->db, step->arena, &members);
    *roster = (struct roster){.entries = arena_new(step->arena, count, sizeof *roster->entries)};
    for (const struct member *member = members; member < members + count; member++)
        if (member_is_on_rosters(member)) {
            struct roster_entry *entry = &roster->entries[roster->total++];
            *entry = (struct roster_entry){.key = member->signing_key, .covered = true};
            memcpy(entry->name, member->name, sizeof entry->name);
        }
    return roster->total > 0 ||
           fail_publicly(step->err, FAULT_SILENT_LENDERS,
                         "the consortium has no lenders yet; enrol one with octo-enroll member, or "
                         "activate one that is pending");
}

/* One id gets one challenge, ever. */
static bool repeat_challenge(struct step *step, const struct digest *cause)
{
    struct digest first;
    struct opened opened;
    if (!step_repeat(step, FRAME_CHALLENGE, &first))
        return fail_publicly_for(step->err, FAULT_EXPIRED);
    if (!digest_equal(&first, cause))
        return fail_publicly_for(step->err, FAULT_SECOND_QUERY);
    return step_restore(step, FRAME_CHALLENGE) && exchanger_resume(step, &opened) &&
           (!step->inquiry.live || step_repeat(step, FRAME_TABLE, NULL));
}

static bool open_inquiry(struct step *step)
{
    const struct frame *query_frame, *validity, *question_frame, *consent = NULL;
    struct digest cause;
    TRY(inquiry_only(&step->inquiry, FRAME_QUERY, &query_frame, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_VALIDITY, &validity, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_QUESTION, &question_frame, step->err));
    TRY(check_sender(step, query_frame));
    HASH(&cause, "opening", SPAN_OF(*frame_hash(query_frame)), SPAN_OF(*frame_hash(validity)),
         SPAN_OF(*frame_hash(question_frame)));
    if (step->inquiry.live) {
        TRY(exchanger_sole_consent(step, &consent));
        HASH(&cause, "live/opening", SPAN_OF(cause), SPAN_OF(*frame_hash(consent)));
    }
    if (inquiries_ever_opened(step->db, &step->inquiry.id))
        return repeat_challenge(step, &cause);

    struct query_message query;
    struct question_message question;
    struct originator originator;
    struct member member;
    TRY(message_read(query_frame, step->consortium, MESSAGE(query, &query), step->err));
    TRY(record_originator(step, &query.certificate, &originator));
    TRY(check_current(step, &originator, &member));
    TRY(record_from_originator(step, &originator, question_frame, MESSAGE(question, &question)));
    TRY(record_check_validity(step, &originator, query_frame, validity));

    struct roster roster;
    struct challenge_message challenge = {.query = *frame_hash(query_frame),
                                          .question = *frame_hash(question_frame),
                                          .certificate = originator.hash,
                                          .group = query.group,
                                          .opened = step->now,
                                          .expires = step->now + step->consortium->lifetime};
    TRY(count_users(step, &challenge) && list_lenders(step, &roster));
    random_bytes(&challenge.nonce, sizeof challenge.nonce);
    struct roster_message lenders = {roster_encode(step->arena, &roster)};
    challenge.roster = step_write(step, exchanger_signs(step), MESSAGE(roster, &lenders));
    struct digest ctx = step_write(step, exchanger_signs(step), MESSAGE(challenge, &challenge));

    struct open_inquiry entry = {step->inquiry.id, .opened = challenge.opened,
                                 .expires = challenge.expires, .lenders = roster.total};
    memcpy(entry.originator, member.name, sizeof entry.originator);
    inquiries_prune(step->db, step->now);
    inquiries_open(step->db, &entry);
    usage_add(step->db, member.name, challenge.opened, (struct usage){.asked = 1});
    if (!step->inquiry.live)
        tally_due(step, &roster);
    step_remember(step, FRAME_CHALLENGE, 0, &cause, challenge.expires);
    return !consent ||
           exchanger_lock_live_consent(step, &(struct opened){ctx, challenge, originator}, consent);
}

const struct step_kind step_open = {ROLE_EXCHANGER, FRAME_CHALLENGE, open_inquiry, open_inquiry,
                                    exchanger_keep_pause};
