/* For Valgrind: every operation of each curve engine that it can run, on undefined points and
 * scalars. It fails if a result is
 * defined, since the marks must then have been lost. */
#include <stdio.h>
#include <valgrind/memcheck.h>

#include "crypto/commitment.h"
#include "support/curve_engines.h"

#define HIDE(object) ((void)VALGRIND_MAKE_MEM_UNDEFINED(&(object), sizeof(object)))

static bool is_marked(const void *secret)
{
    uint8_t undefined_bits = 0;
    (void)VALGRIND_GET_VBITS(secret, &undefined_bits, 1);
    return undefined_bits != 0;
}

static bool run_engine(const struct curve_engine *engine, bool shared)
{
    ARENA(arena);
    struct elements a = elements_new(&arena, engine->lanes), b = elements_new(&arena, a.count);
    struct point points[CURVE_CHUNK] = {H.point};
    struct scalar factors[CURVE_CHUNK] = {0};
    void *table = arena_new(&arena, 1, engine->table_size(shared));
    engine->decode(a, points);
    engine->table_fill(table, shared, a);

    HIDE(points);
    HIDE(factors);
    engine->decode(a, points);
    engine->mul(a, SCALARS(factors, a.count), a);
    engine->table_mul(b, SCALARS(factors, a.count), SCALAR_BITS, table, shared);
    engine->add(a, a, b, shared);
    struct point results[CURVE_CHUNK] = {0};
    engine->encode(results, a);
    return is_marked(results);
}

int main(void)
{
    struct named_curve_engine engines[CURVE_ENGINES];
    size_t count = curve_engines_here(engines);
    bool marked = memory_init();
    for (size_t i = 0; i < count; i++) {
        marked &= run_engine(engines[i].engine, false) && run_engine(engines[i].engine, true);
        printf("       the curve's %s engine\n", engines[i].name);
    }
    return !marked;
}
