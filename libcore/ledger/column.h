/* A column of amounts: one decimal mark and one currency throughout, and a running sum. */
#ifndef OCTO_LEDGER_COLUMN_H
#define OCTO_LEDGER_COLUMN_H

#include "ledger/sum.h"

/* A cell that a later message may need to cite. */
struct witness {
    uint64_t line; /* 0 if there is none */
    struct quoted cell;
};

/* Keeps the first cell that it is given. */
void witness_keep(struct witness *witness, uint64_t line, struct span cell);

struct column {
    const char *local;        /* the consortium's currency */
    struct notation notation; /* as far as the cells have shown it */
    bool mark_given;
    struct sum sums[2];                       /* if the decimal mark is '.', and if it is ',' */
    struct witness marked, undecided, priced; /* the first to show a mark, none, and a currency */
};

/* `decimal_mark` is the user's, or 0. */
void column_init(struct column *column, const char *local, char decimal_mark);
void column_release(struct column *column);

/* Reads the next cell, which must agree with those before it. */
bool column_add(struct column *column, uint64_t line, struct span cell, struct number *number,
                struct error *err);

/* Whether a cell that is not part of the column is empty or zero. */
bool column_is_nothing(const struct column *column, struct span cell);

/* Whether such a cell is the column's sum so far, and not zero. */
bool column_is_sum(struct column *column, struct span cell);

/* Fails if the cell `undecided` is still so at the end. */
bool column_check_decided(const struct column *column, struct error *err);

#endif
