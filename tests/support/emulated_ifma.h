/* The IFMA engine's own source, over plain C in place of its instructions. It runs anywhere,
 * and asserts its bounds. */
#ifndef OCTO_TESTS_EMULATED_IFMA_H
#define OCTO_TESTS_EMULATED_IFMA_H

#include "arith/engine.h"

const struct engine *engine_emulated_ifma(void);

#endif
