/* The IFMA engine on the real instructions, asserting its bounds. It is quick enough for long
 * chains of products, which the emulation is not. */
#ifndef OCTO_TESTS_CHECKED_IFMA_H
#define OCTO_TESTS_CHECKED_IFMA_H

#include "arith/engine.h"

/* NULL unless this processor has AVX-512 IFMA. */
const struct engine *engine_checked_ifma(void);

#endif
