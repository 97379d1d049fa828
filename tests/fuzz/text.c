/* Any bytes, once escaped, are safe for a terminal or are a JSON string; and sound text is kept. */
#include "base/text.h"

#include <string.h>
#include <utf8proc.h>

#include "support/fuzzing.h"

static bool is_utf8(struct span text)
{
    return utf8proc_decompose(text.data, (utf8proc_ssize_t)text.size, NULL, 0, 0) >= 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(escaped);
    WRITER(twice);
    WRITER(json);
    struct span text = SPAN(data, size);
    write_escaped(&escaped, text);
    fuzz_check_text(writer_span(&escaped), false);
    write_escaped(&twice, writer_span(&escaped));
    REQUIRE(escaped.size >= size && span_equal_var(writer_span(&twice), writer_span(&escaped)));

    write_json_string(&json, text);
    if (is_utf8(text) && !memchr(data, 0, size))
        REQUIRE(fuzz_json_equals(writer_span(&json), text));
    fuzz_check_text(writer_span(&json), false);
    write_format(&json, "\n");
    fuzz_check_json(writer_span(&json));
    return 0;
}
