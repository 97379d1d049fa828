/* The floating-point mode that the engines which multiply doubles need; see lanes/doubles.h.
 *
 * Each thread has its own, and any library in the process may have changed it. So whatever calls an
 * engine checks it first, on the calling thread. This reads the vector unit's own register:
 * fegetround() reads only that of the x87, which may differ. */
#ifndef OCTO_ARITH_ROUNDING_H
#define OCTO_ARITH_ROUNDING_H

#include "base/memory.h"

#ifdef __x86_64__
#include <xmmintrin.h>

/* Rounds to nearest, with no traps and no flushing, to the end of the scope. */
#define ROUND_TO_NEAREST() \
    SCOPED(rounding_restore) __attribute__((unused)) unsigned callers_mode = rounding_set_nearest()

static inline unsigned rounding_set_nearest(void)
{
    unsigned mode = _mm_getcsr(), needed = _MM_ROUND_NEAREST | _MM_MASK_MASK;
    if ((mode & ~(unsigned)_MM_EXCEPT_MASK) != needed)
        _mm_setcsr(needed);
    return mode;
}

static inline void rounding_restore(const unsigned *mode)
{
    _mm_setcsr(*mode);
}
#else
#define ROUND_TO_NEAREST() ((void)0) /* no engine here uses doubles */
#endif

#endif
