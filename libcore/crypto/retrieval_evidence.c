/* Checks evidence: encrypts each opening again, and compares that with its response. */
#include "crypto/retrieval_evidence.h"

#include <sodium.h>
#include <string.h>

#include "base/progress.h"
#include "crypto/retrieval_trace.h"

static bool parse_contents(const struct retrieval *retrieval, const struct openings *openings,
                           size_t count, struct retrieved *out)
{
    size_t size = retrieval_value_size(retrieval);
    TRY(openings->types.size == count);
    TRY(openings->values.size == count * size);
    for (size_t i = 0; i < count; i++) {
        out[i].type = openings->types.data[i];
        memcpy(out[i].value, span_item(openings->values, i, size).data, size);
        TRY(out[i].type <= retrieval->replace);
        TRY((out[i].type != 0) == (sodium_is_zero(out[i].value, size) != 0));
    }
    return true;
}

static bool parse_randomness(struct arena *arena, const struct paillier_public *key,
                             const struct shape *shape, const struct retrieved *contents,
                             size_t count, struct span bytes, struct nums *out)
{
    TRY(paillier_parse_below(arena, key->n, bytes, count * retrieval_tree_length(shape), out));
    for (size_t i = 0; i < count; i++)
        for (size_t t = 1; t < contents[i].type; t++) {
            struct nums absent = retrieval_tree_layer(shape, *out, i, t);
            TRY(nums_zero_mask(absent));
            for (size_t j = 0; j < absent.count; j++)
                *nums_at(absent, j) = 1; /* so that one test for units can cover everything */
        }
    TRY(paillier_all_units(key, *out));
    return true;
}

bool openings_verify(const struct trace *trace, const struct paillier_public *key,
                     const struct retrieval *retrieval, struct span responses,
                     const struct openings *openings, struct retrieved *out)
{
    const struct shape *shape = &retrieval->shape;
    size_t each = retrieval_response_size(key->size, shape), count = responses.size / each;
    size_t tree = retrieval_tree_length(shape), tree_size = tree * key->size;
    bool holds = true;
    trace_responses_statement(trace, key);
    TRY(responses.size % each == 0);
    TRY(openings->randomness.size == count * tree_size);
    TRY(parse_contents(retrieval, openings, count, out));

    for (size_t done = 0, batch; done < count; done += batch) {
        ARENA(scratch);
        struct nums randomness;
        batch = retrieval_batch(shape, count - done);
        struct span bytes = SPAN(openings->randomness.data + done * tree_size, batch * tree_size);
        progress_report("checking decryptions", done, count);
        TRY(parse_randomness(&scratch, key, shape, out + done, batch, bytes, &randomness));
        struct nums trees =
            retrieval_wrap_var(&scratch, key, retrieval, out + done, batch, randomness);
        for (size_t i = 0; i < batch; i++) {
            struct nums response =
                nums_from_bytes(&scratch, span_item(responses, done + i, each), 2 * key->size);
            struct nums rebuilt = retrieval_tree_layer(shape, trees, i, shape->dimensions);
            holds &= nums_equal_mask(response, rebuilt) != 0;
            trace_response(trace, key,
                           &(struct opened_response){done + i, &out[done + i], response,
                                                     nums_slice(randomness, i * tree, tree),
                                                     nums_slice(trees, i * tree, tree),
                                                     retrieval_value_size(retrieval)});
        }
    }
    return holds;
}
