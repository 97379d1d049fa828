#include "role/exchanger.h"

#include <string.h>

#include "base/random.h"
#include "role/derive.h"
#include "role/roster.h"
#include "store/inquiries.h"
#include "store/members.h"
#include "store/outputs.h"
#include "store/users.h"

struct envelope exchanger_signs(const struct step *step)
{
    return (struct envelope){.signer = step->home->keys[0]->identity};
}

static bool not_a_member(struct step *step, const struct certificate_message *certificate)
{
    return fail_openly(step->err, FAULT_NOT_MEMBER,
                       "the certificate of %s has been revoked or replaced; it must enrol again, "
                       "and the borrower apply again",
                       certificate->name);
}

static bool check_current(struct step *step, const struct originator *originator,
                          struct member *member)
{
    return (members_find_name(step->db, originator->certificate.name, member) &&
            member->standing == STANDING_CURRENT &&
            digest_equal(&member->certificate, &originator->hash)) ||
           not_a_member(step, &originator->certificate);
}

static bool count_users(struct step *step, struct challenge_message *challenge)
{
    uint64_t users = users_count(step->db), slots = step->consortium->slots;
    if (challenge->group >= (users + slots - 1) / slots)
        return fail_openly(step->err, FAULT_BAD_VALUE,
                           "the query is for a group that has no users");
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
        if (member->standing == STANDING_CURRENT && (member->roles & ROLE_LENDER)) {
            struct roster_entry *entry = &roster->entries[roster->total++];
            *entry = (struct roster_entry){.key = member->signing_key, .covered = true};
            memcpy(entry->name, member->name, sizeof entry->name);
        }
    return roster->total > 0 ||
           fail_openly(step->err, FAULT_SILENT_LENDERS,
                       "the consortium has no lenders yet; enrol one with octo-enroll member");
}

/* One id gets one challenge, ever. */
static bool repeat_challenge(struct step *step, const struct digest *cause)
{
    struct digest first;
    struct opened opened;
    if (!step_repeat(step, FRAME_CHALLENGE, &first))
        return refuse(step->err, FAULT_EXPIRED);
    if (!digest_equal(&first, cause))
        return refuse(step->err, FAULT_SECOND_QUERY);
    return step_restore(step, FRAME_CHALLENGE) && exchanger_resume(step, &opened);
}

static bool open_inquiry(struct step *step)
{
    const struct frame *query_frame, *validity, *question_frame;
    struct digest cause;
    TRY(inquiry_only(&step->inquiry, FRAME_QUERY, &query_frame, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_VALIDITY, &validity, step->err));
    TRY(inquiry_only(&step->inquiry, FRAME_QUESTION, &question_frame, step->err));
    HASH(&cause, "opening", SPAN_OF(*frame_hash(query_frame)), SPAN_OF(*frame_hash(validity)),
         SPAN_OF(*frame_hash(question_frame)));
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
    step_write(step, exchanger_signs(step), MESSAGE(challenge, &challenge));

    struct open_inquiry entry = {step->inquiry.id, .opened = challenge.opened,
                                 .expires = challenge.expires, .lenders = roster.total};
    memcpy(entry.originator, member.name, sizeof entry.originator);
    inquiries_prune(step->db, step->now);
    inquiries_open(step->db, &entry);
    step_remember(step, FRAME_CHALLENGE, 0, &cause, challenge.expires);
    return true;
}

bool exchanger_resume(struct step *step, struct opened *opened)
{
    const struct certificate_message *certificate = &opened->originator.certificate;
    struct frame frame;
    TRY(record_challenge(step, opened) && record_unexpired(step, opened));
    if (!outputs_exist(step->db, &step->inquiry.id, FRAME_CHALLENGE))
        return refuse(step->err, inquiries_ever_opened(step->db, &step->inquiry.id)
                                     ? FAULT_EXPIRED
                                     : FAULT_UNKNOWN_INQUIRY);
    /* Reading the challenge again finds a conflict if it is not the one on record here. */
    TRY(step_restore(step, FRAME_CHALLENGE) && step_restore(step, FRAME_CLOSURE));
    TRY(record_challenge(step, opened));

    struct span reply = members_reply(step->db, step->arena, &opened->challenge.certificate);
    TRY(db_take_frame(step->db, &reply, &frame, step->err));
    TRY(record_certificate(step, &frame, &opened->originator));
    return !members_key_revoked(step->db, certificate->name, &certificate->signing_key) ||
           not_a_member(step, certificate);
}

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
        return step->err->fault == FAULT_CONFLICT && refuse(step->err, FAULT_SECOND_CONSENT);
    *locked = step_repeat(step, FRAME_TABLE, &first);
    return !*locked || digest_equal(&first, frame_hash(*consent)) ||
           refuse(step->err, FAULT_SECOND_CONSENT);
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
        return refuse(step->err, FAULT_INVALID_CONSENT);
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

static bool authorize(struct step *step)
{
    struct opened opened;
    struct table_message table;
    struct authorization_message authorization;
    const struct frame *match;
    struct digest first;
    TRY(exchanger_resume(step, &opened) && step_restore(step, FRAME_TABLE));
    TRY(record_from_exchanger(step, &opened, MESSAGE(table, &table), &authorization.table));
    TRY(outputs_exist(step->db, &step->inquiry.id, FRAME_TABLE) ||
        refuse(step->err, FAULT_UNKNOWN_INQUIRY));
    TRY(inquiry_only(&step->inquiry, FRAME_MATCH, &match, step->err));
    if (step_repeat(step, FRAME_AUTHORIZATION, &first))
        return record_link(step, FRAME_AUTHORIZATION, &first, FRAME_MATCH, frame_hash(match));

    TRY(record_check_match(step, &opened, &table, &authorization.table, match));
    authorization.ctx = opened.ctx;
    authorization.match = *frame_hash(match);
    step_write(step, exchanger_signs(step), MESSAGE(authorization, &authorization));
    step_remember(step, FRAME_AUTHORIZATION, 0, &authorization.match, opened.challenge.expires);
    return true;
}

const struct step_kind step_open = {ROLE_EXCHANGER, FRAME_CHALLENGE, open_inquiry};
const struct step_kind step_lock_consent = {ROLE_EXCHANGER, FRAME_TABLE, lock_consent};
const struct step_kind step_authorize = {ROLE_EXCHANGER, FRAME_AUTHORIZATION, authorize};
