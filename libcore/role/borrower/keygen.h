/* A borrower's home, from the kit that the exchanger sends her. */
#ifndef OCTO_ROLE_BORROWER_KEYGEN_H
#define OCTO_ROLE_BORROWER_KEYGEN_H

#include "store/home.h"
#include "wire/stream.h"

/* What a kit is to a home. */
enum kit_relation {
    KIT_FIRST, /* there is no home yet */
    KIT_SAME,
    KIT_NEWER,
    KIT_OLDER,
    KIT_OTHER, /* the home is someone else's, or of another consortium */
};

/* Checks a kit, and says whose it is. It changes nothing. */
bool kit_judge(const char *path, const struct consortium *consortium, const struct stream *kit,
               struct card_message *card, enum kit_relation *relation, struct error *err);

/* Makes a borrower's home, or adds a reissued kit to it. */
bool join_as_borrower(const char *path, const struct consortium *consortium,
                      const struct stream *kit, struct error *err);

#endif
