/* What openings_verify tells an auditor. As in trace.h, a NULL trace is ignored. */
#ifndef OCTO_CRYPTO_RETRIEVAL_TRACE_H
#define OCTO_CRYPTO_RETRIEVAL_TRACE_H

#include "crypto/retrieval.h"
#include "crypto/trace.h"

/* One response, and the tree that its opening gives. */
struct opened_response {
    size_t index;
    const struct retrieved *content;
    struct nums response, randomness, ciphertexts;
    size_t value_size;
};

void trace_responses_statement(const struct trace *trace, const struct paillier_public *key);
void trace_response(const struct trace *trace, const struct paillier_public *key,
                    const struct opened_response *opened);

#endif
