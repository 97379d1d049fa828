/* The exchanger admits a member, or its new keys. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_MEMBER_H
#define OCTO_ROLE_EXCHANGER_ENROLL_MEMBER_H

#include "store/home.h"
#include "store/members.h"
#include "wire/message.h"

struct admission {
    bool replace; /* the name may be taken, and its earlier keys then stop working */
    bool pending; /* it takes no part in inquiries until it is activated */
};

/* Checks a request and writes the certificate, with a lender's grant. The same request gets the
 * same reply. */
bool enrol_member(struct home *home, const struct frame *request, struct admission admission,
                  struct writer *out, struct error *err);

#endif
