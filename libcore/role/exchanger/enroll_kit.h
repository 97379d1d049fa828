/* The exchanger writes users' kits. */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_KIT_H
#define OCTO_ROLE_EXCHANGER_ENROLL_KIT_H

#include "store/home.h"
#include "store/outbox.h"

/* Writes the kit of the user with this id. With `reissue`, her earlier kits stop working. Given
 * the address of a `wallet`, this and the next write a link in place of frames. */
bool enrol_kit(struct home *home, const char *id, bool reissue, const char *wallet,
               struct writer *out, struct error *err);

/* Writes a file for each user from serial `*since` on or, if that is NULL, for each whom no earlier
 * run has served. After a failure or a crash, the next run writes what is missing. */
bool enrol_kits(struct home *home, const uint64_t *since, const char *wallet,
                const struct outbox *outbox, struct error *err);

#endif
