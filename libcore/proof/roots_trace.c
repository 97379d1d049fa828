#include "crypto/paillier_trace.h"
#include "proof/roots.h"

static bool trace_shares(const struct root_check *check, size_t first, size_t count)
{
    ARENA(scratch);
    WRITER(names);
    for (size_t j = first; j < first + count; j++)
        write_format(&names, "%se_%zu", j == first ? "" : ", ", j);
    struct nums shares = nums_slice(check->e, first, count);
    return trace_holds(check->trace,
                       nums_zero_mask(roots_shortfall(&scratch, shares, check->challenge)),
                       "fold(bitxor, [%s]) == e", writer_text(&names));
}

static enum verdict judge(const struct paillier_public *key, struct nums left, struct nums right)
{
    if (nums_equal_mask(left, right))
        return VERDICT_HOLDS;
    return roots_equal_up_to_small_order(key, left, right) ? VERDICT_SMALL_ORDER : VERDICT_FAILS;
}

bool roots_trace(const struct root_check *check, struct nums u)
{
    ARENA(scratch);
    const struct paillier_public *key = check->key;
    struct root_groups groups = check->groups;
    bool holds = true;
    trace_number(check->trace, "e", check->challenge);
    trace_numbers(check->trace, "e", check->e);
    for (size_t g = 0, first = 0; g < groups.count; first += groups.sizes[g++])
        holds &= trace_shares(check, first, groups.sizes[g]);

    struct nums left = paillier_encrypt_zeros(&scratch, key, check->z);
    struct nums right = nums_new(&scratch, u.count, u.width);
    batch_pow(key->mod_n_squared, right, u, check->e, 8 * CHALLENGE_SIZE);
    batch_mul(key->mod_n_squared, right, right, check->A);
    for (size_t j = 0; j < u.count; j++) {
        enum verdict verdict = judge(key, nums_slice(left, j, 1), nums_slice(right, j, 1));
        trace_equation(check->trace, TRACE_EQUATION, verdict,
                       "Mod(z_%zu, N^2)^N == A_%zu * Mod(u_%zu, N^2)^e_%zu", j, j, j, j);
        holds &= verdict != VERDICT_FAILS;
    }
    return holds;
}
