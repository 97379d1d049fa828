/* The exchanger's dealings with members. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_MEMBER_H
#define OCTO_ROLE_EXCHANGER_ENROLL_MEMBER_H

#include "store/home.h"
#include "store/members.h"
#include "wire/message.h"

/* Checks a request and writes the certificate, with a lender's grant. The same request gets the
 * same reply. A name that is taken needs `replace`, which retires its earlier keys. */
bool enrol_member(struct home *home, const struct frame *request, bool replace, struct writer *out,
                  struct error *err);

/* Fails with FAULT_USAGE if no member has this name. */
bool enrol_find_member(struct home *home, const char *name, struct member *member,
                       struct error *err);

/* Requires that the name, spelled exactly so, is a current member's with one of these roles. */
bool enrol_check_member(struct home *home, const char *name, unsigned roles, struct error *err);

/* From now on the member is on no roster, and its frames count for nothing. */
bool enrol_revoke(struct home *home, const char *name, struct error *err);

#endif
