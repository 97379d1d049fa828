/* Spreading work over threads, and wiping what it leaves behind. */
#ifndef OCTO_ARITH_TASKS_H
#define OCTO_ARITH_TASKS_H

#include "arith/engine.h"

/* Costs are counted in modular multiplications. This is the cost of `count` squarings. */
static inline size_t squarings_cost(size_t count)
{
    return count * 7 / 10;
}

/* How many threads work of this cost deserves. */
size_t threads_for(const struct modulus *modulus, size_t cost);

/* Calls task(job, i) for each i below `count`, in any order, on as many threads as their total
 * cost deserves. A task runs in the floating-point mode that the engines need. Each thread then
 * wipes its stack, so a task may leave secrets there. */
typedef void task_function(const void *job, size_t index);
void run_tasks(const struct modulus *modulus, task_function *task, const void *job, size_t count,
               size_t cost);

/* For a task: room that lasts until it returns or asks again. The thread's next task gets the same
 * room, still warm in the cache and not cleared; it is wiped after the last. */
struct nums task_room(size_t count, size_t width);

/* Wipes what the functions that the caller has called left on the stack. */
void wipe_stack(void);

#endif
