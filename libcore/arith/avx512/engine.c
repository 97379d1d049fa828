/* The lane algorithms, compiled for AVX-512F. */
#include "arith/engine.h"

#ifdef __x86_64__
#include "arith/avx512/instructions.h"
#include "arith/lanes/operations.h"

const struct engine *engine_avx512(void)
{
    return &wide_engine;
}
#endif
