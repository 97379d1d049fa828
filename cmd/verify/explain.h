/* A verifier's trace, written out for a person or for PARI/GP. */
#ifndef OCTO_VERIFY_EXPLAIN_H
#define OCTO_VERIFY_EXPLAIN_H

#include "crypto/trace.h"

void explain_in_words(struct writer *out, const struct trace_item *item);

/* The script recomputes every derived value, and prints its own verdict on each equation. It leaves
 * out the curve, which GP does not know. */
void explain_begin_gp(struct writer *out);
void explain_in_gp(struct writer *out, const struct trace_item *item);

/* Has the script say that a part of the audit is not sound, even if each of its equations holds. */
void explain_doubt_in_gp(struct writer *out, const char *conclusion);

#endif
