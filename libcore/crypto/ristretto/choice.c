/* Which engine the curve uses: it follows arith's choice. */
#include <pthread.h>
#include <string.h>

#include "arith/batch.h"
#include "crypto/ristretto/engine.h"

static const struct curve_engine *chosen = &curve_portable;

static void choose(void)
{
#ifdef __x86_64__
    const char *name = batch_engine_name();
    if (strcmp(name, "ifma") == 0)
        chosen = &curve_ifma;
    else if (strcmp(name, "avx512") == 0)
        chosen = &curve_avx512;
    else if (strcmp(name, "avx2") == 0)
        chosen = &curve_avx2;
#endif
}

const struct curve_engine *curve_engine(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, choose);
    return chosen;
}
