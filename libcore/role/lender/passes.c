/* octo-book passes, and working out the secrets that borrowers' passes give. */
#include "role/lender/passes.h"

#include "inquiry/pass.h"
#include "store/holds_places.h"
#include "store/membership.h"
#include "store/pass_secrets.h"

bool lender_switch_passes(struct home *home, bool on, struct error *err)
{
    ARENA(arena);
    struct db *db = &home->db;
    struct membership membership;
    TRANSACTION(db);
    TRY(membership_load_as(home, &arena, ROLE_LENDER, &membership, err));
    struct members_keys held = members_keys_load(db, &arena);
    TRY(db_check(db, err));
    if (on && !held.count)
        return fail_privately(err, FAULT_HOME,
                              "%s holds no members' key; get the file from another member, and "
                              "give it to octo-keygen adopt",
                              home->path);
    const struct members_key *key = on ? &held.list[held.count - 1] : NULL;
    if (key == held.answering)
        return true;
    members_keys_answer_under(db, key ? key->number : 0);
    pass_secrets_forget(db);
    if (key)
        holds_follow_directory(db);
    return db_commit(db, err);
}

/* Sets tau[i] for each i in `places`. */
static void compute_secrets(struct key *tau, const struct digest *charter, const struct scalar *k,
                            const struct book_peak *borrowers, const size_t *places, size_t count)
{
    ARENA(arena);
    struct point K = point_mul_base(*k), *P = arena_new(&arena, count, sizeof *P);
    for (size_t i = 0; i < count; i++)
        P[i] = pass_base(charter, &borrowers[places[i]].tag);
    struct point *pass = elements_points(
        &arena, elements_mul(&arena, SCALARS(k, 1), elements_decode(&arena, P, count)));
    for (size_t i = 0; i < count; i++)
        pass_secret(&tau[places[i]], &K, &pass[i]);
}

const struct key *lender_pass_secrets(struct home *home, struct arena *arena,
                                      const struct members_key *key,
                                      const struct book_peak *borrowers, size_t count)
{
    struct key *tau = arena_new(arena, count, sizeof *tau);
    size_t *lacking = arena_new(arena, count, sizeof *lacking);
    size_t lacks = count ? pass_secrets_find(&home->db, borrowers, count, tau, lacking) : 0;
#pragma omp parallel for schedule(dynamic) if (lacks > CURVE_CHUNK)
    for (size_t first = 0; first < lacks; first += CURVE_CHUNK)
        compute_secrets(tau, &home->consortium.id, &key->k, borrowers, lacking + first,
                        chunk_length(first, lacks));
    for (size_t i = 0; i < lacks; i++)
        pass_secrets_keep(&home->db, &borrowers[lacking[i]], &tau[lacking[i]]);
    return tau;
}
