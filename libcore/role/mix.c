#include "role/mix.h"

#include <string.h>

#include "base/progress.h"
#include "base/random.h"
#include "role/collect.h"
#include "role/exchanger.h"
#include "store/inquiries.h"
#include "store/members.h"
#include "store/outputs.h"
#include "store/pool.h"

enum {
    FILL_BATCH = 512
};

static struct noise noise_room(struct arena *arena, const struct consortium *consortium,
                               size_t count)
{
    size_t size = consortium->measures[MEASURE_RESPONSE];
    return (struct noise){count, size, arena_new(arena, count, size),
                          arena_new(arena, count, sizeof(struct scalar))};
}

static struct noise noise_slice(struct noise noise, size_t first, size_t count)
{
    return (struct noise){count, noise.response_size, noise.responses + first * noise.response_size,
                          noise.blindings + first};
}

static void make_noise(const struct consortium *consortium, const struct paillier_public *key,
                       size_t type, struct noise noise)
{
    ARENA(arena);
    _Static_assert(sizeof(struct point) == RETRIEVAL_VALUE_SIZE, "a value is a point's encoding");
    struct point *commitments = arena_new(&arena, noise.count, sizeof *commitments);
#pragma omp parallel for if (noise.count > 16)
    for (size_t i = 0; i < noise.count; i++)
        if (type == 0) {
            noise.blindings[i] = scalar_random();
            commitments[i] = point_mul_base(noise.blindings[i]);
        }
    noise_make(noise.responses, key, &consortium->retrieval.shape, type,
               (const uint8_t *)commitments, noise.count);
}

/* Draws how much noise there is of each type, and returns the total. A total past the frame's limit
 * is drawn again, which happens less than once in 2^64. */
static size_t draw_counts(const struct consortium *consortium, size_t counts[MAX_DIMENSIONS + 1])
{
    size_t total;
    do {
        total = 0;
        for (size_t type = 0; type <= consortium->retrieval.replace; type++)
            total += counts[type] =
                noise_count_var(consortium->noise_scale, (uint32_t)consortium->charter.noise_mean);
    } while (total > consortium->max_noise);
    return total;
}

/* Its addresses show the order, though only to someone who watches this machine's caches. */
static void shuffle_var(struct arena *arena, uint8_t *items, size_t count, size_t size)
{
    uint8_t *spare = arena_new(arena, size, 1);
    for (; count > 1; count--) {
        uint8_t *last = items + (count - 1) * size, *chosen = items + random_below(count) * size;
        memcpy(spare, chosen, size);
        memmove(chosen, last, size);
        memcpy(last, spare, size);
    }
}

/* Returns the responses and the noise in random order, and takes r_z from `*delta_r`. */
static struct span gather(struct step *step, const struct opened *opened,
                          const struct roster *roster, struct scalar *delta_r)
{
    const struct consortium *consortium = step->consortium;
    size_t counts[MAX_DIMENSIONS + 1] = {0}, next = 0;
    struct noise all =
        noise_room(step->arena, consortium, roster->covered + draw_counts(consortium, counts));
    for (size_t i = 0; i < roster->total; i++)
        if (roster->entries[i].covered)
            inquiries_find_response(step->db, &step->inquiry.id, roster->entries[i].name,
                                    noise_slice(all, next++, 1).responses, all.response_size);
    for (size_t type = 0; type <= consortium->retrieval.replace; next += counts[type++]) {
        struct pool pool = {opened->originator.hash, type};
        size_t taken = pool_take(step->db, &pool, noise_slice(all, next, counts[type]));
        make_noise(consortium, &opened->originator.key, type,
                   noise_slice(all, next + taken, counts[type] - taken));
    }
    for (size_t i = roster->covered; i < roster->covered + counts[0]; i++)
        *delta_r = scalar_sub(*delta_r, all.blindings[i]);
    shuffle_var(step->arena, all.responses, all.count, all.response_size);
    return SPAN(all.responses, all.count * all.response_size);
}

static bool mix(struct step *step)
{
    WIPED(struct locked_consent, consent);
    struct opened opened;
    struct authorization_message authorization;
    struct bundle_message bundle;
    struct roster roster;
    TRY(exchanger_resume(step, &opened));
    TRY(record_from_exchanger(step, &opened, MESSAGE(authorization, &authorization),
                              &bundle.authorization));
    if (!outputs_exist(step->db, &step->inquiry.id, FRAME_AUTHORIZATION))
        return refuse(step->err, FAULT_UNAUTHORIZED);
    TRY(collect_responses(step, &opened));
    if (step_repeat(step, FRAME_BUNDLE, NULL))
        return true;
    if (!inquiries_find_consent(step->db, &step->inquiry.id, &consent))
        return refuse(step->err, FAULT_UNAUTHORIZED);
    TRY(roster_cited(step, &opened, &consent.roster, &roster));
    TRY(collect_require_all(step, &roster,
                            "add their responses and run this again. Only before the consent can "
                            "octo-noise close go on without them"));

    struct scalar delta_r = consent.delta_r_b;
    bundle.ctx = opened.ctx;
    bundle.roster = consent.roster;
    bundle.claim = consent.claim;
    bundle.responses = gather(step, &opened, &roster, &delta_r);
    bundle.delta_r = scalars_publish(step->arena, &delta_r, 1);
    step_write(step, exchanger_signs(step), MESSAGE(bundle, &bundle));
    inquiries_finish(step->db, &step->inquiry.id);
    step_remember(step, FRAME_BUNDLE, 0, &bundle.authorization, opened.challenge.expires);
    return true;
}

const struct step_kind step_mix = {ROLE_EXCHANGER, FRAME_BUNDLE, mix};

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
        if (member->standing == STANDING_CURRENT && (member->roles & ROLE_ORIGINATOR) &&
            (!name || strcasecmp(name, member->name) == 0)) {
            TRY(fill_member(home, member, inquiries, err));
            filled++;
        }
    return !name || filled ||
           fail(err, FAULT_USAGE, "no originator is named '%s'; octo-enroll members lists them",
                name);
}
