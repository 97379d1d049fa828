/* Rows under a borrower's id that their words or their place mark as sums. */
#ifndef OCTO_LEDGER_MARKED_SUMS_H
#define OCTO_LEDGER_MARKED_SUMS_H

#include "ledger/lookalikes.h"

/* Changes IS_PERSON to IS_SUBTOTAL for each sum that is carried or brought forward. */
struct doubt marked_sums_find_carried(struct journal *journal);

/* The same for each row with a word for a total, which must be a sum. */
struct doubt marked_sums_find_labelled(struct journal *journal);

#endif
