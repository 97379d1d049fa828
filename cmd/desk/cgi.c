/* A request from the environment and standard input, and its reply on standard output. */
#include "desk/cgi.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/words.h"
#include "cli/stderr.h"
#include "desk/route.h"
#include "desk/show.h"
#include "desk/worker.h"

enum {
    LOCK_SECONDS = 10, /* that a request waits for the home, as it may behind an import */
    BODY_SECONDS = 120,
};

struct request {
    bool from_bank;
    const char *method, *operand;
    const struct route *route;
};

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

bool cgi_is_asked(void)
{
    return getenv("GATEWAY_INTERFACE");
}

void cgi_forget_request(void)
{
    static const char *const prefixes[] = {"HTTP_",    "REQUEST_", "QUERY_",  "PATH_",
                                           "CONTENT_", "REMOTE_",  "SCRIPT_", "REDIRECT_",
                                           "SERVER_",  "GATEWAY_"};
    char **kept = environ;
    for (char **entry = environ; *entry; entry++) {
        size_t i = 0;
        while (i < COUNT_OF(prefixes) && strncmp(*entry, prefixes[i], strlen(prefixes[i])) != 0)
            i++;
        if (i == COUNT_OF(prefixes))
            *kept++ = *entry;
    }
    *kept = NULL;
}

/* Replies. */

/* Any origin may call her side: the token is all that counts, and no browser adds it by itself. No
 * other origin may call the bank's. */
static void write_head(struct writer *out, const struct request *request, unsigned http)
{
    write_format(out, "Status: %u\r\nCache-Control: no-store\r\n", http);
    write_format(out, "X-Content-Type-Options: nosniff\r\n");
    if (!request->from_bank)
        write_format(out, "Access-Control-Allow-Origin: *\r\n"
                          "Access-Control-Expose-Headers: Retry-After\r\n");
}

static void write_body(struct writer *out, const char *type, struct span body)
{
    if (body.size)
        write_format(out, "Content-Type: %s\r\nContent-Length: %zu\r\n", type, body.size);
    write_format(out, "\r\n");
    write_bytes(out, body);
}

static void write_refusal(struct writer *out, const struct request *request, enum problem problem,
                          const char *detail)
{
    const struct problem_kind *kind = problem_kind(problem);
    WRITER(body);
    write_head(out, request, kind->http);
    if (kind->status == STATUS_NOT_YET)
        write_format(out, "Retry-After: %d\r\n", problem == PROBLEM_TOO_MANY_APPLICATIONS ? 60 : 1);
    if (problem == PROBLEM_BAD_TOKEN)
        write_format(out, "WWW-Authenticate: Bearer\r\n");
    if (problem == PROBLEM_BAD_METHOD && request->route)
        write_format(out, "Allow: %s\r\n", request->route->method);
    show_problem(&body, problem, detail);
    write_body(out, "application/problem+json", writer_span(&body));
}

static void write_preflight(struct writer *out, const struct request *request)
{
    write_head(out, request, 204);
    write_format(out, "Access-Control-Allow-Methods: GET, POST\r\n"
                      "Access-Control-Allow-Headers: Authorization, Content-Type\r\n"
                      "Access-Control-Max-Age: 1800\r\n\r\n");
}

/* A request may be cut short anywhere, so one that has waited too long just says so and goes. */
static struct writer late_reply;

static void on_alarm(int number)
{
    (void)number;
    for (size_t sent = 0; sent < late_reply.size;) {
        ssize_t more = write(STDOUT_FILENO, late_reply.data + sent, late_reply.size - sent);
        if (more <= 0)
            break;
        sent += (size_t)more;
    }
    _exit(STATUS_NOT_YET);
}

/* Requests. */

static bool read_body(struct desk *desk, size_t limit, struct writer *body)
{
    const char *length = variable("CONTENT_LENGTH");
    uint64_t size = 0;
    if (*length && !(take_number(&length, &size) && words_ended(length)))
        return desk_refuse(desk, PROBLEM_BAD_REQUEST);
    if (size > limit)
        return desk_refuse(desk, PROBLEM_TOO_LARGE);
    alarm(BODY_SECONDS);
    uint8_t *space = write_space(body, size);
    for (size_t got = 0; got < size;) {
        ssize_t more = descriptor_read(STDIN_FILENO, space + got, size - got);
        if (more <= 0) /* the connection broke, so she must send it again */
            return desk_refuse(desk, PROBLEM_BUSY);
        got += (size_t)more;
    }
    alarm(LOCK_SECONDS);
    return true;
}

/* lighttpd's server.error-handler sends its own errors here, so that they look like the desk's. */
static enum problem problem_of_server(void)
{
    const char *text = variable("REDIRECT_STATUS");
    uint64_t http = 0;
    if (!take_number(&text, &http) || http < 400)
        return PROBLEM_NONE;
    switch (http) {
    case 403:
    case 404:
        return PROBLEM_NOT_FOUND;
    case 405:
    case 501:
        return PROBLEM_BAD_METHOD;
    case 411:
        return PROBLEM_NO_LENGTH;
    case 413:
        return PROBLEM_TOO_LARGE;
    default:
        return http < 500 ? PROBLEM_BAD_REQUEST : PROBLEM_SYSTEM;
    }
}

/* lighttpd refuses a POST with neither a body nor a length, which is what curl -X POST sends. The
 * bank may well release a case so, and that is served all the same. */
static bool read_path(struct desk *desk, struct request *request, struct writer *path)
{
    const char *target = variable("REQUEST_URI");
    enum problem problem = problem_of_server();
    if (problem == PROBLEM_NO_LENGTH && request->from_bank) {
        request->method = "POST";
        write_bytes(path, SPAN(target, strcspn(target, "?")));
        return true;
    }
    write_format(path, "%s%s", variable("SCRIPT_NAME"), variable("PATH_INFO"));
    return !problem || desk_refuse(desk, problem);
}

static bool admit(struct desk *desk, struct request *request)
{
    const char *home = variable("OCTO_HOME"), *token = route_token(variable("HTTP_AUTHORIZATION"));
    WRITER(path);
    TRY(read_path(desk, request, &path));
    request->route = route_find(&desk->arena, request->from_bank ? bank_routes : borrower_routes,
                                writer_text(&path), &request->operand);
    if (!request->route)
        return desk_refuse(desk, PROBLEM_NOT_FOUND);
    if (strcmp(request->method, request->route->method) != 0)
        return desk_refuse(desk, PROBLEM_BAD_METHOD);
    if (*home != '/')
        return fail_privately(&desk->err, FAULT_HOME,
                              "the web server must set OCTO_HOME to the home's absolute path");
    return (request->from_bank ? desk_open_for_bank : desk_open_for_borrower)(desk, home, token);
}

static bool handle(struct desk *desk, const struct request *request, struct writer *out)
{
    const struct route *route = request->route;
    WRITER(body);
    WRITER(reply);
    TRY(!route->body_limit || read_body(desk, route->body_limit(desk), &body));
    TRY(route->handle(desk, request->operand, writer_span(&body), &reply));
    write_head(out, request, reply.size ? route->http : route->http_if_empty);
    if (route->http == 201)
        write_format(out, "Location: %s/%s\r\n", route->path,
                     case_id_format(&desk->current.id).text);
    write_body(out, route->type, writer_span(&reply));
    return true;
}

static void answer(struct request *request, struct writer *out)
{
    DESK(desk);
    bool admitted = admit(&desk, request), ok = admitted && handle(&desk, request, out);
    alarm(0);
    if (admitted)
        worker_start_if_needed(&desk);
    if (ok)
        return;
    enum problem problem = desk_problem(&desk);
    if (problem == PROBLEM_SYSTEM)
        stderr_say("%s", desk.err.message);
    write_refusal(out, request, problem, admitted && request->from_bank ? desk.err.message : NULL);
}

void cgi_serve(void)
{
    struct request request = {strcmp(variable("OCTO_DESK_SIDE"), "bank") == 0,
                              variable("REQUEST_METHOD")};
    WRITER(out);
    write_refusal(&late_reply, &request, PROBLEM_BUSY, NULL);
    signal(SIGALRM, on_alarm);
    alarm(LOCK_SECONDS);
    if (!request.from_bank && strcmp(request.method, "OPTIONS") == 0)
        write_preflight(&out, &request);
    else
        answer(&request, &out);
    alarm(0);
    (void)descriptor_write(STDOUT_FILENO, writer_span(&out)); /* else the caller has gone */
    writer_release(&late_reply);
}
