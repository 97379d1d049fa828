/* Pippenger's method, for products of many bases that are each used little.
 *
 * For each window of the exponents, bucket d collects the bases whose window holds d. The window's
 * factor is the product of all bucket[d]^d, which running products give in two steps a bucket. */
#include <string.h>

#include "arith/exponent.h"
#include "arith/multi.h"
#include "arith/pack.h"
#include "arith/queue.h"
#include "arith/sizes.h"
#include "arith/tasks.h"

enum {
    MAX_WINDOW = 10,
    TASK_WINDOWS = 16, /* at most; they take turns, so that the lanes have independent work */
};

struct job {
    const struct chunk *chunk;
    size_t window;
    size_t windows, tasks; /* for each product */
    struct nums factors;   /* by product, then window */
};

struct bucket {
    const limb *value; /* NULL for 1; a lone factor is not copied */
    limb *room;
};

struct plan pippenger_plan(const struct chunk *chunk)
{
    const struct modulus *modulus = chunk->modulus;
    struct plan best = {.cost = SIZE_MAX};
    for (size_t window = 1; window <= MAX_WINDOW; window++) {
        size_t factors = chunk->product_count * divide_up(chunk->longest, window);
        size_t cost = (factors << window) * 5 / 4 + chunk->total_bits / window +
                      chunk->power_count / 2 +
                      squarings_cost(round_cost(modulus, chunk->product_count) * chunk->longest);
        if (cost < best.cost && factors * modulus->size * LIMB_SIZE <= MAX_TABLE_SIZE)
            best = (struct plan){.cost = cost, .window = window};
    }
    return best;
}

static void collect(struct queue *queue, struct bucket *bucket, const limb *factor)
{
    if (factor && bucket->value) {
        queue_mul(queue, bucket->room, bucket->value, factor);
        bucket->value = bucket->room;
    } else if (factor) {
        bucket->value = factor;
    }
}

/* A task takes every job->tasks'th window, since the high ones may have fewer terms. The digit 0
 * needs no bucket, so each window's bucket 0 collects its factor. */
static void compute_windows(const void *context, size_t index)
{
    const struct job *job = context;
    const struct chunk *chunk = job->chunk;
    const struct modulus *modulus = chunk->modulus;
    const struct product *product = &chunk->products[index / job->tasks];
    size_t first = index % job->tasks, count = divide_up(job->windows - first, job->tasks);
    size_t digits = (size_t)1 << job->window, step = job->tasks * job->window;

    struct nums room = task_room(count * digits, modulus->size + sizeof(struct bucket) / LIMB_SIZE);
    struct bucket *buckets = (struct bucket *)(room.limbs + room.count * modulus->size);
    for (size_t i = 0; i < room.count; i++)
        buckets[i] = (struct bucket){NULL, room.limbs + i * modulus->size};

    struct queue queue = {.modulus = modulus};
    for (size_t i = 0; i < product->count; i++) {
        const struct power *power = &product->powers[i];
        for (size_t w = 0, at = first * job->window; at < power->bits; w++, at += step) {
            limb digit = bits_at(power->exponent, chunk->exponent_width, at, job->window);
            if (digit)
                collect(&queue, &buckets[w * digits + digit], nums_at(chunk->bases, power->base));
        }
    }
    for (size_t digit = digits - 1; digit > 0; digit--) {
        for (size_t w = 0; w < count && digit > 1; w++)
            collect(&queue, &buckets[w * digits + digit - 1], buckets[w * digits + digit].value);
        for (size_t w = 0; w < count; w++)
            collect(&queue, &buckets[w * digits], buckets[w * digits + digit].value);
    }
    queue_flush(&queue);

    for (size_t w = 0; w < count; w++) {
        const limb *value = buckets[w * digits].value;
        memcpy(nums_at(job->factors, index / job->tasks * job->windows + first + w * job->tasks),
               value ? value : modulus->one, modulus->size * LIMB_SIZE);
    }
}

struct nums pippenger_chains_var(struct arena *arena, const struct chunk *chunk, struct plan plan,
                                 struct chain *chains)
{
    const struct modulus *modulus = chunk->modulus;
    struct job job = {chunk, plan.window, .windows = divide_up(chunk->longest, plan.window)};
    size_t threads = divide_up(threads_for(modulus, plan.cost), chunk->product_count);
    size_t most = smaller(TASK_WINDOWS, 2 * modulus->engine->lanes);
    job.tasks = smaller(job.windows, threads * divide_up(job.windows, threads * most));
    job.factors = nums_new(arena, chunk->product_count * job.windows, modulus->size);
    run_tasks(modulus, compute_windows, &job, chunk->product_count * job.tasks, plan.cost);

    struct link *links = arena_new(arena, job.factors.count, sizeof *links);
    for (size_t i = 0; i < chunk->product_count; i++) {
        chains[i].links = links;
        chains[i].count = divide_up(chunk->products[i].bits, plan.window);
        for (size_t w = chains[i].count; w-- > 0;)
            *links++ = (struct link){(uint32_t)(w * plan.window), (uint32_t)(i * job.windows + w)};
    }
    return job.factors;
}
