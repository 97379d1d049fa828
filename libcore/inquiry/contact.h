/* What came of asking another party for its vitals, from the files that octo-health leaves.
 * octo-vitals(1) describes them. */
#ifndef OCTO_INQUIRY_CONTACT_H
#define OCTO_INQUIRY_CONTACT_H

#include "inquiry/vitals.h"

struct contact {
    enum {
        CONTACT_NO_ROUTE,
        CONTACT_SILENT,
        CONTACT_GARBLED,
        CONTACT_FIRST_RELEASE, /* which has no vitals; a lender then gives only its entries */
        CONTACT_VITALS,
    } outcome;
    bool spooled;
    uint64_t began, ended; /* the call, by this clock; for a spool, both are its files' arrival */
    const char *trouble;   /* what ssh or the other party said */
    struct vitals vitals;
};

bool contact_read(struct arena *arena, const char *folder, const char *name,
                  struct contact *contact, struct error *err);

#endif
