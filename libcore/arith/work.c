#include "arith/work.h"

#include <omp.h>
#include <sodium.h>
#include <stdlib.h>

#include "base/progress.h"

enum {
    /* In microseconds: the least work that pays for waking a thread, and that is worth a report. */
    THREAD_WORK = 500,
    REPORTED_WORK = 200000,

    /* More than the deepest task uses: a few packs of its own, and a few in the engine. */
    STACK_USE = 8 * MAX_LANES * MAX_SINGLE_SIZE * LIMB_SIZE,
};

static size_t microseconds(const struct modulus *modulus, size_t cost)
{
    size_t digit_products = modulus->digits == 2 ? 5 : 2, width = modulus->digit_width;
    return cost * digit_products * width * width / modulus->engine->speed;
}

size_t threads_for(const struct modulus *modulus, size_t cost)
{
    size_t available = omp_in_parallel() ? 1 : (size_t)omp_get_max_threads();
    return larger(1, smaller(available, microseconds(modulus, cost) / THREAD_WORK));
}

struct tasks {
    task_function *task;
    const void *job;
    size_t count;
    bool reported;
    size_t taken, done; /* shared by the threads */
};

static _Thread_local struct room {
    struct arena arena;
    struct nums limbs;
} room;

struct nums task_room(size_t count, size_t width)
{
    if (count * width > room.limbs.width) {
        arena_release(&room.arena);
        room.limbs = nums_new(&room.arena, 1, count * width);
    }
    return (struct nums){room.limbs.limbs, count, width};
}

static void take_tasks(struct tasks *tasks)
{
    size_t index;
    while ((index = __atomic_fetch_add(&tasks->taken, 1, __ATOMIC_RELAXED)) < tasks->count) {
        tasks->task(tasks->job, index);
        if (tasks->reported)
            progress_report("computing", __atomic_add_fetch(&tasks->done, 1, __ATOMIC_RELAXED),
                            tasks->count);
    }
    arena_release(&room.arena);
    room = (struct room){0};
    wipe_stack();
}

void run_tasks(const struct modulus *modulus, task_function *task, const void *job, size_t count,
               size_t cost)
{
    struct tasks tasks = {task, job, count, microseconds(modulus, cost) > REPORTED_WORK, 0, 0};
    size_t threads = smaller(count, threads_for(modulus, cost));
    if (threads > 1) {
#pragma omp parallel num_threads((int)threads)
        take_tasks(&tasks);
    } else if (count > 0) {
        take_tasks(&tasks);
    }
}

__attribute__((noinline)) void wipe_stack(void)
{
    uint8_t stack[STACK_USE];
    sodium_memzero(stack, sizeof stack);
}

const struct modulus *suited_to(const struct modulus *modulus, size_t count)
{
    return count <= modulus->few ? modulus->narrow : modulus;
}

size_t round_cost(const struct modulus *modulus, size_t count)
{
    size_t lanes = modulus->engine->lanes;
    return count <= modulus->few ? divide_up(count * lanes, modulus->few + 1)
                                 : larger(count, lanes);
}

size_t pack_size(const struct modulus *modulus)
{
    return modulus->engine->lanes * modulus->size;
}

size_t packs_for(const struct modulus *modulus, size_t count)
{
    return divide_up(count, modulus->engine->lanes);
}

struct nums pack_slice(const struct modulus *modulus, struct nums nums, size_t index)
{
    size_t lanes = modulus->engine->lanes, first = index * lanes;
    return nums.count == 1 ? nums : nums_slice(nums, first, smaller(lanes, nums.count - first));
}

void pack_load(const struct modulus *modulus, limb *pack, struct nums in, size_t index)
{
    if (in.width > modulus_width(modulus))
        abort();
    modulus->engine->load(modulus, pack, pack_slice(modulus, in, index));
}

void pack_store(const struct modulus *modulus, struct nums out, size_t index, const limb *pack)
{
    if (out.width != modulus_width(modulus))
        abort();
    modulus->engine->store(modulus, pack_slice(modulus, out, index), pack);
}

void pack_gather(const struct modulus *modulus, limb *pack, const limb *first, size_t stride,
                 size_t count)
{
    const limb *singles[MAX_LANES] = {0};
    for (size_t i = 0; i < count; i++)
        singles[i] = first + i * stride * modulus->size;
    modulus->engine->gather(modulus, pack, singles, count);
}

void pack_scatter(const struct modulus *modulus, limb *first, size_t stride, size_t count,
                  const limb *pack)
{
    limb *singles[MAX_LANES] = {0};
    for (size_t i = 0; i < count; i++)
        singles[i] = first + i * stride * modulus->size;
    modulus->engine->scatter(modulus, singles, count, pack);
}

void require_matching(struct nums out, struct nums in)
{
    if (in.count != 1 && in.count != out.count)
        abort();
}

void queue_mul(struct queue *queue, limb *out, const limb *a, const limb *b)
{
    for (size_t i = 0; i < queue->count; i++)
        if (queue->out[i] == a || queue->out[i] == b)
            queue_flush(queue);
    queue->out[queue->count] = out;
    queue->a[queue->count] = a;
    queue->b[queue->count] = b;
    if (++queue->count == queue->modulus->engine->lanes)
        queue_flush(queue);
}

static void multiply_singles(const struct modulus *modulus, limb *out, const limb *a, const limb *b)
{
    if (a == b)
        modulus->engine->sqr(modulus, out, a);
    else
        modulus->engine->mul(modulus, out, a, b);
}

static void multiply_as_pack(const struct queue *queue)
{
    const struct modulus *modulus = queue->modulus;
    const struct engine *engine = modulus->engine;
    bool squares = true;
    for (size_t i = 0; i < queue->count; i++)
        squares &= queue->a[i] == queue->b[i];

    PACK(a);
    PACK(b);
    engine->gather(modulus, a, queue->a, queue->count);
    if (squares) {
        engine->sqr(modulus, a, a);
    } else {
        engine->gather(modulus, b, queue->b, queue->count);
        engine->mul(modulus, a, a, b);
    }
    engine->scatter(modulus, queue->out, queue->count, a);
}

void queue_flush(struct queue *queue)
{
    if (queue->count > queue->modulus->few)
        multiply_as_pack(queue);
    else
        for (size_t i = 0; i < queue->count; i++)
            multiply_singles(queue->modulus->narrow, queue->out[i], queue->a[i], queue->b[i]);
    queue->count = 0;
}

size_t bit_length_var(const limb *number, size_t width)
{
    while (width > 0 && number[width - 1] == 0)
        width--;
    return width ? width * LIMB_BITS - (size_t)__builtin_clzl(number[width - 1]) : 0;
}

size_t next_set_bit_var(const limb *number, size_t width, size_t position)
{
    for (size_t index = position / LIMB_BITS; index < width; position = ++index * LIMB_BITS) {
        limb rest = number[index] >> position % LIMB_BITS;
        if (rest)
            return position + (size_t)__builtin_ctzl(rest);
    }
    return SIZE_MAX;
}
