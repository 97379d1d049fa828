/* Times the curve on each engine that the processor has, beside libsodium in the same run.
 *
 * usage: curve
 *
 * The portable engine is libdecaf. Each figure is microseconds of processor time for one point, in
 * a batch of 64, and is the best of rounds that take the columns by turns. libsodium decodes and
 * encodes within every operation, and its one table is for H. */
#include <stdio.h>
#include <time.h>

#include "crypto/commitment.h"
#include "support/curve_engines.h"

enum {
    BATCH = 64,
    ROUNDS = 15
};

enum work {
    DECODE,
    ENCODE,
    ADD,
    MUL,
    TABLE,
    TABLE_MUL,
    WORKS
};

static const char *const work_names[WORKS] = {"decode",  "encode",       "add",
                                              "product", "make a table", "product by table"};

static struct scalar factors[BATCH];
static struct point points[BATCH], results[BATCH];
static struct element elements[BATCH], outputs[BATCH];

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

/* Negative if libsodium has no such operation. */
static double time_libsodium(enum work work)
{
    double start = microseconds();
    for (size_t i = 0; i < BATCH; i++)
        if (work == DECODE)
            point_parse(&results[i], SPAN_OF(points[i]));
        else if (work == ADD)
            results[i] = point_add(points[i], points[0]);
        else if (work == MUL)
            results[i] = point_mul(factors[i], points[i]);
        else if (work == TABLE_MUL)
            results[i] = point_mul_base(factors[i]);
        else
            return -1;
    return (microseconds() - start) / BATCH;
}

/* Each work uses what those before it left. A table is made for one base alone. */
static double time_engine(const struct curve_engine *engine, enum work work, void *table)
{
    double start = microseconds();
    if (work == TABLE) {
        engine->table_fill(table, true, (struct elements){elements, 1});
        return microseconds() - start;
    }
    for (size_t i = 0; i < BATCH; i += engine->lanes) {
        struct elements in = {elements + i, engine->lanes}, out = {outputs + i, engine->lanes};
        struct scalars by = {factors + i, engine->lanes};
        if (work == DECODE)
            engine->decode(in, points + i);
        else if (work == ENCODE)
            engine->encode(results + i, in);
        else if (work == ADD)
            engine->add(out, in, in, false);
        else if (work == MUL)
            engine->mul(out, by, in);
        else
            engine->table_mul(out, by, SCALAR_BITS, table, true);
    }
    return (microseconds() - start) / BATCH;
}

int main(void)
{
    struct named_curve_engine engines[CURVE_ENGINES];
    size_t count = curve_engines_here(engines);
    double best[WORKS][CURVE_ENGINES + 1];
    if (!memory_init())
        return 1;
    for (size_t i = 0; i < BATCH; i++) {
        factors[i] = scalar_random();
        points[i] = point_mul_base(scalar_random());
    }

    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t column = 0; column <= count; column++) {
            ARENA(arena);
            const struct curve_engine *engine = column ? engines[column - 1].engine : NULL;
            void *table = engine ? arena_new(&arena, 1, engine->table_size(true)) : NULL;
            for (enum work work = 0; work < WORKS; work++) {
                double time = engine ? time_engine(engine, work, table) : time_libsodium(work);
                if (round == 0 || time < best[work][column])
                    best[work][column] = time;
            }
        }

    printf("%-17s%10s%10s", "microseconds", "libsodium", "libdecaf");
    for (size_t i = 1; i < count; i++)
        printf("%10s", engines[i].name);
    for (enum work work = 0; work < WORKS; work++) {
        printf("\n%-17s", work_names[work]);
        for (size_t column = 0; column <= count; column++)
            if (best[work][column] < 0)
                printf("%10s", "-");
            else
                printf("%10.2f", best[work][column]);
    }
    putchar('\n');
    return 0;
}
