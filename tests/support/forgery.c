/* Takes a frame apart, changes its fields, and seals and signs it again. */
#include "support/forgery.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "inquiry/derive.h"
#include "store/applications.h"
#include "store/own_inquiries.h"
#include "support/curve_forgery.h"

const char *const change_names[CHANGES] = {
    "zero",           "one",          "all-ones",     "bit-flipped",   "neighbour",
    "base-point",     "field-prime",  "top-bit-set",  "order-added",   "n",
    "n-squared",      "factor",       "times-factor", "modulus-added", "negated",
    "item-dropped",   "item-added",   "emptied",      "narrowed",      "widened",
    "count-inflated", "byte-appended"};

static const struct field header_fields[HEADER_VALUES] = {{"header.charter", .kind = FIELD_OBJECT},
                                                          {"header.inquiry", .kind = FIELD_OBJECT}};

static bool has_prefix(const struct field *field)
{
    return field->at_most || field->count.measure || field->width.measure;
}

static void take_keys(struct forgery *forgery, const struct frame *frame, struct home *home,
                      struct message_parts *parts)
{
    const struct keys *keys = home_newest_keys(home);
    struct application application;
    struct own_inquiry own;
    struct error ignored;
    struct span plaintext;
    if (keys->identity && message_verify(frame, &keys->identity->signing_key, "", &ignored))
        forgery->signer = keys->identity;
    if (!forgery->cover.size)
        return;
    if (keys->roles == ROLE_BORROWER &&
        applications_find(&home->db, frame_inquiry(frame), &application))
        forgery->tau_o = application.tau_o;
    if ((keys->roles & ROLE_ORIGINATOR) &&
        own_inquiries_find(&home->db, frame_inquiry(frame), &own))
        forgery->tau_o = layout_of(forgery->type)->under_app_key ? own.link : own.tau_o;
    if (message_uncover(forgery->arena, frame, NULL,
                        (struct opener){keys->identity, &forgery->tau_o}, parts, &plaintext,
                        &ignored)) {
        forgery->cover.size = 0;
        forgery->recipient = keys->identity ? &keys->identity->sealing_key : NULL;
    }
}

struct forgery forgery_open(struct arena *arena, const struct frame *frame, struct home *homes,
                            size_t count)
{
    struct forgery forgery = {
        arena, frame_type(frame),
        .values = {{&header_fields[0], SPAN_OF(*frame_charter(frame)), 1, 32},
                   {&header_fields[1], SPAN_OF(*frame_inquiry(frame)), 1, 32}}};
    struct message_parts parts;
    struct error ignored;
    if (!message_split(frame, NULL, &parts, &ignored))
        abort();
    forgery.cover = parts.cover;
    for (size_t i = 0; i < count; i++)
        take_keys(&forgery, frame, &homes[i], &parts);
    memcpy(forgery.values + HEADER_VALUES, parts.values, parts.count * sizeof *parts.values);
    forgery.count = HEADER_VALUES + parts.count;
    return forgery;
}

struct field_value *forgery_field(struct forgery *forgery, const char *name)
{
    for (size_t i = 0; i < forgery->count; i++)
        if (strcmp(forgery->values[i].field->name, name) == 0)
            return &forgery->values[i];
    abort();
}

void forgery_set(struct forgery *forgery, const char *name, struct span bytes)
{
    struct field_value *value = forgery_field(forgery, name);
    value->bytes = span_copy(forgery->arena, bytes);
    value->count = bytes.size / value->width;
}

void forgery_set_number(struct forgery *forgery, const char *name, uint64_t number)
{
    uint8_t bytes[8];
    size_t width = forgery_field(forgery, name)->width;
    store_uint(bytes, width, number);
    forgery_set(forgery, name, SPAN(bytes, width));
}

void forgery_set_text(struct forgery *forgery, const char *name, const char *text)
{
    size_t width = forgery_field(forgery, name)->width;
    char *padded = arena_new(forgery->arena, width + 1, 1);
    strncpy(padded, text, width);
    forgery_set(forgery, name, SPAN(padded, width));
}

static bool change_number(uint8_t *item, size_t width, enum change change,
                          const struct paillier_secret *key)
{
    TRY(key && width >= key->public.size);
    mpz_srcptr n = INTEGER_AT(key->public.n, 0), n_squared = INTEGER_AT(key->public.n_squared, 0);
    mpz_srcptr p = INTEGER_AT(key->factors[0].p, 0);
    mpz_srcptr modulus = width < 2 * key->public.size ? n : n_squared;
    INTEGER(x);
    mpz_import(x, width, 1, 1, 1, 0, item);
    if (change == MODULUS_ADDED) {
        mpz_add(x, x, modulus);
    } else if (change == NEGATED || change == TIMES_FACTOR) {
        change == NEGATED ? mpz_neg(x, x) : mpz_mul(x, x, p);
        mpz_mod(x, x, modulus);
    } else {
        mpz_set(x, change == TO_N ? n : change == TO_N_SQUARED ? n_squared : p);
    }
    size_t size = mpz_sizeinbase(x, 256);
    TRY(size <= width);
    memset(item, 0, width);
    mpz_export(item + width - size, NULL, 1, 1, 1, 0, x);
    return true;
}

static void change_curve_item(uint8_t item[POINT_SIZE], enum change change)
{
    if (change == TO_BASE_POINT) {
        memcpy(item, &H.point, POINT_SIZE);
    } else if (change == TO_FIELD_PRIME) {
        memset(item, 0xff, POINT_SIZE);
        item[0] = 0xed;
        item[POINT_SIZE - 1] = 0x7f;
    } else if (change == TOP_BIT_SET) {
        item[POINT_SIZE - 1] |= 0x80;
    } else {
        add_order(item);
    }
}

static bool change_item(const struct forgery *forgery, struct field_value *value, size_t index,
                        enum change change)
{
    TRY(index < value->count);
    size_t width = value->width;
    struct span before = value->bytes;
    uint8_t *column = arena_copy(forgery->arena, before), *item = column + index * width;
    value->bytes.data = column;
    if (change <= TO_ALL_ONES) {
        memset(item, change == TO_ALL_ONES ? 0xff : 0, width);
        item[width - 1] |= change == TO_ONE;
    } else if (change == BIT_FLIPPED) {
        item[random_below(width)] ^= (uint8_t)(1 << random_below(8));
    } else if (change == TO_NEIGHBOUR) {
        memcpy(item, span_item(before, (index + 1) % value->count, width).data, width);
    } else if (change <= ORDER_ADDED) {
        TRY(width == POINT_SIZE && value->field->kind == FIELD_COLUMN);
        change_curve_item(item, change);
    } else {
        TRY(change_number(item, width, change, forgery->key));
    }
    return !span_equal_var(before, value->bytes);
}

/* Numbers keep their values if they fit, and new items repeat the old ones. */
static void resize(struct arena *arena, struct field_value *value, size_t count, size_t width)
{
    uint8_t *column = arena_new(arena, count + 1, width + 1);
    size_t kept = width < value->width ? width : value->width;
    for (size_t i = 0; i < count; i++)
        memcpy(column + (i + 1) * width - kept,
               value->bytes.data + (i % value->count + 1) * value->width - kept, kept);
    *value = (struct field_value){value->field, SPAN(column, count * width), count, width};
}

bool forgery_change(struct forgery *forgery, struct field_value *value, size_t item,
                    enum change change)
{
    size_t count = value->count, width = value->width;
    if (change < ITEM_CHANGES)
        return change_item(forgery, value, item, change);
    if (change == BYTE_APPENDED) {
        value->bytes = with_extra_byte(forgery->arena, value->bytes);
        return value == &forgery->values[forgery->count - 1];
    }
    TRY(value->field->kind >= FIELD_COLUMN && count);
    if (change == COUNT_INFLATED) {
        value->count = UINT32_MAX;
        return has_prefix(value->field);
    }
    resize(forgery->arena, value,
           change == EMPTIED ? 0 : count + (change == ITEM_ADDED) - (change == ITEM_DROPPED),
           width + (change == WIDENED) - (change == NARROWED));
    return true;
}

bool forgery_relink(struct forgery *forgery, const struct digest *old, const struct digest *new)
{
    bool found = false;
    for (size_t i = HEADER_VALUES; i < forgery->count; i++)
        if (span_equal_var(forgery->values[i].bytes, SPAN_OF(*old))) {
            forgery->values[i].bytes = SPAN_OF(*new);
            found = true;
        }
    return found;
}

void forgery_prove_consent(struct forgery *consent, const struct keys *user,
                           const struct paillier_public *key)
{
    struct span ctx = forgery_field(consent, "ctx")->bytes;
    struct plaintext_proof proof;
    uint8_t y[USER_SECRET_SIZE];
    WRITER(binding);
    write_bytes(&binding, ctx);
    write_bytes(&binding, forgery_field(consent, "roster")->bytes);
    write_bytes(&binding, forgery_field(consent, "claim")->bytes);
    struct proof_scope scope = {*(const struct digest *)consent->values[0].bytes.data,
                                *(const struct digest *)consent->values[1].bytes.data,
                                .binding = writer_span(&binding)};
    derive_y(&y, &user->tau_e, (const void *)ctx.data);
    forgery_set(consent, "c", plaintext_encrypt_and_prove(consent->arena, &scope, key, y, &proof));
    forgery_set(consent, "proof.A", proof.A);
    forgery_set(consent, "proof.w", proof.w);
    forgery_set(consent, "proof.z", proof.z);
}

static void write_values(struct writer *out, const struct forgery *forgery, size_t end)
{
    for (size_t i = HEADER_VALUES; i < end; i++) {
        const struct field_value *value = &forgery->values[i];
        if (has_prefix(value->field)) {
            write_uint(out, 4, value->count);
            write_uint(out, 4, value->width);
        }
        write_bytes(out, value->bytes);
    }
}

static void write_new_cover(struct writer *out, const struct forgery *forgery)
{
    enum {
        NONCE = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES,
        TAG = crypto_aead_xchacha20poly1305_ietf_ABYTES
    };
    WRITER(plain);
    write_values(&plain, forgery, forgery->count);
    if (layout_of(forgery->type)->cover == COVER_SEALED) {
        if (crypto_box_seal(write_space(out, plain.size + crypto_box_SEALBYTES), plain.data,
                            plain.size, forgery->recipient->bytes) != 0)
            abort();
        return;
    }
    struct key key;
    uint8_t *nonce = write_space(out, NONCE + plain.size + TAG);
    PRF(&key, &forgery->tau_o, "cover", UINT_FIELD(forgery->type));
    random_bytes(nonce, NONCE);
    crypto_aead_xchacha20poly1305_ietf_encrypt(nonce + NONCE, NULL, plain.data, plain.size,
                                               forgery->values[1].bytes.data, DIGEST_SIZE, NULL,
                                               nonce, key.bytes);
}

struct span forgery_write(const struct forgery *forgery)
{
    const struct layout *layout = layout_of(forgery->type);
    WRITER(content);
    WRITER(frame);
    write_values(&content, forgery, layout->cover ? HEADER_VALUES + layout->clear : forgery->count);
    if (layout->cover && !forgery->cover.size)
        write_new_cover(&content, forgery);
    write_bytes(&content, forgery->cover);
    frame_write_header(&frame, forgery->type, (const void *)forgery->values[0].bytes.data,
                       (const void *)forgery->values[1].bytes.data,
                       content.size + (layout->has_signature ? SIGNATURE_SIZE : 0));
    write_bytes(&frame, writer_span(&content));
    if (layout->has_signature) {
        struct digest digest;
        HASH(&digest, "signature", writer_span(&frame));
        uint8_t *signature = memset(write_space(&frame, SIGNATURE_SIZE), 0, SIGNATURE_SIZE);
        if (forgery->signer)
            crypto_sign_detached(signature, NULL, digest.bytes, DIGEST_SIZE,
                                 forgery->signer->signing_secret);
    }
    frame_write_hash(&frame, 0);
    return span_copy(forgery->arena, writer_span(&frame));
}

struct span stream_with(struct arena *arena, struct span frames, const struct frame *old,
                        struct span replacement)
{
    WRITER(out);
    for (struct frame frame; frame_take(&frames, &frame);)
        write_bytes(&out,
                    digest_equal(frame_hash(&frame), frame_hash(old)) ? replacement : frame.bytes);
    return span_copy(arena, writer_span(&out));
}
