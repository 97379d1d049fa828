/* Subtotals that look like loans, since they have an id like any other. */
#ifndef OCTO_LEDGER_LOOKALIKES_H
#define OCTO_LEDGER_LOOKALIKES_H

#include "ledger/journal.h"

/* A row that may be a subtotal, and was left a loan. */
struct doubt {
    uint64_t line;  /* 0 if there is none */
    bool grave;     /* enough to stop for */
    bool disagrees; /* it is marked as a sum, and is none */
};

/* Changes the verdict of those that the evidence proves from IS_PERSON to IS_SUBTOTAL. */
struct doubt lookalikes_find(struct journal *journal);

#endif
