/* Runs tasks on as many OpenMP threads as their cost deserves. */
#include "arith/tasks.h"

#include <sodium.h>
#ifdef _OPENMP
#include <omp.h>
#else
#define omp_in_parallel() 0
#define omp_get_max_threads() 1
#endif

#include "arith/rounding.h"
#include "arith/sizes.h"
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
    ROUND_TO_NEAREST();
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
