/* octo-enroll member and revoke. */
#include "role/exchanger/enroll_member.h"

#include <string.h>

#include "base/clock.h"
#include "inquiry/derive.h"
#include "inquiry/request.h"
#include "role/exchanger/steps.h"
#include "store/inquiries.h"
#include "store/pool.h"

static void certify(struct home *home, const struct frame *frame,
                    const struct request_message *request, struct writer *out)
{
    struct envelope envelope = from_exchanger(home);
    struct certificate_message certificate = {.roles = request->roles,
                                              .issued = clock_now(),
                                              .signing_key = request->signing_key,
                                              .sealing_key = request->sealing_key,
                                              .request = *frame_hash(frame),
                                              .n = request->n};
    struct member member = {.roles = (unsigned)request->roles,
                            .standing = STANDING_CURRENT,
                            .issued = certificate.issued,
                            .request = certificate.request,
                            .signing_key = request->signing_key};
    memcpy(certificate.name, request->name, sizeof certificate.name);
    memcpy(member.name, request->name, sizeof member.name);

    WRITER(reply);
    member.certificate = message_write(&reply, &envelope, MESSAGE(certificate, &certificate));
    if (request->roles & ROLE_LENDER) {
        WIPED(struct grant_message, grant);
        grant.certificate = member.certificate;
        derive_directory_key(&grant.directory_key, &home->keys[0]->secrets.lasting);
        envelope.recipient = &request->sealing_key;
        message_write(&reply, &envelope, MESSAGE(grant, &grant));
    }
    members_add(&home->db, &member, writer_span(&reply), frame->bytes);
    write_bytes(out, writer_span(&reply));
}

/* Frees the name, if that is allowed. */
static bool make_way(struct db *db, const struct request_message *request, bool replace,
                     struct error *err)
{
    struct member old;
    if (members_find_name(db, request->name, &old)) {
        if (!replace || strcmp(old.name, request->name) != 0)
            return fail_publicly(err, FAULT_NAME_TAKEN,
                                 "the name %s belongs to a member with other keys; choose another, "
                                 "or have the exchanger use --replace if it is the same member",
                                 old.name);
        members_replace(db, &old);
        pool_discard(db, &old.certificate);
    }
    return !(request->roles & ROLE_LENDER) || members_count_lenders(db) < MAX_LENDERS ||
           fail_publicly(err, FAULT_TOO_LARGE,
                         "the consortium has its limit of 10,000 lenders; revoke one first");
}

bool enrol_member(struct home *home, const struct frame *frame, bool replace, struct writer *out,
                  struct error *err)
{
    ARENA(arena);
    struct request_message request;
    struct member known;
    TRY(request_read(&home->consortium, frame, &request, err));
    if (request.roles & ROLE_ORIGINATOR)
        TRY(request_check_key(&home->consortium, &request, KEY_PROOF_MODULUS, NULL, err) &&
            request_check_key(&home->consortium, &request, KEY_PROOF_FACTORS, NULL, err));

    TRANSACTION(&home->db);
    if (!members_find_request(&home->db, frame_hash(frame), &known)) {
        TRY(make_way(&home->db, &request, replace, err));
        certify(home, frame, &request, out);
    } else if (known.standing == STANDING_CURRENT) {
        write_bytes(out, members_reply(&home->db, &arena, &known.certificate));
    } else {
        return fail_publicly(err, FAULT_NOT_MEMBER,
                             "these keys of %s were revoked or replaced; make new ones with "
                             "octo-keygen rotate",
                             known.name);
    }
    return db_commit(&home->db, err);
}

bool enrol_find_member(struct home *home, const char *name, struct member *member,
                       struct error *err)
{
    bool found = members_find_name(&home->db, name, member);
    TRY(db_check(&home->db, err));
    return found || fail_privately(err, FAULT_USAGE,
                                   "no member is named '%s'; octo-enroll members lists them", name);
}

bool enrol_check_member(struct home *home, const char *name, unsigned roles, struct error *err)
{
    struct member member;
    bool current = members_find_name(&home->db, name, &member) && strcmp(member.name, name) == 0 &&
                   member.standing == STANDING_CURRENT && (member.roles & roles);
    TRY(db_check(&home->db, err));
    return current || fail_publicly(err, FAULT_NOT_MEMBER,
                                    "%s is not a current %s; ask the exchanger to enrol it", name,
                                    roles == ROLE_LENDER ? "lender" : "originator");
}

bool enrol_revoke(struct home *home, const char *name, struct error *err)
{
    struct member member;
    TRANSACTION(&home->db);
    TRY(enrol_find_member(home, name, &member, err));
    members_revoke(&home->db, member.name);
    inquiries_drop_responses(&home->db, member.name);
    pool_discard(&home->db, &member.certificate);
    return db_commit(&home->db, err);
}
