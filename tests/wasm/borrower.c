/* Usage: borrower STEP HOME SECONDS MIN-GROUP < FRAMES
 * One of her steps as a filter, on the module's own system, for the frozen vectors. It carries a
 * native home into memory and back, so that the two builds take turns on the same files. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "inquiry/charter.h"
#include "inquiry/filter.h"
#include "inquiry/roster.h"
#include "role/borrower/keygen.h"
#include "role/borrower/steps.h"
#include "role/borrower/wallet.h"
#include "wasm/system/saved.h"

static struct arena arena;
static uint64_t seconds;
static enum status status;

/* This takes the place of the C library's. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *now)
{
    *now = (struct timespec){(time_t)seconds};
    return 0;
}

static struct span read_all(int descriptor)
{
    WRITER(all);
    uint8_t piece[4096];
    for (ssize_t size; (size = descriptor_read(descriptor, piece, sizeof piece)) > 0;)
        write_bytes(&all, SPAN(piece, (size_t)size));
    return span_copy(&arena, writer_span(&all));
}

/* Number 0 is the state. */
static int open_file(const char *home, size_t number, int flags)
{
    char path[PATH_MAX];
    if (number)
        snprintf(path, sizeof path, "%s/key.%zu", home, number);
    else
        snprintf(path, sizeof path, "%s/" STATE_FILE, home);
    return open(path, flags, 0600);
}

static void load_home(const char *home)
{
    for (int key; (key = open_file(home, saved_home.key_count + 1, O_RDONLY)) >= 0;)
        saved_home.key_files[saved_home.key_count++] = read_all(key);
    write_bytes(&saved_home.state, read_all(open_file(home, 0, O_RDONLY)));
}

static void store_home(const char *home)
{
    for (size_t i = 0; i <= saved_home.key_count; i++)
        if (!descriptor_write(open_file(home, i, O_WRONLY | O_CREAT | O_TRUNC),
                              i ? saved_home.key_files[i - 1] : writer_span(&saved_home.state)))
            abort();
}

static void complain(const struct error *err)
{
    fprintf(stderr, "borrower.wasm: %s\n", err->message);
    status = fault_status(err->fault);
}

static bool listen(void *out, const struct step *step, enum outcome outcome, struct error *err)
{
    if (outcome != OUTCOME_DONE)
        complain(step->err);
    write_bytes(out, writer_span(step->out));
    return true;
}

static bool run(const char *step, const char *path, uint64_t min_group, struct writer *out,
                struct error *err)
{
    HOME(home);
    STREAM(stream);
    WRITER(made);
    struct consortium consortium;
    TRY(stream_read_bytes(&stream, read_all(STDIN_FILENO), err));
    if (strcmp(step, "borrower") == 0)
        return charter_find(&stream, &consortium, err) &&
               join_as_borrower(path, &consortium, &stream, err);
    TRY(home_open(&home, path, ROLE_BORROWER, err) && home_connect(&home, err));
    if (strcmp(step, "add") == 0)
        return wallet_add(&home, &stream, err);

    struct consent_options consenting = {FULL_COVERAGE, min_group};
    struct claim_options claiming = {FULL_COVERAGE};
    struct filter filter = {&step_answer, NULL, step, listen, &made};
    if (strcmp(step, "consent") == 0)
        filter.kind = &step_consent, filter.options = &consenting;
    if (strcmp(step, "claim") == 0)
        filter.kind = &step_claim, filter.options = &claiming;
    TRY(filter_run(&filter, &home, &stream, err) &&
        (!made.size || stream_read_bytes(&stream, writer_span(&made), err)));
    for (size_t i = 0; i < stream.count; i++)
        write_bytes(out, stream.frames[i]->bytes);
    return true;
}

int main(int argc, char **argv)
{
    WRITER(out);
    struct error err;
    if (argc != 5 || !memory_init())
        abort();
    seconds = strtoull(argv[3], NULL, 10);
    load_home(argv[2]);
    if (!run(argv[1], argv[2], strtoull(argv[4], NULL, 10), &out, &err))
        complain(&err);
    store_home(argv[2]);
    return descriptor_write(STDOUT_FILENO, writer_span(&out)) ? (int)status : STATUS_SYSTEM;
}
