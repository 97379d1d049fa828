/* octo-keygen accept: a lender or an originator takes its certificate. */
#include "inquiry/member_keys.h"
#include "inquiry/refusal.h"
#include "inquiry/request.h"
#include "inquiry/shared_key.h"
#include "inquiry/succession.h"
#include "store/membership.h"

static bool open_grant(struct arena *arena, const struct home *home, const struct inquiry *reply,
                       const struct membership *membership, struct grant_message *grant,
                       struct error *err)
{
    FOR_EACH_FRAME (frame, reply, FRAME_GRANT) {
        TRY(consortium_read(&home->consortium, frame, MESSAGE(grant, grant), err));
        if (digest_equal(&grant->certificate, frame_hash(&membership->certificate)))
            return message_open(arena, frame, &home->consortium,
                                (struct opener){membership->keys->identity}, MESSAGE(grant, grant),
                                err);
    }
    return fail_privately(
        err, FAULT_MISSING,
        "the input has no grant frame, which a lender needs beside its certificate; give this "
        "command the whole reply that octo-enroll member wrote");
}

static bool check_as_requested(const struct home *home, const struct keys *keys,
                               const struct certificate_message *certificate, struct error *err)
{
    struct request_message request;
    TRY(message_read(&keys->request, &home->consortium, MESSAGE(request, &request), err));
    const char *difference = request_differs(&request, certificate);
    return !difference ||
           fail_privately(
               err, FAULT_SWAPPED,
               "the exchanger has certified another %s than %s requested, which no honest "
               "one does; do not use this certificate, and tell the other members",
               difference, request.name);
}

/* Finds the certificate for the newest of the home's keys that has one in the reply. */
static bool find_certificate(const struct home *home, const struct inquiry *reply,
                             struct membership *membership, struct certificate_message *certificate,
                             struct error *err)
{
    for (size_t i = home->key_count; i-- > 0;)
        FOR_EACH_FRAME (frame, reply, FRAME_CERTIFICATE) {
            TRY(message_read(frame, &home->consortium, MESSAGE(certificate, certificate), err));
            *membership = (struct membership){i, home->keys[i], *frame};
            if (digest_equal(&certificate->request, frame_hash(&home->keys[i]->request)))
                return certificate_read(&home->consortium, frame, ROLE_MEMBER, certificate, err);
        }
    if (refusal_is_final(reply, err))
        return false;
    TRY(inquiry_has(reply, FRAME_CERTIFICATE) || inquiry_lacks(reply, FRAME_CERTIFICATE, err));
    return fail_privately(
        err, FAULT_NOT_MEMBER,
        "the certificate is for other keys than those in %s; name the home that made the "
        "request with -H",
        home->path);
}

bool join_as_member(struct home *home, const struct stream *reply, struct writer *out,
                    struct error *err)
{
    ARENA(arena);
    WIPED(struct grant_message, grant);
    struct inquiry frames = inquiries_of(&arena, reply).outside;
    struct certificate_message certificate;
    struct membership membership;
    struct succession_report report;
    TRY(find_certificate(home, &frames, &membership, &certificate, err));
    TRY(check_as_requested(home, membership.keys, &certificate, err));
    if (membership.keys->roles & ROLE_LENDER)
        TRY(open_grant(&arena, home, &frames, &membership, &grant, err));
    membership.directory_key = &grant.directory_key;

    TRANSACTION(&home->db);
    if (membership.keys->roles & ROLE_LENDER)
        TRY(members_key_check_grant(&home->db, &grant.directory_key, err));
    TRY(succession_accept(home, &frames, &membership.certificate, &certificate, &report, err));
    membership_keep(&home->db, &membership, certificate.issued);
    write_bytes(out, membership.certificate.bytes);
    TRY(db_commit(&home->db, err));
    succession_warn(&report);
    return true;
}
