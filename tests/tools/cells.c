/* Usage: cells [--no-rows] <WORKBOOK
 * Prints what the workbook reader gives the ledger: each sheet's name, and each row's number and
 * cells, with their traits in braces. */
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/text.h"
#include "ledger/cells/format_marks.h"
#include "ledger/workbook/workbook.h"

static bool print_row(void *context, const struct record *record, struct error *err)
{
    static const char letters[] = "nmf?0eus"; /* in the order of enum cell_trait */
    WRITER(line);
    for (size_t i = 0; i < record->count; i++) {
        write_format(&line, "|");
        write_escaped(&line, record->cells[i]);
        for (unsigned bit = 0, traits = record->traits[i]; traits >> bit; bit++)
            if (traits >> bit & 1)
                write_format(&line, "%s%c%s", traits % (1U << bit) ? "" : "{", letters[bit],
                             traits >> bit > 1 ? "" : "}");
    }
    return printf("%" PRIu64 "%s\n", record->line, writer_text(&line)) > 0;
}

static bool skip_row(void *context, const struct record *record, struct error *err)
{
    return true;
}

int main(int argc, char **argv)
{
    SCOPED(workbook_close) struct workbook workbook = {0};
    struct error err = {0};
    bool well = memory_init() &&
                workbook_open(&workbook, STDIN_FILENO, SPAN("", 0), ".", format_marks_of, &err);
    for (size_t i = 0; well && i < workbook.sheet_count; i++) {
        const struct sheet *sheet = &workbook.sheets[i];
        printf("%s%s\n", sheet->name, sheet->hidden ? " (hidden)" : "");
        well = !sheet->part ||
               sheet_read(&workbook, sheet, 0, true, argc > 1 ? skip_row : print_row, NULL, &err);
    }
    if (!well)
        fprintf(stderr, "%s\n", err.message);
    return !well;
}
