/* octo-keygen borrower: making a wallet from a kit. */
#include "role/borrower/keygen.h"

#include "inquiry/inquiry.h"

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
        return fail_privately(err, FAULT_HOME,
                              "%s is already someone else's home; its keys are never overwritten, "
                              "so name a new folder with -H",
                              path);
    if (card.generation < held->card.generation)
        return fail_privately(
            err, FAULT_REFUSED,
            "this kit has been reissued, and %s holds the newer one; delete this old kit", path);
    while (card.generation > home_newest_keys(&home)->card.generation)
        TRY(home_add_keys(&home, writer_span(&key_file), err));
    return home_connect(&home, err);
}
