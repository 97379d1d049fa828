/* A borrower's home, from the kit that the exchanger sends her. */
#ifndef OCTO_ROLE_BORROWER_KEYGEN_H
#define OCTO_ROLE_BORROWER_KEYGEN_H

#include "store/home.h"
#include "wire/stream.h"

/* Makes a borrower's home, or adds a reissued kit to it. */
bool join_as_borrower(const char *path, const struct consortium *consortium,
                      const struct stream *kit, struct error *err);

#endif
