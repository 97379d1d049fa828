/* GMP's two innermost loops, which it expects each processor to supply. WebAssembly has no carry
 * flag, but a product of limbs plus two more limbs fits one of its 64-bit integers. That is about
 * twice as fast as GMP's generic C, which finds each carry by comparing. */
#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    AT_ONCE = 8
};

static inline __attribute__((always_inline)) mp_limb_t
multiply(mp_ptr out, mp_srcptr in, mp_size_t count, uint64_t factor, bool adding)
{
    uint64_t sum = 0;
    for (; count >= AT_ONCE; count -= AT_ONCE, in += AT_ONCE, out += AT_ONCE) {
#pragma clang loop unroll(full)
        for (int i = 0; i < AT_ONCE; i++) {
            uint64_t term = in[i] * factor + (adding ? out[i] : 0);
            __asm__("" : "+r"(term)); /* or the compiler makes every sum wait for the carry */
            sum = term + (sum >> 32);
            out[i] = (mp_limb_t)sum;
        }
    }
#pragma clang loop unroll(disable)
    for (mp_size_t i = 0; i < count; i++) {
        sum = in[i] * factor + (adding ? out[i] : 0) + (sum >> 32);
        out[i] = (mp_limb_t)sum;
    }
    return (mp_limb_t)(sum >> 32);
}

mp_limb_t mpn_mul_1(mp_ptr out, mp_srcptr in, mp_size_t count, mp_limb_t factor)
{
    return multiply(out, in, count, factor, false);
}

mp_limb_t mpn_addmul_1(mp_ptr out, mp_srcptr in, mp_size_t count, mp_limb_t factor)
{
    return multiply(out, in, count, factor, true);
}
