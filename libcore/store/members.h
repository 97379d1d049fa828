/* The exchanger's record of every certificate that it has issued. */
#ifndef OCTO_STORE_MEMBERS_H
#define OCTO_STORE_MEMBERS_H

#include "store/db.h"
#include "wire/messages.h"

extern const struct db_table members_tables[];

/* These numbers are stored. */
enum standing {
    STANDING_CURRENT,
    STANDING_REPLACED,
    STANDING_REVOKED,
    STANDING_PENDING, /* is on no roster, and may not ask */
    STANDING_RETIRED, /* answers, and may not ask */
};

struct member {
    char name[MAX_NAME_SIZE + 1];
    unsigned roles;
    enum standing standing;
    uint64_t issued;
    struct digest certificate, request; /* the frames' hashes */
    struct public_key signing_key;
};

const char *standing_name(enum standing standing);

/* Whether its certificate has been neither replaced nor revoked. */
bool member_is_enrolled(const struct member *member);
bool member_is_on_rosters(const struct member *member);
bool member_may_ask(const struct member *member);

/* Names match whatever their case. By name, the latest certificate is found. */
bool members_find_name(struct db *db, const char *name, struct member *member);
bool members_find_request(struct db *db, const struct digest *hash, struct member *member);

/* Each name's latest certificate, in rising order of name. Returns how many. */
size_t members_list(struct db *db, struct arena *arena, struct member **members);

/* All that the name's certificates have had. */
unsigned members_roles_ever(struct db *db, const char *name);

/* Those on rosters. */
uint64_t members_count_lenders(struct db *db);

/* The exchanger's reply, which begins with the certificate; and the request that it answered. */
struct span members_reply(struct db *db, struct arena *arena, const struct digest *certificate);
struct span members_request(struct db *db, struct arena *arena, const struct digest *certificate);

void members_add(struct db *db, const struct member *member, struct span reply,
                 struct span request);
/* Replacing ends one certificate. Revoking covers all that the name has had. */
void members_replace(struct db *db, const struct member *member);
void members_revoke(struct db *db, const char *name);
/* Retirement stays with the name, through new keys and a revocation, until it is activated. */
void members_retire(struct db *db, const char *name);
void members_activate(struct db *db, const struct member *member);
bool members_key_revoked(struct db *db, const char *name, const struct public_key *signing_key);

#endif
