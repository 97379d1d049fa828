/* Making the exchanger's and the members' keys, and their homes.
 *
 * No key is ever overwritten. Asked again for the same thing, each function writes what it wrote
 * the first time; asked for anything else in that home, it fails. */
#ifndef OCTO_ROLE_KEYGEN_H
#define OCTO_ROLE_KEYGEN_H

#include "store/home.h"

/* `terms` has passed charter_settle(). Writes the charter. */
bool keygen_exchanger(const char *path, const struct charter_message *terms, struct writer *out,
                      struct error *err);

/* Writes the request for a certificate. */
bool keygen_member(const char *path, const struct consortium *consortium, const char *name,
                   unsigned roles, struct writer *out, struct error *err);

/* Adds new keys to a member's home, unless its newest still await their certificate, and writes
 * their request. The secrets that it shares with its borrowers stay as they are. */
bool keygen_rotate(struct home *home, struct writer *out, struct error *err);

#endif
