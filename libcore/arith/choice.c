/* Which engine to use. It refers to neither, so a tool can name the engine without linking it. */
#include <stdlib.h>
#include <string.h>

#include "arith/batch.h"
#include "arith/engine.h"

bool processor_has_ifma(void)
{
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma");
#else
    return false;
#endif
}

const char *batch_engine_name(void)
{
    const char *wish = getenv("OCTO_ARITH");
    return processor_has_ifma() && !(wish && strcmp(wish, "portable") == 0) ? "ifma" : "portable";
}
