/* Any file is read or refused with a reason. Its first byte picks the options. */
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "ledger/ledger.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool check_row(void *last_line, const struct ledger_row *row, struct error *err)
{
    (void)err;
    if (row->line <= *(uint64_t *)last_line || !row->id.normal[0])
        abort();
    *(uint64_t *)last_line = row->line;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const encodings[] = {NULL, NULL, "GB18030", "WINDOWS-1252"};
    if (size == 0)
        return 0;
    int fd = memfd_create("ledger", 0);
    if (write(fd, data + 1, size - 1) != (ssize_t)size - 1)
        abort();
    WRITER(path);
    write_format(&path, "/dev/fd/%d", fd);

    bool by_position = data[0] & 1, has_amounts = data[0] & 2;
    const char *amounts = by_position ? "@2" : "b";
    struct ledger_options options = {
        .path = writer_text(&path),
        .id_column = by_position ? "@1" : "a",
        .amount_columns[FIGURE_SUM] = has_amounts ? amounts : NULL,
        .no_header = by_position && data[0] & 4,
        .ragged = data[0] & 8,
        .encoding = encodings[data[0] >> 4 & 3],
        .totals = (enum totals)(data[0] >> 6),
        .fill_down = !by_position && data[0] & 4,
    };
    if (has_amounts && !by_position && (data[0] >> 4 & 3) == 1) {
        options.amount_columns[FIGURE_INSTALMENT] = "c";
        options.amount_columns[FIGURE_ARREARS] = "d+e";
        options.frequency_column = "f";
    }
    uint64_t last_line = 0;
    SCOPED(ledger_summary_release) struct ledger_summary summary;
    struct error err = {0};
    if (!ledger_read(&options, "USD", check_row, &last_line, &summary, &err) &&
        (err.fault == FAULT_NONE || err.fault == FAULT_SYSTEM))
        abort();
    close(fd);
    return 0;
}
