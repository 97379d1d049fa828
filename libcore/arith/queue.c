/* Computes queued products as one pack, or one by one if they are few. */
#include "arith/queue.h"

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
