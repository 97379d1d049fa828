/* Compiles the IFMA engine again, checked. Nothing is unrolled, so that it compiles quickly. */
#include "support/checked_ifma.h"

#ifdef __x86_64__

#define OCTO_CHECKED 1
#define KERNEL __attribute__((target("avx512f,avx512ifma")))
#define UNROLLED

#include "arith/ifma/instructions.h"
#include "arith/ifma/operations.h"

const struct engine *engine_checked_ifma(void)
{
    return processor_has_ifma() ? &wide_engine : NULL;
}

#else

const struct engine *engine_checked_ifma(void)
{
    return NULL;
}

#endif
