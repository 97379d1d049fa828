/* An amount as one cell of a ledger writes it, read exactly. octo-ledger(5) lists the forms.
 *
 * Most cells can be read in only one way, and some of those show which decimal mark their column
 * uses. Cells like 1.234 cannot: they stay undecided until the whole column has been seen. */
#ifndef OCTO_LEDGER_CELLS_NUMBER_H
#define OCTO_LEDGER_CELLS_NUMBER_H

#include "base/error.h"
#include "ledger/cells/currency.h"
#include "ledger/words/text.h"

enum {
    MAX_EXPONENT = 999
};

/* The value is digits * 10^exponent, and a thousandth of that if `undecided` proves to be the
 * decimal mark. */
struct number {
    int32_t exponent;
    bool negative;
    char undecided;               /* '.', ',' or 0 */
    char digits[MAX_FOLDED_SIZE]; /* none for an empty amount; last, so a copy can stop early */
};

/* What a cell says about its column. */
struct notation {
    char decimal_mark; /* '.', ',' or 0 */
    struct currency currency;
    enum {
        SAYS_NO_SIDE,
        SAYS_CR, /* after the number, where it can also mean crore */
        SAYS_OTHER_SIDE
    } side;
};

/* `local` is the consortium's currency code. Fails with FAULT_INPUT, quoting the cell. */
bool number_parse(struct number *number, struct notation *notation, struct span cell,
                  const char *local, struct error *err);

/* Settles an undecided number. */
void number_decide(struct number *number, char decimal_mark);

bool number_is_zero(const struct number *number);

/* The leading bytes of the struct that hold its value. */
struct span number_bytes(const struct number *number);

#endif
