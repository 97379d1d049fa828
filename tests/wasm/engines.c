/* support/engines.h, for 32-bit limbs: no vector engine of arith/ is built for them. */
#include "support/engines.h"

size_t vector_builds(struct build builds[MAX_BUILDS])
{
    return 0;
}

const struct engine *engine_emulated_ifma(void)
{
    return NULL;
}
