/* Messages, warnings and progress on standard error. */
#include "cli/stderr.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/progress.h"
#include "base/text.h"
#include "base/warning.h"
#include "store/file.h"

#define PROGRESS_DELAY (3 * SECOND / 2)
#define PROGRESS_INTERVAL (SECOND / 5)

static const char *program;
static _Atomic uint64_t next_progress;
static atomic_bool progress_shown;

static void show_progress(const char *task, uint64_t done, uint64_t total)
{
    uint64_t now = clock_now(), due = next_progress;
    if (now < due || !atomic_compare_exchange_strong(&next_progress, &due, now + PROGRESS_INTERVAL))
        return;
    progress_shown = true;
    if (total)
        fprintf(stderr, "\r\033[K%s: %s: %" PRIu64 "%%", program, task, done * 100 / total);
    else
        fprintf(stderr, "\r\033[K%s: %s: %" PRIu64, program, task, done);
}

static void show_warning(const char *message)
{
    stderr_say("warning: %s", message);
}

void stderr_start(const char *name)
{
    program = name;
    warning_listen(show_warning);
    next_progress = clock_now() + PROGRESS_DELAY;
    if (isatty(STDERR_FILENO))
        progress_listen(show_progress);
}

void stderr_clear_progress(void)
{
    if (atomic_exchange(&progress_shown, false))
        fputs("\r\033[K", stderr);
}

void stderr_say(const char *format, ...)
{
    char message[2 * ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    /* One write, so that the stages of a pipeline do not mix their lines. */
    WRITER(line);
    write_format(&line, "%s: ", program);
    write_escaped(&line, span_of_text(message));
    write_format(&line, "\n");
    stderr_clear_progress();
    descriptor_write(STDERR_FILENO, writer_span(&line));
}

struct short_id short_id(const struct digest *inquiry)
{
    struct short_id out;
    sodium_bin2hex(out.text, sizeof out.text, inquiry->bytes, sizeof out.text / 2);
    return out;
}
