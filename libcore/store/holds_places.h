/* Counting each hold in the slot that the lender's own directory gives its tag.
 *
 * A hold is placed only for a card that the directory bears out. But 0.2.0 took the card's serial
 * on trust, so a hold from then may lie in another person's slot, and would mix two tags in an
 * item. */
#ifndef OCTO_STORE_HOLDS_PLACES_H
#define OCTO_STORE_HOLDS_PLACES_H

#include "store/db.h"

/* Moves every hold to the first serial that has its tag. One whose tag the directory lacks is set
 * aside, in no group. */
void holds_follow_directory(struct db *db);

/* The same for those that were set aside, once the directory has grown. */
void holds_place_waiting(struct db *db);

#endif
