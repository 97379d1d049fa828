/* The words in a ledger that are not data. Each function takes one cell, trimmed. */
#ifndef OCTO_LEDGER_LABEL_H
#define OCTO_LEDGER_LABEL_H

#include "base/bytes.h"

enum total_label {
    NO_LABEL,
    POSSIBLE_LABEL, /* "Total outstanding", but also "Total Energies" */
    CLEAR_LABEL,    /* "Total", "Grand total (USD):", "合计" */
};

enum total_label label_of_total(struct span cell);

/* Whether any of its words is one for a total, as in "North Total". */
bool label_mentions_total(struct span cell);

/* Like "Carried forward" or "Balance b/f", but not "FX forward". */
bool label_is_carry(struct span cell);

/* Whether any of its words is one for a loan that was repaid or never made. */
bool label_mentions_closed(struct span cell);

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
