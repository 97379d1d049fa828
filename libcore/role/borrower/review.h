/* What each lender reported in one live inquiry, for her to read before she answers. */
#ifndef OCTO_ROLE_BORROWER_REVIEW_H
#define OCTO_ROLE_BORROWER_REVIEW_H

#include "role/borrower/claim_items.h"

enum report_state {
    REPORT_SILENT,
    REPORT_UNREADABLE,
    REPORT_NO_BOOK, /* it answered, but has never imported a ledger, and holds nothing for her */
    REPORT_READ,
};

struct review {
    struct reviewed_lender {
        const struct roster_entry *lender;
        enum report_state state;
        struct figure_values debt; /* holds included */
    } * lenders;
    size_t count; /* the whole roster */
    struct figure_values totals;
    uint64_t opened;
    bool is_look;
};

/* `examined` has an item for each lender that the roster covers. */
struct review review_of(struct arena *arena, const struct roster *roster,
                        const struct examined_item *examined, uint64_t opened);

#endif
