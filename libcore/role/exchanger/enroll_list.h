/* The exchanger writes the directory for lenders. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_LIST_H
#define OCTO_ROLE_EXCHANGER_ENROLL_LIST_H

#include "store/home.h"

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
