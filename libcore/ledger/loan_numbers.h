/* --loan-column: no loan may be listed twice. */
#ifndef OCTO_LEDGER_LOAN_NUMBERS_H
#define OCTO_LEDGER_LOAN_NUMBERS_H

#include "ledger/header.h"
#include "ledger/sorter.h"

struct loan_numbers {
    const struct header *header;
    struct sorter sorter;
};

void loan_numbers_start(struct loan_numbers *numbers, const struct header *header,
                        const char *folder);
void loan_numbers_release(struct loan_numbers *numbers);

/* It does nothing if there is no such column, or the row leaves it empty. */
void loan_numbers_add(struct loan_numbers *numbers, const struct record *record);
bool loan_numbers_check(struct loan_numbers *numbers, struct error *err);

#endif
