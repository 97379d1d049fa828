/* Any text is refused as a desk's link, or is one that reads the same when it is written again. */
#include <string.h>

#include "inquiry/invitation.h"
#include "support/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(text);
    WRITER(again);
    struct link link = {0}, reread = {0};
    struct error err = {0};
    fuzz_world();
    write_bytes(&text, SPAN(data, size));
    if (address_is_valid(writer_text(&text), false))
        for (const char *at = writer_text(&text); *at; at++)
            REQUIRE(*at > ' ' && *at <= '~' && !strchr("\"'<>\\", *at));
    if (!link_parse(&link, writer_text(&text), &err)) {
        REQUIRE(err.fault == FAULT_USAGE);
        return 0;
    }
    REQUIRE(!link.desk[strcspn(link.desk, " \"'<>\\@?#")]);
    link_write(&again, "", &link);
    REQUIRE(link_parse(&reread, writer_text(&again), &err));
    REQUIRE(memcmp(&link, &reread, sizeof link) == 0);
    return 0;
}
