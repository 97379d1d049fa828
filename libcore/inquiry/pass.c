/* The derivations under PASSES in octo-live-protocol(7). */
#include "inquiry/pass.h"

struct point pass_base(const struct digest *charter, const struct tag *tag)
{
    struct wide P;
    HASH(&P, "live/pass", SPAN_OF(*charter), SPAN_OF(*tag));
    return point_from_wide(&P);
}

void pass_secret(struct key *tau, const struct point *K, const struct point *pass)
{
    HASH(tau, "live/pass-secret", SPAN_OF(*K), SPAN_OF(*pass));
}

void pass_seed(struct key *sigma_prime, const struct key *sigma, const struct point *K)
{
    PRF(sigma_prime, sigma, "live/pass-seed", SPAN_OF(*K));
}
