#include "crypto/retrieval_evidence.h"

#include <sodium.h>
#include <string.h>

#include "base/progress.h"
#include "crypto/paillier_trace.h"

/* One response, and the tree that its opening gives. */
struct opened {
    size_t index;
    const struct retrieved *content;
    struct nums response, randomness, ciphertexts;
};

/* Node k of response i's tree is c_i_k, with randomness r_i_k. Counted from 1, layer by layer,
 * nodes 2k and 2k + 1 hold the digits of node k. */
static void write_encryption(struct writer *text, const struct opened *opened, size_t k)
{
    size_t i = opened->index, type = opened->content->type;
    if (k >= (size_t)1 << type && k > 1)
        write_format(text, "(1 + (c_%zu_%zu %s N) * N) * ", i, k / 2, k % 2 ? "%" : "\\");
    else if (type == 0)
        write_format(text, "(1 + m_%zu * N) * ", i);
    write_format(text, "Mod(r_%zu_%zu, N^2)^N", i, k);
}

static void trace_opening(const struct trace *trace, const struct paillier_public *key,
                          const struct opened *opened)
{
    size_t i = opened->index, type = opened->content->type, outer = opened->response.count;
    if (type == 0)
        trace_value(trace, TRACE_NUMBER, SPAN_OF(opened->content->value), "m_%zu", i);
    for (size_t k = type ? (1U << type) / 2 : 1; k < 2 * outer; k++) {
        ARENA(scratch);
        WRITER(randomness);
        WRITER(name);
        WRITER(encryption);
        write_format(&randomness, "r_%zu_%zu", i, k);
        write_format(&name, "c_%zu_%zu", i, k);
        write_encryption(&encryption, opened, k);
        trace_units(trace, key, "N", writer_text(&randomness),
                    nums_bytes(&scratch, key->size, nums_slice(opened->randomness, k - 1, 1)));
        if (k < outer) {
            write_format(&name, " = lift(%s)", writer_text(&encryption));
            trace_derived(trace, opened->ciphertexts, k - 1, writer_text(&name));
            continue;
        }
        struct nums given = nums_slice(opened->response, k - outer, 1);
        trace_number(trace, writer_text(&name), given);
        trace_holds(trace, nums_equal_mask(given, nums_slice(opened->ciphertexts, k - 1, 1)),
                    "%s == %s", writer_text(&name), writer_text(&encryption));
    }
}

static bool parse_contents(const struct retrieval *retrieval, const struct openings *openings,
                           size_t count, struct retrieved *out)
{
    TRY(openings->types.size == count);
    TRY(openings->values.size == count * RETRIEVAL_VALUE_SIZE);
    for (size_t i = 0; i < count; i++) {
        out[i].type = openings->types.data[i];
        memcpy(out[i].value, span_item(openings->values, i, RETRIEVAL_VALUE_SIZE).data,
               RETRIEVAL_VALUE_SIZE);
        TRY(out[i].type <= retrieval->replace);
        TRY((out[i].type != 0) == (sodium_is_zero(out[i].value, RETRIEVAL_VALUE_SIZE) != 0));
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
    trace_begin(trace, key, "Each response is an encryption of what its opening says.");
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
        struct nums trees = retrieval_wrap_var(&scratch, key, shape, out + done, batch, randomness);
        for (size_t i = 0; i < batch; i++) {
            struct nums response =
                nums_from_bytes(&scratch, span_item(responses, done + i, each), 2 * key->size);
            struct nums rebuilt = retrieval_tree_layer(shape, trees, i, shape->dimensions);
            holds &= nums_equal_mask(response, rebuilt) != 0;
            if (trace)
                trace_opening(trace, key,
                              &(struct opened){done + i, &out[done + i], response,
                                               nums_slice(randomness, i * tree, tree),
                                               nums_slice(trees, i * tree, tree)});
        }
    }
    return holds;
}
