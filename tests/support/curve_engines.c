/* Lists the curve's engines by asking arith which of its own can run. */
#include "support/curve_engines.h"

#include "arith/engine.h"

size_t curve_engines_here(struct named_curve_engine out[CURVE_ENGINES])
{
    static const struct curve_engine *const engines[ENGINE_KINDS] = {
#ifdef __x86_64__
        [ENGINE_IFMA] = &curve_ifma,
        [ENGINE_AVX512] = &curve_avx512,
        [ENGINE_AVX2] = &curve_avx2,
#endif
        [ENGINE_PORTABLE] = &curve_portable,
    };
    size_t count = 0;
    for (enum engine_kind kind = ENGINE_KINDS; kind-- > 0;)
        if (engine_runs_here(kind))
            out[count++] = (struct named_curve_engine){engine_name(kind), engines[kind]};
    return count;
}
