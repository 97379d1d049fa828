/* octo-keygen members-key, adopt and drop. */
#include "inquiry/shared_key.h"

#include <inttypes.h>

#include "store/members_keys.h"
#include "store/membership.h"
#include "wire/message.h"

static bool same_key(const struct key *a, const struct key *b)
{
    return sodium_memcmp(a, b, sizeof *a) == 0;
}

bool members_key_make(struct home *home, struct writer *out, uint64_t *number,
                      struct digest *fingerprint, struct error *err)
{
    WIPED(struct members_key_message, message);
    WIPED(struct scalar, k);
    struct membership membership;
    TRY(membership_load_as(home, &home->arena, ROLE_LENDER, &membership, err));
    *number = members_keys_highest(&home->db) + 1;
    TRY(db_check(&home->db, err));
    if (*number > UINT32_MAX)
        return fail_privately(err, FAULT_REFUSED,
                              "%s has adopted a members' key with the last possible number; have "
                              "another lender make the next",
                              home->path);
    k = scalar_random();
    message = (struct members_key_message){*number, scalars_publish(&home->arena, &k, 1),
                                           *membership.directory_key};
    *fingerprint =
        message_write(out, &(struct envelope){&home->consortium}, MESSAGE(members_key, &message));
    return true;
}

/* No message gives the file's own fingerprint, or someone would copy it from there. */
static bool read_file(const struct home *home, const struct stream *file, struct members_key *key,
                      struct error *err)
{
    WIPED(struct members_key_message, message);
    const struct frame *frame = stream_first(file, FRAME_MEMBERS_KEY);
    if (!frame)
        return fail_privately(err, FAULT_MISSING,
                              "the input holds no members' key; give the file that a lender's "
                              "octo-keygen members-key wrote");
    if (file->frames_read != 1 || !digest_equal(frame_hash(frame), &key->fingerprint))
        return fail_privately(err, FAULT_SWAPPED,
                              "the file does not have that fingerprint, so it was altered or is "
                              "another key; get both again from the lender that made it");
    if (!digest_equal(frame_charter(frame), &home->consortium.id))
        return fail_publicly_for(err, FAULT_FOREIGN_CHARTER);
    TRY(message_read(frame, &home->consortium, MESSAGE(members_key, &message), err));
    if (!message.number || !digest_is_zero(frame_inquiry(frame)) ||
        !scalar_parse(&key->k, message.k) || sodium_is_zero(message.k.data, message.k.size))
        return fail_publicly_for(err, FAULT_BAD_VALUE);
    key->number = message.number;
    key->directory_key = message.directory_key;
    return true;
}

static bool agrees_with_held(const struct members_keys *held, const struct key *directory_key)
{
    return !held->count || same_key(&held->list->directory_key, directory_key);
}

static bool check_room(const struct home *home, const struct members_keys *held, uint64_t number,
                       struct error *err)
{
    if (members_keys_find(held, number))
        return fail_privately(err, FAULT_CONFLICT,
                              "%s holds another members' key numbered %" PRIu64
                              "; agree with the other members which one to use, and remove the "
                              "wrong one with octo-keygen drop",
                              home->path, number);
    return held->count < MAX_MEMBERS_KEYS ||
           fail_privately(err, FAULT_REFUSED,
                          "%s already holds members' keys %" PRIu64 " and %" PRIu64
                          ", and two is the limit; an inquiry's lifetime after every lender has "
                          "left the older one, remove it with octo-keygen drop %" PRIu64,
                          home->path, held->list[0].number, held->list[1].number,
                          held->list[0].number);
}

bool members_key_adopt(struct home *home, const struct stream *file,
                       const struct digest *fingerprint, struct error *err)
{
    ARENA(arena);
    WIPED(struct members_key, key);
    struct membership membership;
    key.fingerprint = *fingerprint;
    TRY(read_file(home, file, &key, err));

    TRANSACTION(&home->db);
    TRY(membership_load(home, &arena, &membership, err));
    struct members_keys held = members_keys_load(&home->db, &arena);
    const struct members_key *namesake = members_keys_find(&held, key.number);
    if (namesake && digest_equal(&namesake->fingerprint, fingerprint))
        return db_check(&home->db, err);
    if (!agrees_with_held(&held, &key.directory_key) ||
        ((membership.keys->roles & ROLE_LENDER) &&
         !same_key(membership.directory_key, &key.directory_key)))
        return fail_privately(err, FAULT_CONFLICT,
                              "the file has another directory key than %s has, and an honest "
                              "exchanger gives every lender the same; do not use this key, and "
                              "tell the other members",
                              home->path);
    TRY(check_room(home, &held, key.number, err));
    members_keys_add(&home->db, &key);
    return db_commit(&home->db, err);
}

bool members_key_drop(struct home *home, uint64_t number, struct error *err)
{
    ARENA(arena);
    TRANSACTION(&home->db);
    struct members_keys held = members_keys_load(&home->db, &arena);
    const struct members_key *key = members_keys_find(&held, number);
    TRY(db_check(&home->db, err));
    if (!key)
        return fail_privately(err, FAULT_USAGE,
                              "%s holds no members' key numbered %" PRIu64
                              "; octo-book passes lists those that it holds",
                              home->path, number);
    if (key == held.answering)
        return fail_privately(err, FAULT_REFUSED,
                              "%s still answers under members' key %" PRIu64
                              "; first adopt a newer one and run octo-book passes on, or run "
                              "octo-book passes off",
                              home->path, number);
    members_keys_drop(&home->db, number);
    return db_commit(&home->db, err);
}

bool members_key_check_grant(struct db *db, const struct key *directory_key, struct error *err)
{
    ARENA(arena);
    struct members_keys held = members_keys_load(db, &arena);
    return agrees_with_held(&held, directory_key) ||
           fail_privately(err, FAULT_CONFLICT,
                          "the exchanger has sent another directory key than the members' key "
                          "holds, which no honest one does; do not use this certificate, and tell "
                          "the other members");
}
