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

/* Blank, a rule like "-----", or a program's word for a missing value, like NULL. NA is an id. */
bool label_is_no_id(struct span cell);

/* Words, as in "(3 rows)" or "Printed on 1 May". */
bool label_is_prose(struct span cell);

#endif
