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

static enum kit_relation relation_to(const struct home *home, const struct consortium *consortium,
                                     const struct card_message *card)
{
    const struct keys *held = home_newest_keys(home);
    if (held->roles != ROLE_BORROWER || !digest_equal(&home->consortium.id, &consortium->id) ||
        held->card.serial != card->serial)
        return KIT_OTHER;
    return card->generation > held->card.generation   ? KIT_NEWER
           : card->generation < held->card.generation ? KIT_OLDER
                                                      : KIT_SAME;
}

bool kit_judge(const char *path, const struct consortium *consortium, const struct stream *kit,
               struct card_message *card, enum kit_relation *relation, struct error *err)
{
    HOME(home);
    WRITER(key_file);
    *relation = KIT_FIRST;
    TRY(read_kit(consortium, kit, card, &key_file, err));
    if (!home_exists(path))
        return true;
    TRY(home_open(&home, path, ROLE_ANY, err));
    *relation = relation_to(&home, consortium, card);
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

    enum kit_relation relation = relation_to(&home, consortium, &card);
    if (relation == KIT_OTHER)
        return fail_privately(err, FAULT_HOME,
                              "%s is already someone else's home; its keys are never overwritten, "
                              "so name a new folder with -H",
                              path);
    if (relation == KIT_OLDER)
        return fail_privately(
            err, FAULT_REFUSED,
            "this kit has been reissued, and %s holds the newer one; delete this old kit", path);
    while (card.generation > home_newest_keys(&home)->card.generation)
        TRY(home_add_keys(&home, writer_span(&key_file), err));
    return home_connect(&home, err);
}
