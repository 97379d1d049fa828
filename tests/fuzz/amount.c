/* The two readers of amounts and the printer must agree wherever they overlap. */
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "ledger/amount.h"
#include "ledger/cells/sum.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool read_cell(struct span cell, unsigned decimals, uint64_t *balance)
{
    struct number number;
    struct notation notation;
    struct rounded rounded;
    struct error err;
    TRY(number_parse(&number, &notation, cell, "USD", &err));
    if (number.digits[strspn(number.digits, "0123456789")])
        abort();
    SCOPED(sum_release) struct sum sum;
    sum_init(&sum);
    number_decide(&number, '.');
    sum_add(&sum, &number);
    TRY(sum_round(&sum, decimals, &rounded));
    *balance = rounded.balance;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(text);
    write_bytes(&text, SPAN(data, size));
    unsigned decimals = size % (MAX_DECIMALS + 1);
    uint64_t cell, plain;
    struct error err;
    if (!read_cell(SPAN(data, size), decimals, &cell))
        return 0;
    if (amount_parse(&plain, writer_text(&text), decimals, &err) && plain != cell)
        abort();
    if (!amount_parse(&plain, amount_format(cell, decimals).text, decimals, &err) || plain != cell)
        abort();
    return 0;
}
