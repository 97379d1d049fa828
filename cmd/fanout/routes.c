/* Reading the list of lenders. */
#include "fanout/routes.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inquiry/bus_notice.h"
#include "inquiry/carrying.h"
#include "store/file.h"

#define BLANKS " \t"

enum {
    MAX_LIST_SIZE = 16 << 20
};

static const char *const names[] = {[BY_SSH] = "ssh", [BY_SPOOL] = "spool", [BY_BUS] = "bus"};

const char *route_name(enum route_kind kind)
{
    return names[kind];
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct route *)a)->name, ((const struct route *)b)->name);
}

static const char *cut_word(char **text)
{
    char *word = *text + strspn(*text, BLANKS), *end = word + strcspn(word, BLANKS);
    *text = end + strspn(end, BLANKS);
    *end = 0;
    return word;
}

static void trim(char *line)
{
    for (size_t size = strlen(line); size && strchr(BLANKS "\r", line[size - 1]);)
        line[--size] = 0;
}

/* `rest` follows the name. */
static bool parse_route(char *rest, struct route *route)
{
    const char *kind = cut_word(&rest);
    route->place = rest;
    for (route->kind = BY_SSH; route->kind < BY_BUS && strcmp(kind, names[route->kind]) != 0;)
        route->kind++;
    return route->kind == BY_SSH     ? destination_valid(rest)
           : route->kind == BY_SPOOL ? *rest != 0
                                     : strcmp(kind, names[BY_BUS]) == 0 && !*rest;
}

static bool settle_folder(struct arena *arena, const char *list, struct route *route,
                          struct error *err)
{
    WRITER(copy);
    char path[PATH_MAX];
    if (route->kind != BY_SPOOL || *route->place == '/')
        return true;
    write_format(&copy, "%s", list);
    TRY(path_join(path, dirname((char *)writer_text(&copy)), route->place, err));
    route->place = arena_copy(arena, SPAN(path, strlen(path) + 1));
    return true;
}

static bool parse(struct arena *arena, char *text, struct routes *routes, struct error *err)
{
    WRITER(list);
    for (size_t number = 1; text; number++) {
        char *line = strsep(&text, "\n");
        trim(line);
        struct route route = {cut_word(&line), .line = number};
        if (!*route.name || *route.name == '#')
            continue;
        if (!parse_route(line, &route))
            return fail_privately(err, FAULT_USAGE,
                                  "%s, line %zu: write 'NAME ssh [USER@]HOST', 'NAME spool DIR' or "
                                  "'NAME bus'",
                                  routes->path, number);
        if (route.kind == BY_BUS && !routes->has_bus)
            return fail_privately(err, FAULT_USAGE,
                                  "%s, line %zu: there is no bus yet; run octo-bus setup",
                                  routes->path, number);
        TRY(settle_folder(arena, routes->path, &route, err));
        write_bytes(&list, SPAN_OF(route));
    }
    routes->list = arena_copy(arena, writer_span(&list));
    routes->count = list.size / sizeof *routes->list;
    return true;
}

bool routes_read(struct arena *arena, const struct home *home, const char *path,
                 struct routes *routes, struct error *err)
{
    char *own = arena_new(arena, PATH_MAX, 1);
    const char *text;
    struct stat status;
    TRY(path_join(own, home->path, "lenders", err));
    *routes = (struct routes){path ? path : own, .has_bus = bus_notice_exists(home)};
    if (!path && routes->has_bus && lstat(own, &status) != 0)
        return true;
    if (stat(routes->path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > MAX_LIST_SIZE ||
        !file_read_text(arena, routes->path, (size_t)status.st_size, &text, err))
        return fail_privately(
            err, FAULT_USAGE,
            "cannot read %s; list the lenders there as octo-fanout(1) shows, in at "
            "most 16 MiB, or use --lenders",
            routes->path);
    TRY(parse(arena, (char *)text, routes, err));
    qsort(routes->list, routes->count, sizeof *routes->list, by_name);
    for (const struct route *route = routes->list + 1; route < routes->list + routes->count;
         route++)
        if (by_name(route, route - 1) == 0)
            return fail_privately(
                err, FAULT_USAGE, "%s, line %zu: %s is listed twice; keep one line", routes->path,
                route->line > route[-1].line ? route->line : route[-1].line, route->name);
    return true;
}

const struct route *routes_find(const struct routes *routes, const char *name)
{
    static const struct route bus = {.kind = BY_BUS, .place = ""};
    const struct route *listed = routes->count ? bsearch(&(struct route){name}, routes->list,
                                                         routes->count, sizeof *listed, by_name)
                                               : NULL;
    return listed ? listed : routes->has_bus ? &bus : NULL;
}
