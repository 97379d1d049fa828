/* The tables of a wallet's live applications, and of lenders' reports. */
#include "store/live_applications.h"

const struct db_table live_applications_tables[] = {
    {"live_applications",
     "(inquiry BLOB PRIMARY KEY, originator TEXT NOT NULL, applied INTEGER NOT NULL,"
     " link BLOB NOT NULL, kappa BLOB NOT NULL, allows_opened INTEGER NOT NULL,"
     " allows_limits INTEGER NOT NULL, max_hold INTEGER NOT NULL,"
     " max_hold_instalment INTEGER NOT NULL, min_group INTEGER NOT NULL,"
     " ctx BLOB NOT NULL, items BLOB NOT NULL, opened INTEGER NOT NULL,"
     " public_limits INTEGER NOT NULL, private_limits INTEGER NOT NULL,"
     " limits BLOB NOT NULL, hold INTEGER NOT NULL, hold_instalment INTEGER NOT NULL,"
     " claimed INTEGER NOT NULL, claim BLOB NOT NULL, totals BLOB NOT NULL,"
     " blindings BLOB NOT NULL, pass BLOB DEFAULT NULL) WITHOUT ROWID"},
    {"reports", "(lender TEXT PRIMARY KEY, figures INTEGER NOT NULL, debt BLOB NOT NULL,"
                " opened INTEGER NOT NULL, as_of INTEGER NOT NULL) WITHOUT ROWID"},
    {0},
};

static bool next_application(struct rows *rows, struct live_application *out)
{
    TRY(rows_next(rows));
    *out = (struct live_application){
        .applied = rows_int(rows, "applied"),
        .allowed = {rows_int(rows, "allows_opened"), rows_int(rows, "allows_limits"),
                    rows_int(rows, "max_hold"), rows_int(rows, "max_hold_instalment"),
                    rows_int(rows, "min_group")},
        .question = {rows_int(rows, "opened"), rows_int(rows, "public_limits"),
                     rows_int(rows, "private_limits")},
        .hold = rows_int(rows, "hold"),
        .hold_instalment = rows_int(rows, "hold_instalment"),
        .claimed = rows_int(rows, "claimed")};
    rows_object(rows, "inquiry", &out->inquiry, sizeof out->inquiry);
    rows_copy_text(rows, "originator", out->originator, sizeof out->originator);
    rows_object(rows, "link", &out->link, sizeof out->link);
    rows_object(rows, "kappa", &out->kappa, sizeof out->kappa);
    rows_object(rows, "ctx", &out->ctx, sizeof out->ctx);
    rows_object(rows, "items", &out->items, sizeof out->items);
    out->before_passes = !rows_blob(rows, "pass").size;
    if (!out->before_passes)
        rows_object(rows, "pass", &out->pass, sizeof out->pass);
    rows_figures(rows, "limits", out->limits);
    rows_object(rows, "claim", &out->claim, sizeof out->claim);
    WIPED(struct figure_values, totals);
    rows_figures(rows, "totals", totals.of);
    for (size_t i = 0; i < FIGURES; i++)
        out->secrets.values[i] = totals.of[i];
    rows_object(rows, "blindings", out->secrets.blindings, FIGURES * sizeof(struct scalar));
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
    db_keep(
        db, "live_applications",
        CELLS({"inquiry", OBJECT_VALUE(application->inquiry)},
              {"originator", TEXT_VALUE(application->originator)},
              {"applied", INT_VALUE(application->applied)},
              {"link", OBJECT_VALUE(application->link)},
              {"kappa", OBJECT_VALUE(application->kappa)},
              {"allows_opened", INT_VALUE(allowed->opened)},
              {"allows_limits", INT_VALUE(allowed->limits)}, {"max_hold", INT_VALUE(allowed->hold)},
              {"max_hold_instalment", INT_VALUE(allowed->hold_instalment)},
              {"min_group", INT_VALUE(allowed->min_group)}, {"ctx", OBJECT_VALUE(application->ctx)},
              {"items", OBJECT_VALUE(application->items)},
              {"pass", OBJECT_VALUE(application->pass)}, {"opened", INT_VALUE(question->opened)},
              {"public_limits", INT_VALUE(question->public_limits)},
              {"private_limits", INT_VALUE(question->private_limits)},
              {"limits", OBJECT_VALUE(limits)}, {"hold", INT_VALUE(application->hold)},
              {"hold_instalment", INT_VALUE(application->hold_instalment)},
              {"claimed", INT_VALUE(application->claimed)},
              {"claim", OBJECT_VALUE(application->claim)}, {"totals", OBJECT_VALUE(stored_totals)},
              {"blindings",
               BLOB_VALUE(SPAN(application->secrets.blindings, FIGURES * sizeof(struct scalar)))}));
}

size_t live_applications_list(struct db *db, struct arena *arena,
                              struct live_application **applications)
{
    size_t room = size_from(db_int(db, "SELECT count(*) FROM live_applications", NULL));
    size_t count = 0;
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
           "REPLACE INTO reports (lender, figures, debt, opened, as_of) SELECT ?1, ?2, ?3, ?4, ?5"
           " WHERE NOT EXISTS (SELECT 1 FROM reports WHERE lender = ?1 AND opened > ?4)",
           VALUES(TEXT_VALUE(report->lender), INT_VALUE(report->figures), OBJECT_VALUE(debt),
                  INT_VALUE(report->opened), INT_VALUE(report->as_of)));
}

size_t reports_list(struct db *db, struct arena *arena, struct lender_report **reports)
{
    ROWS(rows, db, "SELECT * FROM reports ORDER BY lender", NULL);
    WRITER(list);
    while (rows_next(&rows)) {
        struct lender_report report = {.figures = rows_int(&rows, "figures"),
                                       .opened = rows_int(&rows, "opened"),
                                       .as_of = rows_int(&rows, "as_of")};
        rows_figures(&rows, "debt", report.debt.of);
        rows_copy_text(&rows, "lender", report.lender, sizeof report.lender);
        write_bytes(&list, SPAN_OF(report));
    }
    *reports = arena_copy(arena, writer_span(&list));
    return list.size / sizeof **reports;
}
