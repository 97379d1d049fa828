/* A lender on passes, whose borrowers need no statements to read its items. */
#ifndef OCTO_ROLE_LENDER_PASSES_H
#define OCTO_ROLE_LENDER_PASSES_H

#include "store/book_peaks.h"
#include "store/home.h"
#include "store/members_keys.h"

/* From now on it answers under the highest members' key that it holds; or, if not `on`, none. */
bool lender_switch_passes(struct home *home, bool on, struct error *err);

/* The tau of each borrower's pass under `key`, which the lender answers under. It computes and
 * stores those that the cache lacks. The borrowers are in serial order. */
const struct key *lender_pass_secrets(struct home *home, struct arena *arena,
                                      const struct members_key *key,
                                      const struct book_peak *borrowers, size_t count);

#endif
