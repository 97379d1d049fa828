/* A whole consortium in one process, with every home's state in memory so that it can be rewound.
 *
 * Keys have 1024 bits and groups are 3x2. Of nine users, alice is U7, and owes acme 1000.00 and
 * zenith 250.00. A script is the names of acts (see parties_acts.c), with spaces between them. */
#ifndef OCTO_TESTS_PARTIES_H
#define OCTO_TESTS_PARTIES_H

#include "inquiry/filter.h"
#include "role/auditor/audit.h"
#include "role/borrower/steps.h"
#include "role/exchanger/collect.h"
#include "role/exchanger/steps.h"
#include "role/lender/book.h"
#include "role/lender/pir.h"
#include "role/originator/result.h"
#include "role/originator/steps.h"
#include "support/forgery.h"

#define ENROLMENT                                                                               \
    "zenith-requests certify zenith-accepts list zenith-syncs charter bank-requests certify "   \
    "bank-accepts acme-requests certify acme-accepts list acme-syncs kit join acme-states add " \
    "zenith-states add "
#define ENDING " lock match authorize mix result audit"
#define ASKING_FIGURES "certificate apply query open acme zenith consent" ENDING
#define COMPARISON "certificate apply query ask open acme zenith consent answer" ENDING
#define CLOSED "certificate apply query open acme close consent" ENDING

/* These need parties_setup_live. */
#define LIVE_ENROLMENT ENROLMENT "list bank-syncs "
#define LIVE_MIDDLE " open match authorize acme zenith bank mix items claim "
#define LIVE_FIGURES "certificate apply query" LIVE_MIDDLE "result"
#define LIVE_COMPARISON "certificate apply query ask" LIVE_MIDDLE "answer result"

enum party {
    EX,
    ACME,
    ZENITH,
    BANK,
    ALICE,
    PARTIES
};

enum {
    ACME_LOAN = 100000,
    ZENITH_LOAN = 25000,
    ACME_INSTALMENT = 5000,
    ZENITH_INSTALMENT = 2500,
    ACME_ARREARS = 700,
    HOLD = 40000,
    HOLD_INSTALMENT = 300,
    MAX_ACTS = 40
};

/* What the parties choose, and what has come of it. Rewinding restores it. */
struct situation {
    struct span stream;         /* what the next act reads */
    uint64_t allowed, delay;    /* the steps' clocks run ahead by the delay */
    struct allowance allowance; /* for a live inquiry, which query.live chooses */
    struct query_options query;
    struct ask_options ask;
    struct open_options open;
    struct collect_options collect;
    struct closing_options closing;
    struct respond_options respond;
    struct consent_options consent;
    struct claim_options claim;
    struct result_options result;
    struct finding finding; /* the last that the originator or an auditor was given */
};

struct snapshot {
    char act[24]; /* the next one; empty after the last */
    struct situation situation;
    struct span states[PARTIES];
    const struct keys *alice;
};

struct recording {
    struct snapshot snapshots[MAX_ACTS + 1];
    size_t acts;
};

struct parties {
    struct home homes[PARTIES];
    struct paillier_secret key; /* the bank's */
    struct situation now;
    struct arena lasting;
    struct arena scratch; /* lasts until the next rewinding */

    struct error failure; /* of the last act */
    enum outcome outcome;
    struct writer verdicts; /* the last audit's, like "fails proof match: ...", one a line */
};

extern struct parties parties;

/* For cmocka_run_group_tests. Afterwards the parties have keys, and nobody has enrolled. */
int parties_setup(void **state);
int parties_teardown(void **state);

/* The same, with a bank that also lends, though not to alice. */
int parties_setup_live(void **state);

/* Runs acts until one fails, and returns its fault. A failed act leaves the stream as it was. */
enum fault parties_run(const char *script);

/* The same, from here on record. Only the last act may fail. */
enum fault parties_record(struct recording *recording, const char *script);

void parties_rewind(const struct snapshot *snapshot);

/* To just before the last act of that name, or with "" to the end. */
void parties_rewind_to(const struct recording *recording, const char *act);

/* Chooses the question, and has alice allow it. */
void parties_ask(uint64_t asks, uint64_t limit);

/* The same for a live inquiry, with a hold. */
void parties_ask_live(struct figure_question question, struct figure_values limits);

/* What she owes in all, with that hold. */
extern const struct figure_values parties_totals;

/* Runs a step that no act names, on the stream's one inquiry. It returns what the step wrote, and
 * leaves the stream as it is. */
struct span parties_step(enum party party, bool (*run)(struct step *step));

/* The stream's first frame of a type, as it is and taken apart. These abort if there is none. */
struct frame parties_frame(enum frame_type type);
struct forgery parties_forge(struct frame frame);

/* Changing the stream. */
void parties_replace(struct frame frame, struct span replacement);
void parties_add(struct span frames);

#endif
