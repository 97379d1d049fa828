/* The exchanger's table of usage. */
#include "store/usage.h"

#include <stdio.h>

#include "base/clock.h"
#include "store/members.h"

void usage_add(struct db *db, const char *member, uint64_t time, struct usage usage)
{
    db_run(db,
           "INSERT INTO usage VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET"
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
         "SELECT member, sum(asked), sum(completed), sum(due), sum(answered), sum(waited),"
         " max(longest) FROM (SELECT * FROM usage WHERE day BETWEEN ? AND ? UNION ALL"
         " SELECT 0, name, 0, 0, 0, 0, 0, 0 FROM members WHERE standing != ?)"
         " GROUP BY member ORDER BY member",
         VALUES(INT_VALUE(period.first), INT_VALUE(period.last), INT_VALUE(STANDING_REVOKED)));
    WRITER(all);
    while (rows_next(&rows)) {
        struct member_usage entry = {.usage = {rows_int(&rows, 1), rows_int(&rows, 2),
                                               rows_int(&rows, 3), rows_int(&rows, 4),
                                               rows_int(&rows, 5), rows_int(&rows, 6)}};
        snprintf(entry.name, sizeof entry.name, "%s", rows_text(&rows, 0));
        write_bytes(&all, SPAN_OF(entry));
    }
    *list = arena_copy(arena, writer_span(&all));
    return all.size / sizeof **list;
}
