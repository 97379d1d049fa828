/* The exchanger's dealings with members and users, outside any inquiry. */
#ifndef OCTO_ROLE_ENROL_H
#define OCTO_ROLE_ENROL_H

#include "store/home.h"
#include "store/members.h"
#include "wire/message.h"

/* For what the exchanger signs outside an inquiry. */
struct envelope from_exchanger(const struct home *home);

/* Checks a request and writes the certificate, with a lender's grant. The same request gets the
 * same reply. A name that is taken needs `replace`, which retires its earlier keys. */
bool enrol_member(struct home *home, const struct frame *request, bool replace, struct writer *out,
                  struct error *err);

/* Fails with FAULT_USAGE if no member has this name. */
bool enrol_find_member(struct home *home, const char *name, struct member *member,
                       struct error *err);

/* From now on the member is on no roster, and its frames count for nothing. */
bool enrol_revoke(struct home *home, const char *name, struct error *err);

/* The serials of the directory that are still to be written. */
struct listing {
    uint64_t next, end;
};

bool enrol_begin_listing(struct home *home, uint64_t since, uint64_t most, struct listing *listing,
                         struct error *err);

/* Writes the listing's next frame. Even an empty listing has one. */
bool enrol_directory(struct home *home, struct listing *listing, struct writer *out,
                     struct error *err);

#endif
