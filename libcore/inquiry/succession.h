/* What a new certificate means for a member's holds. The exchanger's succession frame says which
 * certificate it replaces; without one, the worst is assumed. But a new home then cannot tell
 * that its name had another, and waits only if octo-book restored is run on it. */
#ifndef OCTO_INQUIRY_SUCCESSION_H
#define OCTO_INQUIRY_SUCCESSION_H

#include "inquiry/inquiry.h"
#include "store/membership.h"

struct succession_report {
    uint64_t released; /* open holds */
    bool silenced;     /* the book now waits as after a restore */
};

/* Call it in the transaction that stores the certificate, before that. A certificate that the home
 * already has changes nothing. */
bool succession_accept(struct home *home, const struct inquiry *reply, const struct frame *frame,
                       const struct certificate_message *certificate,
                       struct succession_report *report, struct error *err);

/* Once that is committed. */
void succession_warn(const struct succession_report *report);

#endif
