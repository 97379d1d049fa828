/* Lists the curve's engines by asking the processor. */
#include "support/curve_engines.h"

size_t curve_engines_here(struct named_curve_engine out[CURVE_ENGINES])
{
    size_t count = 0;
    out[count++] = (struct named_curve_engine){"portable", &curve_portable};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        out[count++] = (struct named_curve_engine){"avx2", &curve_avx2};
    if (__builtin_cpu_supports("avx512f"))
        out[count++] = (struct named_curve_engine){"avx512", &curve_avx512};
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma"))
        out[count++] = (struct named_curve_engine){"ifma", &curve_ifma};
#endif
    return count;
}
