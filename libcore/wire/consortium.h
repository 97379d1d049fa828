/* A charter that has been checked, and all that follows from it. */
#ifndef OCTO_WIRE_CONSORTIUM_H
#define OCTO_WIRE_CONSORTIUM_H

#include "base/error.h"
#include "crypto/noise.h"
#include "wire/field.h"
#include "wire/messages.h"

enum {
    MAX_LIFETIME_DAYS = 365,
    MAX_REPEATS = 100000
};

struct consortium {
    struct digest id; /* the hash of the charter's frame */
    struct span frame;
    struct span proof; /* the charter_proof frame that came with it, if any; not yet checked */
    struct charter_message charter;
    struct id_rule ids;
    struct retrieval retrieval, live_retrieval;
    struct noise_scale noise_scale;
    size_t size;       /* bytes in N */
    size_t slots;      /* in a group */
    size_t max_noise;  /* responses of all types in one bundle */
    uint64_t lifetime; /* microseconds */
    size_t measures[MEASURES];
};

/* Checks the signature and every parameter. The frame must outlive the consortium. */
bool consortium_load(struct consortium *consortium, const struct frame *frame, struct error *err);

/* For a charter in the making: checks the parameters that a person chooses, with FAULT_USAGE and
 * the flag to mend, and sets its noise_mean. */
bool charter_settle(struct charter_message *charter, struct error *err);

/* Reads a frame in the clear that the exchanger must have signed. */
struct message;
bool consortium_read(const struct consortium *consortium, const struct frame *frame,
                     struct message message, struct error *err);

/* The same for a certificate, which must also grant `role` and hold a usable sealing key. */
bool certificate_read(const struct consortium *consortium, const struct frame *frame, unsigned role,
                      struct certificate_message *certificate, struct error *err);

/* The rule for the names of members and consortia, which scripts use as file names. */
bool name_valid(const char *name);
extern const char name_rule[];

/* Like "a lender" or "the exchanger". */
const char *role_description(unsigned roles);

#endif
