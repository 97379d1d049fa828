/* A kit as a link, short enough for a text message:
 *
 *     WALLET#kit=BYTES
 *
 * The bytes, in base64url without padding, are what a wallet that has the charter lacks in order to
 * rebuild her card and kit frames. So the exchanger's own signatures vouch for all of them.
 *
 *     format           1   1
 *     charter          3   the start of its hash, only to tell another consortium's kit from damage
 *     tag             16
 *     tau_e           32
 *     two signatures 128   the card's, then the kit's
 *     id                   to the last nine bytes
 *     serial           5
 *     generation       4   last, so that a link ends in no mark that a phone would cut off
 */
#ifndef OCTO_INQUIRY_KIT_LINK_H
#define OCTO_INQUIRY_KIT_LINK_H

#include "inquiry/invitation.h"

enum {
    SHORT_KIT_LINK = 350 /* a link of this length or more works, but may not fit a message */
};

/* Requires an address that a link may begin with. */
bool kit_link_check_wallet(const char *wallet, struct error *err);

/* `frames` are a card and its kit, in that order. */
bool kit_link_write(struct writer *out, const struct consortium *consortium, const char *wallet,
                    struct span frames, struct error *err);

/* Appends those two frames, if the exchanger signed both. It ignores the wallet's address, and
 * blanks around the link. */
bool kit_link_parse(struct writer *out, const struct consortium *consortium, const char *text,
                    struct error *err);

#endif
