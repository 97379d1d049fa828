/* The tables of a wallet's live applications, and of lenders' reports. */
#include "store/live_applications.h"

#include <stdio.h>

static bool next_application(struct rows *rows, struct live_application *out)
{
    TRY(rows_next(rows));
    *out = (struct live_application){
        .applied = rows_int(rows, 2),
        .allowed = {rows_int(rows, 5), rows_int(rows, 6), rows_int(rows, 7), rows_int(rows, 8),
                    rows_int(rows, 9)},
        .question = {rows_int(rows, 12), rows_int(rows, 13), rows_int(rows, 14)},
        .hold = rows_int(rows, 16),
        .hold_instalment = rows_int(rows, 17),
        .claimed = rows_int(rows, 18)};
    rows_object(rows, 0, &out->inquiry, sizeof out->inquiry);
    snprintf(out->originator, sizeof out->originator, "%s", rows_text(rows, 1));
    rows_object(rows, 3, &out->link, sizeof out->link);
    rows_object(rows, 4, &out->kappa, sizeof out->kappa);
    rows_object(rows, 10, &out->ctx, sizeof out->ctx);
    rows_object(rows, 11, &out->items, sizeof out->items);
    rows_figures(rows, 15, out->limits);
    rows_object(rows, 19, &out->claim, sizeof out->claim);
    WIPED(struct figure_values, totals);
    rows_figures(rows, 20, totals.of);
    for (size_t i = 0; i < FIGURES; i++)
        out->secrets.values[i] = totals.of[i];
    rows_object(rows, 21, out->secrets.blindings, FIGURES * sizeof(struct scalar));
    return true;
}

bool live_applications_find(struct db *db, const struct digest *inquiry,
                            struct live_application *application)
{
    ROWS(rows, db, "SELECT * FROM live_applications WHERE inquiry = ?",
         VALUES(OBJECT_VALUE(*inquiry)));
    return next_application(&rows, application);
}

void live_applications_keep(struct db *db, const struct live_application *application)
{
    const struct allowance *allowed = &application->allowed;
    const struct figure_question *question = &application->question;
    WIPED(struct figure_values, totals);
    WIPED(struct stored_figures, stored_totals);
    struct stored_figures limits = figures_to_store(application->limits);
    for (size_t i = 0; i < FIGURES; i++)
        totals.of[i] = (uint64_t)application->secrets.values[i];
    stored_totals = figures_to_store(totals.of);
    db_run(
        db,
        "REPLACE INTO live_applications VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
        "?, ?, ?, ?, ?)",
        VALUES(OBJECT_VALUE(application->inquiry), TEXT_VALUE(application->originator),
               INT_VALUE(application->applied), OBJECT_VALUE(application->link),
               OBJECT_VALUE(application->kappa), INT_VALUE(allowed->opened),
               INT_VALUE(allowed->limits), INT_VALUE(allowed->hold),
               INT_VALUE(allowed->hold_instalment), INT_VALUE(allowed->min_group),
               OBJECT_VALUE(application->ctx), OBJECT_VALUE(application->items),
               INT_VALUE(question->opened), INT_VALUE(question->public_limits),
               INT_VALUE(question->private_limits), OBJECT_VALUE(limits),
               INT_VALUE(application->hold), INT_VALUE(application->hold_instalment),
               INT_VALUE(application->claimed), OBJECT_VALUE(application->claim),
               OBJECT_VALUE(stored_totals),
               BLOB_VALUE(SPAN(application->secrets.blindings, FIGURES * sizeof(struct scalar)))));
}

size_t live_applications_list(struct db *db, struct arena *arena,
                              struct live_application **applications)
{
    size_t room = db_int(db, "SELECT count(*) FROM live_applications", NULL), count = 0;
    ROWS(rows, db, "SELECT * FROM live_applications ORDER BY applied", NULL);
    *applications = arena_new(arena, room, sizeof **applications);
    while (count < room && next_application(&rows, &(*applications)[count]))
        count++;
    return count;
}

void reports_keep(struct db *db, const struct lender_report *report)
{
    WIPED(struct stored_figures, debt);
    debt = figures_to_store(report->debt.of);
    db_run(db,
           "REPLACE INTO reports SELECT ?1, ?2, ?3, ?4, ?5 WHERE NOT EXISTS (SELECT 1 FROM reports "
           "WHERE lender = ?1 AND opened > ?4)",
           VALUES(TEXT_VALUE(report->lender), INT_VALUE(report->figures), OBJECT_VALUE(debt),
                  INT_VALUE(report->opened), INT_VALUE(report->as_of)));
}

size_t reports_list(struct db *db, struct arena *arena, struct lender_report **reports)
{
    ROWS(rows, db, "SELECT * FROM reports ORDER BY lender", NULL);
    WRITER(list);
    while (rows_next(&rows)) {
        struct lender_report report = {.figures = rows_int(&rows, 1),
                                       .opened = rows_int(&rows, 3),
                                       .as_of = rows_int(&rows, 4)};
        rows_figures(&rows, 2, report.debt.of);
        snprintf(report.lender, sizeof report.lender, "%s", rows_text(&rows, 0));
        write_bytes(&list, SPAN_OF(report));
    }
    *reports = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **reports;
}
