/* A whole consortium in one process, with every home's state in memory so that it can be rewound.
 *
 * Keys have 1024 bits and groups are 3x2. Of nine users, alice is U7, and owes acme 1000.00 and
 * zenith 250.00. A script is the names of acts (see cast_acts.c), with spaces between them. */
#ifndef OCTO_TESTS_CAST_H
#define OCTO_TESTS_CAST_H

#include "role/audit.h"
#include "role/borrower.h"
#include "role/filter.h"
#include "role/lender.h"
#include "role/originator.h"
#include "role/result.h"
#include "support/forgery.h"

#define ENROLMENT                                                                               \
    "zenith-requests certify zenith-accepts list zenith-syncs charter bank-requests certify "   \
    "bank-accepts acme-requests certify acme-accepts list acme-syncs kit join acme-states add " \
    "zenith-states add "
#define ENDING " lock match authorize mix result audit"
#define FIGURES "certificate apply query open acme zenith consent" ENDING
#define COMPARISON "certificate apply query ask open acme zenith consent answer" ENDING
#define CLOSED "certificate apply query open acme close consent" ENDING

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
    MAX_ACTS = 40
};

/* What the parties choose, and what has come of it. Rewinding restores it. */
struct situation {
    struct span stream;      /* what the next act reads */
    uint64_t allowed, delay; /* the steps' clocks run ahead by the delay */
    struct query_options query;
    struct ask_options ask;
    struct respond_options respond;
    struct consent_options consent;
    struct result_options result;
    struct finding finding; /* the last that the originator or an auditor was given */
};

struct scene {
    char act[24]; /* the next one; empty after the last */
    struct situation situation;
    struct span states[PARTIES];
    const struct keys *alice;
};

struct play {
    struct scene scenes[MAX_ACTS + 1];
    size_t acts;
};

struct cast {
    struct home homes[PARTIES];
    struct paillier_secret key; /* the bank's */
    struct situation now;
    struct arena lasting;
    struct arena scratch; /* lasts until the next rewinding */

    struct error failure; /* of the last act */
    enum outcome outcome;
    struct writer verdicts; /* the last audit's, like "fails proof match: ...", one a line */
};

extern struct cast cast;

/* For cmocka_run_group_tests. Afterwards the parties have keys, and nobody has enrolled. */
int cast_setup(void **state);
int cast_teardown(void **state);

/* Runs acts until one fails, and returns its fault. A failed act leaves the stream as it was. */
enum fault cast_run(const char *script);

/* The same, from here on record. Only the last act may fail. */
enum fault cast_record(struct play *play, const char *script);

void cast_rewind(const struct scene *scene);

/* To just before the last act of that name, or with "" to the end. */
void cast_rewind_to(const struct play *play, const char *act);

/* Chooses the question, and has alice allow it. */
void cast_ask(uint64_t asks, uint64_t limit);

/* The stream's first frame of a type, as it is and taken apart. These abort if there is none. */
struct frame cast_frame(enum frame_type type);
struct forgery cast_forge(struct frame frame);

/* Changing the stream. */
void cast_replace(struct frame frame, struct span replacement);
void cast_add(struct span frames);

#endif
