/* The kind of id that a charter declares. ledger/id.h applies it. */
#ifndef OCTO_WIRE_ID_RULE_H
#define OCTO_WIRE_ID_RULE_H

#include <stdbool.h>

enum {
    MAX_ID_RULE_SIZE = 16 /* as text */
};

enum id_kind {
    IDS_DEFAULT, /* the charter declares none */
    IDS_PLAIN,
    IDS_PHONE,
    IDS_SEGMENTS,
    IDS_EXACT,
};

struct id_rule {
    enum id_kind kind;
    char calling_code[4]; /* of IDS_PHONE: the country of a number that names none */
};

/* Takes "plain", "phone:254", "segments" or "exact". Each rule has one spelling. */
bool id_rule_parse(struct id_rule *rule, const char *text);

#endif
