/* Vitals that parse are written as a line that parses, and is written the same way again. */
#include "inquiry/vitals.h"

#include "support/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(text);
    WRITER(once);
    WRITER(twice);
    struct vitals vitals;
    write_bytes(&text, SPAN(data, size));
    if (!vitals_parse(writer_text(&text), &vitals))
        return 0;
    vitals_write(&once, &vitals);
    REQUIRE(vitals_parse(writer_text(&once), &vitals));
    vitals_write(&twice, &vitals);
    REQUIRE(span_equal_var(writer_span(&once), writer_span(&twice)));
    return 0;
}
