/* An auditor for tests: it counts a trace's verdicts, and has PARI/GP check each line again. */
#ifndef OCTO_TESTS_PAILLIER_AUDIT_H
#define OCTO_TESTS_PAILLIER_AUDIT_H

#include "crypto/trace.h"

struct gp_audit {
    struct trace trace;
    struct writer script;
    size_t verdicts[VERDICT_SMALL_ORDER + 1], derived;
};

const struct trace *gp_audit_start(struct gp_audit *audit);

/* Asserts the counts of verdicts and, if gp is installed, that it agrees with each of them and with
 * each derived value. */
void gp_audit_finish(struct gp_audit *audit, size_t holding, size_t failing, size_t small_order);

#endif
