/* The lane algorithms, compiled for AVX2. */
#include "arith/engine.h"

#ifdef __x86_64__
#include "arith/avx2/instructions.h"
#include "arith/lanes/operations.h"

const struct engine *engine_avx2(void)
{
    return &wide_engine;
}
#endif
