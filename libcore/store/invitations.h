/* The invitations that a wallet has allowed, what she chose, and the bytes that go to the desk. */
#ifndef OCTO_STORE_INVITATIONS_H
#define OCTO_STORE_INVITATIONS_H

#include "store/db.h"

extern const struct db_table invitations_tables[];

/* These numbers are stored. */
enum choice {
    CHOICE_NONE,
    CHOICE_SEND,
    CHOICE_DECLINE,
};

struct allowed_invitation {
    struct digest token_hash, inquiry;
    struct span frames;      /* the originator's certificate, and the invitation */
    struct span application; /* with her consent */
    enum choice choice;
    struct span reply; /* her answer or her decline; empty until she has chosen and it is made */
    bool finished;     /* the desk has that, or she has seen her own report */
};

bool invitations_find(struct db *db, struct arena *arena, const struct digest *token_hash,
                      struct allowed_invitation *invitation);
bool invitations_find_inquiry(struct db *db, struct arena *arena, const struct digest *inquiry,
                              struct allowed_invitation *invitation);
void invitations_keep(struct db *db, const struct allowed_invitation *invitation);
void invitations_forget(struct db *db, const struct digest *token_hash);

#endif
