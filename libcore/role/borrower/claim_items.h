/* The wallet's examination of a live inquiry's items.
 *
 * The originator chooses the items, and watches what comes back. So the work done here depends only
 * on the number of lenders, of passes and of her secrets, and never on which item is wrong, or on
 * whether she owes that lender. */
#ifndef OCTO_ROLE_BORROWER_CLAIM_ITEMS_H
#define OCTO_ROLE_BORROWER_CLAIM_ITEMS_H

#include "inquiry/live_bundle.h"
#include "role/borrower/claim_pass.h"
#include "store/live_applications.h"

struct examined_item {
    const struct roster_entry *lender;
    bool known;         /* she shares a secret with it */
    uint64_t on_passes; /* a mask: it was readable by a pass, which says nothing of her debt */
    uint64_t readable;  /* a mask: the item is that lender's blank, or hers */
    struct figure_values debt;
    struct scalar blinding;
};

/* One for each lender that the bundle covers. */
struct examined_item *items_examine(struct step *step, const struct opened *opened,
                                    const struct live_bundle *bundle, const struct key *kappa,
                                    const struct passes *passes, struct span bytes);

#endif
