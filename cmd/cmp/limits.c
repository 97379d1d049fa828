/* Reading limits like 50000, count=3 and, in a file, public arrears=0. */
#include "cmp/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "base/descriptor.h"
#include "ledger/amount.h"

enum {
    MAX_LIMITS = 64,
    MAX_FILE_SIZE = 1023
};

static struct limit {
    const char *text, *source;
    bool public;
} limits[MAX_LIMITS];
static size_t limit_count, private_flags;
static const char *path;
static char file[MAX_FILE_SIZE + 2];
static bool all_public;

static bool add_limit(struct limit limit, struct error *err)
{
    if (limit_count == MAX_LIMITS)
        return fail_privately(err, FAULT_USAGE,
                              "there are too many limits; give one for each figure");
    limits[limit_count++] = limit;
    return true;
}

static bool flag_limit(const struct flag *flag, const char *text, struct error *err)
{
    bool public = strcmp(flag->name, "limit") != 0;
    private_flags += !public;
    return add_limit((struct limit){text, public ? "--public-limit" : "--limit", public}, err);
}

static bool read_file(struct error *err)
{
    SCOPED(descriptor_close) int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    size_t size = 0;
    ssize_t got = descriptor < 0 ? -1 : 1;
    if (descriptor < 0)
        return fail_privately(
            err, FAULT_USAGE,
            "cannot open %s: %s; --limit-file takes a file with one amount a line", path,
            strerror(errno));
    while (got > 0 && size <= MAX_FILE_SIZE &&
           (got = descriptor_read(descriptor, file + size, MAX_FILE_SIZE + 1 - size)) > 0)
        size += (size_t)got;
    return (got >= 0 && size <= MAX_FILE_SIZE && strlen(file) == size) ||
           fail_privately(err, FAULT_USAGE,
                          "%s must hold one amount a line, like 50000.00 or count=3, as plain text",
                          path);
}

bool limits_load(struct error *err)
{
    if (path ? private_flags : !limit_count)
        return fail_privately(err, FAULT_USAGE, "give either --limit AMOUNT or --limit-file FILE");
    if (!path)
        return true;
    TRY(read_file(err));
    size_t before = limit_count;
    char *rest =
        file + (strncmp(file, "\xef\xbb\xbf", 3) == 0 ? 3 : 0); /* an editor's byte-order mark */
    for (char *line; (line = strsep(&rest, "\r\n"));) {
        line += strspn(line, " \t");
        bool public = strncmp(line, "public ", 7) == 0;
        TRY(!*line || add_limit((struct limit){public ? line + 7 : line, path, public}, err));
    }
    return limit_count > before ||
           fail_privately(err, FAULT_USAGE,
                          "%s must hold one amount a line, like 50000.00 or count=3, and is empty",
                          path);
}

static bool parse_limit(struct limit limit, unsigned decimals, struct ask_options *options,
                        struct error *err)
{
    const char *name = limit.text + strspn(limit.text, " \t"), *equals = strchr(name, '=');
    size_t length = strcspn(name, " \t=");
    enum figure figure = equals ? figure_find(SPAN(name, length)) : FIGURE_SUM;
    if (figure == FIGURES || (equals && name + length + strspn(name + length, " \t") != equals))
        return fail_privately(err, FAULT_USAGE,
                              "before the = there must be %s; for several limits, repeat the flag",
                              figures_join(ALL_FIGURES, "", ", ", " or ").text);
    if (!amount_parse(&options->limits[figure], equals ? equals + 1 : name,
                      figure_is_money(figure) ? decimals : 0, err))
        return !figure_is_money(figure) &&
               fail_privately(err, FAULT_USAGE, "the limit on %s must be a whole number, like %s=3",
                              figure_name(figure), figure_name(figure));

    struct figure_question *figures = &options->figures;
    options->repeated |= (question_limits(*figures) & FIGURE_BIT(figure)) != 0;
    figures->public_limits &= ~FIGURE_BIT(figure);
    figures->private_limits &= ~FIGURE_BIT(figure);
    *(limit.public || all_public ? &figures->public_limits : &figures->private_limits) |=
        FIGURE_BIT(figure);
    return true;
}

bool limits_parse(unsigned decimals, struct ask_options *options, struct error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < limit_count; i++) {
        ok = parse_limit(limits[i], decimals, options, err);
        if (ok && options->repeated && limits[i].source == path)
            ok = fail_privately(err, FAULT_USAGE,
                                "a figure has two limits; give one amount for each");
        if (!ok)
            error_prefix(err, "%s", limits[i].source);
    }
    sodium_memzero(file, sizeof file);
    return ok;
}

const struct flag limit_flags[] = {
    {"limit", "LIMIT",
     "a limit on her total, like 50000; if live, repeat it for others, like count=3", flag_limit,
     .adds = true},
    {"limit-file", "FILE", "read the limits from FILE, out of sight of the process list", flag_text,
     &path},
    {"public", NULL, "let the borrower see every limit, for a smaller and faster answer",
     flag_switch, &all_public},
    {"public-limit", "LIMIT", "a limit that she may see, while the others stay private", flag_limit,
     .adds = true},
    {0},
};
