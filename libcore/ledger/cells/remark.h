/* What a line of text above, among or below the rows says. */
#ifndef OCTO_LEDGER_CELLS_REMARK_H
#define OCTO_LEDGER_CELLS_REMARK_H

#include "ledger/words/text.h"

enum remark_kind {
    REMARK_UNKNOWN,
    REMARK_FAILURE,    /* a program's error */
    REMARK_STAMP,      /* when it was printed, or by whom */
    REMARK_PAGE,       /* Page 2 of 2 */
    REMARK_EARLY_PAGE, /* Page 1 of 2 */
    REMARK_NUMBER,     /* a few words and one whole number, which may be a count */
    REMARK_COUNT,      /* which surely is */
};

struct remark {
    enum remark_kind kind;
    uint64_t count;
    bool may_be_partial; /* it counts loans or people, and perhaps only some */
    size_t words;
    bool promises_pages; /* it says "Page 1 of 3" in so many words */
    char amount[48];     /* its last number, unless that is its count or a date; or empty */
};

struct remark remark_read(struct span text);

/* Whether it is a date, a signature or a page number. */
bool remark_is_stamp(struct span text);

#endif
