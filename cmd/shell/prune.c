/* octo-shell prune: old records, the log, and the list of files to send. */
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/stderr.h"
#include "inquiry/status.h"
#include "shell/upkeep.h"

static bool cannot(const char *action, const char *path, struct error *err)
{
    return fail_privately(err, FAULT_SYSTEM, "cannot %s %s: %s; fix that, and run this again",
                          action, path, strerror(errno));
}

static bool has_expired(const char *opening, uint64_t days)
{
    STREAM(stream);
    struct error damage;
    if (!input_read_file(opening, &stream, &damage)) {
        stderr_say("%s", damage.message);
        return false;
    }
    struct inquiries all = inquiries_of(&stream.arena, &stream);
    uint64_t now = clock_now();
    uint64_t expires = all.count ? inquiry_status(&stream.arena, all.list, now).expires : 0;
    return expires && expires < now && now - expires > days * DAY;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

/* A record holds the sealed responses and consent, which the exchanger's key can open; so it should
 * not outlive its use. */
static bool prune_records(const char *home, uint64_t days, struct error *err)
{
    SCOPED(globfree) glob_t found = {0};
    WRITER(pattern);
    for (const char *at = home; *at; at++)
        write_format(&pattern, "%s%c", strchr("\\*?[", *at) ? "\\" : "", *at);
    write_format(&pattern, "/records/*/*/opening.octo");
    glob(writer_text(&pattern), GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        if (has_expired(found.gl_pathv[i], days)) {
            const char *record = dirname(found.gl_pathv[i]);
            TRY(nftw(record, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0 ||
                cannot("delete", record, err));
        }
    return true;
}

static bool begin_new_log(const char *home, struct error *err)
{
    char log[PATH_MAX], old[PATH_MAX];
    TRY(path_join(log, home, "calls.log", err) && path_join(old, home, "calls.log.old", err));
    return rename(log, old) == 0 || errno == ENOENT || cannot("rename", log, err);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Only an absolute path shows that a file is gone, so a line with any other stays. */
static void write_lines_left(char *text, struct writer *out)
{
    WRITER(list);
    for (char *line; text && *text; write_bytes(&list, SPAN(&line, sizeof(char *))))
        line = strsep(&text, "\n");
    char **lines = (char **)list.data;
    size_t count = list.size / sizeof *lines;
    if (count)
        qsort(lines, count, sizeof *lines, by_text);
    for (size_t i = 0; i < count; i++) {
        const char *tab = strchr(lines[i], '\t'), *file = tab ? tab + 1 : lines[i];
        if ((i == 0 || strcmp(lines[i], lines[i - 1]) != 0) &&
            (*file != '/' || access(file, F_OK) == 0))
            write_format(out, "%s\n", lines[i]);
    }
}

/* The sender may be another user, so the list keeps its permissions. */
static bool prune_list(const char *list, struct error *err)
{
    ARENA(arena);
    DRAFT(draft);
    WRITER(left);
    char path[PATH_MAX];
    const char *text;
    struct stat status;
    if (!realpath(list, path) || stat(path, &status) != 0)
        return errno == ENOENT || cannot("read", list, err);
    TRY(file_read_text(&arena, path, (size_t)status.st_size, &text, err));
    if (strlen(text) != (size_t)status.st_size)
        return fail_privately(err, FAULT_INPUT, "%s is not a list of files; check its name", list);
    write_lines_left((char *)text, &left);
    TRY(draft_open(&draft, path, 0600, err) && draft_write(&draft, writer_span(&left), err));
    TRY(fchmod(draft.descriptor, status.st_mode & 0666) == 0 || cannot("write", list, err));
    return draft_publish(&draft, true, err);
}

bool upkeep_prune(const char *home, uint64_t days, const char *to_send, struct error *err)
{
    return prune_records(home, days, err) && begin_new_log(home, err) &&
           (!to_send || prune_list(to_send, err));
}
