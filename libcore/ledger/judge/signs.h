/* The signs, in one row and the loan above it, that it is a sum or that it is a loan. */
#ifndef OCTO_LEDGER_JUDGE_SIGNS_H
#define OCTO_LEDGER_JUDGE_SIGNS_H

#include "ledger/judge/journal.h"

struct neighbours {
    struct outline row, above;
    struct shape shape_above;
    uint64_t ids;      /* how many rows above have had one */
    bool kinds_differ; /* their first cells are not all the same */
};

/* NUMBERED, OWN_CODE and OWN_TEXT. */
uint32_t signs_of_loan(const struct neighbours *rows, const struct journal *journal,
                       const struct record *record);

/* Adds HINTED to FORMULA, as they apply, to an entry that has its other flags. `id` is the text
 * that the file has for it, and `above` the id above. */
void signs_of_sum(struct entry *entry, struct neighbours *rows, const struct journal *journal,
                  const struct record *record, struct span id, const struct id *above);

#endif
