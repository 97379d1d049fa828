/* Multi-exponentiation: cuts the terms into chunks, and gives each to the cheaper method. */
#include "arith/multi.h"

#include <stdlib.h>

#include "arith/exponent.h"
#include "arith/pack.h"
#include "arith/sizes.h"
#include "arith/tasks.h"
#include "base/progress.h"

/* One call, and how far it has come. */
struct call {
    const struct modulus *modulus;
    struct nums out, bases, exponents;
    const struct term *terms;
    uint32_t *order; /* the terms whose exponents are not zero, by product */
    size_t count, done;
    uint32_t *places; /* for each base, 1 more than its place in the current chunk, or 0 */
};

/* Between singles and some of a vector's numbers: single i belongs to number indexes[i]. */
struct transfer {
    const struct modulus *modulus;
    struct nums singles, numbers;
    const uint32_t *indexes;
};

static struct term term_at(const struct call *call, size_t index)
{
    return call->terms ? call->terms[index] : (struct term){0, (uint32_t)index};
}

static size_t exponent_bits(const struct call *call, size_t index)
{
    return bit_length_var(nums_at(call->exponents, index), call->exponents.width);
}

static void sort_terms(struct arena *arena, struct call *call)
{
    uint32_t *starts = arena_new(arena, call->out.count + 1, sizeof *starts);
    for (size_t i = 0; i < call->exponents.count; i++) {
        struct term term = term_at(call, i);
        if (term.product >= call->out.count || (term.base >= call->bases.count && call->terms))
            abort();
        starts[term.product + 1] += exponent_bits(call, i) > 0;
    }
    for (size_t i = 0; i < call->out.count; i++)
        starts[i + 1] += starts[i];
    call->count = starts[call->out.count];
    call->order = arena_new(arena, call->count, sizeof *call->order);
    for (size_t i = 0; i < call->exponents.count; i++)
        if (exponent_bits(call, i) > 0)
            call->order[starts[term_at(call, i).product]++] = (uint32_t)i;
}

static struct nums number_in_lane(const struct transfer *job, size_t pack, size_t lane)
{
    return nums_slice(job->numbers, job->indexes[pack * job->modulus->engine->lanes + lane], 1);
}

static void load_bases(const void *context, size_t index)
{
    const struct transfer *job = context;
    struct nums singles = pack_slice(job->modulus, job->singles, index);
    struct nums numbers = task_room(singles.count, modulus_width(job->modulus));
    for (size_t i = 0; i < numbers.count; i++)
        nums_copy(nums_slice(numbers, i, 1), number_in_lane(job, index, i));
    PACK(pack);
    pack_load(job->modulus, pack, numbers, 0);
    pack_scatter(job->modulus, singles.limbs, 1, singles.count, pack);
}

static void store_results(const void *context, size_t index)
{
    const struct transfer *job = context;
    struct nums singles = pack_slice(job->modulus, job->singles, index);
    struct nums numbers = task_room(singles.count, modulus_width(job->modulus));
    PACK(pack);
    pack_gather(job->modulus, pack, singles.limbs, 1, singles.count);
    pack_store(job->modulus, numbers, 0, pack);
    for (size_t i = 0; i < numbers.count; i++)
        nums_copy(number_in_lane(job, index, i), nums_slice(numbers, i, 1));
}

static void run_transfer(task_function *task, struct transfer job)
{
    run_tasks(job.modulus, task, &job, packs_for(job.modulus, job.singles.count),
              2 * job.singles.count);
}

/* Takes the next terms, and notes in `outputs` where each of their products belongs. */
static struct chunk take_chunk(struct arena *arena, struct call *call, uint32_t *outputs)
{
    size_t room = smaller(MAX_CHUNK_TERMS, call->count - call->done), base_count = 0;
    struct power *powers = arena_new(arena, room, sizeof *powers);
    struct product *products = arena_new(arena, smaller(room, call->out.count), sizeof *products);
    uint32_t *bases = arena_new(arena, room, sizeof *bases);
    struct chunk chunk = {call->modulus, .products = products,
                          .exponent_width = call->exponents.width};

    while (chunk.power_count < room && chunk.total_bits < MAX_CHUNK_BITS) {
        size_t index = call->order[call->done++], bits = exponent_bits(call, index);
        struct term term = term_at(call, index);
        uint32_t base = call->bases.count == 1 ? 0 : term.base;
        if (!call->places[base]) {
            bases[base_count++] = base;
            call->places[base] = (uint32_t)base_count;
        }
        struct power *power = &powers[chunk.power_count++];
        *power = (struct power){nums_at(call->exponents, index), bits, call->places[base] - 1};

        if (chunk.product_count == 0 || outputs[chunk.product_count - 1] != term.product) {
            outputs[chunk.product_count] = term.product;
            products[chunk.product_count++].powers = power;
        }
        struct product *product = &products[chunk.product_count - 1];
        product->count++;
        product->bits = larger(product->bits, bits);
        chunk.longest = larger(chunk.longest, bits);
        chunk.total_bits += bits;
    }
    for (size_t i = 0; i < base_count; i++)
        call->places[bases[i]] = 0;
    chunk.bases = nums_new(arena, base_count, call->modulus->size);
    run_transfer(load_bases, (struct transfer){call->modulus, chunk.bases, call->bases, bases});
    return chunk;
}

static void compute_chunk(struct call *call)
{
    ARENA(arena);
    const struct modulus *modulus = call->modulus;
    bool first = call->done == 0;
    uint32_t *outputs = arena_new(&arena, smaller(MAX_CHUNK_TERMS, call->count), sizeof *outputs);
    struct chunk chunk = take_chunk(&arena, call, outputs);

    struct nums results = nums_new(&arena, chunk.product_count, modulus->size);
    struct chain *chains = arena_new(&arena, results.count, sizeof *chains);
    for (size_t i = 0; i < results.count; i++)
        chains[i].result = nums_at(results, i);
    struct plan straus = straus_plan(&chunk), pippenger = pippenger_plan(&chunk);
    struct nums factors = straus.cost <= pippenger.cost
                              ? straus_chains_var(&arena, &chunk, straus, chains)
                              : pippenger_chains_var(&arena, &chunk, pippenger, chains);
    chains_evaluate_var(modulus, chains, results.count, factors);

    /* The first product may have begun in the chunk before. */
    struct nums shared = nums_slice(call->out, outputs[0], 1);
    struct nums earlier = nums_new(&arena, 1, shared.width);
    nums_copy(earlier, shared);
    run_transfer(store_results, (struct transfer){modulus, results, call->out, outputs});
    if (!first)
        batch_mul(modulus, shared, shared, earlier);
}

void batch_multi_pow_var(const struct modulus *modulus, struct nums out, struct nums bases,
                         const struct term *terms, struct nums exponents)
{
    if (!terms)
        require_matching(exponents, bases);
    if (out.width != modulus_width(modulus) || bases.width > out.width ||
        exponents.count > UINT32_MAX)
        abort();
    ARENA(arena);
    struct call call = {modulus, out, bases, exponents, .terms = terms};
    call.places = arena_new(&arena, bases.count, sizeof *call.places);
    sort_terms(&arena, &call);

    for (size_t i = 0; i < out.count; i++)
        nums_copy(nums_slice(out, i, 1), (struct nums){&(limb){1}, 1, 1});
    while (call.done < call.count) {
        compute_chunk(&call);
        if (call.count > MAX_CHUNK_TERMS)
            progress_report("multiplying powers", call.done, call.count);
    }
}
