/* Encrypts the bits of X, and proves and verifies that they are those in K_sum. */
#include "proof/consistency.h"

#include "base/error.h"
#include "base/secret.h"
#include "proof/claim_trace.h"

enum {
    CLAUSES = AMOUNT_BITS + 1
};

/* The encrypted bits as they are sent, and their key. */
struct sent_bits {
    struct point W;
    struct point U[AMOUNT_BITS], V[AMOUNT_BITS];
};

/* The public values, and the statement that points into them. */
struct instance {
    struct point K_sum, W_b[2];
    struct generator W, minus_W;
    struct span context[3];
    struct clause clauses[CLAUSES];
};

/* For each j, U_j = rho_j H, and V_j or V_j - G_sum is rho_j W. Then the sums, weighted by 2^j:
 * U_sum = rho H and K_sum - V_sum = rho (-W) + r_1 H. */
static struct linear_statement state(struct arena *arena, struct point K_sum,
                                     const struct generator *G, const struct point W_b[2],
                                     const struct sent_bits *bits)
{
    static const struct point identity;
    struct instance *instance = arena_new(arena, 1, sizeof *instance);
    instance->K_sum = K_sum;
    instance->context[0] = SPAN_OF(instance->K_sum);
    for (size_t b = 0; b < 2; b++) {
        instance->W_b[b] = W_b[b];
        instance->context[1 + b] = SPAN_OF(instance->W_b[b]);
    }
    instance->W = (struct generator){"W", bits->W};
    instance->minus_W = (struct generator){"minus_W", point_sub(identity, bits->W)};

    const struct point *less_one = points_sub(arena, bits->V, AMOUNT_BITS, G->point);
    for (size_t j = 0; j < AMOUNT_BITS; j++) {
        struct equation first_half = {bits->U[j], {&H}};
        instance->clauses[j] = (struct clause){
            .branches = 2,
            .equations = 2,
            .secrets = 1,
            .branch[0] = {first_half, {bits->V[j], {&instance->W}}},
            .branch[1] = {first_half, {less_one[j], {&instance->W}}},
        };
    }
    struct point U_sum = point_sum_binary(bits->U, AMOUNT_BITS);
    struct point V_sum = point_sum_binary(bits->V, AMOUNT_BITS);
    instance->clauses[AMOUNT_BITS] = (struct clause){
        .branches = 1,
        .equations = 2,
        .secrets = 2,
        .branch[0] = {{U_sum, {&H, NULL}}, {point_sub(K_sum, V_sum), {&instance->minus_W, &H}}},
    };
    return (struct linear_statement){"proof/consistency", instance->context,
                                     COUNT_OF(instance->context), instance->clauses, CLAUSES};
}

struct consistency consistency_prove(struct arena *arena, const struct proof_scope *scope,
                                     const struct claim_secrets *secrets,
                                     const struct scalar w_b[2],
                                     const struct scalar rho[AMOUNT_BITS])
{
    ARENA(scratch);
    struct witness *witnesses = arena_new(&scratch, CLAUSES, sizeof *witnesses);
    struct scalar *rho_w = arena_new(&scratch, AMOUNT_BITS, sizeof *rho_w);
    WIPED(struct scalar, w);
    w = scalar_add(w_b[0], w_b[1]);
    struct point W_b[2] = {point_mul_base(w_b[0]), point_mul_base(w_b[1])};
    struct sent_bits bits = {.W = point_mul_base(w)};
    DECLASSIFY(&bits.W, sizeof bits.W, "the answer sends both of its halves");
    const struct generator *G = figure_generator(scope->figure);
    uint64_t X = (uint64_t)secrets->values[scope->figure];
    struct scalar rho_sum = {0};
    struct consistency consistency;

    for (size_t j = AMOUNT_BITS; j-- > 0;) {
        rho_w[j] = scalar_mul(rho[j], w);
        witnesses[j] = (struct witness){X >> j & 1, {rho[j]}};
        rho_sum = scalar_add(scalar_add(rho_sum, rho_sum), rho[j]);
    }
    witnesses[AMOUNT_BITS] =
        (struct witness){.secrets = {rho_sum, secrets->blindings[scope->figure]}};

    commitments_to_zero(bits.U, rho, AMOUNT_BITS);
    commitments_to_bits(bits.V, G, X, rho_w, AMOUNT_BITS);
    consistency.u = points_publish(arena, bits.U, AMOUNT_BITS);
    consistency.v = points_publish(arena, bits.V, AMOUNT_BITS);
    struct linear_statement statement =
        state(&scratch, figure_commitment(secrets, scope->figure), G, W_b, &bits);
    consistency.proof = linear_prove(arena, scope, &statement, witnesses);
    return consistency;
}

bool consistency_verify(struct arena *arena, const struct proof_scope *scope,
                        const struct claimed *claimed, const struct point W_b[2],
                        const struct consistency *consistency, struct encrypted_bits *out)
{
    ARENA(scratch);
    trace_figure(scope->trace, scope->figure);
    trace_consistency_statement(scope->trace, claimed->commitments[scope->figure], W_b);
    struct sent_bits bits = {.W = point_add(W_b[0], W_b[1])};
    TRY(points_parse(bits.U, AMOUNT_BITS, consistency->u));
    TRY(points_parse(bits.V, AMOUNT_BITS, consistency->v));
    out->U = elements_decode(arena, bits.U, AMOUNT_BITS);
    out->V = elements_decode(arena, bits.V, AMOUNT_BITS);
    struct linear_statement statement = state(&scratch, claimed->commitments[scope->figure],
                                              figure_generator(scope->figure), W_b, &bits);
    return linear_verify(scope, &statement, &consistency->proof);
}

uint64_t consistency_decrypt(const struct encrypted_bits *bits, struct scalar w)
{
    ARENA(arena);
    struct elements wU = elements_mul(&arena, SCALARS(&w, 1), bits->U);
    const struct point *plain = elements_points(&arena, elements_sub(&arena, bits->V, wU));
    uint64_t value = 0;
    for (size_t j = 0; j < AMOUNT_BITS; j++)
        value |= ~mask_points_equal(plain[j], (struct point){0}) & UINT64_C(1) << j;
    return value;
}
