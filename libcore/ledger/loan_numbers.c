/* Sorting the loans' numbers, to find one that comes twice. */
#include "ledger/loan_numbers.h"

#include <inttypes.h>
#include <string.h>

#include "ledger/label.h"

enum {
    LINE_SIZE = 8
};

void loan_numbers_start(struct loan_numbers *numbers, const struct header *header,
                        const char *folder)
{
    *numbers = (struct loan_numbers){header, {.folder = folder, .memory = SORTER_MEMORY / 4}};
}

void loan_numbers_release(struct loan_numbers *numbers)
{
    sorter_release(&numbers->sorter);
}

void loan_numbers_add(struct loan_numbers *numbers, const struct record *record)
{
    struct span cell = record_cell(record, numbers->header->columns[LOAN_COLUMN]);
    if (!label_is_no_id(cell))
        SORTER_ADD(&numbers->sorter, text_front(cell, MAX_FOLDED_SIZE), SPAN("", 1),
                   UINT_FIELD(record->line));
}

bool loan_numbers_check(struct loan_numbers *numbers, struct error *err)
{
    WRITER(last);
    uint64_t last_line = 0;
    struct span item;
    if (!numbers->sorter.count)
        return true;
    TRY(sorter_sort(&numbers->sorter, err));
    while (sorter_next(&numbers->sorter, &item)) {
        struct span number = SPAN(item.data, item.size - 1 - LINE_SIZE);
        uint64_t line = load_uint(item.data + item.size - LINE_SIZE, LINE_SIZE);
        if (span_equal_var(number, writer_span(&last))) {
            error_set(err, false, FAULT_INPUT,
                      "the loan %s is listed twice, here and on line %" PRIu64
                      "; export each loan once, or pick one date's rows with --where",
                      text_quote(number).text, last_line);
            return header_locate(numbers->header, line, LOAN_COLUMN, err);
        }
        last.size = 0;
        write_bytes(&last, number);
        last_line = line;
    }
    return sorter_check(&numbers->sorter, err);
}
