/* A person's id, and the rule that says when two spellings are the same person.
 *
 * The rule is part of the stored format, since directories hold only hashes of its result.
 * octo-ledger(5) states it, and tests/unit/id.c pins it. */
#ifndef OCTO_LEDGER_ID_H
#define OCTO_LEDGER_ID_H

#include "base/error.h"
#include "base/limits.h"
#include "crypto/hash.h"
#include "wire/id_rule.h"

enum {
    MAX_NORMAL_ID_SIZE = 4 * MAX_ID_SIZE /* NFKC can lengthen a text */
};

struct id {
    char typed[MAX_ID_SIZE + 1]; /* less the blanks around it: UTF-8, no control characters */
    char normal[MAX_NORMAL_ID_SIZE + 1];
};

/* Fails with FAULT_INPUT, quoting the text, for what cannot be an id: no letter or digit, too long,
 * not UTF-8, or destroyed by a spreadsheet. */
bool id_parse(struct id *id, struct span text, struct error *err);

/* id_parse() is this with the default rule. */
bool id_parse_as(struct id *id, struct span text, struct id_rule rule, struct error *err);

/* 0.1.0 followed whichever utf8proc was installed. Under one newer than Unicode 15.0 it
 * could store an id in a form that the rule does not give, and these keep such an id findable. */

enum id_presence {
    ID_ABSENT,
    ID_LISTED, /* in a lender's book alone */
    ID_REGISTERED,
};

struct stored_ids {
    const struct key *directory_key;
    /* The tags are distinct. Asking about many takes about as long as asking about one. */
    void (*find)(void *context, const struct tag *tags, size_t count, enum id_presence *presence);
    void *context;
    struct id_rule rule;
};

/* Takes that other form if the home knows it better than the rule's. `stored` may be NULL. */
bool id_parse_stored(struct id *id, struct span text, const struct stored_ids *stored,
                     struct error *err);

/* For the id on a card, or one to compare with it: takes the other form if the rule gives none. */
bool id_parse_registered(struct id *id, struct span text, struct id_rule rule, struct error *err);

/* People are matched by their tags alone. */
void id_tag(struct tag *tag, const struct key *directory_key, const struct id *id);

#endif
