/* The lane algorithms, compiled for AVX-512 IFMA. */
#include "arith/engine.h"

#ifdef __x86_64__
#include "arith/ifma/instructions.h"
#include "arith/lanes/operations.h"

const struct engine *engine_ifma(void)
{
    return &wide_engine;
}
#endif
