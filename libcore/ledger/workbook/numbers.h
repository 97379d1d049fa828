/* A workbook's numbers as text. They are taken from their decimal digits, never through a float. */
#ifndef OCTO_LEDGER_WORKBOOK_NUMBERS_H
#define OCTO_LEDGER_WORKBOOK_NUMBERS_H

#include "ledger/workbook/formats.h"
#include "ledger/workbook/part.h"

/* What each cell style does to a number, as far as it matters here. Zero-initialise it. */
struct number_styles {
    struct writer formats, styles;
    marks_reader *read_marks;
    bool in_cell_styles;
    bool from_1904; /* the workbook counts days from then, and not from 1900 */
};

bool number_styles_read(struct number_styles *styles, zip_t *archive, const char *part,
                        struct error *err);
void number_styles_release(struct number_styles *styles);

/* Appends the value with no exponent, or a date as 2026-11-30. A whole number that is too long for
 * a spreadsheet to have kept is written like 1.1E+17, which no id may be. The currency and the side
 * that the format shows come after it. Returns whether it has written a number. */
bool number_styles_write(const struct number_styles *styles, uint64_t style, const char *value,
                         struct writer *out);

#endif
