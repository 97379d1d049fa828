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

struct terms circuit_terms(struct arena *arena, const struct proof_scope *scope,
                           const struct point requests[AMOUNT_BITS], const struct point W[2])
{
    struct terms terms = {.C = transfer_common(scope), .W = {W[0], W[1]}};
    struct scalar one = scalar_from_uint(1);
    terms.G = elements_mul(arena, shrunk_factors(arena, &one, 1),
                           elements_decode(arena, &figure_generator(scope->figure)->point, 1));
    terms.requests = transfer_requests(arena, terms.C, requests, AMOUNT_BITS, true);
    terms.halves = elements_decode(arena, W, 2);
    terms.key = table_new(arena, elements_add(arena, elements_slice(terms.halves, 0, 1),
                                              elements_slice(terms.halves, 1, 1)));
    return terms;
}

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
            secrets->p[b][j] = Draw(seed, "circuit/randomness", j, b);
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
                              const struct terms *terms, const struct circuit_secrets *secrets)
{
    for (size_t b = 0; b < 2; b++) {
        ARENA(arena);
        const struct scalar *p_jb = secrets->p[b];
        struct elements pW =
            table_mul(&arena, shrunk_factors(&arena, p_jb, AMOUNT_BITS), SCALAR_BITS, terms->key);
        struct point *U = arena_new(&arena, AMOUNT_BITS, sizeof *U);
        commitments_to_zero(U, p_jb, AMOUNT_BITS);
        struct point *V = enlarged_points(&arena, b ? elements_add(&arena, pW, terms->G) : pW);

        for (size_t j = 0; j < AMOUNT_BITS; j++) {
            struct encrypted_bit u = {U[j], V[j]};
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
}

static void build_limit_wires(struct circuit *circuit, const struct place *place,
                              const struct terms *terms, const struct circuit_secrets *secrets)
{
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        for (size_t b = 0; b < 2; b++)
            circuit->limit_replies[j][b] = label_for(secrets->zeros.LT[j], secrets->D, b);
    struct point R =
        transfer_reply(circuit->limit_replies, LABEL_SIZE, place, 0, &terms->requests, secrets->r);
    memcpy(circuit->limit_sender, &R, POINT_SIZE);
}

void circuit_build(struct circuit *circuit, const struct place *place, const struct terms *terms,
                   const struct circuit_secrets *secrets)
{
    ARENA(arena);
    memset(circuit, 0, sizeof *circuit);
    build_total_wires(circuit, place, terms, secrets);
    build_limit_wires(circuit, place, terms, secrets);

    struct label OUT = garble(circuit->gates, place, &secrets->zeros, secrets->D);
    const struct point *R_b = elements_points(
        &arena, elements_add(&arena, terms->halves, multiples_of_H(&arena, secrets->K, 2)));
    for (size_t b = 0; b < 2; b++) {
        memcpy(circuit->output_points[b], &R_b[b], POINT_SIZE);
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
        struct scalar p = scalar_select(set, secrets->p[1][j], secrets->p[0][j]);
        scalar_store(keys->diff[j], scalar_sub(p, garbler->rho[j]));
        keys->salt[j] = secrets->salt[j][0];
        mask_copy(set, &keys->salt[j], &secrets->salt[j][1], SALT_SIZE);
    }
    for (size_t b = 0; b < 2; b++)
        scalar_store(keys->z[b], scalar_add(garbler->w[b], secrets->K[b]));
}

/* u = (U_j + diff_j H, V_j + diff_j W) must have one of the wire's two hashes. */
static bool unlock_wires(struct label labels[AMOUNT_BITS], const struct circuit *circuit,
                         const struct place *place, const struct terms *terms,
                         const struct encrypted_bits *bits, const struct input_keys *keys)
{
    ARENA(arena);
    struct scalar diff[AMOUNT_BITS];
    TRY(scalars_parse(diff, AMOUNT_BITS, SPAN_OF(keys->diff)));
    struct elements diff_H = multiples_of_H(&arena, diff, AMOUNT_BITS);
    struct elements diff_W = table_mul(&arena, SCALARS(diff, AMOUNT_BITS), SCALAR_BITS, terms->key);
    const struct point *U = elements_points(&arena, elements_add(&arena, bits->U, diff_H));
    const struct point *V = elements_points(&arena, elements_add(&arena, bits->V, diff_W));

    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct encrypted_bit u = {U[j], V[j]};
        struct digest hash = input_hash(place, j, u, keys->salt[j]);
        size_t colour = digest_equal(&hash, &circuit->input_hashes[j][0]) ? 0 : 1;
        TRY(digest_equal(&hash, &circuit->input_hashes[j][colour]));
        labels[j] = input_mask(place, j, u, circuit->input_labels[j][colour]);
    }
    return true;
}

bool circuit_unlock(struct unlocked *out, const struct circuit *circuit, const struct place *place,
                    const struct terms *terms, const struct encrypted_bits *bits,
                    const struct input_keys *keys)
{
    struct point R_b[2];
    TRY(point_parse(&out->R, SPAN_OF(circuit->limit_sender)));
    TRY(scalars_parse(out->z, 2, SPAN_OF(keys->z)));
    commitments_to_zero(R_b, out->z, 2);
    TRY(span_equal_var(SPAN_OF(R_b), SPAN_OF(circuit->output_points)));
    return unlock_wires(out->inputs.LX, circuit, place, terms, bits, keys);
}

struct findings circuit_evaluate(const struct circuit *circuit, const struct place *place,
                                 const struct terms *terms, const struct unlocked *unlocked,
                                 const struct receiver limit[AMOUNT_BITS])
{
    struct inputs inputs = unlocked->inputs;
    struct findings findings;

    transfer_receive(inputs.LT, circuit->limit_replies, LABEL_SIZE, place, 0, limit, AMOUNT_BITS,
                     unlocked->R);
    struct label x = garbled_evaluate(circuit->gates, place, &inputs);
    sodium_memzero(&inputs, sizeof inputs);

    /* As z_b H = R_b, K opens R_b exactly when (z_b - K) H = W_b. Then w_b = z_b - K. */
    for (size_t b = 0; b < 2; b++) {
        uint8_t K[SCALAR_SIZE];
        memcpy(K, circuit->output_locks[b], sizeof K);
        apply_pad(K, place, b, x);
        findings.w[b] = scalar_sub(unlocked->z[b], scalar_reduce(K));
    }
    struct point W_b[2];
    commitments_to_zero(W_b, findings.w, 2);
    for (size_t b = 0; b < 2; b++)
        findings.found[b] = mask_points_equal(W_b[b], terms->W[b]);
    sodium_memzero(W_b, sizeof W_b);
    return findings;
}
