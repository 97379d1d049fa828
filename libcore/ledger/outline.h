/* A row's outline: which cells it fills, and how they compare with those of the loan above. */
#ifndef OCTO_LEDGER_OUTLINE_H
#define OCTO_LEDGER_OUTLINE_H

#include "ledger/header.h"

enum {
    OUTLINE_COLUMNS = 32
};

struct outline {
    uint64_t cells; /* as in struct entry; the id and the amounts are left out */
    uint32_t hash;  /* of all the cells */
    size_t filled, count;
    struct cell_outline {
        uint32_t hash;
        uint32_t size, digits, marks; /* in bytes; marks are those that an amount may hold */
        bool is_date;
    } columns[OUTLINE_COLUMNS];
};

void outline_of(struct outline *outline, const struct header *header, const struct record *record);

/* OWN_CODE and OWN_NUMBER, as they apply. */
uint32_t outline_compare(const struct outline *row, const struct outline *above);

/* Whether the cell could be a loan's number. */
bool outline_is_reference(const struct cell_outline *cell);

/* The same for every row that differs only in its digits and spacing, as page titles do. 0 for a
 * row with hardly any other text. */
uint32_t outline_wording(const struct record *record);

#endif
