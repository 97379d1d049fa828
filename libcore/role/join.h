/* Taking what the exchanger sends: a member's certificate, or a borrower's kit. */
#ifndef OCTO_ROLE_JOIN_H
#define OCTO_ROLE_JOIN_H

#include "store/home.h"
#include "wire/stream.h"

/* Stores the certificate that answers this home's request, and writes it. */
bool join_as_member(struct home *home, const struct stream *reply, struct writer *out,
                    struct error *err);

/* Makes a borrower's home, or adds a reissued kit to it. */
bool join_as_borrower(const char *path, const struct consortium *consortium,
                      const struct stream *kit, struct error *err);

#endif
