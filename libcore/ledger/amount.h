/* Amounts in the currency's minor unit, as a command line gives them and as the tools print them.
 * ledger/number.h reads the many forms that ledgers use. `decimals` is 0 to MAX_DECIMALS. */
#ifndef OCTO_LEDGER_AMOUNT_H
#define OCTO_LEDGER_AMOUNT_H

#include <stdint.h>

#include "base/error.h"

struct amount_text {
    char text[48];
};

/* Reads digits with an optional decimal point, like 50000 or 1250.5, and blanks around them.
 * Fails with FAULT_USAGE for anything else, for more than `decimals` decimals, and past 64 bits.
 * The text may be a private limit, so no message quotes it. */
bool amount_parse(uint64_t *amount, const char *text, unsigned decimals, struct error *err);

/* Like 1250.00: exactly `decimals` decimals, and no grouping. A book's total can pass 64 bits. */
struct amount_text amount_format(unsigned __int128 amount, unsigned decimals);

#endif
