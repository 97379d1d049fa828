/* Powers of secret bases: by fixed windows, by tables of one base, and to a public exponent. */
#include <string.h>

#include "arith/exponent.h"
#include "arith/pack.h"
#include "arith/queue.h"
#include "arith/sizes.h"
#include "arith/tasks.h"

enum {
    MAX_WINDOW = 7,
    MAX_BLOCK = 2048, /* exponents that share the tables of one base; it bounds memory */
};

struct job {
    const struct modulus *modulus;
    struct nums out, bases, exponents;
    size_t bits, window;
    size_t block;          /* with one base: packs in a task */
    const uint8_t *digits; /* with a public exponent: at each bit, 0 or an odd window */
    size_t greatest;       /* of those digits */
};

/* Multiplications that cost as much as reading this many entries in every table of one power. */
static size_t reading_cost(const struct modulus *modulus, size_t entries)
{
    return entries / (modulus->engine->reads * modulus->digit_width);
}

/* The window at `position` of each exponent of pack `index`. */
static void read_windows(const struct job *job, limb *windows, size_t index, size_t position)
{
    struct nums exponents = pack_slice(job->modulus, job->exponents, index);
    size_t count = smaller(job->window, job->bits - position);
    for (size_t lane = 0; lane < job->modulus->engine->lanes; lane++)
        windows[lane] = bits_at(nums_at(exponents, smaller(lane, exponents.count - 1)),
                                exponents.width, position, count);
}

static void power_by_windows(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->modulus;
    const struct engine *engine = modulus->engine;
    struct nums table = task_room((size_t)1 << job->window, pack_size(modulus));
    pack_gather(modulus, nums_at(table, 0), modulus->one, 0, 1);
    pack_load(modulus, nums_at(table, 1), job->bases, index);
    for (size_t i = 2; i < table.count; i += 2) {
        engine->sqr(modulus, nums_at(table, i), nums_at(table, i / 2));
        engine->mul(modulus, nums_at(table, i + 1), nums_at(table, i), nums_at(table, 1));
    }

    PACK(power);
    PACK(factor);
    limb windows[MAX_LANES];
    size_t position = job->bits ? (job->bits - 1) / job->window * job->window : 0;
    read_windows(job, windows, index, position);
    engine->select(modulus, power, table.limbs, table.count, windows);
    while (position > 0) {
        position -= job->window;
        read_windows(job, windows, index, position);
        engine->select(modulus, factor, table.limbs, table.count, windows);
        for (size_t i = 0; i < job->window; i++)
            engine->sqr(modulus, power, power);
        engine->mul(modulus, power, power, factor);
    }
    pack_store(modulus, job->out, index, power);
}

static size_t windows_cost(const struct job *job, size_t window)
{
    size_t entries = (size_t)1 << window, steps = divide_up(job->bits, window);
    return squarings_cost(job->bits) + entries + steps +
           reading_cost(job->modulus, steps * entries);
}

/* Given singles 1 and g, fills in g^2 to g^(count - 1), and packs all but the last into `table`. */
static void fill_row(const struct modulus *modulus, limb *table, struct nums singles)
{
    size_t entries = singles.count - 1, lanes = modulus->engine->lanes;
    struct queue queue = {.modulus = modulus};
    for (size_t half = 1; half < entries; half *= 2) {
        for (size_t i = half + 1; i <= 2 * half; i++)
            queue_mul(&queue, nums_at(singles, i), nums_at(singles, i / 2),
                      nums_at(singles, i - i / 2));
        queue_flush(&queue);
    }
    for (size_t i = 0; i < entries; i += lanes)
        pack_gather(modulus, table + i * modulus->size, nums_at(singles, i), 1,
                    smaller(lanes, entries - i));
}

/* Each window has a row of powers of g^(2^position). A row serves the whole block while it is in
 * the cache, and its last power starts the next row. */
static void power_by_rows(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->modulus;
    const struct engine *engine = modulus->engine;
    size_t first = index * job->block, entries = (size_t)1 << job->window;
    size_t packs = smaller(job->block, packs_for(modulus, job->out.count) - first);
    size_t table_count = larger(entries, engine->lanes), power_count = packs * engine->lanes;
    struct nums room = task_room(table_count + power_count + entries + 1, modulus->size);
    struct nums table = nums_slice(room, 0, table_count);
    struct nums powers = {nums_at(room, table_count), packs, pack_size(modulus)};
    struct nums singles = nums_slice(room, table_count + power_count, entries + 1);

    PACK(factor);
    pack_load(modulus, factor, job->bases, 0);
    pack_scatter(modulus, nums_at(singles, entries), 0, 1, factor);
    memcpy(singles.limbs, modulus->one, modulus->size * LIMB_SIZE);
    for (size_t position = 0; position < job->bits; position += job->window) {
        nums_copy(nums_slice(singles, 1, 1), nums_slice(singles, entries, 1));
        fill_row(modulus, table.limbs, singles);
        for (size_t i = 0; i < packs; i++) {
            limb windows[MAX_LANES], *power = nums_at(powers, i);
            read_windows(job, windows, first + i, position);
            engine->lookup(modulus, position ? factor : power, table.limbs, table.count, windows);
            if (position)
                engine->mul(modulus, power, power, factor);
        }
    }
    for (size_t i = 0; i < packs; i++)
        pack_store(modulus, job->out, first + i, nums_at(powers, i));
}

/* For a block. A row's first few powers depend on one another, and leave lanes empty. */
static size_t rows_cost(const struct job *job, size_t window)
{
    size_t lanes = job->modulus->engine->lanes, entries = (size_t)1 << window;
    size_t rows = divide_up(job->bits, window);
    return rows * (entries + 3 * (lanes - 1) + job->block * lanes) +
           reading_cost(job->modulus, rows * job->block * entries);
}

static size_t sliding_cost(const struct job *job, size_t window)
{
    return squarings_cost(job->bits) + ((size_t)1 << (window - 1)) + job->bits / (window + 1);
}

/* Sets the cheapest window, and returns its cost. */
static size_t choose_window(struct job *job, size_t (*cost)(const struct job *, size_t))
{
    job->window = 1;
    for (size_t window = 2; window <= MAX_WINDOW; window++)
        if (cost(job, window) < cost(job, job->window))
            job->window = window;
    return cost(job, job->window);
}

void batch_pow(const struct modulus *modulus, struct nums out, struct nums bases,
               struct nums exponents, size_t bits)
{
    require_matching(out, bases);
    modulus = suited_to(modulus, out.count);
    require_matching(out, exponents);
    size_t lanes = modulus->engine->lanes, packs = packs_for(modulus, out.count);
    struct job job = {modulus, out, bases, exponents, .bits = bits};
    size_t cost = packs * lanes * choose_window(&job, windows_cost);

    if (bases.count == 1 && packs > 1 && bits > 0) {
        struct job rows = job;
        size_t threads = threads_for(modulus, out.count * bits / MAX_WINDOW);
        rows.block = divide_up(packs, threads * divide_up(out.count, threads * MAX_BLOCK));
        size_t blocks = divide_up(packs, rows.block);
        size_t cost_by_rows = blocks * choose_window(&rows, rows_cost);
        if (cost_by_rows < cost) {
            run_tasks(modulus, power_by_rows, &rows, blocks, cost_by_rows);
            return;
        }
    }
    run_tasks(modulus, power_by_windows, &job, packs, cost);
}

static void power_by_sliding(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->modulus;
    const struct engine *engine = modulus->engine;
    struct nums odd = task_room(job->greatest / 2 + 1, pack_size(modulus));
    PACK(power);
    pack_load(modulus, odd.limbs, job->bases, index);
    engine->sqr(modulus, power, odd.limbs);
    for (size_t i = 1; i < odd.count; i++)
        engine->mul(modulus, nums_at(odd, i), nums_at(odd, i - 1), power);

    pack_gather(modulus, power, modulus->one, 0, 1);
    for (size_t position = job->bits; position-- > 0;) {
        engine->sqr(modulus, power, power);
        if (job->digits[position])
            engine->mul(modulus, power, power, nums_at(odd, job->digits[position] / 2));
    }
    pack_store(modulus, job->out, index, power);
}

void batch_pow_public(const struct modulus *modulus, struct nums out, struct nums bases,
                      struct nums exponent)
{
    require_matching(out, bases);
    modulus = suited_to(modulus, out.count);
    const limb *number = nums_at(exponent, 0);
    struct job job = {modulus, out, bases, exponent,
                      .bits = bit_length_var(number, exponent.width)};
    size_t cost = out.count * choose_window(&job, sliding_cost);

    ARENA(arena);
    uint8_t *digits = arena_new(&arena, job.bits, 1);
    for (size_t at = 0; (at = next_set_bit_var(number, exponent.width, at)) < job.bits;
         at += job.window) {
        digits[at] = (uint8_t)bits_at(number, exponent.width, at, job.window);
        job.greatest = larger(job.greatest, digits[at]);
    }
    job.digits = digits;
    run_tasks(modulus, power_by_sliding, &job, packs_for(modulus, out.count), cost);
}
