/* How the exchanger reaches each lender: the list that octo-fanout(1) describes. */
#ifndef OCTO_FANOUT_ROUTES_H
#define OCTO_FANOUT_ROUTES_H

#include "store/home.h"

struct route {
    const char *name;
    enum route_kind {
        BY_SSH,
        BY_SPOOL,
        BY_BUS,
    } kind;
    const char *place; /* the destination, or the folder */
    size_t line;
};

struct routes {
    const char *path;
    struct route *list; /* in rising order of name */
    size_t count;
    bool has_bus;
};

/* `path` is NULL for the home's own list, which need not exist if there is a bus. */
bool routes_read(struct arena *arena, const struct home *home, const char *path,
                 struct routes *routes, struct error *err);

/* A lender that is not listed is on the bus; or if there is none, this gives NULL. */
const struct route *routes_find(const struct routes *routes, const char *name);

const char *route_name(enum route_kind kind);

#endif
