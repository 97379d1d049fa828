/* Writing and reading a message: its fields, its encryption and its signature. */
#include "wire/message.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/secret.h"

enum {
    NONCE_SIZE = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES,
    SHARED_OVERHEAD = NONCE_SIZE + crypto_aead_xchacha20poly1305_ietf_ABYTES,
};

static const size_t *measures_of(const struct consortium *consortium)
{
    return consortium ? consortium->measures : NULL;
}

static struct fields clear_fields(const struct layout *layout)
{
    return (struct fields){layout->fields.list,
                           layout->cover ? layout->clear : layout->fields.count};
}

static size_t cover_overhead(const struct layout *layout)
{
    return layout->cover == COVER_SEALED ? crypto_box_SEALBYTES : SHARED_OVERHEAD;
}

static size_t signature_size(const struct layout *layout)
{
    return layout->has_signature ? SIGNATURE_SIZE : 0;
}

/* The header is signed too, so a signature holds for one type, charter and inquiry alone. */
static struct digest signed_digest(struct span header_and_content)
{
    struct digest digest;
    HASH(&digest, "signature", header_and_content);
    return digest;
}

static void shared_key(struct key *key, const struct key *tau_o, enum frame_type type)
{
    PRF(key, tau_o, "cover", UINT_FIELD(type));
}

static void write_cover(struct writer *out, const struct envelope *envelope, enum frame_type type,
                        struct span plaintext)
{
    const struct layout *layout = layout_of(type);
    uint8_t *cover = write_space(out, plaintext.size + cover_overhead(layout));
    if (layout->cover == COVER_SEALED) {
        if (crypto_box_seal(cover, plaintext.data, plaintext.size, envelope->recipient->bytes) != 0)
            abort();
        return;
    }
    struct key key;
    shared_key(&key, envelope->tau_o, type);
    random_bytes(cover, NONCE_SIZE);
    DECLASSIFY(cover, NONCE_SIZE, "a nonce is sent");
    crypto_aead_xchacha20poly1305_ietf_encrypt(cover + NONCE_SIZE, NULL, plaintext.data,
                                               plaintext.size, envelope->inquiry.bytes, DIGEST_SIZE,
                                               NULL, cover, key.bytes);
    sodium_memzero(&key, sizeof key);
}

struct digest message_write(struct writer *out, const struct envelope *envelope,
                            struct message message)
{
    static const struct digest no_charter;
    const struct layout *layout = layout_of(message.type);
    const struct consortium *consortium = envelope->consortium;
    size_t start = out->size;

    WRITER(content);
    fields_encode(&content, clear_fields(layout), measures_of(consortium), message.fields);
    if (layout->cover) {
        WRITER(plaintext);
        fields_encode(&plaintext, layout->fields, measures_of(consortium), message.fields);
        write_cover(&content, envelope, message.type, writer_span(&plaintext));
    }
    frame_write_header(out, message.type, consortium ? &consortium->id : &no_charter,
                       &envelope->inquiry, content.size + signature_size(layout));
    write_bytes(out, writer_span(&content));
    if (layout->has_signature) {
        struct digest digest = signed_digest(SPAN(out->data + start, out->size - start));
        crypto_sign_detached(write_space(out, SIGNATURE_SIZE), NULL, digest.bytes, DIGEST_SIZE,
                             envelope->signer->signing_secret);
    }
    return frame_write_hash(out, start);
}

static bool malformed(const struct frame *frame, const char *part, struct error *err)
{
    return fail_publicly(err, FAULT_MALFORMED,
                         "the %s frame is malformed at its %s; have its sender write it again",
                         message_name(frame_type(frame)), part);
}

bool message_split(const struct frame *frame, const struct consortium *consortium,
                   struct message_parts *parts, struct error *err)
{
    const struct layout *layout = layout_of(frame_type(frame));
    struct span body = frame_body(frame), rest;
    parts->count = 0;
    if (body.size < signature_size(layout) ||
        !read_bytes(&body, body.size - signature_size(layout), &rest))
        return malformed(frame, "signature", err);
    parts->signature = body;
    parts->clear = rest;
    if (!fields_split(clear_fields(layout), measures_of(consortium), &rest, parts->values,
                      &parts->count))
        return malformed(frame, parts->values[parts->count].field->name, err);
    parts->clear.size -= rest.size;
    parts->cover = rest;
    if (layout->cover ? rest.size < cover_overhead(layout) : rest.size != 0)
        return malformed(frame, "end", err);
    return true;
}

static bool open_cover(uint8_t *plaintext, const struct frame *frame, struct span cover,
                       struct opener opener)
{
    if (layout_of(frame_type(frame))->cover == COVER_SEALED)
        return opener.recipient && crypto_box_seal_open(plaintext, cover.data, cover.size,
                                                        opener.recipient->sealing_key.bytes,
                                                        opener.recipient->sealing_secret) == 0;
    if (!opener.tau_o)
        return false;
    struct key key;
    shared_key(&key, opener.tau_o, frame_type(frame));
    int result = crypto_aead_xchacha20poly1305_ietf_decrypt(
        plaintext, NULL, NULL, cover.data + NONCE_SIZE, cover.size - NONCE_SIZE,
        frame_inquiry(frame)->bytes, DIGEST_SIZE, cover.data, key.bytes);
    sodium_memzero(&key, sizeof key);
    return result == 0;
}

bool message_uncover(struct arena *arena, const struct frame *frame,
                     const struct consortium *consortium, struct opener opener,
                     struct message_parts *parts, struct span *plaintext, struct error *err)
{
    const struct layout *layout = layout_of(frame_type(frame));
    size_t size = parts->cover.size - cover_overhead(layout);
    uint8_t *bytes = arena_new(arena, size, 1);
    if (!open_cover(bytes, frame, parts->cover, opener))
        return fail_publicly(err, FAULT_SEAL,
                             "the %s frame cannot be decrypted: it was altered, or is for another "
                             "party or inquiry; check the home, or get the frame again",
                             layout->name);
    struct span rest = *plaintext = SPAN(bytes, size);
    if (!fields_split(layout->fields, measures_of(consortium), &rest, parts->values, &parts->count))
        return malformed(frame, parts->values[parts->count].field->name, err);
    if (rest.size)
        return malformed(frame, "end", err);
    if (memcmp(bytes, parts->clear.data, parts->clear.size) != 0)
        return fail_publicly(err, FAULT_SEAL,
                             "the %s frame was altered or forged: its unencrypted fields differ "
                             "from their encrypted copies; get it again from its sender",
                             layout->name);
    return true;
}

static bool begin_reading(const struct frame *frame, const struct consortium *consortium,
                          struct message message, struct message_parts *parts, struct error *err)
{
    memset(message.fields, 0, message.size);
    if (!layout_serves_as(frame_type(frame), message.type))
        return fail_publicly(
            err, FAULT_SWAPPED,
            "found a %s frame where a %s frame was expected; check that this is the right file",
            message_name(frame_type(frame)), message_name(message.type));
    if (consortium && !digest_equal(frame_charter(frame), &consortium->id))
        return fail_publicly_for(err, FAULT_FOREIGN_CHARTER);
    return message_split(frame, consortium, parts, err);
}

bool message_read(const struct frame *frame, const struct consortium *consortium,
                  struct message message, struct error *err)
{
    struct message_parts parts;
    TRY(begin_reading(frame, consortium, message, &parts, err));
    fields_decode(message.fields, parts.values, parts.count);
    return true;
}

bool message_open(struct arena *arena, const struct frame *frame,
                  const struct consortium *consortium, struct opener opener, struct message message,
                  struct error *err)
{
    struct message_parts parts;
    struct span plaintext;
    TRY(begin_reading(frame, consortium, message, &parts, err));
    TRY(message_uncover(arena, frame, consortium, opener, &parts, &plaintext, err));
    fields_decode(message.fields, parts.values, parts.count);
    return true;
}

bool message_verify(const struct frame *frame, const struct public_key *key, const char *signer,
                    struct error *err)
{
    if (frame_body(frame).size < SIGNATURE_SIZE)
        return malformed(frame, "signature", err);
    size_t size = frame->bytes.size - DIGEST_SIZE - SIGNATURE_SIZE;
    struct digest digest = signed_digest(SPAN(frame->bytes.data, size));
    if (crypto_sign_verify_detached(frame->bytes.data + size, digest.bytes, DIGEST_SIZE,
                                    key->bytes))
        return fail_publicly(err, FAULT_SIGNATURE,
                             "the signature on the %s frame is not that of %s: the frame was "
                             "altered, or is from another inquiry; get it again from its sender",
                             message_name(frame_type(frame)), signer);
    return true;
}

const char *message_name(enum frame_type type)
{
    const struct layout *layout = layout_of(type);
    return layout ? layout->name : "unknown";
}

static uint64_t largest(const struct layout *layout, const struct consortium *consortium)
{
    uint64_t size = fields_size_limit(layout->fields, measures_of(consortium));
    if (layout->cover)
        size += fields_size_limit(clear_fields(layout), NULL) + cover_overhead(layout);
    return FRAME_OVERHEAD + size + signature_size(layout);
}

size_t message_size_limit(enum frame_type type, const struct consortium *consortium)
{
    const struct layout *layout = layout_of(type);
    uint64_t size = layout ? largest(layout, consortium) : MAX_FRAME_SIZE;
    return size < MAX_FRAME_SIZE ? (size_t)size : MAX_FRAME_SIZE;
}

const char *message_oversized(const struct consortium *consortium)
{
#define TYPE(constant, name, number)                                       \
    if (largest(layout_of(FRAME_##constant), consortium) > MAX_FRAME_SIZE) \
        return #name;
#include "wire/types.def"
#undef TYPE
    return NULL;
}
