/* Horner's rule on many chains at once.
 *
 * A chain's next step is a squaring or a multiplication. Chains wait in one line for each kind, and
 * the longer line fills the lanes, so chains of unlike shapes waste none. A chain too long for one
 * lane is first cut into parts, whose results are the factors of a short chain. */
#include <string.h>

#include "arith/multi.h"
#include "arith/queue.h"
#include "arith/sizes.h"
#include "arith/tasks.h"

enum {
    TASK_CHAINS = 128 /* at most; their values should stay in the cache */
};

struct job {
    const struct modulus *modulus;
    const struct chain *chains;
    size_t count, tasks;
    struct nums factors;
};

/* A chain under way: its links before `next` are in `value`, which stands at `position`. */
struct cursor {
    const struct chain *chain;
    limb *value;
    size_t next, position;
};

struct line {
    struct cursor cursors[TASK_CHAINS];
    size_t first, count;
};

struct lines {
    struct line squaring, multiplying;
};

/* Puts a chain in the line for its next step, or else delivers its result. */
static void line_up(const struct job *job, struct lines *lines, struct cursor cursor)
{
    const struct chain *chain = cursor.chain;
    bool more = cursor.next < chain->count;
    bool square = cursor.position > (more ? chain->links[cursor.next].position : chain->floor);
    struct line *line = square ? &lines->squaring : &lines->multiplying;
    if (square || more)
        line->cursors[(line->first + line->count++) % TASK_CHAINS] = cursor;
    else
        memcpy(chain->result, cursor.value, job->factors.width * LIMB_SIZE);
}

/* Queues the step of the chain at the head of `line`. */
static struct cursor step(const struct job *job, struct queue *queue, struct line *line,
                          bool square)
{
    struct cursor cursor = line->cursors[line->first++ % TASK_CHAINS];
    line->count--;
    const limb *factor = cursor.value;
    if (square)
        cursor.position--;
    else
        factor = nums_at(job->factors, cursor.chain->links[cursor.next++].factor);
    queue_mul(queue, cursor.value, cursor.value, factor);
    return cursor;
}

static void evaluate_share(const void *context, size_t index)
{
    const struct job *job = context;
    struct lines lines = {0};
    /* The results lie among other threads', and working there would slow both. */
    struct nums values = task_room(divide_up(job->count, job->tasks), job->factors.width);
    for (size_t i = index; i < job->count; i += job->tasks) {
        const struct chain *chain = &job->chains[i];
        limb *value = nums_at(values, i / job->tasks);
        memcpy(value, nums_at(job->factors, chain->links[0].factor),
               job->factors.width * LIMB_SIZE);
        line_up(job, &lines, (struct cursor){chain, value, 1, chain->links[0].position});
    }

    struct queue queue = {.modulus = job->modulus};
    size_t waiting;
    while ((waiting = lines.squaring.count + lines.multiplying.count) > 0) {
        struct cursor moved[MAX_LANES];
        size_t count = smaller(waiting, job->modulus->engine->lanes);
        bool square = lines.squaring.count > lines.multiplying.count;
        for (size_t i = 0; i < count; i++) {
            square = square ? lines.squaring.count > 0 : lines.multiplying.count == 0;
            moved[i] = step(job, &queue, square ? &lines.squaring : &lines.multiplying, square);
        }
        queue_flush(&queue);
        for (size_t i = 0; i < count; i++)
            line_up(job, &lines, moved[i]);
    }
}

static size_t chain_cost(const struct chain *chain)
{
    return chain->count + squarings_cost(chain->links[0].position - chain->floor);
}

static size_t total_cost(const struct chain *chains, size_t count)
{
    size_t cost = 0;
    for (size_t i = 0; i < count; i++)
        cost += chain_cost(&chains[i]);
    return cost;
}

static void evaluate_uncut(const struct modulus *modulus, const struct chain *chains, size_t count,
                           struct nums factors)
{
    size_t cost = total_cost(chains, count), threads = threads_for(modulus, cost);
    size_t tasks = smaller(count, threads * divide_up(count, threads * TASK_CHAINS));
    run_tasks(modulus, evaluate_share, &(struct job){modulus, chains, count, tasks, factors}, tasks,
              cost);
}

/* Cutting repeats a chain's squarings, so it pays only where many links would keep other lanes
 * waiting. Each lane then gets two parts, which keeps one of the two lines long enough. */
static size_t parts_for(const struct chain *chain, size_t lane_share)
{
    size_t cost = chain_cost(chain), squarings = cost - chain->count;
    if (chain->count <= larger(lane_share, squarings))
        return 1;
    return smaller(chain->count, divide_up(2 * cost, lane_share));
}

void chains_evaluate_var(const struct modulus *modulus, const struct chain *chains, size_t count,
                         struct nums factors)
{
    size_t cost = total_cost(chains, count), part_count = 0, cut_count = 0;
    size_t lanes = threads_for(modulus, cost) * modulus->engine->lanes;
    size_t lane_share = larger(1, divide_up(cost, lanes));
    for (size_t i = 0; i < count; i++) {
        size_t parts = parts_for(&chains[i], lane_share);
        part_count += parts > 1 ? parts : 0;
    }

    ARENA(arena);
    struct nums part_results = nums_new(&arena, part_count, modulus->size);
    struct link *links = arena_new(&arena, part_count, sizeof *links);
    struct chain *early = arena_new(&arena, count + part_count, sizeof *early), *next = early;
    struct chain *late = arena_new(&arena, part_count, sizeof *late);
    uint32_t part = 0;
    for (const struct chain *chain = chains; chain < chains + count; chain++) {
        size_t parts = parts_for(chain, lane_share);
        if (parts <= 1) {
            *next++ = *chain;
            continue;
        }
        late[cut_count++] = (struct chain){links + part, parts, chain->floor, chain->result};
        for (size_t i = 0; i < parts; i++, part++) {
            size_t first = chain->count * i / parts, end = chain->count * (i + 1) / parts;
            links[part] = (struct link){chain->links[end - 1].position, part};
            *next++ = (struct chain){chain->links + first, end - first, links[part].position,
                                     nums_at(part_results, part)};
        }
    }
    evaluate_uncut(modulus, early, (size_t)(next - early), factors);
    evaluate_uncut(modulus, late, cut_count, part_results);
}
