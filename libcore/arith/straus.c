/* Straus's method: sliding windows over tables of each base's odd powers, shared by all products.
 *
 * When products far outnumber bases, each base b also gets tables for b^(2^span), b^(2^(2 span))
 * and so on, and a product then needs only `span` squarings. */
#include <string.h>

#include "arith/exponent.h"
#include "arith/multi.h"
#include "arith/pack.h"
#include "arith/sizes.h"
#include "arith/tasks.h"

enum {
    MAX_WINDOW = 12
};

struct job {
    const struct chunk *chunk;
    struct plan plan;
    size_t pieces, entries; /* tables for each base, and odd powers in each table */
    struct nums factors;    /* by base, then piece, then power */
    struct chain *chains;
    struct link **links; /* room for each chain's links */
};

static size_t estimate(const struct chunk *chunk, size_t window, size_t span)
{
    const struct modulus *modulus = chunk->modulus;
    size_t pieces = divide_up(chunk->longest, span);
    size_t factors = chunk->bases.count * pieces << (window - 1);
    if (factors * modulus->size * LIMB_SIZE > MAX_TABLE_SIZE)
        return SIZE_MAX;
    size_t shifts = round_cost(modulus, chunk->bases.count) * (pieces - 1) * span;
    /* A factor costs a little more than its product: its memory is new, and is wiped. */
    return factors * 3 / 2 + chunk->total_bits / (window + 1) + chunk->power_count / 2 +
           squarings_cost(shifts + round_cost(modulus, chunk->product_count) * span);
}

struct plan straus_plan(const struct chunk *chunk)
{
    struct plan best = {.cost = SIZE_MAX};
    for (size_t pieces = 1; pieces <= chunk->longest; pieces += divide_up(pieces, 2))
        for (size_t window = 1; window <= MAX_WINDOW; window++) {
            size_t span = divide_up(chunk->longest, pieces), cost = estimate(chunk, window, span);
            if (cost < best.cost)
                best = (struct plan){cost, window, span};
        }
    return best;
}

/* The first entry of each table, for a pack of bases. */
static void shift_bases(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = suited_to(job->chunk->modulus, job->chunk->bases.count);
    struct nums bases = pack_slice(modulus, job->chunk->bases, index);
    size_t stride = job->pieces * job->entries, first = index * modulus->engine->lanes * stride;
    PACK(power);
    pack_gather(modulus, power, bases.limbs, 1, bases.count);
    for (size_t piece = 0; piece < job->pieces; piece++) {
        for (size_t i = 0; piece > 0 && i < job->plan.span; i++)
            modulus->engine->sqr(modulus, power, power);
        pack_scatter(modulus, nums_at(job->factors, first + piece * job->entries), stride,
                     bases.count, power);
    }
}

/* The other entries, for a pack of tables. */
static void fill_tables(const void *context, size_t index)
{
    const struct job *job = context;
    const struct modulus *modulus = job->chunk->modulus;
    size_t lanes = modulus->engine->lanes, first = index * lanes * job->entries;
    size_t count = smaller(lanes, (job->factors.count - first) / job->entries);
    PACK(power);
    PACK(square);
    pack_gather(modulus, power, nums_at(job->factors, first), job->entries, count);
    modulus->engine->sqr(modulus, square, power);
    for (size_t i = 1; i < job->entries; i++) {
        modulus->engine->mul(modulus, power, power, square);
        pack_scatter(modulus, nums_at(job->factors, first + i), job->entries, count, power);
    }
}

/* Adds 1 to places[position] for each window. With `links`, first puts its link at that place. */
static void place_windows(const struct job *job, const struct product *product, limb *places,
                          struct link *links)
{
    size_t width = job->chunk->exponent_width, window = job->plan.window, span = job->plan.span;
    for (const struct power *power = product->powers; power < product->powers + product->count;
         power++) {
        size_t table = power->base * job->pieces, start = 0;
        for (size_t at = 0; (at = next_set_bit_var(power->exponent, width, at)) < power->bits;
             at += window) {
            for (; at - start >= span; start += span)
                table++;
            size_t factor = table * job->entries + bits_at(power->exponent, width, at, window) / 2;
            size_t place = places[at - start]++;
            if (links)
                links[place] = (struct link){(uint32_t)(at - start), (uint32_t)factor};
        }
    }
}

/* A counting sort of one product's windows, by falling position. */
static void link_product(const void *context, size_t index)
{
    const struct job *job = context;
    const struct product *product = &job->chunk->products[index];
    limb *places = task_room(1, job->plan.span).limbs, count = 0;
    memset(places, 0, job->plan.span * LIMB_SIZE);
    place_windows(job, product, places, NULL);
    for (size_t position = job->plan.span; position-- > 0;) {
        limb here = places[position];
        places[position] = count;
        count += here;
    }
    place_windows(job, product, places, job->links[index]);
    job->chains[index].links = job->links[index];
    job->chains[index].count = count;
}

struct nums straus_chains_var(struct arena *arena, const struct chunk *chunk, struct plan plan,
                              struct chain *chains)
{
    const struct modulus *modulus = chunk->modulus;
    struct job job = {chunk, plan, divide_up(chunk->longest, plan.span),
                      (size_t)1 << (plan.window - 1), .chains = chains};
    size_t bases = chunk->bases.count, tables = bases * job.pieces;
    job.factors = nums_new(arena, tables * job.entries, modulus->size);
    run_tasks(modulus, shift_bases, &job, packs_for(suited_to(modulus, bases), bases),
              squarings_cost((tables - bases) * plan.span));
    if (job.entries > 1)
        run_tasks(modulus, fill_tables, &job, packs_for(modulus, tables), job.factors.count);

    size_t most_links = chunk->total_bits / plan.window + chunk->power_count;
    struct link *room = arena_new(arena, most_links, sizeof *room);
    job.links = arena_new(arena, chunk->product_count, sizeof(struct link *));
    for (size_t i = 0; i < chunk->product_count; i++) {
        job.links[i] = room;
        for (size_t j = 0; j < chunk->products[i].count; j++)
            room += divide_up(chunk->products[i].powers[j].bits, plan.window);
    }
    run_tasks(modulus, link_product, &job, chunk->product_count, most_links / 8);
    return job.factors;
}
