/* A workbook's numbers as text. They are taken from their decimal digits, never through a float. */
#ifndef OCTO_LEDGER_WORKBOOK_NUMBERS_H
#define OCTO_LEDGER_WORKBOOK_NUMBERS_H

#include "ledger/workbook/formats.h"

/* Appends the value with no exponent, a date as 2026-11-30, a time as 13:45:00, or a code as its
 * format shows it. A whole number that is too long for a spreadsheet to have kept is written like
 * 1.1E+17, which no id may be. The currency and the side that the format shows come after it.
 * Returns the cell's traits. */
unsigned number_write(const struct formats *formats, uint64_t style, const char *value,
                      struct writer *out);

#endif
