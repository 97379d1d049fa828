/* Which request an HTTP method and path make, on either side of a desk. */
#ifndef OCTO_DESK_ROUTE_H
#define OCTO_DESK_ROUTE_H

#include "role/originator/desk.h"

/* `operand` is the part of the path that varies, and may be any text. */
typedef bool route_handler(struct desk *desk, const char *operand, struct span body,
                           struct writer *reply);

struct route {
    const char *method;
    const char *path; /* a * stands for one segment */
    route_handler *handle;
    size_t (*body_limit)(const struct desk *desk); /* NULL if it reads no body */
    unsigned http, http_if_empty;                  /* on success */
    const char *type;
};

/* Each list ends with an empty one. */
extern const struct route bank_routes[], borrower_routes[];

/* The route with this path, whatever its method, or NULL. */
const struct route *route_find(struct arena *arena, const struct route *routes, const char *path,
                               const char **operand);

/* The token in an Authorization header, or "". */
const char *route_token(const char *authorization);

/* The subcommands use these too. */
route_handler serve_invite, serve_status, serve_pay, serve_release;

#endif
