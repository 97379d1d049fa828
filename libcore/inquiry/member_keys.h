/* Making the keys and the home of a member, which may be a lender, an originator or both.
 *
 * No key is ever overwritten. Asked again for the same thing, each function writes what it wrote
 * the first time; asked for anything else in that home, it fails.
 *
 * No request is written if the charter's proof fails. If there is no proof, an originator's request
 * is written with a warning. The proof goes into each new key file. */
#ifndef OCTO_INQUIRY_MEMBER_KEYS_H
#define OCTO_INQUIRY_MEMBER_KEYS_H

#include "store/home.h"
#include "wire/stream.h"

/* Writes the request for a certificate. */
bool keygen_member(const char *path, const struct consortium *consortium, const char *name,
                   unsigned roles, struct writer *out, struct error *err);

/* Adds new keys to a member's home, and writes their request. They have the old roles and those
 * `gained`. Keys with all those roles that still await their certificate are used instead. The
 * secrets that it shares with its borrowers stay as they are. */
bool keygen_rotate(struct home *home, unsigned gained, struct writer *out, struct error *err);

/* Stores the certificate that answers this home's request, and writes it. */
bool join_as_member(struct home *home, const struct stream *reply, struct writer *out,
                    struct error *err);

/* Two failures that the exchanger's keys share. */
bool no_primes(struct error *err);
bool holds_other_keys(const char *path, struct error *err);

#endif
