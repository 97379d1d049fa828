/* Lists the builds of the vector engines, and reads and writes their digits without their help. */
#include "support/engines.h"

#include <string.h>

size_t vector_builds(struct build builds[MAX_BUILDS])
{
    size_t count = 0;
    builds[count++] = (struct build){engine_emulated_ifma(), ENGINE_IFMA, true};
#ifdef __x86_64__
    const struct engine *(*const checked[ENGINE_PORTABLE])(void) = {
        [ENGINE_IFMA] = engine_checked_ifma,
        [ENGINE_AVX512] = engine_checked_avx512,
        [ENGINE_AVX2] = engine_checked_avx2,
    };
    for (enum engine_kind kind = 0; kind < ENGINE_PORTABLE; kind++)
        if (engine_runs_here(kind)) {
            builds[count++] = (struct build){engine_of_kind(kind), kind, false};
            builds[count++] = (struct build){checked[kind](), kind, true};
        }
#endif
    return count;
}

size_t digit_words(const struct modulus *modulus)
{
    return modulus->digit_width * LIMB_BITS / 512 * 10;
}

union stored {
    limb bits;
    double value;
};

limb stored_word(struct build build, limb word)
{
    return build.kind == ENGINE_IFMA ? word : (union stored){.value = (double)word}.bits;
}

void digit_write(struct build build, const struct modulus *modulus, limb *single, size_t digit,
                 mpz_srcptr value)
{
    size_t count = digit_words(modulus);
    limb *words = memset(single + digit * count, 0, count * LIMB_SIZE);
    mpz_export(words, NULL, -1, LIMB_SIZE, 0, LIMB_BITS - BITS_IN_WORD, value);
    for (size_t i = 0; i < count; i++)
        words[i] = stored_word(build, words[i]);
}

void digit_read(struct build build, const struct modulus *modulus, const limb *single, size_t digit,
                mpz_t value)
{
    size_t count = digit_words(modulus);
    mpz_set_ui(value, 0);
    for (size_t i = count; i-- > 0;) {
        union stored word = {single[digit * count + i]};
        mpz_mul_2exp(value, value, BITS_IN_WORD);
        mpz_add_ui(value, value, build.kind == ENGINE_IFMA ? word.bits : (limb)word.value);
    }
}
