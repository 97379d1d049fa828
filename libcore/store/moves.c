/* The moves to each version of the schema. They name an older home's columns, which never change.
 * OR FAIL spares SQLite a journal for each statement, which it would keep in memory. */
#include "store/moves.h"

#include <stddef.h>

#include "wire/messages.h"

/* Schema 1 dated a balance apart from an instalment and arrears. Each has periods of its own, and
 * a row of schema 2 is where one of the first overlaps one of the second, or a gap between them. */
#define PERIODS_OF_SCHEMA_1                                                                       \
    "WITH figures AS (SELECT tag, since, until, instalment, arrears FROM book_figures_history"    \
    "  UNION ALL SELECT tag, since, 9e18, instalment, arrears FROM book_figures),"                \
    " balances AS (SELECT tag, since, until, balance FROM old_book_history"                       \
    "  UNION ALL SELECT tag, since, 9e18, balance FROM old_book),"                                \
    " moments AS (SELECT tag, since FROM figures"                                                 \
    "  UNION SELECT tag, until FROM book_figures_history"                                         \
    "  UNION SELECT tag, since FROM balances WHERE tag IN (SELECT tag FROM figures)),"            \
    " periods AS (SELECT tag, since, lead(since) OVER (PARTITION BY tag ORDER BY since) AS until" \
    "  FROM moments)"                                                                             \
    " REPLACE INTO book_history (tag, since, until, balance_since, balance, instalment, arrears)" \
    " SELECT p.tag, p.since, p.until, b.since, balance, coalesce(instalment, 0),"                 \
    "  coalesce(arrears, 0) FROM periods p"                                                       \
    " JOIN balances b ON b.tag = p.tag AND b.since <= p.since AND p.since < b.until"              \
    " LEFT JOIN figures f ON f.tag = p.tag AND f.since <= p.since AND p.since < f.until"          \
    " WHERE p.until NOTNULL"

const struct move moves[] = {
    /* Homes of 0.1.0 have none of the tables that these come from. */
    {2, ROLE_MEMBER, NULL, "book", "UPDATE OR FAIL book SET balance_since = since"},
    {2, ROLE_MEMBER, "book_figures", "book",
     "UPDATE OR FAIL book SET since = max(book.since, f.since), instalment = f.instalment,"
     " arrears = f.arrears FROM book_figures f WHERE f.tag = book.tag;"
     "UPDATE OR FAIL book SET since = max(since, (SELECT max(until) FROM book_figures_history f"
     " WHERE f.tag = book.tag)) WHERE tag IN (SELECT tag FROM book_figures_history)"},
    {2, ROLE_MEMBER, NULL, "book_history", "UPDATE OR FAIL book_history SET balance_since = since"},
    {2, ROLE_MEMBER, "book_figures_history", "book_history", PERIODS_OF_SCHEMA_1},
    {2, ROLE_MEMBER, "book_figures_staged"},
    /* An import by 0.1.0 gave balances alone, which are figures 0 and 1, and kept no facts. */
    {2, ROLE_MEMBER, NULL, "book_state",
     "UPDATE book_state SET figures = 3, as_of = imported WHERE imported"},
    {2, ROLE_MEMBER, "book_facts", "book_state",
     "UPDATE book_state SET (last_given, restored, behind) = (f.last_given, f.restored, f.behind)"
     " FROM book_facts f;"
     "UPDATE book_state SET (figures, as_of) = (f.figures, f.as_of) FROM book_facts f"
     " WHERE f.imported = book_state.imported"},
    /* A restored home whose certificate has both roles, in byte 145, may have lost holds. If it had
     * caught up, its book showed the loans from before the restore. */
    {2, ROLE_MEMBER, NULL, "book_state",
     "UPDATE book_state SET lost_holds = 1, shows_before = iif(behind, 0, restored + 1)"
     " WHERE restored AND x'03' IN (SELECT substr(certificate, 145, 1) FROM membership)"},
    {2, ROLE_MEMBER, "prepared_items", "prepared",
     "INSERT OR FAIL INTO prepared (live, serial, point, balance, instalment, arrears)"
     " SELECT 1, serial, point, balance, instalment, arrears FROM prepared_items"},
    {2, ROLE_MEMBER, "live_inquiries", "asked",
     "UPDATE OR FAIL asked SET (live, asks, tag, link, allows_opened, allows_limits, min_group,"
     " hold, hold_instalment, opened, public_limits, private_limits, limits, items, before_restore)"
     " = (1, 0, l.tag, l.link, l.allows_opened, l.allows_limits, l.min_group, l.hold,"
     " l.hold_instalment, l.opened, l.public_limits, l.private_limits, l.limits, l.items,"
     " l.before_restore) FROM live_inquiries l WHERE l.inquiry = asked.inquiry"},
    /* Schema 1 stored an instalment that was not given as 0. */
    {2, ROLE_MEMBER, NULL, "asked",
     "UPDATE OR FAIL asked SET instalment_known = 1 WHERE hold_instalment"},
    {2, ROLE_MEMBER, NULL, "holds",
     "UPDATE OR FAIL holds SET instalment_known = 1 WHERE instalment"},
    /* Nor did it know whether older keys were revoked, so their open holds (0) are released (3). */
    {2, ROLE_MEMBER, NULL, "holds",
     "UPDATE OR FAIL holds SET state = 3, ended = max(placed, decided) + 1 WHERE state = 0"
     " AND (SELECT key_file FROM asked WHERE asked.inquiry = holds.inquiry)"
     " < (SELECT max(key_file) FROM membership)"},
    /* Standing 0 is current, and 4 is retired. */
    {2, ROLE_EXCHANGER, "retirements", "members",
     "UPDATE OR FAIL members SET stays_retired = 1, standing = iif(standing = 0, 4, standing)"
     " WHERE name IN (SELECT name FROM retirements)"},
    {0},
};
