/* Noise made ahead, for each originator's certificate and each type of response. */
#ifndef OCTO_STORE_POOL_H
#define OCTO_STORE_POOL_H

#include "crypto/curve.h"
#include "store/db.h"

extern const struct db_table pool_tables[];

struct pool {
    struct digest certificate;
    size_t type;
};

/* Room for `count` pieces. A piece of type 0 holds its blinding times H; other blindings are 0. */
struct noise {
    size_t count, response_size;
    uint8_t *responses;
    struct scalar *blindings;
};

uint64_t pool_count(struct db *db, const struct pool *pool);
void pool_add(struct db *db, const struct pool *pool, struct noise noise);

/* Moves as many pieces as there are, or as fit, to the front of `noise`, and returns how many. They
 * are deleted as they are read: show nothing made of them before the transaction commits. */
size_t pool_take(struct db *db, const struct pool *pool, struct noise noise);

void pool_discard(struct db *db, const struct digest *certificate);
void pool_discard_all(struct db *db);

#endif
