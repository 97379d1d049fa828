/* Number formats (ECMA-376, 18.8.30 and 18.8.31): what a cell's style says about its number. */
#ifndef OCTO_LEDGER_WORKBOOK_FORMATS_H
#define OCTO_LEDGER_WORKBOOK_FORMATS_H

#include "ledger/workbook/part.h"

/* What the words in a format mean, which only the workbook's caller knows. */
struct format_marks {
    char currency[12];
    bool debit, credit, other;
};

typedef struct format_marks marks_reader(struct span words);

enum {
    PLACE = '\1' /* of a digit, in a pattern; XML cannot hold this character */
};

/* A format has up to three for numbers, and the value picks one. */
struct section {
    enum {
        SHOWS_NUMBER,
        SHOWS_DATE,
        SHOWS_TIME,
        SHOWS_CODE
    } shows;
    struct format_marks marks;
    size_t width;     /* to which it pads with zeros */
    char pattern[40]; /* of a code, like "C"0000 */
    char test[3];     /* like >=, or empty */
    double bound;
};

struct formats {
    marks_reader *read_marks;
    struct writer formats, styles;
    bool in_formats, in_styles;
    bool from_1904; /* the workbook counts days from then, and not from 1900 */
};

/* Zero-initialise them, and set read_marks. */
bool formats_read(struct formats *formats, struct part *part, struct error *err);
void formats_release(struct formats *formats);

/* The section that shows the number under this style. `sign` is -1, 0 or 1, and `size` the
 * number's text without it. */
const struct section *formats_section(const struct formats *formats, uint64_t style, int sign,
                                      const char *size);

#endif
