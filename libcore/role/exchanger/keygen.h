/* Making the exchanger's keys, charter and home, by the rules in inquiry/member_keys.h. */
#ifndef OCTO_ROLE_EXCHANGER_KEYGEN_H
#define OCTO_ROLE_EXCHANGER_KEYGEN_H

#include "store/home.h"

/* `terms` has passed charter_settle(). Writes the charter, and its proof if the home has one. */
bool keygen_exchanger(const char *path, const struct charter_message *terms, struct writer *out,
                      struct error *err);

#endif
