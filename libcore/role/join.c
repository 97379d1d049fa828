#include "role/join.h"

#include "role/refusal.h"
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
    return fail(err, FAULT_MISSING,
                "the input has no grant frame, which a lender needs beside its certificate; give "
                "this all that octo-enroll member wrote");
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
    return fail(err, FAULT_NOT_MEMBER,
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
    TRY(find_certificate(home, &frames, &membership, &certificate, err));
    if (membership.keys->roles & ROLE_LENDER)
        TRY(open_grant(&arena, home, &frames, &membership, &grant, err));
    membership.directory_key = &grant.directory_key;

    TRANSACTION(&home->db);
    membership_keep(&home->db, &membership, certificate.issued);
    write_bytes(out, membership.certificate.bytes);
    return db_commit(&home->db, err);
}

static bool read_kit(const struct consortium *consortium, const struct stream *stream,
                     struct card_message *card, struct writer *key_file, struct error *err)
{
    ARENA(arena);
    WIPED(struct kit_message, kit);
    struct inquiry frames = inquiries_of(&arena, stream).outside;
    const struct frame *kit_frame, *card_frame;
    TRY(inquiry_only(&frames, FRAME_KIT, &kit_frame, err));
    TRY(consortium_read(consortium, kit_frame, MESSAGE(kit, &kit), err));
    TRY(inquiry_cited(&frames, FRAME_CARD, &kit.card, &card_frame, err));
    TRY(consortium_read(consortium, card_frame, MESSAGE(card, card), err));
    write_bytes(key_file, consortium->frame);
    write_bytes(key_file, card_frame->bytes);
    write_bytes(key_file, kit_frame->bytes);
    return true;
}

bool join_as_borrower(const char *path, const struct consortium *consortium,
                      const struct stream *kit, struct error *err)
{
    HOME(home);
    WRITER(key_file);
    struct card_message card;
    TRY(read_kit(consortium, kit, &card, &key_file, err));
    if (!home_exists(path))
        TRY(home_create(path, ROLE_BORROWER, writer_span(&key_file), err));
    TRY(home_open(&home, path, ROLE_ANY, err));

    const struct keys *held = home_newest_keys(&home);
    if (held->roles != ROLE_BORROWER || !digest_equal(&home.consortium.id, &consortium->id) ||
        held->card.serial != card.serial)
        return fail(err, FAULT_HOME,
                    "%s is already someone else's home; its keys are never overwritten, so name a "
                    "new directory with -H",
                    path);
    if (card.generation < held->card.generation)
        return fail(err, FAULT_REFUSED,
                    "this kit has been reissued, and %s holds the newer one; destroy the old",
                    path);
    while (card.generation > home_newest_keys(&home)->card.generation)
        TRY(home_add_keys(&home, writer_span(&key_file), err));
    return home_connect(&home, err);
}
