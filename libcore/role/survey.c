#include "role/survey.h"

#include "base/clock.h"
#include "store/members.h"
#include "store/outputs.h"
#include "store/pool.h"
#include "store/users.h"

static const char *stage_of(struct db *db, const struct digest *inquiry)
{
    static const struct {
        enum frame_type written;
        const char *stage;
    } stages[] = {{FRAME_BUNDLE, "bundled"},
                  {FRAME_AUTHORIZATION, "authorized"},
                  {FRAME_TABLE, "consented"},
                  {FRAME_CLOSURE, "closed"}};
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (outputs_exist(db, inquiry, stages[i].written))
            return stages[i].stage;
    return "opened";
}

static struct surveyed_pool survey_pool(struct home *home, const struct member *member)
{
    struct surveyed_pool pool = {member->name, .inquiries = UINT64_MAX};
    uint64_t mean = home->consortium.charter.noise_mean;
    for (size_t type = 0; type <= home->consortium.retrieval.replace; type++) {
        pool.pieces[type] = pool_count(&home->db, &(struct pool){member->certificate, type});
        if (pool.pieces[type] / mean < pool.inquiries)
            pool.inquiries = pool.pieces[type] / mean;
    }
    return pool;
}

bool survey_take(struct home *home, struct survey *survey, struct error *err)
{
    struct db *db = &home->db;
    struct open_inquiry *entries;
    struct member *members;
    *survey = (struct survey){users_count(db), members_count_lenders(db)};

    survey->inquiry_count = inquiries_list(db, &home->arena, clock_now(), &entries);
    survey->inquiries = arena_new(&home->arena, survey->inquiry_count, sizeof *survey->inquiries);
    for (size_t i = 0; i < survey->inquiry_count; i++)
        survey->inquiries[i] = (struct surveyed_inquiry){entries[i], stage_of(db, &entries[i].id)};

    size_t count = members_list(db, &home->arena, &members);
    survey->pools = arena_new(&home->arena, count, sizeof *survey->pools);
    for (const struct member *member = members; member < members + count; member++)
        if (member->standing == STANDING_CURRENT && (member->roles & ROLE_ORIGINATOR))
            survey->pools[survey->pool_count++] = survey_pool(home, member);
    return db_check(db, err);
}

bool survey_prune(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    inquiries_prune(&home->db, now);
    outputs_prune(&home->db, now);
    return db_commit(&home->db, err);
}

bool survey_restored(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    inquiries_prune(&home->db, INT64_MAX);
    outputs_prune(&home->db, INT64_MAX);
    pool_discard_all(&home->db);
    return db_commit(&home->db, err);
}
