/* The words and the PARI/GP text of the proofs about keys. Nothing here decides. */
#include "proof/key_trace.h"

#include <string.h>

#include "crypto/paillier_trace.h"

void trace_modulus_statement(const struct trace *trace, const struct paillier_public *key,
                             const struct modulus_proof *proof)
{
    trace_begin(trace, key,
                "N is a product of two primes that are 3 mod 4, and is coprime to phi(N).");
    trace_units(trace, key, "N", "w", proof->w);
    trace_units(trace, key, "N", "x_", proof->x);
    trace_units(trace, key, "N", "z_", proof->z);
}

void trace_modulus_challenges(const struct trace *trace, struct nums y, struct nums a,
                              struct nums b, bool composite, bool jacobi_is_minus_1)
{
    trace_numbers(trace, "y", y);
    trace_numbers(trace, "a", a);
    trace_numbers(trace, "b", b);
    trace_holds(trace, composite, "!ispseudoprime(N)");
    trace_holds(trace, jacobi_is_minus_1, "kronecker(w, N) == -1");
}

void trace_modulus_round(const struct trace *trace, size_t i, bool z_is_root, bool x_is_root)
{
    trace_holds(trace, z_is_root, "Mod(z_%zu, N)^N == y_%zu", i, i);
    trace_holds(trace, x_is_root, "Mod(x_%zu, N)^4 == (-1)^a_%zu * w^b_%zu * y_%zu", i, i, i, i);
}

void trace_factors_statement(const struct trace *trace, const struct paillier_public *key)
{
    trace_begin(trace, key, "N is a product of two numbers, neither of them small.");
}

void trace_factors_commitments(const struct trace *trace, const struct paillier_public *M,
                               struct nums S, struct nums T, const struct factor_proof *proof)
{
    const char *const names[] = {"P", "Q", "A", "B", "R"};
    const struct span commitments[] = {proof->P, proof->Q, proof->A, proof->B, proof->R};
    trace_number(trace, "M", M->n);
    trace_number(trace, "S", S);
    trace_number(trace, "T", T);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        trace_units(trace, M, "M", names[i], commitments[i]);
}

/* A trace's numbers are unsigned, so a signed one is reported by its magnitude, name_abs, and
 * equations refer to it by the text that this returns. */
static const char *trace_signed(struct arena *arena, const struct trace *trace, const char *name,
                                mpz_srcptr value)
{
    WRITER(text);
    write_format(&text, "%s_abs", name);
    trace_number(trace, writer_text(&text),
                 nums_from_integer_var(arena, value, mpz_size(value) + 1));
    text.size = 0;
    write_format(&text, mpz_sgn(value) < 0 ? "(-%s_abs)" : "%s_abs", name);
    return memcpy(arena_new(arena, text.size + 1, 1), text.data, text.size);
}

void trace_factors_checks(const struct trace *trace, const struct paillier_public *key,
                          const struct factor_answers *answers, const struct factor_checks *holds)
{
    ARENA(scratch);
    const char *e = trace_signed(&scratch, trace, "e", answers->e);
    const char *z_1 = trace_signed(&scratch, trace, "z_1", answers->z_1);
    const char *z_2 = trace_signed(&scratch, trace, "z_2", answers->z_2);
    const char *w_1 = trace_signed(&scratch, trace, "w_1", answers->w_1);
    const char *w_2 = trace_signed(&scratch, trace, "w_2", answers->w_2);
    const char *v = trace_signed(&scratch, trace, "v", answers->v);
    size_t bits = factors_mask_bits(key->size);
    trace_holds(trace, holds->z_1_bound, "z_1_abs <= 2^%zu * sqrtint(N)", bits);
    trace_holds(trace, holds->z_2_bound, "z_2_abs <= 2^%zu * sqrtint(N)", bits);
    trace_holds(trace, holds->A_equation, "Mod(S, M)^%s * Mod(T, M)^%s == A * Mod(P, M)^%s", z_1,
                w_1, e);
    trace_holds(trace, holds->B_equation, "Mod(S, M)^%s * Mod(T, M)^%s == B * Mod(Q, M)^%s", z_2,
                w_2, e);
    trace_holds(trace, holds->R_equation, "Mod(Q, M)^%s * Mod(T, M)^%s == R * Mod(S, M)^(N * %s)",
                z_1, v, e);
}

void trace_parameters_statement(const struct trace *trace, const struct ring_pedersen *parameters,
                                const struct parameter_proof *proof)
{
    ARENA(scratch);
    struct paillier_public M;
    if (!trace)
        return;
    bool usable = paillier_public_load(&scratch, parameters->M, &M);
    trace_statement(trace, "S is a power of T mod M, so the factor proof hides N's factors.");
    trace_value(trace, TRACE_NUMBER, parameters->M, "M");
    trace_holds(trace, usable, "M %% 2 == 1 && M >= 2^%zu", 8 * parameters->M.size - 1);
    if (!usable)
        return;
    trace_units(trace, &M, "M", "S", parameters->S);
    trace_units(trace, &M, "M", "T", parameters->T);
    trace_units(trace, &M, "M", "A_", proof->A);
    for (size_t i = 0; i < proof->z.size / M.size; i++) {
        struct nums parsed;
        struct span z = span_item(proof->z, i, M.size);
        trace_value(trace, TRACE_NUMBER, z, "z_%zu", i);
        trace_holds(trace, paillier_parse_below(&scratch, M.n, z, 1, &parsed), "z_%zu < M", i);
    }
}

void trace_parameters_challenges(const struct trace *trace, struct nums e)
{
    trace_numbers(trace, "e", e);
}

void trace_parameters_round(const struct trace *trace, size_t i, bool holds)
{
    trace_holds(trace, holds, "Mod(T, M)^z_%zu == A_%zu * S^e_%zu", i, i, i);
}
