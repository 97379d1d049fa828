/* A borrower's wallet, outside an inquiry: statements in, applications out. */
#ifndef OCTO_ROLE_WALLET_H
#define OCTO_ROLE_WALLET_H

#include "store/applications.h"
#include "store/home.h"
#include "store/statements.h"
#include "wire/stream.h"

/* Takes all the statements in a stream, or none of them. */
bool wallet_add(struct home *home, const struct stream *stream, struct error *err);

/* Step 1. `to` holds the originator's certificate; `allowed` is a set of enum ask. */
bool wallet_apply(struct home *home, const struct stream *to, uint64_t allowed, struct writer *out,
                  struct error *err);

struct wallet_contents {
    const char *id;
    struct loan *loans; /* the latest from each lender */
    struct application *applications;
    size_t loan_count, application_count;
    uint64_t total;
};

/* The contents last as long as the home is open. */
bool wallet_read(struct home *home, struct wallet_contents *contents, struct error *err);

#endif
