/* octo-enroll member: certifying a member's keys. */
#include "role/exchanger/enroll_member.h"

#include <string.h>

#include "base/clock.h"
#include "base/warning.h"
#include "inquiry/bus_notice.h"
#include "inquiry/derive.h"
#include "inquiry/request.h"
#include "role/exchanger/enroll_standing.h"
#include "role/exchanger/steps.h"
#include "store/pool.h"

/* `old` is NULL for a new name. */
static void certify(struct home *home, const struct frame *frame,
                    const struct request_message *request, const struct member *old, bool pending,
                    struct writer *out)
{
    struct envelope envelope = from_exchanger(home);
    struct certificate_message certificate = {.roles = request->roles,
                                              .issued = clock_now(),
                                              .signing_key = request->signing_key,
                                              .sealing_key = request->sealing_key,
                                              .request = *frame_hash(frame),
                                              .n = request->n};
    struct member member = {.roles = (unsigned)request->roles,
                            .standing = pending ? STANDING_PENDING : STANDING_CURRENT,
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
    if (old) {
        struct succession_message succession = {member.certificate, old->certificate,
                                                members_roles_ever(&home->db, old->name),
                                                !member_is_enrolled(old)};
        envelope.recipient = NULL;
        message_write(&reply, &envelope, MESSAGE(succession, &succession));
    }
    members_add(&home->db, &member, writer_span(&reply), frame->bytes);
    write_bytes(out, writer_span(&reply));
}

/* A request for new keys looks the same whatever roles it names. */
static void warn_of_new_roles(const struct member *old, unsigned roles)
{
    if (roles != old->roles)
        warn_user("%s was %s, and is now %s%s", old->name, role_description(old->roles),
                  role_description(roles),
                  member_is_on_rosters(old) && !(roles & ROLE_LENDER)
                      ? ", so its loans no longer count in anyone's total"
                      : "");
}

/* Frees the name, if that is allowed. A pending member stays so under its new keys. */
static bool make_way(struct db *db, const struct request_message *request, const struct member *old,
                     struct admission *admission, struct error *err)
{
    if (!admission->replace || strcmp(old->name, request->name) != 0)
        return fail_publicly(err, FAULT_NAME_TAKEN,
                             "the name %s belongs to a member with other keys; choose another, "
                             "or have the exchanger use --replace if it is the same member",
                             old->name);
    if (admission->pending && member_is_on_rosters(old))
        return fail_privately(err, FAULT_USAGE,
                              "%s already answers inquiries, and --pending would drop its loans "
                              "from every total; leave that flag out",
                              old->name);
    admission->pending |= old->standing == STANDING_PENDING;
    members_replace(db, old);
    pool_discard(db, &old->certificate);
    return true;
}

bool enrol_member(struct home *home, const struct frame *frame, struct admission admission,
                  struct writer *out, struct error *err)
{
    ARENA(arena);
    struct request_message request;
    struct member known, old;
    struct frame notice = {0};
    bool replacing = false;
    TRY(!bus_notice_exists(home) || bus_notice_frame(home, &arena, &notice, err));
    TRY(request_read(&home->consortium, frame, &request, err));
    if (request.roles & ROLE_ORIGINATOR)
        TRY(request_check_key(&home->consortium, &request, KEY_PROOF_MODULUS, NULL, err) &&
            request_check_key(&home->consortium, &request, KEY_PROOF_FACTORS, NULL, err));

    TRANSACTION(&home->db);
    if (!members_find_request(&home->db, frame_hash(frame), &known)) {
        replacing = members_find_name(&home->db, request.name, &old);
        TRY(!replacing || make_way(&home->db, &request, &old, &admission, err));
        TRY(enrol_check_room(&home->db, (unsigned)request.roles, err));
        certify(home, frame, &request, replacing ? &old : NULL, admission.pending, out);
    } else if (member_is_enrolled(&known)) {
        if (admission.pending && known.standing != STANDING_PENDING)
            warn_user("%s is already enrolled, and stays %s", known.name,
                      standing_name(known.standing));
        write_bytes(out, members_reply(&home->db, &arena, &known.certificate));
    } else {
        return fail_publicly(err, FAULT_NOT_MEMBER,
                             "these keys of %s were revoked or replaced; make new ones with "
                             "octo-keygen rotate",
                             known.name);
    }
    TRY(db_commit(&home->db, err));
    write_bytes(out, notice.bytes);
    if (replacing)
        warn_of_new_roles(&old, (unsigned)request.roles);
    return true;
}
