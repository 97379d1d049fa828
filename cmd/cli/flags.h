/* Flags, and the parsers of their values. */
#ifndef OCTO_CLI_FLAGS_H
#define OCTO_CLI_FLAGS_H

#include <stdint.h>

#include "base/error.h"

struct flag;
typedef bool flag_parser(const struct flag *flag, const char *text, struct error *err);

struct flag {
    const char *name;  /* without the dashes */
    const char *value; /* its name in the help; NULL for a switch */
    const char *help;
    flag_parser *parse;
    void *target;
    char letter;
    bool required;
    unsigned decimals;    /* for flag_decimal */
    const char *fallback; /* parsed first, and shown in the help */
    uint64_t least, most; /* for numbers; a `most` of 0 means no limit */
    unsigned lifts;       /* traits that the command does not have when this flag is given */
};

flag_parser flag_switch;   /* bool */
flag_parser flag_text;     /* const char * */
flag_parser flag_count;    /* uint64_t */
flag_parser flag_decimal;  /* uint64_t, in units of 10^-decimals: 0.7, 1e-4 */
flag_parser flag_duration; /* uint64_t, in seconds: 90, 90s, 15m, 24h, 7d */
flag_parser flag_inquiry;  /* const char *: an inquiry's id, or its first digits */

/* const struct id *. It has a file of its own, so that only its users link utf8proc. */
flag_parser flag_person;

/* uint64_t of enum ask, from a list like "sum,count"; `most` holds the bits that it may name. */
flag_parser flag_questions;

/* Like "sum,count" or "private limit". */
struct questions_text {
    char text[48];
};
struct questions_text questions_format(uint64_t asks);

#endif
