/* The rows that the user picks, with --where, --where-not, --skip and --id-pattern. */
#ifndef OCTO_LEDGER_ROWS_FILTER_H
#define OCTO_LEDGER_ROWS_FILTER_H

#include <regex.h>

#include "ledger/rows/header.h"

struct condition {
    size_t column;
    bool negated;
    const char *value; /* folded */
};

/* Zero-initialise it. */
struct filter {
    struct condition conditions[2 * MAX_FLAG_VALUES];
    regex_t skips[MAX_FLAG_VALUES], id_pattern;
    size_t condition_count, skip_count;
    bool has_id_pattern;
    struct arena arena;
};

bool filter_start(struct filter *filter, const struct ledger_options *options,
                  const struct header *header, struct error *err);
void filter_release(struct filter *filter);

/* A row is kept if it has one of the values wanted in each column, and none that is unwanted. */
bool filter_keeps(const struct filter *filter, const struct record *record);

/* Whether a --skip pattern matches from the start of the row's first filled cell. */
bool filter_skips(const struct filter *filter, const struct record *record);

/* Whether there is an --id-pattern, and it matches the whole id. */
bool filter_fits_id(const struct filter *filter, struct span id);

#endif
