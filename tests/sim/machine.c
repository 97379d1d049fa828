/* Homes, clocks and crashes. */
#include "sim/machine.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "sim/chance.h"
#include "sim/stand_in.h"
#include "sim/trace.h"

char machines_folder[PATH_MAX / 2];
uint64_t commands_per_crash;
struct command command;

static struct machine *running;
static struct crash {
    bool due, undid;
    uint64_t commits_left;
} crash;

void must(bool worked, const char *what)
{
    if (worked)
        return;
    trace_print(NULL);
    printf("# with OCTO_TEST_SEED=%" PRIu64
           ", and its homes in %s, the simulation could not %s: %s\n",
           chance_seed, machines_folder, what, command.err.message);
    exit(EXIT_FAILURE);
}

/* Setting a clock moves the time of day, and not the time since booting. */
STAND_IN(int, clock_gettime, clockid_t clock, struct timespec *out)
{
    uint64_t time = clock == CLOCK_REALTIME ? true_time + (uint64_t)running->clock_error
                                            : true_time - running->booted;
    *out = (struct timespec){(time_t)(time / SECOND), (long)(time % SECOND * 1000)};
    return 0;
}

void machine_set_clock(struct machine *machine, int64_t error)
{
    if (error == machine->clock_error)
        return;
    machine->clock_error = error;
    if (error)
        trace_step(0, "%s: the clock goes %s %s", machine->name,
                   duration_text((uint64_t)llabs(error)).text, error < 0 ? "slow" : "fast");
    else
        trace_step(0, "%s: the clock is corrected", machine->name);
}

/* From the crash on, SQLite rolls back each transaction in place of committing it. */
static int refuses_commit(void *unused)
{
    crash.undid |= crash.due && crash.commits_left-- == 0;
    return crash.undid;
}

void machine_start(struct machine *machine, const char *name)
{
    *machine = (struct machine){name, .booted = true_time - 30 * DAY};
    snprintf(machine->path, sizeof machine->path, "%s/%s", machines_folder, name);
    running = machine;
}

void machine_reopen(struct machine *machine)
{
    struct home *home = &machine->home;
    running = machine;
    home_close(home);
    must(home_open(home, machine->path, ROLE_ANY, &command.err) && home_connect(home, &command.err),
         "open a home");
    /* No other process uses the file, and the real power does not fail. */
    db_script(&home->db, "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY;"
                         "PRAGMA synchronous = OFF");
    sqlite3_commit_hook(home->db.handle, refuses_commit, NULL);
}

static const char *next_file(DIR *folder)
{
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (entry->d_name[0] != '.')
            return entry->d_name;
    return NULL;
}

void machine_stop(struct machine *machine)
{
    home_close(&machine->home);
    DIR *folder = opendir(machine->path);
    if (!folder)
        return;
    for (const char *name; (name = next_file(folder));)
        unlinkat(dirfd(folder), name, 0);
    closedir(folder);
    rmdir(machine->path);
}

struct span machine_back_up(struct machine *machine, struct arena *arena)
{
    WRITER(backup);
    DIR *folder = opendir(machine->path);
    must(folder, "list a home");
    for (const char *name; (name = next_file(folder));) {
        struct stat status;
        SCOPED(descriptor_close) int file = openat(dirfd(folder), name, O_RDONLY);
        must(fstat(file, &status) == 0, "find a home's file");
        size_t size = (size_t)status.st_size;
        write_bytes(&backup, SPAN(name, strlen(name) + 1));
        write_uint(&backup, 8, size);
        must(read(file, write_space(&backup, size), size) == status.st_size, "read a home");
    }
    closedir(folder);
    return span_copy(arena, writer_span(&backup));
}

void machine_put_back(struct machine *machine, struct span backup)
{
    struct span name, bytes;
    uint64_t size;
    machine_stop(machine);
    must(mkdir(machine->path, 0700) == 0, "make a home's folder");
    SCOPED(descriptor_close) int folder = open(machine->path, O_RDONLY);
    while (backup.size && read_bytes(&backup, strlen((const char *)backup.data) + 1, &name) &&
           read_uint(&backup, 8, &size) && read_bytes(&backup, size, &bytes)) {
        SCOPED(descriptor_close)
        int file = openat(folder, (const char *)name.data, O_WRONLY | O_CREAT, 0600);
        must(descriptor_write(file, bytes), "write a home");
    }
    machine_reopen(machine);
}

void command_begin(struct machine *machine)
{
    running = machine;
    command.out.size = 0;
    command.err.fault = FAULT_NONE;
    db_forget_failure(&machine->home.db);
    if (commands_per_crash && one_in(commands_per_crash))
        crash = (struct crash){true, .commits_left = ANY_OF(0, 0, 1, 1, 2, 3)};
}

enum ending command_end(bool ok, unsigned deal, const char *format, ...)
{
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (crash.due) {
        seen[crash.undid ? SEEN_CRASH_BEFORE_COMMIT : SEEN_CRASH_AFTER_COMMIT]++;
        trace_step(deal, "%s: %s: crashes %s", running->name, text,
                   crash.undid ? "before a commit" : "at the end");
        crash = (struct crash){0};
        db_forget_failure(&running->home.db);
        return CRASHED;
    }
    must(db_check(&running->home.db, &command.err), text);
    if (ok)
        trace_step(deal, "%s: %s", running->name, text);
    else
        trace_step(deal, "%s: %s: %s (%.60s)", running->name, text, fault_code(command.err.fault),
                   command.err.message);
    return ok ? DONE : REFUSED;
}
