/* Which engine to use. It refers to none, so a tool can name the engine without linking it. */
#include <stdlib.h>
#include <string.h>

#include "arith/batch.h"
#include "arith/engine.h"

const char *engine_name(enum engine_kind kind)
{
    static const char *const names[ENGINE_KINDS] = {
        [ENGINE_IFMA] = "ifma",
        [ENGINE_AVX512] = "avx512",
        [ENGINE_AVX2] = "avx2",
        [ENGINE_PORTABLE] = "portable",
    };
    return names[kind];
}

bool engine_runs_here(enum engine_kind kind)
{
    switch (kind) {
#ifdef __x86_64__
    case ENGINE_IFMA:
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma");
    case ENGINE_AVX512:
        return __builtin_cpu_supports("avx512f");
    case ENGINE_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    default:
        return kind == ENGINE_PORTABLE;
    }
}

enum engine_kind engine_chosen(void)
{
    const char *wish = getenv("OCTO_ARITH");
    for (enum engine_kind kind = 0; wish && kind < ENGINE_KINDS; kind++)
        if (strcmp(wish, engine_name(kind)) == 0 && engine_runs_here(kind))
            return kind;
    enum engine_kind fastest = 0;
    while (!engine_runs_here(fastest))
        fastest++;
    return fastest;
}

const char *batch_engine_name(void)
{
    return engine_name(engine_chosen());
}
