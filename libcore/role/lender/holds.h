/* What a lender does with its holds by hand. `digits` are an inquiry's id, or the first of them. */
#ifndef OCTO_ROLE_LENDER_HOLDS_H
#define OCTO_ROLE_LENDER_HOLDS_H

#include "store/holds.h"
#include "store/home.h"

/* Succeeds only by turning an open hold into a paid one, so at most once for each. */
bool lender_pay(struct home *home, const char *digits, struct error *err);

/* It is no failure if the hold has already been released, or has lapsed. */
bool lender_release(struct home *home, const char *digits, struct error *err);

/* Ends a paid or booked hold for good. It is no failure if that has been done, and the first reason
 * stays. */
bool lender_reverse(struct home *home, const char *digits, const char *reason, struct error *err);

/* All of them, oldest first. They last as long as the home is open. */
bool lender_list_holds(struct home *home, struct hold **holds, size_t *count, struct error *err);

#endif
