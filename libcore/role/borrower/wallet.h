/* A borrower's wallet, outside an inquiry: statements in, applications out. */
#ifndef OCTO_ROLE_BORROWER_WALLET_H
#define OCTO_ROLE_BORROWER_WALLET_H

#include "inquiry/step.h"
#include "store/applications.h"
#include "store/home.h"
#include "store/live_applications.h"
#include "store/statements.h"

/* Takes all the statements in a stream, or none of them. It warns of any that will not count. */
bool wallet_add(struct home *home, const struct stream *stream, struct error *err);

/* Drops a lender's balance, and keeps the secret that its statements carried. */
bool wallet_forget(struct home *home, const char *lender, struct error *err);

/* Stores one statement, inside the caller's transaction. `frames` must lead to its certificate. */
bool wallet_take_statement(struct home *home, const struct inquiry *frames,
                           const struct frame *statement, struct loan *loan, struct error *err);

/* What an application allows. */
struct allowing {
    bool live;
    uint64_t asks;            /* for a statement inquiry: a set of enum ask */
    struct allowance figures; /* for a live one */
};

/* Step 1. `to` holds the originator's certificate. A live application comes with her consent. */
bool wallet_apply(struct home *home, const struct stream *to, const struct allowing *allowed,
                  char originator[MAX_NAME_SIZE + 1], struct writer *out, struct error *err);

/* The live kind alone, inside the caller's transaction. It sets the step's inquiry. */
bool wallet_apply_live(struct step *step, const struct certificate_message *originator,
                       const struct digest *certificate, const struct allowance *allowed);

/* Requires that `made` holds an application of this wallet's, to that originator, of that kind, and
 * allowing no more than that. */
bool wallet_check(struct home *home, const struct stream *made, const struct stream *to,
                  const struct allowing *allowed, struct error *err);

struct wallet_contents {
    const char *id;
    struct loan *loans; /* the latest from each lender */
    struct application *applications;
    size_t loan_count, application_count;
    uint64_t total;
    struct live_application *live;
    struct lender_report *reports;
    size_t live_count, report_count;
};

/* The contents last as long as the home is open. */
bool wallet_read(struct home *home, struct wallet_contents *contents, struct error *err);

#endif
