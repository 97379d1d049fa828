/* What a lender on passes and a borrower both derive. With the members' key k:
 *
 *     K      = k H
 *     pass   = k P, where P = Point(Hash(charter, her tag))
 *     tau    = Hash(K, pass)
 *     sigma' = PRF(sigma; K)
 *
 * Her items are made with that tau, and items and blank alike from sigma'. So without the right K
 * she cannot recognise even a blank, and stops whether or not she owes that lender. */
#ifndef OCTO_INQUIRY_PASS_H
#define OCTO_INQUIRY_PASS_H

#include "crypto/curve.h"

struct point pass_base(const struct digest *charter, const struct tag *tag);
void pass_secret(struct key *tau, const struct point *K, const struct point *pass);
void pass_seed(struct key *sigma_prime, const struct key *sigma, const struct point *K);

#endif
