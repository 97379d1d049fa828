/* octo-wallet site: the static files of one consortium's wallet. */
#ifndef OCTO_WALLET_SITE_H
#define OCTO_WALLET_SITE_H

#include "wire/consortium.h"

struct site_options {
    uint64_t min_coverage, min_group;
    const char *contacts;     /* a JSON file, or NULL */
    const char *translations; /* a folder of TAG.json, or NULL */
};

/* The same inputs give the same bytes. Nothing is written unless all of them are sound. */
bool site_make(const struct consortium *consortium, const struct site_options *options,
               const char *folder, struct error *err);

#endif
