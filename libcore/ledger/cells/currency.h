/* The signs and codes that mark an amount's currency. */
#ifndef OCTO_LEDGER_CELLS_CURRENCY_H
#define OCTO_LEDGER_CELLS_CURRENCY_H

#include "base/bytes.h"

/* The ISO 4217 codes that a mark can stand for, like "EUR" or "CNY/JPY"; "" for no mark. */
struct currency {
    char codes[64];
};

/* `mark` is folded text. False if it names no currency, as "k" and "mio" do not.
 * `local` is the consortium's code, which is known even if ISO does not list it. */
bool currency_find(struct currency *currency, const char *mark, const char *local);

/* The same for a word in a text, where "dollars" is one and "top" is not. */
bool currency_of_word(struct currency *currency, const char *word, const char *local);

/* The same for a cell that holds only a currency, with its sign settled. */
bool currency_of_cell(struct currency *currency, struct span cell, const char *local);

/* The same, but also for a name like "Kenya Shilling", which is known by its last word. */
bool currency_of_name(struct currency *currency, struct span cell, const char *local);

/* Decides what a sign that stands alone means: `local` if it can, and $ is otherwise USD. */
void currency_settle(struct currency *currency, const char *local);

/* Keeps what both marks can stand for. False, changing nothing, if that is nothing. */
bool currency_narrow(struct currency *currency, const struct currency *other);

#endif
