/* The Fiat-Shamir transcript that every proof uses.
 *
 * It hashes the proof's label, its scope, and then whatever the proof adds: the whole statement
 * and all first moves. A proof cuts its challenge from the 64 bytes that come out. */
#ifndef OCTO_CRYPTO_TRANSCRIPT_H
#define OCTO_CRYPTO_TRANSCRIPT_H

#include "base/figure.h"
#include "crypto/hash.h"
#include "crypto/trace.h"

enum {
    TRANSCRIPT_OUTPUT_SIZE = 64
};

/* Where a proof belongs. A proof made in one scope is worthless in any other. */
struct proof_scope {
    struct digest charter;
    struct digest inquiry;     /* zero at enrolment */
    struct span prover;        /* the prover's signing key; empty for a borrower */
    struct span binding;       /* what else it is tied to: ctx, frames' hashes, a name */
    const struct trace *trace; /* NULL unless an auditor is watching a verifier */
    bool live;                 /* the kind of inquiry, which decides what a claim commits to */
    enum figure figure; /* what a comparison is about: in a statement inquiry, always the sum */
};

struct transcript {
    struct hash hash;
    struct writer copy;
    const struct trace *trace;
};

void transcript_start(struct transcript *transcript, const char *label,
                      const struct proof_scope *scope);
void transcript_add(struct transcript *transcript, struct span field);
void transcript_add_uint(struct transcript *transcript, uint64_t value);

/* Ends the transcript. Every one that was started must be finished. */
void transcript_finish(struct transcript *transcript, uint8_t out[TRANSCRIPT_OUTPUT_SIZE]);

#endif
