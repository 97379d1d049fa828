/* A borrower's wallet, outside an inquiry: statements in, applications out. */
#ifndef OCTO_ROLE_BORROWER_WALLET_H
#define OCTO_ROLE_BORROWER_WALLET_H

#include "store/applications.h"
#include "store/home.h"
#include "store/statements.h"
#include "wire/stream.h"

/* Takes all the statements in a stream, or none of them. It warns of any that will not count. */
bool wallet_add(struct home *home, const struct stream *stream, struct error *err);

/* Drops a lender's balance, and keeps the secret that its statements carried. */
bool wallet_forget(struct home *home, const char *lender, struct error *err);

/* Step 1. `to` holds the originator's certificate; `allowed` is a set of enum ask. */
bool wallet_apply(struct home *home, const struct stream *to, uint64_t allowed, struct writer *out,
                  struct error *err);

/* Requires that `made` holds an application of this wallet's, to that originator and, unless
 * `allowed` is 0, for no other questions. */
bool wallet_check(struct home *home, const struct stream *made, const struct stream *to,
                  uint64_t allowed, struct error *err);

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
