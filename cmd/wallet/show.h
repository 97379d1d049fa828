/* What a borrower is shown of her wallet, as text or as JSON. */
#ifndef OCTO_WALLET_SHOW_H
#define OCTO_WALLET_SHOW_H

#include "role/borrower/wallet.h"

void show_wallet(struct writer *out, const struct charter_message *charter,
                 const struct wallet_contents *wallet, bool json);

#endif
