/* The module's exports and its one import of its own: named strings of bytes come in, and go out.
 */
#include <stdlib.h>
#include <string.h>

#include "base/warning.h"
#include "cli/show/json.h"
#include "wasm/calls.h"
#include "wasm/system/saved.h"

/* The host copies the bytes before it returns. */
__attribute__((import_module("host"), import_name("output"))) void
host_output(const char *name, size_t name_size, const uint8_t *bytes, size_t size);

/* Room for the host's next string, which is first an input's name and then its value, and so on.
 * The last is the call's name. NULL if it is too large, which the call then reports. */
__attribute__((export_name("room"))) uint8_t *host_room(size_t size);
__attribute__((export_name("run"))) void host_run(void);

enum {
    MAX_STRINGS = 2 * sizeof(struct call_inputs) / sizeof(struct span) + 1,
    MAX_INPUT_SIZE = 256 << 20
};

static struct span strings[MAX_STRINGS];
static size_t string_count;
static bool too_large;

static void output(const char *name, struct span bytes)
{
    host_output(name, strlen(name), bytes.data, bytes.size);
}

static void output_saved(struct span bytes)
{
    output("saved", bytes);
}

static void output_warning(const char *message)
{
    output("warning", span_of_text(message));
}

static void output_error(const struct error *err)
{
    WRITER(json);
    json_open(&json, NULL, '{');
    json_text(&json, "code", fault_code(err->fault));
    json_number(&json, "status", fault_status(err->fault));
    json_text(&json, "message", err->message);
    json_end(&json);
    output("error", writer_span(&json));
}

/* It allocates nothing. The trap that follows is the host's sign of failure. */
static void output_fatal(const char *message)
{
    output("fatal", span_of_text(message));
}

uint8_t *host_room(size_t size)
{
    too_large |= size > MAX_INPUT_SIZE || string_count == MAX_STRINGS;
    if (too_large)
        return NULL;
    uint8_t *room = memory_new(size + 1, 1);
    strings[string_count++] = SPAN(room, size);
    return room;
}

static struct span input(const char *name)
{
    for (size_t i = 0; i + 1 < string_count; i += 2)
        if (span_equal_var(strings[i], span_of_text(name)))
            return strings[i + 1];
    return span_of_text("");
}

static bool run(struct call_outputs *out, struct error *err)
{
    if (too_large || !string_count)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "that is past the wallet's limit of %d MB; check that it is the "
                              "right file",
                              MAX_INPUT_SIZE >> 20);
    struct call_inputs in = {input("saved"),    input("charter"), input("link"),
                             input("kit"),      input("frames"),  input("minCoverage"),
                             input("minGroup"), input("keep"),    input("replace")};
    return call_run((const char *)strings[string_count - 1].data, &in, out, err);
}

void host_run(void)
{
    struct call_outputs out = {0};
    struct error err = {0};
    error_listen_for_fatal(output_fatal);
    warning_listen(output_warning);
    saved_listen(output_saved);
    if (!memory_init())
        abort();
    if (!run(&out, &err))
        output_error(&err);
    else
        output("frames", writer_span(&out.frames));
    if (out.json.size)
        output("json", writer_span(&out.json));
}
