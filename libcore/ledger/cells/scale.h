/* Words that say in what unit amounts are written: thousands, lakh, 万元. */
#ifndef OCTO_LEDGER_CELLS_SCALE_H
#define OCTO_LEDGER_CELLS_SCALE_H

#include "ledger/words/text.h"

struct stated_scale {
    int power; /* of ten; 0 if none is stated */
    bool sure; /* it is written as a unit is: introduced, and with no other word after it */
};

/* A column's caption needs no "in" or bracket before the word. */
struct stated_scale scale_stated(struct span text, bool is_caption);

/* For a flag: 1, 1000, 0.01, or one of the words. */
bool scale_parse(int *power, const char *text);

/* Like 1000. */
struct quoted scale_format(int power);

#endif
