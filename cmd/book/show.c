/* octo-book show: printing what each borrower owes. */
#include <string.h>

#include "base/sorter.h"
#include "base/text.h"
#include "book/verbs.h"
#include "cli/show/json.h"
#include "role/lender/book.h"

static bool with_figures;

struct printer {
    struct call *call;
    const struct home *home;
    uint64_t figures; /* that the book has */
};

static void write_figure(struct writer *line, const struct printer *printer, enum figure figure,
                         uint64_t amount)
{
    bool has = printer->figures & FIGURE_BIT(figure);
    if (printer->call->json && has)
        json_text(line, figure_name(figure), money(printer->home, amount).text);
    if (!printer->call->json && with_figures)
        write_format(line, "\t%s", has ? money(printer->home, amount).text : "-");
}

static bool print_debt(const struct printer *printer, const char *id, struct figure_values debt,
                       struct error *err)
{
    WRITER(line);
    if (!(figures_nonzero(&debt) & (with_figures ? ALL_FIGURES : BALANCE_FIGURES)))
        return true;
    if (printer->call->json) {
        json_open(&line, NULL, '{');
        json_text(&line, "id", id);
        json_text(&line, "balance", money(printer->home, debt.of[FIGURE_SUM]).text);
    } else {
        write_escaped(&line, span_of_text(id));
        write_format(&line, "\t%s", money(printer->home, debt.of[FIGURE_SUM]).text);
    }
    FOR_EACH_FIGURE (figure, OPTIONAL_FIGURES)
        write_figure(&line, printer, figure, debt.of[figure]);
    write_format(&line, "%s\n", printer->call->json ? "}" : "");
    return output_drain(&printer->call->output, &line, err);
}

static void sort_debt(void *sorter, const char *id, struct figure_values debt)
{
    SORTER_ADD(sorter, SPAN(id, strlen(id) + 1), SPAN_OF(debt));
}

/* Sorting also frees the home before the first line goes to a reader who may be slow. */
static bool show_all(const struct printer *printer, struct home *home, struct error *err)
{
    SORTER(debts, home->path);
    book_each(&home->db, sort_debt, &debts);
    TRY(db_check(&home->db, err) && sorter_sort(&debts, err));
    for (struct span item; sorter_next(&debts, &item);) {
        struct figure_values debt;
        memcpy(&debt, item.data + item.size - sizeof debt, sizeof debt);
        TRY(print_debt(printer, (const char *)item.data, debt, err));
    }
    return sorter_check(&debts, err);
}

bool run_book_show(struct call *call, struct error *err)
{
    HOME(home);
    struct membership membership;
    struct book_account account;
    TRY(open_lender(call, &home, &membership, err));
    struct printer printer = {call, &home, book_facts(&home.db).figures};
    if (!call->operand_count)
        return show_all(&printer, &home, err);
    TRY(lender_find_account(&home, &membership, call->operands[0], false, &account, err));
    struct figure_values debt = book_debt(&home.db, &account.tag);
    return db_check(&home.db, err) && print_debt(&printer, account.id, debt, err);
}

const struct flag book_show_flags[] = {
    {"figures", NULL, "print a column for each of" AMOUNT_NAMES, flag_switch, &with_figures},
    {0},
};
