/* Builds one circuit from its seed, and unlocks and evaluates one. See circuit.h. */
#include "compare/circuit.h"

#include <string.h>

#include "base/error.h"
#include "base/secret.h"

_Static_assert(sizeof(struct input_keys) == INPUT_KEYS_SIZE, "input keys are wire bytes");
_Static_assert(sizeof(struct gate) == GATE_SIZE, "gates are wire bytes");

/* u */
struct encrypted_bit {
    struct point U, V;
};

static struct scalar Draw(const struct key *seed, const char *label, size_t x, size_t y)
{
    struct wide wide;
    PRF(&wide, seed, label, UINT_FIELD(x), UINT_FIELD(y));
    return scalar_from_wide(&wide);
}

/* D, LX_j, LT_j, salt_jb, p_jb, r and K_b */
void circuit_draw(struct circuit_secrets *secrets, const struct key *seed)
{
    hash_fields(&secrets->D, LABEL_SIZE, seed, "circuit/offset", NULL, 0);
    secrets->D.bytes[0] |= 1;
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        PRF(&secrets->zeros.LX[j], seed, "circuit/total", UINT_FIELD(j));
        PRF(&secrets->zeros.LT[j], seed, "circuit/limit", UINT_FIELD(j));
        for (size_t b = 0; b < 2; b++) {
            PRF(&secrets->salt[j][b], seed, "circuit/salt", UINT_FIELD(j), UINT_FIELD(b));
            secrets->p[j][b] = Draw(seed, "circuit/randomness", j, b);
        }
    }
    secrets->r = Draw(seed, "circuit/sender", 0, 0);
    for (size_t b = 0; b < 2; b++)
        secrets->K[b] = Draw(seed, "circuit/output", 0, b);
}

static struct digest input_hash(const struct place *place, size_t j, struct encrypted_bit u,
                                struct salt salt)
{
    struct digest hash;
    HASH(&hash, "circuit/input-hash", PLACE_FIELDS(place), UINT_FIELD(j), SPAN_OF(u),
         SPAN_OF(salt));
    return hash;
}

/* Masks or unmasks. */
static struct label input_mask(const struct place *place, size_t j, struct encrypted_bit u,
                               struct label label)
{
    struct label mask;
    HASH(&mask, "circuit/input-mask", PLACE_FIELDS(place), UINT_FIELD(j), SPAN_OF(u));
    xor_into(&label, &mask, sizeof label);
    return label;
}

/* XORs pad(b, x) into the lock. */
static void apply_pad(uint8_t lock[SCALAR_SIZE], const struct place *place, size_t b,
                      struct label x)
{
    uint8_t pad[SCALAR_SIZE];
    HASH(&pad, "circuit/output-mask", PLACE_FIELDS(place), UINT_FIELD(b), SPAN_OF(x));
    xor_into(lock, pad, sizeof pad);
}

static void build_total_wires(struct circuit *circuit, const struct place *place,
                              const struct terms *terms, const struct circuit_secrets *secrets,
                              const struct garbler_secrets *garbler)
{
    struct point W = point_add(terms->W[0], terms->W[1]);
    struct scalar w = {0};
    if (garbler)
        w = scalar_add(garbler->w[0], garbler->w[1]);

    for (size_t j = 0; j < AMOUNT_BITS; j++)
        for (size_t b = 0; b < 2; b++) {
            struct scalar p_jb = secrets->p[j][b];
            struct encrypted_bit u = {point_mul_base(p_jb),
                                      garbler ? point_mul_base(scalar_mul(p_jb, w))
                                              : point_mul(p_jb, W)};
            if (b == 1)
                u.V = point_add(u.V, figure_generator(terms->figure)->point);

            struct label label = label_for(secrets->zeros.LX[j], secrets->D, b);
            struct label masked = input_mask(place, j, u, label);
            struct digest hash = input_hash(place, j, u, secrets->salt[j][b]);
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
    struct sender sender = transfer_sender(terms->C, secrets->r);
    memcpy(circuit->limit_sender, &sender.R, POINT_SIZE);
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct label *pair = circuit->limit_replies[j];
        for (size_t b = 0; b < 2; b++)
            pair[b] = label_for(secrets->zeros.LT[j], secrets->D, b);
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

    struct label OUT = garble(circuit->gates, place, &secrets->zeros, secrets->D);
    for (size_t b = 0; b < 2; b++) {
        struct point R_b = point_add(terms->W[b], point_mul_base(secrets->K[b]));
        memcpy(circuit->output_points[b], &R_b, POINT_SIZE);
        scalar_store(circuit->output_locks[b], secrets->K[b]);
        apply_pad(circuit->output_locks[b], place, b, label_for(OUT, secrets->D, b));
    }
}

/* diff_j = p_jb - rho_j and salt_j = salt_jb, for b = X_j; and z_b = w_b + K_b */
void circuit_input_keys(struct input_keys *keys, const struct circuit_secrets *secrets,
                        const struct garbler_secrets *garbler)
{
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        uint64_t set = mask_from_bit(garbler->X >> j);
        struct scalar p = scalar_select(set, secrets->p[j][1], secrets->p[j][0]);
        scalar_store(keys->diff[j], scalar_sub(p, garbler->rho[j]));
        keys->salt[j] = secrets->salt[j][0];
        mask_copy(set, &keys->salt[j], &secrets->salt[j][1], SALT_SIZE);
    }
    for (size_t b = 0; b < 2; b++)
        scalar_store(keys->z[b], scalar_add(garbler->w[b], secrets->K[b]));
}

/* u = (U_j + diff_j H, V_j + diff_j W) must have one of the wire's two hashes. */
static bool unlock_wire(struct label *label, const struct circuit *circuit,
                        const struct place *place, size_t j, const struct encrypted_bits *bits,
                        const struct input_keys *keys)
{
    struct scalar diff_j;
    TRY(scalar_parse(&diff_j, SPAN_OF(keys->diff[j])));
    struct encrypted_bit u = {point_add(bits->U[j], point_mul_base(diff_j)),
                              point_add(bits->V[j], point_mul(diff_j, bits->W))};
    struct digest hash = input_hash(place, j, u, keys->salt[j]);
    size_t colour = digest_equal(&hash, &circuit->input_hashes[j][0]) ? 0 : 1;
    TRY(digest_equal(&hash, &circuit->input_hashes[j][colour]));
    *label = input_mask(place, j, u, circuit->input_labels[j][colour]);
    return true;
}

bool circuit_unlock(struct unlocked *out, const struct circuit *circuit, const struct place *place,
                    const struct encrypted_bits *bits, const struct input_keys *keys)
{
    TRY(point_parse(&out->R, SPAN_OF(circuit->limit_sender)));
    for (size_t b = 0; b < 2; b++) {
        TRY(scalar_parse(&out->z[b], SPAN_OF(keys->z[b])));
        struct point R_b = point_mul_base(out->z[b]);
        TRY(span_equal_var(SPAN_OF(R_b), SPAN_OF(circuit->output_points[b])));
    }
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        TRY(unlock_wire(&out->inputs.LX[j], circuit, place, j, bits, keys));
    return true;
}

struct findings circuit_evaluate(const struct circuit *circuit, const struct place *place,
                                 const struct terms *terms, const struct unlocked *unlocked,
                                 const struct receiver limit[AMOUNT_BITS])
{
    struct inputs inputs = unlocked->inputs;
    struct findings findings;

    for (size_t j = 0; j < AMOUNT_BITS; j++)
        transfer_receive(&inputs.LT[j], circuit->limit_replies[j], LABEL_SIZE, place, j, &limit[j],
                         unlocked->R);
    struct label x = garbled_evaluate(circuit->gates, place, &inputs);
    sodium_memzero(&inputs, sizeof inputs);

    /* As z_b H = R_b, K opens R_b exactly when (z_b - K) H = W_b. Then w_b = z_b - K. */
    for (size_t b = 0; b < 2; b++) {
        uint8_t K[SCALAR_SIZE];
        memcpy(K, circuit->output_locks[b], sizeof K);
        apply_pad(K, place, b, x);
        findings.w[b] = scalar_sub(unlocked->z[b], scalar_reduce(K));
        findings.found[b] = mask_points_equal(point_mul_base(findings.w[b]), terms->W[b]);
    }
    return findings;
}
