/* Short ways to tamper with the cast's stream, and to say what must come of it. Each works on the
 * first frame of a type. */
#ifndef OCTO_TESTS_TAMPERING_H
#define OCTO_TESTS_TAMPERING_H

#include "support/unit.h"

#include <string.h>

#include "support/parties.h"

/* The acts end in this fault; and their message, or the audit's verdicts, have this text. */
#define EXPECT(script, fault) EXPECT_FAULT(script, FAULT_##fault)
#define EXPECT_FAULT(script, fault) \
    assert_string_equal(fault_code(parties_run(script)), fault_code(fault))
#define SAYS(text) assert_non_null(strstr(parties.failure.message, text))
#define AUDIT_SAYS(text) \
    (parties_run("audit"), assert_non_null(strstr(writer_text(&parties.verdicts), text)))

/* The same of a call that takes the cast's `failure` as its error. */
#define FAILS_WITH(code, text, call) \
    (assert_false(call), assert_int_equal(parties.failure.fault, FAULT_##code), SAYS(text))

/* AT rewinds to an act. Each REFUSES rewinds there again, tampers, and runs that act. */
extern struct mark {
    const struct recording *recording;
    const char *act;
} mark;
#define AT(recording, act) (mark = (struct mark){&(recording), act}, AGAIN())
#define AGAIN() parties_rewind_to(mark.recording, mark.act)
#define REFUSES(fault, tampering) (AGAIN(), tampering, EXPECT_FAULT(mark.act, FAULT_##fault))

struct forgery taken(enum frame_type type);

/* Puts the forgery in its original's place. */
void put(const struct forgery *forgery);

/* The same, as if everyone colluded: each later frame is mended to cite the new ones. */
void put_and_relink(const struct forgery *forgery);

/* These give a forgery for one of the above; the first changes a column's first item. */
const struct forgery *changed(enum frame_type type, const char *field, enum change change);
const struct forgery *with_number(enum frame_type type, const char *field, uint64_t number);
const struct forgery *with_text(enum frame_type type, const char *field, const char *text);
const struct forgery *with_bytes(enum frame_type type, const char *field, struct span bytes);
const struct forgery *badly_signed(enum frame_type type);
const struct forgery *badly_covered(enum frame_type type);

/* With its last field, or its cover, cut short. */
const struct forgery *misshapen(enum frame_type type);

void drop(enum frame_type type);
void add_too(const struct forgery *forgery);

/* Runs SQL on a party's state. */
void meddle(enum party party, const char *sql);

#endif
