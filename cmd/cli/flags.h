/* Flags, and the parsers of their values. */
#ifndef OCTO_CLI_FLAGS_H
#define OCTO_CLI_FLAGS_H

#include <stdint.h>

#include "base/bytes.h"
#include "base/error.h"
#include "base/figure.h"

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
    bool adds;            /* given again, it adds to its earlier values; any other replaces them */
    unsigned decimals;    /* for flag_decimal */
    const char *fallback; /* parsed first, and shown in the help */
    uint64_t least, most; /* for numbers; a `most` of 0 means no limit */
    unsigned lifts;       /* traits that the command does not have when this flag is given */
};

/* A macro's number, as a fallback. */
#define FALLBACK(macro) FALLBACK_TEXT(macro)
#define FALLBACK_TEXT(number) #number

flag_parser flag_switch;   /* bool */
flag_parser flag_text;     /* const char * */
flag_parser flag_count;    /* uint64_t */
flag_parser flag_decimal;  /* uint64_t, in units of 10^-decimals: 0.7, 1e-4 */
flag_parser flag_duration; /* uint64_t, in seconds: 90, 90s, 15m, 24h, 7d */
flag_parser flag_inquiry;  /* const char *: an inquiry's id, or its first digits */

/* const struct id *. It has a file of its own, so that only its users link utf8proc. */
flag_parser flag_person;

/* uint64_t, in microseconds: "now", or a date or a time as ISO 8601 writes it, local unless it has
 * a zone. */
flag_parser flag_time;

/* The rest are for values that can be read only once the charter, or the kind of inquiry, is known.
 * `flag` is the flag's name. */

/* One lender's amount: below BALANCE_LIMIT. NULL gives 0. */
bool amount_flag_parse(const char *flag, const char *text, uint64_t decimals, uint64_t *amount,
                       struct error *err);

/* A statement inquiry's set of enum ask, from a list like "sum,count"; `most` is what it may name.
 */
bool questions_parse(const char *flag, const char *text, uint64_t most, uint64_t *set,
                     struct error *err);

/* A live inquiry's sets of figures, from a list like "sum,limit:count". It adds to them. With
 * `limits` NULL, it takes no limit. */
bool figures_parse(const char *flag, const char *text, uint64_t *opened, uint64_t *limits,
                   struct error *err);

/* The same lists, as text: like "sum,count" or "private limit". */
struct questions_text {
    char text[FIGURES * 32];
};
struct questions_text questions_format(uint64_t asks);
struct questions_text figures_format(uint64_t opened, uint64_t limits);

#endif
