/* Staging a ledger's rows in tag order, and adding up each borrower's. */
#include "role/lender/import_rows.h"

#include <inttypes.h>
#include <string.h>

#include "base/progress.h"
#include "ledger/amount.h"

enum {
    LINE_SIZE = 8,
    HEAD_SIZE = TAG_SIZE + LINE_SIZE + sizeof(struct row_prints),
    LENGTH_SIZE = 2
};

const char *amount_column_name(const struct ledger_options *file, enum amount_role role)
{
    return role == BALANCES      ? file->amount_column
           : role == INSTALMENTS ? file->instalment_column
                                 : file->arrears_column;
}

/* A row is staged as its tag, its line, its prints, its id and its inquiry with their NULs, and
 * each wanted number after its length. Sorting brings each borrower's rows together, in the order
 * of the file.
 */
static bool stage_row(void *context, const struct ledger_row *row, struct error *err)
{
    struct import_rows *rows = context;
    const struct number *numbers[AMOUNT_ROLES] = {&row->amount, &row->instalment, &row->arrears};
    uint8_t staged[MAX_ITEM_SIZE - HEAD_SIZE];
    uint8_t *end = (uint8_t *)stpcpy(stpcpy((char *)staged, row->id.typed) + 1, row->inquiry) + 1;
    struct tag tag;
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        if (!amount_column_name(rows->file, role))
            continue;
        struct span bytes = number_bytes(numbers[role]);
        if (bytes.size + LENGTH_SIZE > sizeof staged - (size_t)(end - staged))
            return fail_privately(err, FAULT_TOO_LARGE,
                                  "line %" PRIu64
                                  ": the amounts have thousands of digits; check the columns",
                                  row->line);
        store_uint(end, LENGTH_SIZE, bytes.size);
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
    for (size_t role = 0; role < AMOUNT_ROLES; role++)
        sum_init(&rows->sums[role]);
    sum_init(&rows->net);
    rows->repeats = (struct repeats){rows->file, &rows->summary};
    TRY(ledger_read(rows->file, currency, stage_row, rows, &rows->summary, err) &&
        sorter_sort(rows->sorter, err));
    advance(rows);
    return true;
}

void import_rows_release(struct import_rows *rows)
{
    for (size_t role = 0; role < AMOUNT_ROLES; role++)
        sum_release(&rows->sums[role]);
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
    uint64_t size;
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++)
        if (amount_column_name(rows->file, role) && read_uint(&rest, LENGTH_SIZE, &size) &&
            read_bytes(&rest, size, &bytes)) {
            memcpy(&number, bytes.data, bytes.size);
            ledger_settle(&rows->summary.columns[role], &number);
            sum_add(&rows->sums[role], &number);
            if (role == BALANCES && rows->wants_net)
                sum_add(&rows->net, &number);
        }
}

static bool round_sum(struct import_rows *rows, enum amount_role role, uint64_t line,
                      const char *id, uint64_t *amount)
{
    static const char *const flags[AMOUNT_ROLES] = {"--amount-column", "--instalment-column",
                                                    "--arrears-column"};
    struct column_report *report = &rows->columns[role];
    const char *column = amount_column_name(rows->file, role);
    struct rounded rounded;
    *amount = 0;
    if (!column)
        return true;
    if (!sum_round(&rows->sums[role], rows->decimals, &rounded))
        return fail_privately(&rows->failure, FAULT_TOO_LARGE,
                              "%s: line %" PRIu64
                              ", column %s: the amounts of %s come to more than %s, the "
                              "limit for one borrower; check them, and %s",
                              ledger_name(rows->file), line, text_quote(span_of_text(column)).text,
                              text_quote(span_of_text(id)).text,
                              amount_format(BALANCE_LIMIT - 1, rows->decimals).text, flags[role]);
    sum_reset(&rows->sums[role]);
    *amount = rounded.balance;
    report->borrowers += rounded.balance > 0;
    report->total += rounded.balance;
    report->rounded += rounded.inexact;
    report->negative += rounded.negative;
    return true;
}

bool import_rows_next(struct import_rows *rows, struct paid_holds *holds, struct db *db,
                      struct book_listing *listing)
{
    struct figure_values *debt = &listing->debt;
    *debt = (struct figure_values){0};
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
    TRY(round_sum(rows, BALANCES, line, listing->id, &debt->of[FIGURE_SUM]) &&
        round_sum(rows, INSTALMENTS, line, listing->id, &debt->of[FIGURE_INSTALMENT]) &&
        round_sum(rows, ARREARS, line, listing->id, &debt->of[FIGURE_ARREARS]));
    return true;
}
