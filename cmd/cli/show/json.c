/* Writing JSON. */
#include "cli/show/json.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"

static void begin_value(struct writer *out, const char *key)
{
    if (out->size && !strchr("{[\n", out->data[out->size - 1]))
        write_format(out, ",");
    if (key)
        write_format(out, "\"%s\":", key);
}

void json_open(struct writer *out, const char *key, char bracket)
{
    begin_value(out, key);
    write_format(out, "%c", bracket);
}

void json_close(struct writer *out, char bracket)
{
    write_format(out, "%c", bracket);
}

void json_end(struct writer *out)
{
    write_format(out, "}\n");
}

void json_text(struct writer *out, const char *key, const char *text)
{
    begin_value(out, key);
    write_json_string(out, span_of_text(text));
}

void json_hex(struct writer *out, const char *key, struct span bytes)
{
    begin_value(out, key);
    write_format(out, "\"");
    write_hex(out, bytes);
    write_format(out, "\"");
}

void json_number(struct writer *out, const char *key, uint64_t number)
{
    begin_value(out, key);
    write_format(out, "%" PRIu64, number);
}

void json_bool(struct writer *out, const char *key, bool value)
{
    begin_value(out, key);
    write_format(out, "%s", value ? "true" : "false");
}
