/* Honest inquiries on record, for the tests of their steps to rewind to. */
#ifndef OCTO_TESTS_RECORDINGS_H
#define OCTO_TESTS_RECORDINGS_H

#include "base/clock.h"
#include "support/tampering.h"

/* `closed` begins where acme has responded, and `limit`, a public one, ends with her answer. */
extern struct recording enrolment, figures, closed, limit;

/* For cmocka_run_group_tests, with parties_teardown. */
int recordings_setup(void **state);

/* The same for live inquiries, each with a hold: `figures` then opens all four, and `limit` has
 * public limits on the sum and the count, both just met. Both end with the result. */
int recordings_setup_live(void **state);

/* What can happen to the homes. */

#define LATER (parties.now.delay = 3601 * SECOND)

/* As when an output is pruned. */
#define FORGET(party, type) forget(party, FRAME_##type)
void forget(enum party party, enum frame_type type);

void revoke_member(const char *name);

/* Takes the stream from another moment, and leaves the homes as they are. */
void stream_from(const struct recording *other, const char *next);

/* Runs the marked act, and offers it the same stream again. */
void once_already(void);

#endif
