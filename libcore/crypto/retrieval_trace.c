/* The PARI/GP text that encrypts an opening again. Nothing here decides. */
#include "crypto/retrieval_trace.h"

#include "crypto/paillier_trace.h"

void trace_responses_statement(const struct trace *trace, const struct paillier_public *key)
{
    trace_begin(trace, key, "Each response is an encryption of what its opening says.");
}

/* Node k of response i's tree is c_i_k, with randomness r_i_k. Counted from 1, layer by layer,
 * nodes 2k and 2k + 1 hold the digits of node k. */
static void write_encryption(struct writer *text, const struct opened_response *opened, size_t k)
{
    size_t i = opened->index, type = opened->content->type;
    if (k >= (size_t)1 << type && k > 1)
        write_format(text, "(1 + (c_%zu_%zu %s N) * N) * ", i, k / 2, k % 2 ? "%" : "\\");
    else if (type == 0)
        write_format(text, "(1 + m_%zu * N) * ", i);
    write_format(text, "Mod(r_%zu_%zu, N^2)^N", i, k);
}

void trace_response(const struct trace *trace, const struct paillier_public *key,
                    const struct opened_response *opened)
{
    if (!trace)
        return;
    size_t i = opened->index, type = opened->content->type, outer = opened->response.count;
    if (type == 0)
        trace_value(trace, TRACE_NUMBER, SPAN(opened->content->value, opened->value_size), "m_%zu",
                    i);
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
