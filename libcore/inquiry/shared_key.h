/* The life of the members' key, which all members share and the exchanger never gets. */
#ifndef OCTO_INQUIRY_SHARED_KEY_H
#define OCTO_INQUIRY_SHARED_KEY_H

#include "store/home.h"
#include "wire/stream.h"

/* Writes a lender's new key, numbered above every one that it has adopted. It stores nothing. */
bool members_key_make(struct home *home, struct writer *out, uint64_t *number,
                      struct digest *fingerprint, struct error *err);

/* Takes the key in `file`, if that has this fingerprint. To adopt it again changes nothing. */
bool members_key_adopt(struct home *home, const struct stream *file,
                       const struct digest *fingerprint, struct error *err);

bool members_key_drop(struct home *home, uint64_t number, struct error *err);

/* For a directory key that the exchanger grants: it must be the one in the members' keys held. With
 * two, the exchanger could give two people one tag, and so one pass. */
bool members_key_check_grant(struct db *db, const struct key *directory_key, struct error *err);

#endif
