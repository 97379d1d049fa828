/* Any fields of any type are refused, or encode again to the same bytes. The input is a byte for
 * the type, a byte of options, and the fields, which are covered and signed here. */
#include "wire/message.h"
#include "support/fuzzing.h"
#include "support/paillier_keys.h"

enum {
    WITHOUT_CHARTER = 1,
    WITHOUT_COVERING = 2, /* the input stands for the clear fields and the cover */
    NONCE_SIZE = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES,
};

/* In a block of its own size, so that a write past its end is seen. */
static struct message new_message(struct arena *arena, enum frame_type type)
{
    static const size_t sizes[] = {
#define TYPE(constant, name, number) [number] = sizeof(struct name##_message),
#include "wire/types.def"
#undef TYPE
    };
    return (struct message){type, arena_new(arena, 1, sizes[type]), sizes[type]};
}

static size_t clear_size(const struct layout *layout)
{
    return size_from(fields_size_limit((struct fields){layout->fields.list, layout->clear}, NULL));
}

static void write_covered(struct writer *out, enum frame_type type, struct span plaintext)
{
    static const uint8_t nonce[NONCE_SIZE], inquiry[DIGEST_SIZE];
    const struct fuzz_world *world = fuzz_world();
    const struct layout *layout = layout_of(type);
    write_bytes(out, SPAN(plaintext.data, clear_size(layout)));
    if (layout->cover == COVER_SEALED) {
        REQUIRE(crypto_box_seal(write_space(out, plaintext.size + crypto_box_SEALBYTES),
                                plaintext.data, plaintext.size,
                                world->identity->sealing_key.bytes) == 0);
        return;
    }
    struct key key;
    PRF(&key, &world->tau_o, "cover", UINT_FIELD(type));
    write_bytes(out, SPAN_OF(nonce));
    crypto_aead_xchacha20poly1305_ietf_encrypt(
        write_space(out, plaintext.size + crypto_aead_xchacha20poly1305_ietf_ABYTES), NULL,
        plaintext.data, plaintext.size, inquiry, sizeof inquiry, NULL, nonce, key.bytes);
}

/* Encoding needs the widths that a charter sets. */
static void check_round_trip(const struct frame *frame, const struct consortium *consortium,
                             struct message message, struct span fields)
{
    const struct layout *layout = layout_of(message.type);
    WRITER(again);
    REQUIRE(frame->bytes.size <= message_size_limit(message.type, consortium));
    if (!consortium && fields_size_limit(layout->fields, NULL) == SIZE_MAX / 2)
        return;
    fields_encode(&again, layout->fields, consortium ? consortium->measures : NULL, message.fields);
    REQUIRE(span_equal_var(writer_span(&again), fields));
}

/* No seed has a proof for these parameters. */
static void check_parameters(const struct consortium *consortium,
                             const struct charter_proof_message *message)
{
    ARENA(arena);
    struct ring_pedersen ring = fixed_ring_pedersen(&arena, consortium->size);
    struct proof_scope scope = {.charter = consortium->id};
    REQUIRE(!parameters_verify(&scope, &ring, &message->proof));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    WRITER(content);
    WRITER(out);
    const struct fuzz_world *world = fuzz_world();
    struct span fields = SPAN(data, size);
    enum frame_type type = fuzz_options(&fields);
    unsigned options = fuzz_options(&fields);
    const struct layout *layout = layout_of(type);
    if (!layout)
        return 0;
    bool covering =
        layout->cover && !(options & WITHOUT_COVERING) && fields.size >= clear_size(layout);
    if (covering)
        write_covered(&content, type, fields);
    else
        write_bytes(&content, fields);
    struct frame frame = fuzz_frame(&out, type, &world->consortium.id, writer_span(&content));
    frame.bytes = span_copy(&arena, frame.bytes);

    const struct consortium *consortium = options & WITHOUT_CHARTER ? NULL : &world->consortium;
    struct opener opener = {world->identity, &world->tau_o};
    struct message message = new_message(&arena, type);
    struct error err = {0};
    if (message_read(&frame, consortium, message, &err) &&
        (!layout->cover || message_open(&arena, &frame, consortium, opener, message, &err))) {
        REQUIRE(message_read(&frame, NULL, new_message(&arena, type), &err));
        check_round_trip(&frame, consortium, message, fields);
        if (type == FRAME_CHARTER_PROOF)
            check_parameters(&world->consortium, message.fields);
    } else {
        fuzz_check_error(&err);
        REQUIRE(err.fault == FAULT_MALFORMED || (err.fault == FAULT_SEAL && !covering));
    }
    return 0;
}
