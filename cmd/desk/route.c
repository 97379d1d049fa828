/* The requests of the bank and of the borrower. */
#include "desk/route.h"

#include <string.h>
#include <strings.h>

#include "desk/body.h"
#include "desk/qr.h"
#include "desk/show.h"

#define JSON "application/json"
#define FRAMES "application/octet-stream"

static bool read_case(struct desk *desk, const char *text, struct case_id *id)
{
    return case_id_parse(id, text) || desk_refuse(desk, PROBLEM_NO_CASE);
}

bool serve_invite(struct desk *desk, const char *operand, struct span body, struct writer *reply)
{
    struct case_request request;
    (void)operand;
    TRY(body_read_case(desk, body, &request) && desk_invite(desk, &request));
    show_case(reply, desk);
    return true;
}

bool serve_status(struct desk *desk, const char *operand, struct span body, struct writer *reply)
{
    struct case_id id;
    (void)body;
    TRY(read_case(desk, operand, &id) && desk_status(desk, &id));
    show_case(reply, desk);
    return true;
}

static bool serve_qr(struct desk *desk, const char *operand, struct span body, struct writer *reply)
{
    struct case_id id;
    (void)body;
    return read_case(desk, operand, &id) && desk_status(desk, &id) && qr_write_svg(reply, desk);
}

bool serve_pay(struct desk *desk, const char *operand, struct span body, struct writer *reply)
{
    struct case_id id;
    const char *payout;
    TRY(read_case(desk, operand, &id) && body_read_payout(desk, body, &payout) &&
        desk_pay(desk, &id, payout));
    show_case(reply, desk);
    return true;
}

bool serve_release(struct desk *desk, const char *operand, struct span body, struct writer *reply)
{
    struct case_id id;
    (void)body;
    TRY(read_case(desk, operand, &id) && desk_release(desk, &id));
    show_case(reply, desk);
    return true;
}

static size_t json_limit(const struct desk *desk)
{
    (void)desk;
    return MAX_BODY_SIZE;
}

const struct route bank_routes[] = {
    {"POST", "/v1/cases", serve_invite, json_limit, 201, .type = JSON},
    {"GET", "/v1/cases/*", serve_status, NULL, 200, .type = JSON},
    {"GET", "/v1/cases/*/qr.svg", serve_qr, NULL, 200, .type = "image/svg+xml"},
    {"POST", "/v1/cases/*/pay", serve_pay, json_limit, 200, .type = JSON},
    {"POST", "/v1/cases/*/release", serve_release, json_limit, 200, .type = JSON},
    {0},
};

static bool serve_invitation(struct desk *desk, const char *operand, struct span body,
                             struct writer *reply)
{
    struct span frames;
    (void)operand, (void)body;
    TRY(desk_invitation(desk, &frames));
    write_bytes(reply, frames);
    return true;
}

static bool serve_application(struct desk *desk, const char *operand, struct span body,
                              struct writer *reply)
{
    (void)operand, (void)reply;
    return desk_apply(desk, body);
}

static bool serve_items(struct desk *desk, const char *operand, struct span body,
                        struct writer *reply)
{
    struct digest inquiry;
    struct span frames;
    (void)body;
    if (strlen(operand) != 2 * DIGEST_SIZE ||
        sodium_hex2bin(inquiry.bytes, DIGEST_SIZE, operand, 2 * DIGEST_SIZE, NULL, NULL, NULL) != 0)
        return desk_refuse(desk, PROBLEM_NOT_FOUND);
    TRY(desk_items(desk, &inquiry, &frames));
    write_bytes(reply, frames);
    return true;
}

static bool serve_answer(struct desk *desk, const char *operand, struct span body,
                         struct writer *reply)
{
    (void)operand, (void)reply;
    return desk_answer(desk, body);
}

const struct route borrower_routes[] = {
    {"GET", "/v1/invitation", serve_invitation, NULL, 200, .type = FRAMES},
    {"POST", "/v1/application", serve_application, desk_application_limit, .http_if_empty = 202},
    {"GET", "/v1/items/*", serve_items, NULL, 200, 202, FRAMES},
    {"POST", "/v1/answer", serve_answer, desk_answer_limit, .http_if_empty = 204},
    {0},
};

const struct route *route_find(struct arena *arena, const struct route *routes, const char *path,
                               const char **operand)
{
    for (const struct route *route = routes; route->path; route++) {
        size_t fixed = strcspn(route->path, "*");
        if (strncmp(path, route->path, fixed) != 0)
            continue;
        bool varies = route->path[fixed];
        size_t length = varies ? strcspn(path + fixed, "/") : 0;
        if (varies == (length > 0) &&
            strcmp(path + fixed + length, route->path + fixed + varies) == 0) {
            *operand = memcpy(arena_new(arena, length + 1, 1), path + fixed, length);
            return route;
        }
    }
    return NULL;
}

const char *route_token(const char *authorization)
{
    static const char scheme[] = "Bearer ";
    if (strncasecmp(authorization, scheme, strlen(scheme)) != 0)
        return "";
    authorization += strlen(scheme);
    return authorization + strspn(authorization, " ");
}
