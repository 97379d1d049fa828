/* A member's standing with the exchanger.
 *
 *     pending --> current <--> retired        and from any of them, revoked */
#ifndef OCTO_ROLE_EXCHANGER_ENROLL_STANDING_H
#define OCTO_ROLE_EXCHANGER_ENROLL_STANDING_H

#include "store/home.h"
#include "store/members.h"

/* Fails with FAULT_USAGE if no member has this name. */
bool enrol_find_member(struct home *home, const char *name, struct member *member,
                       struct error *err);

/* The same, and it must not be revoked. */
bool enrol_find_enrolled(struct home *home, const char *name, struct member *member,
                         struct error *err);

/* Requires that the name, spelled exactly so, is a member's that may call in one of these roles. An
 * originator that may no longer ask can still finish the inquiries that it has open. */
bool enrol_check_member(struct home *home, const char *name, unsigned roles, struct error *err);

/* Fails, saying why this pending or retired member may not ask. */
bool enrol_may_not_ask(const struct member *member, struct error *err);

/* Requires that a roster could hold one more member with these roles. */
bool enrol_check_room(struct db *db, unsigned roles, struct error *err);

/* Each of these can be repeated. */
bool enrol_activate(struct home *home, const char *name, struct error *err);
bool enrol_retire(struct home *home, const char *name, struct error *err);

/* From now on the member is on no roster, and its frames count for nothing. It warns of what is
 * lost by that. */
bool enrol_revoke(struct home *home, const char *name, struct error *err);

#endif
