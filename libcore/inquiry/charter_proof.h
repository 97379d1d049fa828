/* The frame that comes with a charter, and proves that its ring-Pedersen parameters are well
 * formed.
 *
 * Charters made before 0.3.0 have none, and cannot get one, since the trapdoor is gone. Nothing in
 * a charter says that it has one: a dishonest maker would just leave that out too. */
#ifndef OCTO_INQUIRY_CHARTER_PROOF_H
#define OCTO_INQUIRY_CHARTER_PROOF_H

#include "wire/message.h"

void charter_proof_write(struct writer *out, const struct envelope *from_exchanger,
                         const struct ring_trapdoor *trapdoor);

/* Fails, with this text, if the consortium has no proof. */
bool charter_proof_require(const struct consortium *consortium, struct error *err);
extern const char charter_proof_lacking[];

/* Requires the proof, and verifies it. `trace` may be NULL. */
bool charter_proof_check(const struct consortium *consortium, const struct trace *trace,
                         struct error *err);

/* Gives a home's consortium the proof that came with another copy of its charter. */
bool charter_proof_adopt(struct consortium *consortium, const struct consortium *copy,
                         struct error *err);

#endif
