/* What the algorithms share: spreading work over threads and lanes, and reading exponents. */
#ifndef OCTO_ARITH_WORK_H
#define OCTO_ARITH_WORK_H

#include "arith/engine.h"

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

/* Costs are counted in modular multiplications. This is the cost of `count` squarings. */
static inline size_t squarings_cost(size_t count)
{
    return count * 7 / 10;
}

/* How many threads work of this cost deserves. */
size_t threads_for(const struct modulus *modulus, size_t cost);

/* Calls task(job, i) for each i below `count`, in any order, on as many threads as their total
 * cost deserves. Each thread then wipes its stack, so a task may leave secrets there. */
typedef void task_function(const void *job, size_t index);
void run_tasks(const struct modulus *modulus, task_function *task, const void *job, size_t count,
               size_t cost);

/* For a task: room that lasts until it returns or asks again. The thread's next task gets the same
 * room, still warm in the cache and not cleared; it is wiped after the last. */
struct nums task_room(size_t count, size_t width);

/* Wipes what the functions that the caller has called left on the stack. */
void wipe_stack(void);

/* The modulus, or its one-lane form if that is faster for `count` residues. */
const struct modulus *suited_to(const struct modulus *modulus, size_t count);

/* The cost of `count` products that have only one another to share packs with. */
size_t round_cost(const struct modulus *modulus, size_t count);

/* Limbs in a pack, and the packs that hold `count` residues. */
size_t pack_size(const struct modulus *modulus);
size_t packs_for(const struct modulus *modulus, size_t count);

/* The numbers that belong in pack `index`. A vector of one number belongs in every pack. */
struct nums pack_slice(const struct modulus *modulus, struct nums nums, size_t index);

/* Between pack `index` of a vector and the engine's form. These abort on a wrong width. */
void pack_load(const struct modulus *modulus, limb *pack, struct nums in, size_t index);
void pack_store(const struct modulus *modulus, struct nums out, size_t index, const limb *pack);

/* Between a pack and `count` singles that lie `stride` singles apart. */
void pack_gather(const struct modulus *modulus, limb *pack, const limb *first, size_t stride,
                 size_t count);
void pack_scatter(const struct modulus *modulus, limb *first, size_t stride, size_t count,
                  const limb *pack);

/* Aborts unless `in` has a number for each of `out`, or one for all. */
void require_matching(struct nums out, struct nums in);

/* Products of singles, held back until they fill the lanes. The results are as if each had been
 * computed when it was queued, once the queue is flushed. Initialise only the modulus. */
struct queue {
    const struct modulus *modulus;
    size_t count;
    limb *out[MAX_LANES];
    const limb *a[MAX_LANES], *b[MAX_LANES];
};

void queue_mul(struct queue *queue, limb *out, const limb *a, const limb *b);
void queue_flush(struct queue *queue);

/* `count` bits, fewer than 64, from a public position. Bits past the number's width are zero. */
static inline limb bits_at(const limb *number, size_t width, size_t position, size_t count)
{
    size_t index = position / LIMB_BITS, shift = position % LIMB_BITS;
    limb bits = index < width ? number[index] >> shift : 0;
    if (shift + count > LIMB_BITS && index + 1 < width)
        bits |= number[index + 1] << (LIMB_BITS - shift);
    return bits & (((limb)1 << count % LIMB_BITS) - 1);
}

size_t bit_length_var(const limb *number, size_t width);

/* The lowest set bit at or above `position`, or SIZE_MAX if there is none. */
size_t next_set_bit_var(const limb *number, size_t width, size_t position);

#endif
