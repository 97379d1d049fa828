/* Paying a hold, for any command that lets money go. */
#ifndef OCTO_INQUIRY_PAYMENT_H
#define OCTO_INQUIRY_PAYMENT_H

#include "store/holds.h"
#include "store/home.h"

/* Turns an open hold into a paid one, in the caller's write transaction. Read `hold` in that
 * transaction, after holds_lapse(), and commit it even after a refusal, which may report a lapse.
 */
bool hold_pay(struct home *home, const struct hold *hold, uint64_t now, struct error *err);

#endif
