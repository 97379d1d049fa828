/* Parsing a key file. */
#include "store/keys.h"

#include <string.h>

#include "wire/message.h"

static bool take_frame(struct span *rest, struct frame *frame, struct error *err)
{
    return frame_take(rest, frame) ||
           fail_privately(err, FAULT_DAMAGED, "a frame is cut short or altered");
}

static bool parse_kit(struct span *rest, const struct consortium *consortium, struct keys *keys,
                      struct error *err)
{
    struct frame frame;
    struct kit_message kit;
    TRY(take_frame(rest, &frame, err));
    TRY(message_read(&keys->card_frame, consortium, MESSAGE(card, &keys->card), err));
    TRY(message_read(&frame, consortium, MESSAGE(kit, &kit), err));
    keys->roles = ROLE_BORROWER;
    keys->tau_e = kit.tau_e;
    sodium_memzero(&kit, sizeof kit);
    return true;
}

static bool parse_secrets(struct arena *arena, const struct frame *frame, struct span *rest,
                          const struct consortium *consortium, struct keys *keys, struct error *err)
{
    struct request_message request;
    TRY(message_read(frame, consortium, MESSAGE(secrets, &keys->secrets), err));
    keys->roles = (unsigned)keys->secrets.roles;
    keys->identity = identity_derive(arena, &keys->secrets.seed);
    if (keys->roles == ROLE_EXCHANGER)
        return true;
    if (!keys->roles || keys->roles > ROLE_MEMBER)
        return fail_privately(err, FAULT_DAMAGED, "it is for no known role");
    TRY(take_frame(rest, &keys->request, err));
    TRY(message_read(&keys->request, consortium, MESSAGE(request, &request), err));
    memcpy(keys->name, request.name, sizeof keys->name);
    return true;
}

static void take_any_proof(struct span *rest, struct consortium *consortium)
{
    struct span after = *rest;
    struct frame frame;
    if (frame_take(&after, &frame) && frame_type(&frame) == FRAME_CHARTER_PROOF) {
        consortium->proof = frame.bytes;
        *rest = after;
    }
}

bool keys_parse(struct arena *arena, struct span key_file, struct consortium *consortium,
                const struct keys **out, struct error *err)
{
    struct keys *keys = arena_new_guarded(arena, sizeof *keys);
    struct frame frame;
    TRY(take_frame(&key_file, &frame, err));
    TRY(consortium_load(consortium, &frame, err));
    TRY(take_frame(&key_file, &frame, err));
    if (frame_type(&frame) == FRAME_CARD) {
        keys->card_frame = frame;
        TRY(parse_kit(&key_file, consortium, keys, err));
    } else {
        TRY(parse_secrets(arena, &frame, &key_file, consortium, keys, err));
        take_any_proof(&key_file, consortium);
    }
    *out = keys;
    return key_file.size == 0 ||
           fail_privately(err, FAULT_DAMAGED, "something follows its last frame");
}
