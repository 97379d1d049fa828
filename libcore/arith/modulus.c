/* Setting up a modulus without looking at its value. */
#include <stdlib.h>
#include <string.h>

#include "arith/rounding.h"
#include "arith/tasks.h"

const struct engine *engine_of_kind(enum engine_kind kind)
{
    static const struct engine *(*const engines[ENGINE_KINDS])(void) = {
#ifdef __x86_64__
        [ENGINE_IFMA] = engine_ifma,
        [ENGINE_AVX512] = engine_avx512,
        [ENGINE_AVX2] = engine_avx2,
#endif
        [ENGINE_PORTABLE] = engine_portable,
    };
    return engine_runs_here(kind) ? engines[kind]() : NULL;
}

/* An odd number is its own inverse mod 8, and each of Newton's steps doubles the bits. */
static limb negated_inverse(limb odd)
{
    limb inverse = odd;
    for (int bits = 3; bits < LIMB_BITS; bits *= 2)
        inverse *= 2 - odd * inverse;
    return 0 - inverse;
}

const struct modulus *modulus_new_on(struct arena *arena, const struct engine *engine,
                                     struct nums n, size_t digits)
{
    mp_size_t width = (mp_size_t)n.width;
    size_t bits = n.width * LIMB_BITS;
    if ((bits != 512 && bits != 1024 && bits != 1536 && bits != 2048 && bits != 3072) ||
        mpn_sec_mul_itch(width, width) != 0 || mpn_sec_sqr_itch(width) != 0)
        abort();

    limb *copy = arena_new(arena, 3 * n.width, LIMB_SIZE), *square = copy + n.width;
    memcpy(copy, nums_at(n, 0), n.width * LIMB_SIZE);
    mpn_sec_sqr(square, copy, width, NULL);

    struct modulus *modulus = arena_new(arena, 1, sizeof *modulus);
    *modulus = (struct modulus){.engine = engine,
                                .digits = digits,
                                .digit_width = n.width,
                                .n = copy,
                                .whole = digits == 2 ? square : copy,
                                .inverse = negated_inverse(copy[0])};
    ROUND_TO_NEAREST();
    engine->prepare(modulus, arena);
    wipe_stack();
    return modulus;
}

const struct modulus *modulus_new(struct arena *arena, struct nums n)
{
    return modulus_new_on(arena, engine_of_kind(engine_chosen()), n, 1);
}

const struct modulus *modulus_new_square(struct arena *arena, struct nums n)
{
    return modulus_new_on(arena, engine_of_kind(engine_chosen()), n, 2);
}

size_t modulus_width(const struct modulus *modulus)
{
    return modulus->digits * modulus->digit_width;
}
