/* A row's outline: which cells it fills, and with what kind of thing. */
#ifndef OCTO_LEDGER_JUDGE_OUTLINE_H
#define OCTO_LEDGER_JUDGE_OUTLINE_H

#include "ledger/records.h"

#define OUTLINE_COLUMNS 32 /* two bits for each fit one word */
#define DIGIT_BIT(column) (UINT64_C(1) << (OUTLINE_COLUMNS + (column)))

struct outline {
    uint64_t cells; /* a bit for each cell that is filled, and its DIGIT_BIT() if it has a digit */
    uint32_t hash;  /* of all the cells */
    size_t filled, count;
    struct cell_outline {
        uint32_t hash;
        uint32_t size, digits; /* in bytes */
        bool is_date;
        bool is_code; /* digits among letters or signs, but no amount */
    } columns[OUTLINE_COLUMNS];
};

/* `hidden` has a bit for each column to treat as empty: the id's and the amounts'. */
void outline_of(struct outline *outline, const struct record *record, uint32_t hidden);

struct cell_outline outline_cell(struct span cell);

/* The same for every row that differs only in its digits and spacing, as page titles do. 0 for a
 * row with hardly any other text. */
uint32_t outline_wording(const struct record *record);

#endif
