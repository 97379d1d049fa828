/* Writing a kit's link, and rebuilding the kit's frames from one. */
#include "inquiry/kit_link.h"

#include <string.h>

#define MARK "#kit="
#define BLANKS " \t\r\n"
#define BASE64 sodium_base64_VARIANT_URLSAFE_NO_PADDING

enum {
    FORMAT = 1,
    HINT_SIZE = 3,
    SERIAL_WIDTH = 5,
    GENERATION_WIDTH = 4,
};

/* What comes before the id. */
struct head {
    uint8_t format, hint[HINT_SIZE];
    struct tag tag;
    struct key tau_e;
    uint8_t card_signature[SIGNATURE_SIZE], kit_signature[SIGNATURE_SIZE];
};
_Static_assert(sizeof(struct head) == 180, "it is the link's own bytes");

bool kit_link_check_wallet(const char *wallet, struct error *err)
{
    return (strlen(wallet) <= MAX_ADDRESS_SIZE && address_is_valid(wallet, true)) ||
           fail_privately(err, FAULT_USAGE,
                          "the wallet's address must be https, or http on this machine, with no ? "
                          "or #, and at most %d characters long; not '%s'",
                          MAX_ADDRESS_SIZE, wallet);
}

static bool take_signed(struct span *rest, const struct consortium *consortium,
                        struct message message, uint8_t signature[SIGNATURE_SIZE],
                        struct error *err)
{
    struct frame frame;
    if (!frame_take(rest, &frame))
        return fail_publicly_for(err, FAULT_DAMAGED);
    TRY(message_read(&frame, consortium, message, err));
    struct span body = frame_body(&frame);
    memcpy(signature, body.data + body.size - SIGNATURE_SIZE, SIGNATURE_SIZE);
    return true;
}

bool kit_link_write(struct writer *out, const struct consortium *consortium, const char *wallet,
                    struct span frames, struct error *err)
{
    ARENA(arena);
    WRITER(bytes);
    WIPED(struct head, head);
    WIPED(struct kit_message, kit);
    struct card_message card;
    TRY(take_signed(&frames, consortium, MESSAGE(card, &card), head.card_signature, err) &&
        take_signed(&frames, consortium, MESSAGE(kit, &kit), head.kit_signature, err));
    if (card.serial >> 8 * SERIAL_WIDTH)
        return fail_publicly_for(err, FAULT_BAD_VALUE);
    head.format = FORMAT;
    memcpy(head.hint, consortium->id.bytes, HINT_SIZE);
    head.tag = card.tag;
    head.tau_e = kit.tau_e;
    write_bytes(&bytes, SPAN_OF(head));
    write_bytes(&bytes, span_of_text(card.id));
    write_uint(&bytes, SERIAL_WIDTH, card.serial);
    write_uint(&bytes, GENERATION_WIDTH, card.generation);

    size_t room = sodium_base64_ENCODED_LEN(bytes.size, BASE64);
    char *text =
        sodium_bin2base64(arena_new(&arena, room, 1), room, bytes.data, bytes.size, BASE64);
    write_format(out, "%s" MARK "%s\n", wallet, text);
    return true;
}

static bool decode(struct arena *arena, const char *text, struct span *bytes)
{
    const char *at = strnlen(text, MAX_LINK_SIZE + 1) <= MAX_LINK_SIZE ? strchr(text, '#') : NULL;
    TRY(at && strncmp(at, MARK, strlen(MARK)) == 0);
    at += strlen(MARK);
    const char *end;
    uint8_t *room = arena_new(arena, MAX_LINK_SIZE, 1);
    *bytes = SPAN(room, 0);
    TRY(sodium_base642bin(room, MAX_LINK_SIZE, at, strlen(at), NULL, &bytes->size, &end, BASE64) ==
        0);
    /* libsodium 1.0.18 takes some bytes above 127 for digits. */
    for (; at < end; at++)
        TRY((unsigned char)*at < 0x80);
    return !end[strspn(end, BLANKS)];
}

static bool split(struct span rest, struct head *head, struct card_message *card)
{
    struct span front, id;
    TRY(read_bytes(&rest, sizeof *head, &front) && rest.size > SERIAL_WIDTH + GENERATION_WIDTH &&
        read_bytes(&rest, rest.size - SERIAL_WIDTH - GENERATION_WIDTH, &id) &&
        id.size <= MAX_ID_SIZE && !memchr(id.data, 0, id.size));
    memcpy(head, front.data, front.size);
    *card = (struct card_message){.tag = head->tag};
    memcpy(card->id, id.data, id.size);
    return read_uint(&rest, SERIAL_WIDTH, &card->serial) &&
           read_uint(&rest, GENERATION_WIDTH, &card->generation);
}

/* False unless the signature is the exchanger's. */
static bool rebuild(struct writer *out, const struct consortium *consortium, struct message message,
                    const uint8_t signature[SIGNATURE_SIZE], struct digest *hash)
{
    WRITER(body);
    struct error ignored;
    size_t start = out->size;
    fields_encode(&body, layout_of(message.type)->fields, consortium->measures, message.fields);
    write_bytes(&body, SPAN(signature, SIGNATURE_SIZE));
    frame_write_header(out, message.type, &consortium->id, &(struct digest){0}, body.size);
    write_bytes(out, writer_span(&body));
    *hash = frame_write_hash(out, start);
    struct frame frame = {SPAN(out->data + start, out->size - start)};
    return message_verify(&frame, &consortium->charter.signing_key, "the exchanger", &ignored);
}

bool kit_link_parse(struct writer *out, const struct consortium *consortium, const char *text,
                    struct error *err)
{
    ARENA(arena);
    WRITER(frames);
    WIPED(struct head, head);
    WIPED(struct kit_message, kit);
    struct card_message card;
    struct span bytes;
    struct digest hash;
    if (!decode(&arena, text, &bytes) || !split(bytes, &head, &card))
        return fail_privately(err, FAULT_INPUT,
                              "that is not a whole link to a kit; copy all of it, or ask for "
                              "another kit");
    if (head.format != FORMAT)
        return fail_privately(err, FAULT_VERSION,
                              "this kit's link was altered, or is from a later release; copy it "
                              "again, or upgrade the wallet");
    if (memcmp(head.hint, consortium->id.bytes, HINT_SIZE) != 0)
        return fail_privately(err, FAULT_FOREIGN_CHARTER,
                              "this kit is not from the consortium %s; open it in its own wallet",
                              consortium->charter.name);
    kit.tau_e = head.tau_e;
    if (!rebuild(&frames, consortium, MESSAGE(card, &card), head.card_signature, &kit.card) ||
        !rebuild(&frames, consortium, MESSAGE(kit, &kit), head.kit_signature, &hash))
        return fail_privately(err, FAULT_SIGNATURE,
                              "this kit's link was cut short, altered or forged; copy all of it, "
                              "or ask for another kit");
    write_bytes(out, writer_span(&frames));
    return true;
}
