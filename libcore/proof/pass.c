/* Proves and verifies K = k H and pass = k P. */
#include "proof/pass.h"

#include "base/error.h"
#include "base/secret.h"

static struct linear_statement state(struct clause *clause, struct point K, struct point pass,
                                     const struct generator *P)
{
    *clause = (struct clause){
        .branches = 1,
        .equations = 2,
        .secrets = 1,
        .branch[0] = {{K, {&H}}, {pass, {P}}},
    };
    return (struct linear_statement){"proof/pass", NULL, 0, clause, 1};
}

struct proven_pass pass_prove(struct arena *arena, const struct proof_scope *scope,
                              const struct scalar *k, struct point P)
{
    WIPED(struct witness, witness);
    WIPED(struct clause, clause);
    WIPED(struct point, pass);
    struct generator base = {"P", P};
    struct point K = point_mul_base(*k);
    pass = point_mul(*k, P);
    witness.secrets[0] = *k;
    struct linear_statement statement = state(&clause, K, pass, &base);
    return (struct proven_pass){points_publish(arena, &K, 1), points_publish(arena, &pass, 1),
                                linear_prove(arena, scope, &statement, &witness)};
}

bool pass_verify(const struct proof_scope *scope, const struct proven_pass *proven, struct point P,
                 struct point *K, struct point *pass)
{
    WIPED(struct clause, clause);
    struct generator base = {"P", P};
    TRY(point_parse(K, proven->K) && point_parse(pass, proven->pass));
    struct linear_statement statement = state(&clause, *K, *pass, &base);
    bool holds = linear_verify(scope, &statement, &proven->proof);
    DECLASSIFY(&holds, sizeof holds, "the originator knows whether its own proof holds");
    return holds;
}
