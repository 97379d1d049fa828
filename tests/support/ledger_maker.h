/* Makes ledgers from a seed, and knows which of their lines are loans. Names, employers and notes
 * are drawn from the reader's own words, and amounts from so few that many are equal or add up. */
#ifndef OCTO_TESTS_LEDGER_MAKER_H
#define OCTO_TESTS_LEDGER_MAKER_H

#include "base/bytes.h"

enum {
    MAX_MADE_LOANS = 200
};

struct made_ledger {
    struct writer text; /* its columns include id and balance */
    size_t count;
    struct made_loan {
        uint64_t line, cents;
        char id[64], name[64], employer[64], note[64], date[16];
        unsigned number, branch;
    } loans[MAX_MADE_LOANS];
    bool has_numbers; /* a column gives each loan's */
    bool
        is_twin; /* by chance it is, cell for cell, a report with borrowers' subtotals or a total */
};

/* With `wrapped`, it also has subtotals, headings, page breaks, sums carried forward or a total. */
void made_ledger_make(struct made_ledger *made, uint64_t seed, bool wrapped);
void made_ledger_release(struct made_ledger *made);

#endif
