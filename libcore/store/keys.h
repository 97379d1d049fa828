/* A key file: the charter, then one set of keys, then perhaps the charter's proof, as frames. */
#ifndef OCTO_STORE_KEYS_H
#define OCTO_STORE_KEYS_H

#include "wire/consortium.h"

/* Each role uses only some of the members. */
struct keys {
    unsigned roles;
    const struct identity *identity; /* all but a borrower */
    struct secrets_message secrets;
    struct frame request; /* a member's, as it was sent for enrolment */
    char name[MAX_NAME_SIZE + 1];
    struct frame card_frame; /* a borrower's */
    struct card_message card;
    struct key tau_e;
};

/* Reads a key file, which must outlive the results. */
bool keys_parse(struct arena *arena, struct span key_file, struct consortium *consortium,
                const struct keys **keys, struct error *err);

#endif
