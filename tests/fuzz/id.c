/* Any bytes are refused, or are an id that can be stored as typed and read again. */
#include <stdlib.h>
#include <string.h>

#include "ledger/id.h"
#include "ledger/words/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct id id, again;
    struct error err;
    if (!id_parse(&id, SPAN(data, size), &err))
        return 0;
    if (!id.normal[0] || strpbrk(id.normal, " .-") || strpbrk(id.typed, "\t\r\n\x1B\x7F") ||
        !text_is_sound(span_of_text(id.typed)))
        abort();
    if (!id_parse(&again, span_of_text(id.typed), &err) || strcmp(id.normal, again.normal) != 0)
        abort();
    return 0;
}
