/* The IFMA engine's instructions in plain C, and the engine compiled over them. */
#include "support/engines.h"

/* Without AVX-512 there is no agreed way to pass a vector to a function, so it goes in a struct. */
struct lanes {
    limb at __attribute__((vector_size(64)));
};

static struct lanes add_half_product(const struct lanes *operands, int shift)
{
    const limb mask = ((limb)1 << 52) - 1;
    struct lanes sum = operands[0];
    for (int i = 0; i < 8; i++) {
        limb a = operands[1].at[i] & mask, b = operands[2].at[i] & mask;
        sum.at[i] += (limb)((unsigned __int128)a * b >> shift) & mask;
    }
    return sum;
}

static struct lanes permute_lanes(const struct lanes *operands)
{
    struct lanes out = {{0}};
    for (int i = 0; i < 8; i++) {
        limb index = operands[2].at[i] % 16;
        out.at[i] = operands[index / 8].at[index % 8];
    }
    return out;
}

#define OPERANDS(a, b, c) ((const struct lanes[]){{a}, {b}, {c}})

#define OCTO_CHECKED 1
#define INSTRUCTION_SET
#define add_low_product(sum, a, b) (add_half_product(OPERANDS(sum, a, b), 0).at)
#define add_high_product(sum, a, b) (add_half_product(OPERANDS(sum, a, b), 52).at)
#define shift_down(a, b) permute(a, b, LANE_NUMBERS + 1)
#define permute(a, b, indexes) (permute_lanes(OPERANDS(a, b, indexes)).at)

#include "arith/ifma/instructions.h"
#include "arith/lanes/operations.h"

const struct engine *engine_emulated_ifma(void)
{
    return &wide_engine;
}
