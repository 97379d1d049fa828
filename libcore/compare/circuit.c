#include "compare/circuit.h"

#include <string.h>

#include "base/error.h"
#include "base/secret.h"

_Static_assert(sizeof(struct input_keys) == INPUT_KEYS_SIZE, "input keys are wire bytes");
_Static_assert(sizeof(struct gate) == GATE_SIZE, "gates are wire bytes");

/* u_jb */
struct encrypted_bit {
    struct point u, v;
};

static struct scalar draw_scalar(const struct key *seed, const char *label, size_t j, size_t b)
{
    struct wide wide;
    PRF(&wide, seed, label, UINT_FIELD(j), UINT_FIELD(b));
    return scalar_from_wide(&wide);
}

void circuit_draw(struct circuit_secrets *secrets, const struct key *seed)
{
    hash_fields(&secrets->offset, LABEL_SIZE, seed, "circuit/offset", NULL, 0);
    secrets->offset.bytes[0] |= 1;
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        PRF(&secrets->zeros.total[j], seed, "circuit/total", UINT_FIELD(j));
        PRF(&secrets->zeros.limit[j], seed, "circuit/limit", UINT_FIELD(j));
        for (size_t b = 0; b < 2; b++) {
            PRF(&secrets->salts[j][b], seed, "circuit/salt", UINT_FIELD(j), UINT_FIELD(b));
            secrets->randomness[j][b] = draw_scalar(seed, "circuit/randomness", j, b);
        }
    }
    secrets->sender = draw_scalar(seed, "circuit/sender", 0, 0);
    for (size_t b = 0; b < 2; b++)
        secrets->output_keys[b] = draw_scalar(seed, "circuit/output", 0, b);
}

static struct digest input_hash(const struct place *place, size_t j, struct encrypted_bit bit,
                                struct salt salt)
{
    struct digest hash;
    HASH(&hash, "circuit/input-hash", PLACE_FIELDS(place), UINT_FIELD(j), SPAN_OF(bit),
         SPAN_OF(salt));
    return hash;
}

/* Masks or unmasks. */
static struct label input_mask(const struct place *place, size_t j, struct encrypted_bit bit,
                               struct label label)
{
    struct label mask;
    HASH(&mask, "circuit/input-mask", PLACE_FIELDS(place), UINT_FIELD(j), SPAN_OF(bit));
    xor_into(&label, &mask, sizeof label);
    return label;
}

static void output_mask(uint8_t lock[SCALAR_SIZE], const struct place *place, size_t b,
                        struct label output)
{
    uint8_t mask[SCALAR_SIZE];
    HASH(&mask, "circuit/output-mask", PLACE_FIELDS(place), UINT_FIELD(b), SPAN_OF(output));
    xor_into(lock, mask, sizeof mask);
}

static void build_total_wires(struct circuit *circuit, const struct place *place,
                              const struct terms *terms, const struct circuit_secrets *secrets,
                              const struct garbler_secrets *garbler)
{
    struct point key = point_add(terms->halves[0], terms->halves[1]);
    struct scalar w = {0};
    if (garbler)
        w = scalar_add(garbler->halves[0], garbler->halves[1]);

    for (size_t j = 0; j < AMOUNT_BITS; j++)
        for (size_t b = 0; b < 2; b++) {
            struct scalar p = secrets->randomness[j][b];
            struct encrypted_bit bit = {
                point_mul_base(p), garbler ? point_mul_base(scalar_mul(p, w)) : point_mul(p, key)};
            if (b == 1)
                bit.v = point_add(bit.v, generator_sum.point);

            struct label label = label_for(secrets->zeros.total[j], secrets->offset, b);
            struct label masked = input_mask(place, j, bit, label);
            struct digest hash = input_hash(place, j, bit, secrets->salts[j][b]);
            for (size_t colour = 0; colour < 2; colour++) {
                uint64_t here = mask_equal(colour, label_colour(label));
                mask_copy(here, &circuit->input_hashes[j][colour], &hash, sizeof hash);
                mask_copy(here, &circuit->input_labels[j][colour], &masked, sizeof masked);
            }
        }
}

static void build_limit_wires(struct circuit *circuit, const struct place *place,
                              const struct terms *terms, const struct circuit_secrets *secrets)
{
    struct sender sender = transfer_sender(terms->common, secrets->sender);
    memcpy(circuit->limit_sender, &sender.announcement, POINT_SIZE);
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label *pair = circuit->limit_replies[j];
        for (size_t b = 0; b < 2; b++)
            pair[b] = label_for(secrets->zeros.limit[j], secrets->offset, b);
        transfer_reply(pair, LABEL_SIZE, place, j, &sender, terms->requests[j]);
    }
    sodium_memzero(&sender, sizeof sender);
}

void circuit_build(struct circuit *circuit, const struct place *place, const struct terms *terms,
                   const struct circuit_secrets *secrets, const struct garbler_secrets *garbler)
{
    memset(circuit, 0, sizeof *circuit);
    build_total_wires(circuit, place, terms, secrets, garbler);
    build_limit_wires(circuit, place, terms, secrets);

    struct label output = garble(circuit->gates, place, &secrets->zeros, secrets->offset);
    for (size_t b = 0; b < 2; b++) {
        struct point r_b = point_add(terms->halves[b], point_mul_base(secrets->output_keys[b]));
        memcpy(circuit->output_points[b], &r_b, POINT_SIZE);
        scalar_store(circuit->output_locks[b], secrets->output_keys[b]);
        output_mask(circuit->output_locks[b], place, b, label_for(output, secrets->offset, b));
    }
}

void circuit_input_keys(struct input_keys *keys, const struct circuit_secrets *secrets,
                        const struct garbler_secrets *garbler)
{
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        uint64_t set = mask_from_bit(garbler->total >> j);
        struct scalar p = scalar_select(set, secrets->randomness[j][1], secrets->randomness[j][0]);
        scalar_store(keys->differences[j], scalar_sub(p, garbler->randomness[j]));
        keys->salts[j] = secrets->salts[j][0];
        mask_copy(set, &keys->salts[j], &secrets->salts[j][1], SALT_SIZE);
    }
    for (size_t b = 0; b < 2; b++)
        scalar_store(keys->z[b], scalar_add(garbler->halves[b], secrets->output_keys[b]));
}

static bool unlock_wire(struct label *label, const struct circuit *circuit,
                        const struct place *place, size_t j, const struct encrypted_bits *bits,
                        const struct input_keys *keys)
{
    struct scalar difference;
    TRY(scalar_parse(&difference, SPAN_OF(keys->differences[j])));
    struct encrypted_bit bit = {point_add(bits->u[j], point_mul_base(difference)),
                                point_add(bits->v[j], point_mul(difference, bits->key))};
    struct digest hash = input_hash(place, j, bit, keys->salts[j]);
    size_t colour = digest_equal(&hash, &circuit->input_hashes[j][0]) ? 0 : 1;
    TRY(digest_equal(&hash, &circuit->input_hashes[j][colour]));
    *label = input_mask(place, j, bit, circuit->input_labels[j][colour]);
    return true;
}

bool circuit_unlock(struct unlocked *out, const struct circuit *circuit, const struct place *place,
                    const struct encrypted_bits *bits, const struct input_keys *keys)
{
    TRY(point_parse(&out->sender, SPAN_OF(circuit->limit_sender)));
    for (size_t b = 0; b < 2; b++) {
        TRY(scalar_parse(&out->z[b], SPAN_OF(keys->z[b])));
        struct point r_b = point_mul_base(out->z[b]);
        TRY(span_equal_var(SPAN_OF(r_b), SPAN_OF(circuit->output_points[b])));
    }
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        TRY(unlock_wire(&out->inputs.total[j], circuit, place, j, bits, keys));
    return true;
}

struct findings circuit_evaluate(const struct circuit *circuit, const struct place *place,
                                 const struct terms *terms, const struct unlocked *unlocked,
                                 const struct receiver limit[AMOUNT_BITS])
{
    struct inputs inputs = unlocked->inputs;
    struct findings findings;

    for (size_t j = 0; j < AMOUNT_BITS; j++)
        transfer_receive(&inputs.limit[j], circuit->limit_replies[j], LABEL_SIZE, place, j,
                         &limit[j], unlocked->sender);
    struct label output = garbled_evaluate(circuit->gates, place, &inputs);
    sodium_memzero(&inputs, sizeof inputs);

    /* As z_b H = R_b, K_b opens R_b exactly when (z_b - K_b) H = W_b. */
    for (size_t b = 0; b < 2; b++) {
        uint8_t k_b[SCALAR_SIZE];
        memcpy(k_b, circuit->output_locks[b], sizeof k_b);
        output_mask(k_b, place, b, output);
        findings.halves[b] = scalar_sub(unlocked->z[b], scalar_reduce(k_b));
        findings.found[b] = mask_points_equal(point_mul_base(findings.halves[b]), terms->halves[b]);
    }
    return findings;
}
