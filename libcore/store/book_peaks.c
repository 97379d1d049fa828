/* Adding up the book's amounts and the holds at each moment, and keeping the largest. */
#include "store/book_peaks.h"

#include "base/limits.h"
#include "store/amounts.h"

/* Amounts that counted from `since` until just before `until`. */
struct period {
    uint64_t since, until;
    struct figure_values debt;
};

/* ?1 and ?2 bound the group, ?3 is the opening, and ?4 is the end of time. */
static const char periods_in_group[] =
    "WITH places AS (SELECT * FROM book_places WHERE serial >= ?1 AND serial < ?2)"
    " SELECT serial, tag, since, ?4 AS until" AMOUNT_COLUMNS ","
    "  0 AS held, 0 AS held_instalment, NULL AS link"
    "  FROM places CROSS JOIN book USING (tag) WHERE max(0" AMOUNT_COLUMNS ")"
    " UNION ALL SELECT serial, tag, since, until" AMOUNT_COLUMNS ", 0, 0, NULL"
    "  FROM places CROSS JOIN book_history USING (tag) WHERE until > ?3 AND max(0" AMOUNT_COLUMNS
    ")"
    " UNION ALL SELECT serial, tag, placed, ended" AMOUNT_ZEROS ", amount, instalment, link"
    "  FROM holds WHERE serial >= ?1 AND serial < ?2 AND ended > ?3"
    " ORDER BY serial, since";

static uint64_t add_up_to_limit(uint64_t a, uint64_t b)
{
    return a + b < BALANCE_LIMIT ? a + b : BALANCE_LIMIT;
}

static uint64_t capped(uint64_t amount)
{
    return amount - (amount == BALANCE_LIMIT);
}

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* A total can rise only where a period begins. Every period here lasts past the opening, so what
 * held at an earlier beginning still held then. */
static struct figure_values peak_of(const struct period *periods, size_t count)
{
    struct figure_values peak = {0};
    for (size_t i = 0; i < count; i++) {
        struct figure_values total = {0};
        for (const struct period *period = periods; period <= periods + i; period++)
            FOR_EACH_FIGURE (figure, periods[i].since < period->until ? AMOUNT_FIGURES : 0)
                total.of[figure] = add_up_to_limit(total.of[figure], period->debt.of[figure]);
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            peak.of[figure] = larger(peak.of[figure], total.of[figure]);
    }
    return peak;
}

size_t book_peaks(struct db *db, struct arena *arena, uint64_t first, uint64_t count, uint64_t time,
                  struct book_peak **peaks)
{
    ROWS(rows, db, periods_in_group,
         VALUES(INT_VALUE(first), INT_VALUE(first + count), INT_VALUE(time), INT_VALUE(INT64_MAX)));
    WRITER(found);
    WRITER(periods);
    for (bool more = rows_next(&rows); more; periods.size = 0) {
        WIPED(struct book_peak, peak);
        peak.serial = rows_int(&rows, "serial");
        rows_object(&rows, "tag", &peak.tag, sizeof peak.tag);
        for (; more && rows_int(&rows, "serial") == peak.serial; more = rows_next(&rows)) {
            struct period period = {rows_int(&rows, "since"), rows_int(&rows, "until"),
                                    rows_debt(&rows)};
            period.debt.of[FIGURE_SUM] += rows_int(&rows, "held");
            period.debt.of[FIGURE_INSTALMENT] += rows_int(&rows, "held_instalment");
            write_bytes(&periods, SPAN_OF(period));
            if (rows_blob(&rows, "link").size) {
                peak.held = true;
                rows_object(&rows, "link", &peak.link, sizeof peak.link);
            }
        }
        struct figure_values most =
            peak_of((const struct period *)periods.data, periods.size / sizeof(struct period));
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES) {
            peak.capped |= most.of[figure] == BALANCE_LIMIT;
            peak.debt.of[figure] = capped(most.of[figure]);
        }
        write_bytes(&found, SPAN_OF(peak));
    }
    *peaks = arena_copy(arena, writer_span(&found));
    return found.size / sizeof **peaks;
}
