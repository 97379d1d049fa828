/* octo-enroll status, prune and restored. */
#include "role/exchanger/enroll_status.h"

#include "base/clock.h"
#include "role/exchanger/steps.h"
#include "store/members.h"
#include "store/outputs.h"
#include "store/pool.h"
#include "store/users.h"
#include "wire/layouts.h"

static const char *stage_of(struct db *db, const struct digest *inquiry)
{
    static const struct {
        enum frame_type written;
        const char *stage;
    } stages[] = {{FRAME_BUNDLE, "bundled"},
                  {FRAME_AUTHORIZATION, "authorized"},
                  {FRAME_TABLE, "locked"},
                  {FRAME_CLOSURE, "closed"}};
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (outputs_exist(db, inquiry, stages[i].written) ||
            outputs_exist(db, inquiry, layout_live_type(stages[i].written)))
            return stages[i].stage;
    return "opened";
}

static struct pool_status status_of_pool(struct home *home, const struct member *member)
{
    struct pool_status pool = {member->name, .inquiries = UINT64_MAX};
    uint64_t mean = home->consortium.charter.noise_mean;
    for (size_t type = 0; type <= home->consortium.retrieval.replace; type++) {
        pool.pieces[type] = pool_count(&home->db, &(struct pool){member->certificate, type});
        if (pool.pieces[type] / mean < pool.inquiries)
            pool.inquiries = pool.pieces[type] / mean;
    }
    return pool;
}

bool exchanger_read_status(struct home *home, struct exchanger_status *status, struct error *err)
{
    struct db *db = &home->db;
    struct open_inquiry *entries;
    struct member *members;
    *status = (struct exchanger_status){users_count(db), members_count_lenders(db)};
    if (status->users)
        status->newest_group_users = (status->users - 1) % home->consortium.slots + 1;

    status->inquiry_count = inquiries_list(db, &home->arena, clock_now(), &entries);
    status->inquiries = arena_new(&home->arena, status->inquiry_count, sizeof *status->inquiries);
    for (size_t i = 0; i < status->inquiry_count; i++)
        status->inquiries[i] =
            (struct open_inquiry_status){entries[i], stage_of(db, &entries[i].id),
                                         outputs_exist(db, &entries[i].id, FRAME_LIVE_CHALLENGE)};

    size_t count = members_list(db, &home->arena, &members);
    status->pools = arena_new(&home->arena, count, sizeof *status->pools);
    for (const struct member *member = members; member < members + count; member++)
        if (member_may_ask(member))
            status->pools[status->pool_count++] = status_of_pool(home, member);
    return db_check(db, err);
}

bool exchanger_prune(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    uint64_t now = clock_now();
    inquiries_prune(&home->db, now);
    outputs_prune(&home->db, now);
    exchanger_settle_restore(&home->db, now);
    return db_commit(&home->db, err) && db_shrink(&home->db, err);
}

bool exchanger_restored(struct home *home, struct error *err)
{
    TRANSACTION(&home->db);
    inquiries_prune(&home->db, INT64_MAX);
    outputs_prune(&home->db, INT64_MAX);
    pool_discard_all(&home->db);
    inquiries_note_restore(&home->db, clock_now());
    return db_commit(&home->db, err);
}
