/* The words in a ledger that are not data. Each function takes one cell, trimmed. */
#ifndef OCTO_LEDGER_CELLS_LABEL_H
#define OCTO_LEDGER_CELLS_LABEL_H

#include "base/bytes.h"

enum total_label {
    NO_LABEL,
    MENTIONS_TOTAL, /* "North total", but also "Total Energies" */
    WORD_FOR_TOTAL, /* "Total", but also "Suma" */
    SURE_LABEL,     /* "Subtotal", "Grand total (USD):", "Total for Ana": nobody's name */
};

enum total_label label_of_total(struct span cell);

/* Like "Carried forward" or "Balance b/f", but not "FX forward" or "Arrears carried forward". */
bool label_is_carry(struct span cell);

/* Like "Closed" or "Written-off loans", but not "Closed-end" or "Period closed". */
bool label_is_closed(struct span cell);

/* Like "Loan No" or "Contract", but not "Loan officer". */
bool label_is_loan_number(struct span cell);

/* How many payments a year "Weekly loans" or "every 2 weeks" means; 0 if the cell is no period. */
unsigned label_payments(struct span cell);

/* The same for a text like "Weekly instalment", which has other words too. */
unsigned label_mentions_payments(struct span text);

/* Blank, or like "-----". */
bool label_is_rule(struct span cell);

/* A mark that means "as above". A word counts only below an id that has a digit. */
bool label_is_ditto(struct span cell, bool after_code);

enum side {
    NO_SIDE,
    DEBIT,
    CREDIT
};

/* A bookkeeper's word for one, like Dr, C, Haben or 贷. */
enum side label_side(struct span cell);

/* Blank, a rule like "-----", or a program's word for a missing value, like NULL. NA is an id. */
bool label_is_no_id(struct span cell);

/* Words, as in "(3 rows)" or "Printed on 1 May". */
bool label_is_prose(struct span cell);

#endif
