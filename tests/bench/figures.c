/* Prints the paper's two figures as tables, straight from libcore, since no charter is allowed the
 * noise that the higher replace iterations need.
 *
 * usage: figures retrieval BITS    milliseconds against sparsity and replace iteration
 *        figures noise             responses against epsilon and repeats */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "crypto/noise.h"
#include "crypto/retrieval_query.h"
#include "support/paillier_keys.h"

enum {
    TRIES = 2,
    DRAWS = 200
};

static const struct {
    const char *name;
    struct shape shape;
} groups[] = {{"100x100", {2, {100, 100}}}, {"10x10x10x10", {4, {10, 10, 10, 10}}}};

/* Random values in `count` slots, each set of slots as likely as any other. */
static struct retrieval_entry *scatter(struct arena *arena, size_t slots, size_t count)
{
    struct retrieval_entry *entries = arena_new(arena, count, sizeof *entries);
    random_bytes(entries, count * sizeof *entries);
    for (size_t slot = 0, placed = 0; placed < count; slot++)
        if (random_below(slots - slot) < count - placed)
            entries[placed++].slot = (uint32_t)slot;
    return entries;
}

static double time_retrieval(const struct paillier_secret *key, const struct retrieval *retrieval,
                             size_t count)
{
    ARENA(arena);
    const struct shape *shape = &retrieval->shape;
    struct span query = query_make(&arena, key, shape, &(struct query_secret){0});
    struct nums ciphertexts = nums_from_bytes(&arena, query, 2 * key->public.size);
    const struct retrieval_entry *entries = scatter(&arena, shape_slots(shape), count);
    double best = 1e9;
    for (int i = 0; i < TRIES; i++) {
        clock_t start = clock();
        retrieval_respond_var(&arena, &key->public, retrieval, ciphertexts, entries, count, NULL);
        double time = (double)(clock() - start) / CLOCKS_PER_SEC;
        best = time < best ? time : best;
    }
    return best;
}

static void print_retrieval(size_t bits)
{
    static const size_t entries[] = {10, 100, 1000, 5000, 10000};
    ARENA(arena);
    const struct paillier_secret *key = fixed_key(&arena, bits / 8);
    printf("%zu bits, ms at sparsity", bits);
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        printf("%8g", (double)entries[i] / (double)shape_slots(&groups[0].shape));
    for (size_t g = 0; g < COUNT_OF(groups); g++)
        for (size_t s = 1; s <= groups[g].shape.dimensions; s++) {
            struct retrieval retrieval = {groups[g].shape, s};
            printf("\n%-12s s = %-8zu", groups[g].name, s);
            for (size_t i = 0; i < COUNT_OF(entries); i++)
                printf("%8.0f", 1e3 * time_retrieval(key, &retrieval, entries[i]));
        }
    putchar('\n');
}

/* Of all types together, at the default delta. */
static double average_noise(const struct retrieval *retrieval, uint32_t epsilon, uint32_t repeats)
{
    struct noise_scale scale;
    uint32_t mean;
    uint64_t total = 0;
    if (!noise_scale(retrieval, epsilon, repeats, &scale) ||
        !noise_mean(retrieval, epsilon, DELTA_UNIT / 10000, repeats, &mean))
        abort();
    for (size_t i = 0; i < DRAWS * (retrieval->replace + 1); i++)
        total += noise_count_var(scale, mean);
    return (double)total / DRAWS;
}

static void print_noise(void)
{
    static const struct {
        uint32_t tenths, repeats;
    } budgets[] = {{1, 5}, {3, 5}, {7, 5}, {10, 5}, {7, 1}, {7, 10}, {7, 20}};
    const struct retrieval retrievals[] = {
        {groups[0].shape, 1}, {groups[0].shape, 2}, {groups[1].shape, 2}, {groups[1].shape, 3}};
    printf("%16s%12s%12s%24s\n", "", "either", groups[0].name, groups[1].name);
    printf("%7s%9s", "epsilon", "repeats");
    for (size_t r = 0; r < COUNT_OF(retrievals); r++)
        printf("%11s%zu", "s = ", retrievals[r].replace);
    for (size_t b = 0; b < COUNT_OF(budgets); b++) {
        uint32_t epsilon = (uint32_t)(budgets[b].tenths * EPSILON_UNIT / 10);
        printf("\n%7.1f%9u", budgets[b].tenths / 10.0, budgets[b].repeats);
        for (size_t r = 0; r < COUNT_OF(retrievals); r++)
            printf("%12.0f", average_noise(&retrievals[r], epsilon, budgets[b].repeats));
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    size_t bits = argc == 3 && !strcmp(argv[1], "retrieval") ? strtoul(argv[2], NULL, 10) : 0;
    bool noise = argc == 2 && !strcmp(argv[1], "noise");
    if (!memory_init() || !(noise || paillier_size_supported(bits / 8))) {
        fputs("usage: figures retrieval 1024|2048|3072, or figures noise\n", stderr);
        return 2;
    }
    if (noise)
        print_noise();
    else
        print_retrieval(bits);
    return 0;
}
