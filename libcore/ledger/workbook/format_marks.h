/* The currency and the side that a number format shows beside an amount. */
#ifndef OCTO_LEDGER_WORKBOOK_FORMAT_MARKS_H
#define OCTO_LEDGER_WORKBOOK_FORMAT_MARKS_H

/* Each is folded text, or empty. */
struct format_marks {
    char currency[12], side[3];
};

struct format_marks format_marks_of(const char *code);

#endif
