/* What a borrower is shown of her wallet, as text or as JSON. */
#ifndef OCTO_CLI_SHOW_WALLET_H
#define OCTO_CLI_SHOW_WALLET_H

#include "role/wallet.h"

void show_wallet(struct writer *out, const struct charter_message *charter,
                 const struct wallet_contents *wallet, bool json);

#endif
