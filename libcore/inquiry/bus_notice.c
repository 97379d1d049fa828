/* Reading and keeping the notice, and the addresses in it. */
#include "inquiry/bus_notice.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/warning.h"
#include "store/file.h"
#include "wire/message.h"

#define NOTICE_FILE "bus.octo"
#define HOST_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-"

static bool node_parse(struct node *node, struct span address)
{
    struct in6_addr ignored;
    *node = (struct node){0};
    TRY(address.size && address.size < sizeof node->address &&
        !memchr(address.data, 0, address.size));
    memcpy(node->address, address.data, address.size);
    const char *host = node->address, *colon = strrchr(host, ':');
    TRY(colon && colon > host && colon[1] != '0' && strlen(colon) <= 6 &&
        !colon[1 + strspn(colon + 1, "0123456789")]);
    node->port = (unsigned)strtoul(colon + 1, NULL, 10);
    size_t brackets = host[0] == '[' && colon[-1] == ']';
    size_t size = (size_t)(colon - host) - 2 * brackets;
    TRY(node->port >= 1 && node->port <= UINT16_MAX - ROUTE_PORT_GAP && size <= MAX_HOST_SIZE);
    memcpy(node->host, host + brackets, size);
    return brackets ? inet_pton(AF_INET6, node->host, &ignored) == 1
                    : strspn(node->host, HOST_LETTERS) == size && !strchr(".-", *host);
}

static bool ports_clash(const struct node *a, const struct node *b)
{
    return strcasecmp(a->host, b->host) == 0 &&
           (a->port == b->port || a->port + ROUTE_PORT_GAP == b->port ||
            b->port + ROUTE_PORT_GAP == a->port);
}

bool nodes_add(struct nodes *nodes, struct span address, struct error *err)
{
    if (nodes->count == MAX_NODES)
        return fail_privately(err, FAULT_USAGE, "a bus has at most %d nodes; name fewer",
                              MAX_NODES);
    struct node *node = &nodes->list[nodes->count];
    if (!node_parse(node, address))
        return fail_privately(
            err, FAULT_USAGE,
            "'%.*s' is not a node's address; write it like bus.example:4222, with "
            "a port of at most %d",
            (int)address.size, (const char *)address.data, UINT16_MAX - ROUTE_PORT_GAP);
    for (const struct node *other = nodes->list; other < node; other++)
        if (ports_clash(node, other))
            return fail_privately(err, FAULT_USAGE,
                                  "%s and %s would share a port, as each also uses the one that is "
                                  "%d higher; change one",
                                  other->address, node->address, ROUTE_PORT_GAP);
    nodes->count++;
    return true;
}

bool nodes_of(const struct bus_notice_message *notice, struct nodes *nodes, struct error *err)
{
    struct span rest = notice->nodes, address, space;
    nodes->count = 0;
    for (const uint8_t *end; rest.size && (end = memchr(rest.data, ' ', rest.size));)
        if (!read_bytes(&rest, (size_t)(end - rest.data), &address) ||
            !nodes_add(nodes, address, err) || !read_bytes(&rest, 1, &space))
            return fail_publicly_for(err, FAULT_BAD_VALUE);
    return (nodes->count && !rest.size) || fail_publicly_for(err, FAULT_BAD_VALUE);
}

bool bus_notice_exists(const struct home *home)
{
    char path[PATH_MAX];
    struct error ignored;
    return path_join(path, home->path, NOTICE_FILE, &ignored) && access(path, F_OK) == 0;
}

static bool read_notice(const struct home *home, const struct frame *frame,
                        struct bus_notice_message *notice, struct error *err)
{
    struct nodes nodes;
    if (!digest_equal(frame_charter(frame), &home->consortium.id))
        return fail_publicly_for(err, FAULT_FOREIGN_CHARTER);
    return consortium_read(&home->consortium, frame, MESSAGE(bus_notice, notice), err) &&
           nodes_of(notice, &nodes, err);
}

static bool read_file(const struct home *home, struct arena *arena, struct frame *frame,
                      struct bus_notice_message *notice, struct error *err)
{
    char path[PATH_MAX];
    bool own = home->keys[0]->roles == ROLE_EXCHANGER;
    const char *remedy =
        own ? "run octo-bus setup --node HOST:PORT"
            : "give octo-bus join the file that the exchanger's octo-bus setup writes";
    TRY(path_join(path, home->path, NOTICE_FILE, err));
    SCOPED(descriptor_close) int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0 && errno == ENOENT)
        return fail_privately(err, FAULT_HOME, "%s knows of no bus; %s", home->path, remedy);
    size_t most = message_size_limit(FRAME_BUS_NOTICE, &home->consortium);
    uint8_t *bytes = arena_new(arena, most, 1);
    ssize_t got = file < 0 ? -1 : read(file, bytes, most);
    struct span rest = SPAN(bytes, got < 0 ? 0 : (size_t)got);
    return (frame_take(&rest, frame) && frame_type(frame) == FRAME_BUS_NOTICE &&
            read_notice(home, frame, notice, err)) ||
           fail_privately(err, FAULT_SYSTEM, "%s is damaged or unreadable; delete it, and %s", path,
                          remedy);
}

bool bus_notice_frame(const struct home *home, struct arena *arena, struct frame *frame,
                      struct error *err)
{
    struct bus_notice_message notice;
    return read_file(home, arena, frame, &notice, err);
}

bool bus_notice_load(const struct home *home, struct arena *arena,
                     struct bus_notice_message *notice, struct error *err)
{
    struct frame frame;
    return read_file(home, arena, &frame, notice, err);
}

/* An old notice could name a broker whose key has since been stolen. */
bool bus_notice_keep(const struct home *home, const struct frame *frame, struct error *err)
{
    ARENA(arena);
    DRAFT(draft);
    char path[PATH_MAX];
    struct bus_notice_message notice, held;
    struct error ignored;
    TRY(read_notice(home, frame, &notice, err));
    if (bus_notice_load(home, &arena, &held, &ignored) && held.issued > notice.issued) {
        warn_user("%s has a newer notice of the bus, and keeps that", home->path);
        return true;
    }
    return path_join(path, home->path, NOTICE_FILE, err) && draft_open(&draft, path, 0600, err) &&
           draft_write(&draft, frame->bytes, err) && draft_publish(&draft, true, err);
}
