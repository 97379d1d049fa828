/* Proves and verifies that S is a power of T. parameters.h has the equations. */
#include "proof/parameters.h"

#include "base/secret.h"
#include "proof/key_trace.h"

bool ring_parse(struct arena *arena, const struct ring_pedersen *parameters, size_t size,
                struct ring *ring)
{
    TRY(parameters->M.size == size);
    TRY(paillier_public_load(arena, parameters->M, &ring->M));
    TRY(paillier_parse_units(arena, &ring->M, parameters->S, 1, &ring->S));
    TRY(paillier_parse_units(arena, &ring->M, parameters->T, 1, &ring->T));
    return true;
}

static struct nums challenges(struct arena *arena, const struct proof_scope *scope,
                              const struct ring *ring, struct span A)
{
    uint8_t output[TRANSCRIPT_OUTPUT_SIZE];
    struct transcript transcript;
    transcript_start(&transcript, "parameter proof", scope);
    transcript_add(&transcript, ring->M.bytes);
    transcript_add(&transcript, nums_bytes(arena, ring->M.size, ring->S));
    transcript_add(&transcript, nums_bytes(arena, ring->M.size, ring->T));
    transcript_add(&transcript, A);
    transcript_finish(&transcript, output);
    struct nums e = nums_new(arena, PARAMETER_ROUNDS, 1);
    for (size_t i = 0; i < PARAMETER_ROUNDS; i++)
        *nums_at(e, i) = output[i / 8] >> (i % 8) & 1;
    return e;
}

static struct nums powers_of_T(struct arena *arena, const struct ring *ring, struct nums exponents)
{
    struct nums powers = nums_new(arena, exponents.count, ring->M.width);
    batch_pow(ring->M.mod_n, powers, ring->T, exponents, 8 * ring->M.size);
    return powers;
}

struct parameter_proof parameters_prove(struct arena *arena, const struct proof_scope *scope,
                                        const struct ring *ring,
                                        const struct ring_trapdoor *trapdoor)
{
    ARENA(scratch);
    size_t size = ring->M.size;
    struct divisor phi = divisor_new(&scratch, trapdoor->phi);
    struct nums wide = nums_random(&scratch, PARAMETER_ROUNDS, ring->M.width + UNIFORM_MARGIN);
    struct nums a = nums_divide(&scratch, wide, &phi).remainders;
    struct span A = nums_bytes(arena, size, powers_of_T(&scratch, ring, a));
    DECLASSIFY(A.data, A.size, "powers with random exponents");

    struct nums e = challenges(&scratch, scope, ring, A), z = a;
    for (size_t i = 0; i < PARAMETER_ROUNDS; i++)
        if (*nums_at(e, i))
            nums_add_mod(nums_slice(z, i, 1), nums_slice(a, i, 1), trapdoor->lambda, trapdoor->phi);
    DECLASSIFY(z.limbs, PARAMETER_ROUNDS * size, "each is masked by its a_i");
    return (struct parameter_proof){A, nums_bytes(arena, size, z)};
}

bool parameters_verify(const struct proof_scope *scope, const struct ring_pedersen *parameters,
                       const struct parameter_proof *proof)
{
    ARENA(scratch);
    const struct trace *trace = scope->trace;
    struct ring ring;
    struct nums A, z;
    trace_parameters_statement(trace, parameters, proof);
    TRY(ring_parse(&scratch, parameters, parameters->M.size, &ring));
    TRY(paillier_parse_units(&scratch, &ring.M, proof->A, PARAMETER_ROUNDS, &A));
    TRY(paillier_parse_below(&scratch, ring.M.n, proof->z, PARAMETER_ROUNDS, &z));
    struct nums e = challenges(&scratch, scope, &ring, proof->A);
    trace_parameters_challenges(trace, e);

    struct nums T_to_z = powers_of_T(&scratch, &ring, z);
    struct nums A_times_S = nums_new(&scratch, A.count, A.width);
    batch_mul(ring.M.mod_n, A_times_S, A, ring.S);
    bool holds = true;
    for (size_t i = 0; i < PARAMETER_ROUNDS; i++) {
        /* T^z_i = A_i S^e_i */
        bool round_holds = nums_equal_mask(nums_slice(T_to_z, i, 1),
                                           nums_slice(*nums_at(e, i) ? A_times_S : A, i, 1));
        trace_parameters_round(trace, i, round_holds);
        holds &= round_holds;
    }
    return holds;
}
