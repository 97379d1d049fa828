/* Collecting a reply within its limit, and wording how it ended. */
#include "carry/reply.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char stray_bytes[] =
    "its reply is not frames; a start-up file there, such as .bashrc, may be "
    "printing, or its forced command is not octo-shell";

bool reply_has_room(struct reply *reply, uint64_t size)
{
    if (size <= reply->most * MIB)
        return true;
    reply_fail(reply, STATUS_UNREADABLE,
               "its reply is past the limit of %" PRIu64
               " MiB; check that it runs octo-shell, or raise any --size-limit",
               reply->most);
    return false;
}

void reply_add(struct reply *reply, struct span bytes)
{
    struct error err;
    if (reply_has_room(reply, reply->bytes.size + bytes.size) &&
        !cargo_add(&reply->bytes, bytes, &err))
        reply_fail(reply, STATUS_SYSTEM, "%s", err.message);
}

/* The words are another party's. */
static uint8_t printable(uint8_t byte)
{
    return byte == '\n' ? ' ' : byte >= ' ' && byte <= '~' ? byte : '?';
}

/* It also takes off the name with which our own programs begin a message. */
static void make_one_line(struct writer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++)
        if (text->data[i] && text->data[i] != '\r')
            text->data[kept++] = printable(text->data[i]);
    while (kept && text->data[kept - 1] == ' ')
        kept--;
    text->size = kept;
    const char *line = writer_text(text), *rest = strstr(line, ": ");
    if (rest && (!strncmp(line, "octo-shell", 10) || !strncmp(line, "octo-bus", 8))) {
        text->size = strlen(rest + 2);
        memmove(text->data, rest + 2, text->size);
    }
}

void reply_end(struct reply *reply, unsigned code)
{
    make_one_line(&reply->trouble);
    reply->ended = true;
    reply->status = (enum status)code;
    if (code == STATUS_OK) {
        reply->trouble.size = 0;
    } else if (code != STATUS_NOT_YET && (code < STATUS_USAGE || code > STATUS_SYSTEM)) {
        const char *said = writer_text(&reply->trouble);
        reply_fail(reply, STATUS_SYSTEM,
                   "exit status %u%s%s; its forced command must be octo-shell", code,
                   *said ? ", " : "", said);
    }
}

void reply_fail(struct reply *reply, enum status status, const char *format, ...)
{
    char text[MAX_TROUBLE_SIZE + 200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    reply_release(reply);
    write_bytes(&reply->trouble, span_of_text(text));
    make_one_line(&reply->trouble);
    reply->status = status;
    reply->ended = true;
}

void reply_time_out(struct reply *reply, uint64_t seconds, const char *remedy)
{
    reply_fail(reply, STATUS_NOT_YET, "no answer in %" PRIu64 " s; try again later, or raise %s",
               seconds, remedy);
}

void reply_release(struct reply *reply)
{
    cargo_release(&reply->bytes);
    writer_release(&reply->trouble);
    *reply = (struct reply){reply->most};
}
