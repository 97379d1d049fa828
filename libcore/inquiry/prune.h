/* Deleting what a member's or a borrower's home no longer needs, and giving the space back. */
#ifndef OCTO_INQUIRY_PRUNE_H
#define OCTO_INQUIRY_PRUNE_H

#include "store/home.h"

/* Whatever an open inquiry could need stays, and for `keep` seconds more. The ids of a member's own
 * inquiries stay for good, and so do the secrets that a wallet shares with lenders. */
bool prune_home(struct home *home, uint64_t keep, struct error *err);

/* The same, for a home that is a borrower's. */
bool prune_wallet(struct home *home, uint64_t keep, struct error *err);

#endif
