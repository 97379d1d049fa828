/* octo-enroll users. */
#include "role/exchanger/enroll_users.h"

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

static enum id_presence presence_of(void *db, const struct tag *tag)
{
    struct user user;
    return users_find(db, tag, &user) ? ID_REGISTERED : ID_ABSENT;
}

struct stored_ids registered_ids(struct db *db, const struct key *directory_key)
{
    return (struct stored_ids){directory_key, presence_of, db};
}

bool register_users(const struct registry *registry, const struct ledger_options *file,
                    struct register_report *report, struct error *err)
{
    SORTER(people, registry->folder);
    struct staging staging = {registry->directory_key, &people};
    *report = (struct register_report){0};
    struct stored_ids stored = registered_ids(registry->db, registry->directory_key);
    struct ledger_options options = *file;
    options.stored_ids = &stored;
    TRY(ledger_read(&options, "", stage_row, &staging, &report->file, err));
    TRY(sorter_sort(&people, err));

    TRANSACTION(registry->db);
    struct users_added counts;
    TRY(users_add(registry->db, &people, &counts, err));
    report->added = counts.added;
    report->known = counts.known;
    report->repeated = report->file.rows - counts.added - counts.known;
    report->users = users_count(registry->db);
    return db_commit(registry->db, err);
}
