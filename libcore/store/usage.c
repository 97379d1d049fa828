/* The exchanger's table of usage. */
#include "store/usage.h"

#include "base/clock.h"
#include "store/members.h"

const struct db_table usage_tables[] = {
    {"usage", "(day INTEGER, member TEXT, asked INTEGER NOT NULL, completed INTEGER NOT NULL,"
              " due INTEGER NOT NULL, answered INTEGER NOT NULL, waited INTEGER NOT NULL,"
              " longest INTEGER NOT NULL, PRIMARY KEY (day, member)) WITHOUT ROWID"},
    {0},
};

void usage_add(struct db *db, const char *member, uint64_t time, struct usage usage)
{
    db_run(db,
           "INSERT INTO usage (day, member, asked, completed, due, answered, waited, longest)"
           " VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET"
           " asked = asked + excluded.asked, completed = completed + excluded.completed,"
           " due = due + excluded.due, answered = answered + excluded.answered,"
           " waited = waited + excluded.waited, longest = max(longest, excluded.longest)",
           VALUES(INT_VALUE(time / DAY), TEXT_VALUE(member), INT_VALUE(usage.asked),
                  INT_VALUE(usage.completed), INT_VALUE(usage.due), INT_VALUE(usage.answered),
                  INT_VALUE(usage.waited), INT_VALUE(usage.longest)));
}

size_t usage_list(struct db *db, struct arena *arena, struct period period,
                  struct member_usage **list)
{
    ROWS(rows, db,
         "SELECT member, sum(asked) asked, sum(completed) completed, sum(due) due,"
         " sum(answered) answered, sum(waited) waited, max(longest) longest"
         " FROM (SELECT member FROM usage WHERE day BETWEEN ?1 AND ?2"
         "  UNION SELECT name FROM members WHERE standing != ?3)"
         " LEFT JOIN (SELECT * FROM usage WHERE day BETWEEN ?1 AND ?2) USING (member)"
         " GROUP BY member ORDER BY member",
         VALUES(INT_VALUE(period.first), INT_VALUE(period.last), INT_VALUE(STANDING_REVOKED)));
    WRITER(all);
    while (rows_next(&rows)) {
        struct member_usage entry = {
            .usage = {rows_int(&rows, "asked"), rows_int(&rows, "completed"),
                      rows_int(&rows, "due"), rows_int(&rows, "answered"),
                      rows_int(&rows, "waited"), rows_int(&rows, "longest")}};
        rows_copy_text(&rows, "member", entry.name, sizeof entry.name);
        write_bytes(&all, SPAN_OF(entry));
    }
    *list = arena_copy(arena, writer_span(&all));
    return all.size / sizeof **list;
}
