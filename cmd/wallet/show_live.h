/* What a borrower is told of her live inquiries, in plain words or as JSON. */
#ifndef OCTO_WALLET_SHOW_LIVE_H
#define OCTO_WALLET_SHOW_LIVE_H

#include "role/borrower/wallet.h"

/* Like "to learn whether your total debt is within a limit, and to hold a loan of up to 400.00 USD
 * ...". */
void describe_allowance(struct writer *out, const struct charter_message *charter,
                        const struct allowance *allowed);

/* One more item of the array "applications". */
void live_application_as_json(struct writer *out, const struct charter_message *charter,
                              const struct live_application *application);

/* The holds, the lenders' reports and the counts of limits; and as text, the live applications too.
 */
void wallet_live_as_json(struct writer *out, const struct charter_message *charter,
                         const struct wallet_contents *wallet);
void wallet_live_as_text(struct writer *out, const struct charter_message *charter,
                         const struct wallet_contents *wallet);

#endif
