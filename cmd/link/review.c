/* Her second screen: what each lender reports, and who did not answer. */
#include "base/clock.h"
#include "cli/show/json.h"
#include "ledger/amount.h"
#include "link/screens.h"

static struct amount_text money(const struct charter_message *charter, uint64_t amount)
{
    return amount_format(amount, (unsigned)charter->decimals);
}

/* A hold has an instalment even where the book has none. */
static uint64_t figures_reported(const struct reviewed_lender *row)
{
    return AMOUNT_FIGURES & (BALANCE_FIGURES | row->lender->figures | figures_nonzero(&row->debt));
}

static bool reports_a_debt(const struct reviewed_lender *row)
{
    return row->state == REPORT_READ && figures_nonzero(&row->debt);
}

/* Lenders that are only named. */
static const struct {
    enum report_state state;
    const char *key, *heading;
} others[] = {
    {REPORT_SILENT, "silent", "Did not answer:"},
    {REPORT_NO_BOOK, "no_book", "Has no records yet:"},
    {REPORT_UNREADABLE, "unreadable", "This wallet cannot read what these sent:"},
};

static void as_json(struct writer *out, const struct charter_message *charter,
                    const struct review *review)
{
    const struct reviewed_lender *row, *end = review->lenders + review->count;
    json_open(out, NULL, '{');
    json_text(out, "as_of", clock_format(review->opened).text);
    json_text(out, "currency", charter->currency);
    json_number(out, "lenders_total", review->count);
    json_open(out, "reports", '[');
    for (row = review->lenders; row < end; row++) {
        if (!reports_a_debt(row))
            continue;
        json_open(out, NULL, '{');
        json_text(out, "lender", row->lender->name);
        FOR_EACH_FIGURE (figure, figures_reported(row))
            json_text(out, figure_words[figure].amount, money(charter, row->debt.of[figure]).text);
        if (row->lender->as_of)
            json_text(out, "book_as_of", clock_format(row->lender->as_of).text);
        json_close(out, '}');
    }
    json_close(out, ']');
    FOR_EACH_FIGURE (figure, ALL_FIGURES) {
        if (figure_is_money(figure))
            json_text(out, figure_name(figure), money(charter, review->totals.of[figure]).text);
        else
            json_number(out, figure_name(figure), review->totals.of[figure]);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        json_open(out, others[i].key, '[');
        for (row = review->lenders; row < end; row++)
            if (row->state == others[i].state)
                json_text(out, NULL, row->lender->name);
        json_close(out, ']');
    }
    json_end(out);
}

static void write_amounts(struct writer *out, const struct charter_message *charter,
                          const char *name, const struct figure_values *debt, uint64_t figures)
{
    write_format(out, "  %-16s", name);
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
        write_format(out, " %14s",
                     figures & FIGURE_BIT(figure) ? money(charter, debt->of[figure]).text : "-");
}

static void write_table(struct writer *out, const struct charter_message *charter,
                        const struct invitation *invitation, const struct review *review)
{
    uint64_t reported = 0;
    write_format(out, "What the lenders report about you, in %s:\n  %-16s", charter->currency, "");
    FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
        write_format(out, " %14s", figure_words[figure].amount);
    write_format(out, "  as of\n");
    for (size_t i = 0; i < review->count; i++) {
        const struct reviewed_lender *row = &review->lenders[i];
        if (!reports_a_debt(row))
            continue;
        reported |= figures_reported(row);
        write_amounts(out, charter, row->lender->name, &row->debt, figures_reported(row));
        write_format(out, "  %s\n",
                     row->lender->as_of ? clock_format(row->lender->as_of).text : "-");
    }
    write_amounts(out, charter, "in all", &review->totals, reported);
    write_format(out, "\n");
    if (invitation->terms.hold)
        write_format(out, "The figures of %s include the loan of %s that you are applying for.\n",
                     invitation->originator.name, money(charter, invitation->terms.hold).text);
    write_format(out, "If a figure is wrong, %sask that lender to correct it.\n",
                 invitation_is_look(&invitation->terms) ? "" : "decline, and ");
}

static void as_text(struct writer *out, const struct charter_message *charter,
                    const struct invitation *invitation, const struct review *review)
{
    if (figures_nonzero(&review->totals))
        write_table(out, charter, invitation, review);
    else
        write_format(out, "No report that this wallet can read shows a debt of yours.\n");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        size_t named = 0;
        for (const struct reviewed_lender *row = review->lenders;
             row < review->lenders + review->count; row++)
            if (row->state == others[i].state)
                write_format(out, "%s %s", named++ ? "," : others[i].heading, row->lender->name);
        if (named)
            write_format(out, "\n");
    }
}

void show_review(struct writer *out, const struct charter_message *charter,
                 const struct invitation *invitation, const struct review *review, bool json)
{
    if (json)
        as_json(out, charter, review);
    else
        as_text(out, charter, invitation, review);
}
