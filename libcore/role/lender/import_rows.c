/* Staging a ledger's rows in tag order, and adding up each borrower's. */
#include "role/lender/import_rows.h"

#include <string.h>

#include "base/progress.h"
#include "ledger/amount.h"

enum {
    LINE_SIZE = 8,
    HEAD_SIZE = TAG_SIZE + LINE_SIZE + sizeof(struct row_prints),
    LENGTH_SIZE = 2
};

/* A row is staged as its tag, its line, its prints, its id and its inquiry with their NULs, and
 * each amount's figure, times, length and number. Sorting brings each borrower's rows together, in
 * the order of the file.
 */
static bool stage_row(void *context, const struct ledger_row *row, struct error *err)
{
    struct import_rows *rows = context;
    uint8_t staged[MAX_ITEM_SIZE - HEAD_SIZE];
    uint8_t *end = (uint8_t *)stpcpy(stpcpy((char *)staged, row->id.typed) + 1, row->inquiry) + 1;
    struct tag tag;
    for (size_t i = 0; i < row->amount_count; i++) {
        struct span bytes = number_bytes(&row->amounts[i].number);
        if (1 + 2 * LENGTH_SIZE + bytes.size > sizeof staged - (size_t)(end - staged))
            return fail_privately(err, FAULT_TOO_LARGE,
                                  "%s: the amounts have thousands of digits; check the columns",
                                  LINE(row->line));
        *end++ = (uint8_t)row->amounts[i].figure;
        store_uint(end, LENGTH_SIZE, row->amounts[i].times);
        store_uint(end += LENGTH_SIZE, LENGTH_SIZE, bytes.size);
        end = mempcpy(end + LENGTH_SIZE, bytes.data, bytes.size);
    }
    id_tag(&tag, rows->directory_key, &row->id);
    SORTER_ADD(rows->sorter, SPAN_OF(tag), UINT_FIELD(row->line), SPAN_OF(row->prints),
               SPAN(staged, (size_t)(end - staged)));
    return sorter_check(rows->sorter, err);
}

static uint64_t line_of(struct span staged)
{
    return load_uint(staged.data + TAG_SIZE, LINE_SIZE);
}

static void advance(struct import_rows *rows)
{
    do
        if (!sorter_next(rows->sorter, &rows->next))
            rows->next.size = 0;
    while (rows->next.size && ledger_withdrew(&rows->summary, line_of(rows->next)));
    progress_report("updating the book", rows->sorter->taken, rows->sorter->count);
}

bool import_rows_read(struct import_rows *rows, const char *currency, struct error *err)
{
    rows->figures = ledger_figures(rows->file);
    FOR_EACH_FIGURE (figure, rows->figures)
        sum_init(&rows->sums[figure]);
    sum_init(&rows->net);
    rows->repeats = (struct repeats){rows->file, &rows->summary};
    TRY(ledger_read(rows->file, currency, stage_row, rows, &rows->summary, err) &&
        sorter_sort(rows->sorter, err));
    FOR_EACH_FIGURE (figure, rows->figures)
        rows->sums[figure].divisor = rows->summary.columns[figure].divisor;
    advance(rows);
    return true;
}

void import_rows_release(struct import_rows *rows)
{
    FOR_EACH_FIGURE (figure, rows->figures)
        sum_release(&rows->sums[figure]);
    sum_release(&rows->net);
    ledger_summary_release(&rows->summary);
}

static const char *take_text(struct span *rest)
{
    struct span text = {0};
    read_bytes(rest, strlen((const char *)rest->data) + 1, &text);
    return (const char *)text.data;
}

static void add_numbers(struct import_rows *rows, struct span rest)
{
    struct number number;
    struct span bytes;
    uint64_t figure, times, size;
    while (read_uint(&rest, 1, &figure) && read_uint(&rest, LENGTH_SIZE, &times) &&
           read_uint(&rest, LENGTH_SIZE, &size) && read_bytes(&rest, size, &bytes)) {
        memcpy(&number, bytes.data, bytes.size);
        ledger_settle(&rows->summary.columns[figure], &number);
        sum_add_times(&rows->sums[figure], &number, (unsigned)times);
        if (!times && number.negative && !number_is_zero(&number))
            rows->prepaid |= FIGURE_BIT(figure);
        if (figure == FIGURE_SUM && rows->wants_net)
            sum_add(&rows->net, &number);
    }
}

static bool round_sum(struct import_rows *rows, enum figure figure, uint64_t line,
                      struct book_listing *listing)
{
    struct column_report *report = &rows->columns[figure];
    struct rounded rounded;
    if (!sum_round(&rows->sums[figure], rows->decimals, &rounded))
        return fail_privately(&rows->failure, FAULT_TOO_LARGE,
                              "%s: %s, column %s: the amounts of %s come to more than %s, the "
                              "limit for one borrower; check them, and --%s",
                              ledger_name(rows->file), LINE(line),
                              text_quote(span_of_text(rows->file->amount_columns[figure])).text,
                              text_quote(span_of_text(listing->id)).text,
                              amount_format(BALANCE_LIMIT - 1, rows->decimals).text,
                              figure_words[figure].column_flag);
    sum_reset(&rows->sums[figure]);
    listing->debt.of[figure] = rounded.balance;
    report->borrowers += rounded.balance > 0;
    report->total += rounded.balance;
    report->rounded += rounded.inexact;
    report->negative +=
        rounded.negative || (!rounded.balance && rows->prepaid & FIGURE_BIT(figure));
    return true;
}

bool import_rows_next(struct import_rows *rows, struct paid_holds *holds, struct db *db,
                      struct book_listing *listing)
{
    TRY(rows->next.size);
    uint64_t line = line_of(rows->next);
    memcpy(&listing->tag, rows->next.data, TAG_SIZE);
    const char *id = (const char *)rows->next.data + HEAD_SIZE;
    memcpy(listing->id, id, strlen(id) + 1);
    repeats_next_person(&rows->repeats);
    do {
        struct span rest = SPAN(rows->next.data + HEAD_SIZE, rows->next.size - HEAD_SIZE);
        struct row_prints prints;
        memcpy(&prints, rows->next.data + TAG_SIZE + LINE_SIZE, sizeof prints);
        TRY(repeats_see_id(&rows->repeats, line_of(rows->next), take_text(&rest), &rows->failure));
        repeats_see_loan(&rows->repeats, line_of(rows->next), prints);
        paid_holds_see_row(holds, db, &listing->tag, take_text(&rest));
        add_numbers(rows, rest);
        advance(rows);
    } while (rows->next.size && memcmp(rows->next.data, &listing->tag, TAG_SIZE) == 0);
    rows->ids++;
    listing->debt = (struct figure_values){0};
    FOR_EACH_FIGURE (figure, rows->figures)
        TRY(round_sum(rows, figure, line, listing));
    rows->prepaid = 0;
    return true;
}
