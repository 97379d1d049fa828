/* Number formats (ECMA-376, 18.8.30 and 18.8.31): what a cell's style says about its number. */
#ifndef OCTO_LEDGER_WORKBOOK_FORMATS_H
#define OCTO_LEDGER_WORKBOOK_FORMATS_H

#include "base/bytes.h"

/* What the words in a format mean, which only the workbook's caller knows. */
struct format_marks {
    char currency[12];
    bool debit, credit, other;
};

typedef struct format_marks marks_reader(struct span words);

#endif
