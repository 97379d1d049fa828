/* octo-noise fill: noise is made ahead, so that mixing is quick. */
#include <string.h>

#include "base/progress.h"
#include "inquiry/record.h"
#include "role/exchanger/mix.h"
#include "role/exchanger/noise.h"
#include "store/members.h"

enum {
    FILL_BATCH = 512
};

static bool fill_pool(struct home *home, const struct paillier_public *key, const struct pool *pool,
                      uint64_t target, struct error *err)
{
    for (uint64_t held; (held = pool_count(&home->db, pool)) < target;) {
        ARENA(arena);
        TRY(db_check(&home->db, err));
        progress_report("making noise", held, target);
        struct noise noise = noise_room(&arena, &home->consortium,
                                        target - held < FILL_BATCH ? target - held : FILL_BATCH);
        make_noise(&home->consortium, key, pool->type, noise);
        TRANSACTION(&home->db);
        pool_add(&home->db, pool, noise);
        TRY(db_commit(&home->db, err));
    }
    return db_check(&home->db, err);
}

static bool fill_member(struct home *home, const struct member *member, uint64_t inquiries,
                        struct error *err)
{
    ARENA(arena);
    const struct consortium *consortium = &home->consortium;
    struct step step = {.consortium = consortium, .arena = &arena, .err = err};
    struct span reply = members_reply(&home->db, &arena, &member->certificate);
    struct originator originator;
    struct frame certificate;
    TRY(db_take_frame(&home->db, &reply, &certificate, err));
    TRY(record_certificate(&step, &certificate, &originator));

    /* With ten times the scale to spare, one inquiry outruns its pool about once in 40,000. */
    uint64_t spare = 10 * consortium->noise_scale.numerator / consortium->noise_scale.denominator;
    for (size_t type = 0; type <= consortium->retrieval.replace; type++)
        TRY(fill_pool(home, &originator.key, &(struct pool){member->certificate, type},
                      inquiries * consortium->charter.noise_mean + spare, err));
    return true;
}

bool mix_fill_pools(struct home *home, const char *name, uint64_t inquiries, struct error *err)
{
    ARENA(arena);
    struct member *members;
    size_t count = members_list(&home->db, &arena, &members), filled = 0;
    TRY(db_check(&home->db, err));
    for (const struct member *member = members; member < members + count; member++)
        if (member_may_ask(member) && (!name || strcasecmp(name, member->name) == 0)) {
            TRY(fill_member(home, member, inquiries, err));
            filled++;
        }
    return !name || filled ||
           fail_privately(
               err, FAULT_USAGE,
               "no originator is named '%s', or it may not ask; octo-enroll members lists them",
               name);
}
