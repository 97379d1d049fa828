/* The vector engines in every build that the tests have of them, and the digits of their singles.
 */
#ifndef OCTO_TESTS_ENGINES_H
#define OCTO_TESTS_ENGINES_H

#include "arith/engine.h"

enum {
    BITS_IN_WORD = 52,
    MAX_BUILDS = 7
};

struct build {
    const struct engine *engine;
    enum engine_kind kind;
    bool checked; /* it asserts its bounds */
};

/* Lists those that this processor can run, and returns how many. */
size_t vector_builds(struct build builds[MAX_BUILDS]);

/* The IFMA engine's own source, checked, over plain C in place of its instructions. It runs
 * anywhere, but is too slow for long chains of products. */
const struct engine *engine_emulated_ifma(void);

/* Only on x86-64. */
const struct engine *engine_checked_ifma(void);
const struct engine *engine_checked_avx512(void);
const struct engine *engine_checked_avx2(void);

size_t digit_words(const struct modulus *modulus);

/* A word as that build stores it. */
limb stored_word(struct build build, limb word);

void digit_write(struct build build, const struct modulus *modulus, limb *single, size_t digit,
                 mpz_srcptr value);
void digit_read(struct build build, const struct modulus *modulus, const limb *single, size_t digit,
                mpz_t value);

#endif
