/* octo-enroll users. */
#include "role/exchanger/enroll_users.h"

#include "ledger/judge/repeats.h"
#include "store/users_add.h"

struct staging {
    const struct key *directory_key;
    struct sorter *people;
};

static bool stage_row(void *context, const struct ledger_row *row, struct error *err)
{
    struct staging *staging = context;
    struct tag tag;
    id_tag(&tag, staging->directory_key, &row->id);
    users_stage(staging->people, &tag, row->line, row->id.typed);
    return sorter_check(staging->people, err);
}

static void presence_of(void *db, const struct tag *tags, size_t count, enum id_presence *presence)
{
    struct user user;
    for (size_t i = 0; i < count; i++)
        presence[i] = users_find(db, &tags[i], &user) ? ID_REGISTERED : ID_ABSENT;
}

struct stored_ids registered_ids(struct db *db, const struct key *directory_key,
                                 struct id_rule rule)
{
    return (struct stored_ids){directory_key, presence_of, db, rule};
}

struct screening {
    struct db *db;
    struct repeats repeats;
    struct error failure;
};

/* Drops what the reader withdrew, and compares each spelling with the same person's others. */
static bool admit(void *context, const struct staged_user *row)
{
    struct screening *screening = context;
    struct repeats *repeats = &screening->repeats;
    struct user user;
    TRY(!ledger_withdrew(repeats->summary, row->position));
    if (screening->failure.fault != FAULT_NONE)
        return true;
    if (row->is_first)
        repeats_next_person(repeats);
    if (row->is_registered && users_find(screening->db, row->tag, &user))
        repeats_see_registered(repeats, user.id);
    repeats_see_id(repeats, row->position, row->id, &screening->failure);
    return true;
}

bool register_users(const struct registry *registry, const struct ledger_options *file,
                    struct register_report *report, struct error *err)
{
    SORTER(people, registry->folder);
    struct staging staging = {registry->directory_key, &people};
    *report = (struct register_report){0};
    struct stored_ids stored =
        registered_ids(registry->db, registry->directory_key, registry->rule);
    struct ledger_options options = *file;
    options.stored_ids = &stored;
    options.folder = registry->folder;
    SCOPED(ledger_summary_release) struct ledger_summary summary;
    TRY(ledger_read(&options, "", stage_row, &staging, &summary, err));
    TRY(sorter_sort(&people, err));
    report->file = summary;
    report->file.withdrawn = (struct writer){0};

    TRANSACTION(registry->db);
    struct users_added counts;
    struct screening screening = {registry->db, {&options, &summary}};
    TRY(users_add(registry->db, &people, admit, &screening, &counts, err));
    if (screening.failure.fault != FAULT_NONE) {
        *err = screening.failure;
        return false;
    }
    TRY(ledger_check_complete(&options, &summary, counts.added + counts.known, "may lack users",
                              err));
    report->added = counts.added;
    report->known = counts.known;
    report->repeated = report->file.rows - counts.added - counts.known;
    report->users = users_count(registry->db);
    return registry->dry_run ? db_check(registry->db, err) : db_commit(registry->db, err);
}
