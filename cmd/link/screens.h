/* Her screens, as text or as JSON: what she is asked, what lenders report, and how far she is. */
#ifndef OCTO_LINK_SCREENS_H
#define OCTO_LINK_SCREENS_H

#include "role/borrower/link.h"

void show_invitation(struct writer *out, const struct charter_message *charter,
                     const struct invitation *invitation, bool json);
void show_review(struct writer *out, const struct charter_message *charter,
                 const struct invitation *invitation, const struct review *review, bool json);
void show_status(struct writer *out, const struct link *link, const struct link_status *status,
                 bool json);

#endif
