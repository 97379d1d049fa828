/* octo-enroll kit and kits. */
#include "role/exchanger/enroll_kit.h"

#include <string.h>

#include "base/progress.h"
#include "base/warning.h"
#include "inquiry/derive.h"
#include "inquiry/kit_link.h"
#include "role/exchanger/enroll_list.h"
#include "role/exchanger/enroll_users.h"
#include "role/exchanger/steps.h"
#include "store/users.h"

static void write_frames(const struct home *home, const struct user *user, struct writer *out)
{
    WIPED(struct kit_message, kit);
    struct envelope envelope = from_exchanger(home);
    struct card_message card = {user->serial, user->generation, user->tag};
    memcpy(card.id, user->id, sizeof card.id);
    kit.card = message_write(out, &envelope, MESSAGE(card, &card));
    derive_tau_e(&kit.tau_e, &home->keys[0]->secrets.lasting, card.serial, card.generation);
    message_write(out, &envelope, MESSAGE(kit, &kit));
}

static bool write_kit(const struct home *home, const struct user *user, const char *wallet,
                      struct writer *out, struct error *err)
{
    WRITER(frames);
    size_t start = out->size;
    write_frames(home, user, &frames);
    if (!wallet) {
        write_bytes(out, home->consortium.frame);
        write_bytes(out, writer_span(&frames));
        return true;
    }
    TRY(kit_link_write(out, &home->consortium, wallet, writer_span(&frames), err));
    size_t length = out->size - start - 1;
    if (length >= SHORT_KIT_LINK)
        warn_user("the link for '%s' has %zu characters, which a text message may cut short; send "
                  "it another way, or give the wallet a shorter address",
                  user->id, length);
    return true;
}

bool enrol_kit(struct home *home, const char *typed, bool reissue, const char *wallet,
               struct writer *out, struct error *err)
{
    WIPED(struct key, directory_key);
    struct stored_ids stored = registered_ids(&home->db, &directory_key, home->consortium.ids);
    struct id id;
    struct tag tag;
    struct user user;
    TRY(!wallet || kit_link_check_wallet(wallet, err));
    derive_directory_key(&directory_key, &home->keys[0]->secrets.lasting);
    TRY(id_parse_stored(&id, span_of_text(typed), &stored, err));
    id_tag(&tag, &directory_key, &id);

    TRANSACTION(&home->db);
    if (!users_find(&home->db, &tag, &user))
        return db_check(&home->db, err) &&
               fail_privately(err, FAULT_REFUSED,
                              "no user has the id '%s'; register her with octo-enroll users",
                              id.typed);
    if (reissue)
        user.generation = users_reissue(&home->db, user.serial);
    return write_kit(home, &user, wallet, out, err) && db_commit(&home->db, err);
}

static bool write_batch(struct home *home, const char *wallet, const struct outbox *outbox,
                        uint64_t first, size_t *count, struct error *err)
{
    ARENA(arena);
    struct user *users = arena_new(&arena, OUTBOX_BATCH, sizeof *users);
    struct addressee *people = arena_new(&arena, OUTBOX_BATCH, sizeof *people);
    *count = users_list(&home->db, first, OUTBOX_BATCH, users);
    TRY(db_check(&home->db, err));
    for (size_t i = 0; i < *count; i++) {
        WRITER(kit);
        TRY(write_kit(home, &users[i], wallet, &kit, err));
        people[i].tag = users[i].tag;
        memcpy(people[i].id, users[i].id, sizeof people[i].id);
        TRY(outbox_write(outbox, &people[i], writer_span(&kit), *count, err));
    }
    TRY(outbox_finish(outbox, people, *count, err));
    TRANSACTION(&home->db);
    users_note_kits(&home->db, first, *count);
    return db_commit(&home->db, err);
}

bool enrol_kits(struct home *home, const uint64_t *since, const char *wallet,
                const struct outbox *outbox, struct error *err)
{
    struct listing left;
    TRY(!wallet || kit_link_check_wallet(wallet, err));
    TRY(enrol_begin_listing(home, since ? *since : users_with_kits(&home->db), UINT64_MAX, &left,
                            err));
    TRY(db_require_writable(&home->db, err) && directory_create(outbox->directory, err));
    for (size_t count = 1; count && left.next < left.end; left.next += count) {
        progress_report("writing kits", left.next, left.end);
        TRY(write_batch(home, wallet, outbox, left.next, &count, err));
    }
    return true;
}
