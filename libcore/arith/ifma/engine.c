/* The IFMA engine on the real instructions. Only its own functions are compiled for AVX-512, and
 * they run only where the processor has it. */
#include "arith/engine.h"

#ifdef __x86_64__

/* Sanitizers would take minutes to compile the unrolled loops. They check this same source in the
 * tests' emulation, where nothing is unrolled. */
#define KERNEL __attribute__((target("avx512f,avx512ifma"), no_sanitize("address", "undefined")))

#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed" /* some builds cannot unroll */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 20")
#endif

#include "arith/ifma/instructions.h"
#include "arith/ifma/operations.h"

const struct engine *engine_ifma(void)
{
    return processor_has_ifma() ? &wide_engine : NULL;
}

#else

const struct engine *engine_ifma(void)
{
    return NULL;
}

#endif
