/* octo-bus config: the files that nats-server reads. */
#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "role/exchanger/bus.h"
#include "store/file.h"

#define HEADING "# Written by octo-bus config, which replaces any change.\n"

/* The broker may be another user, in the folder's group. Only its own key is secret. */
enum {
    FILE_MODE = 0640
};

/* So that cron can run this each minute, and whatever watches the folder sees only real changes. */
static bool publish(const char *folder, const char *name, struct writer *text, struct error *err)
{
    ARENA(arena);
    DRAFT(draft);
    char path[PATH_MAX];
    const char *old;
    struct error ignored;
    TRY(path_join(path, folder, name, err));
    if (file_read_text(&arena, path, text->size, &old, &ignored) &&
        strcmp(old, writer_text(text)) == 0)
        return true;
    return draft_open(&draft, path, FILE_MODE, err) &&
           draft_write(&draft, writer_span(text), err) && draft_publish(&draft, true, err);
}

static void write_user(struct writer *out, const struct bus_keys *keys, enum direction sends,
                       bool publishes_to_lenders, bool hears_lenders)
{
    const char *name = *keys->member ? keys->member : ANY, *all = ", \"" LENDERS_SUBJECT "\"";
    write_format(out,
                 "    { nkey: %s, permissions: { publish: [\"%s\"%s], subscribe: [\"%s\"%s] } }\n",
                 nkey_of(&keys->login).text, subject_of(sends, name, ANY).text,
                 publishes_to_lenders ? all : "",
                 subject_of(sends == TO_MEMBER ? FROM_MEMBER : TO_MEMBER, name, ANY).text,
                 hears_lenders ? all : "");
}

/* Only a lender on the rosters hears inquiries. */
static bool write_users(struct home *home, struct writer *out, struct error *err)
{
    ARENA(arena);
    WIPED(struct bus_keys, keys);
    struct member *members;
    size_t count = members_list(&home->db, &arena, &members);
    TRY(bus_keys_load(home, &keys, err));
    write_format(out, HEADING "authorization {\n  timeout: 10\n  users: [\n");
    write_user(out, &keys, TO_MEMBER, true, false);
    for (const struct member *member = members; member < members + count; member++)
        if (member_is_enrolled(member)) {
            TRY(bus_keys_of_member(home, member, &keys, err));
            write_user(out, &keys, FROM_MEMBER, false, member_is_on_rosters(member));
        }
    write_format(out, "  ]\n}\n");
    return db_check(&home->db, err);
}

/* A public name may be a router's, so only a loopback address is bound by itself. */
static void write_listen(struct writer *out, const struct node *node, unsigned gap)
{
    struct in_addr four;
    const char *host = node->host;
    bool loopback = !strcmp(host, "localhost") ||
                    (inet_pton(AF_INET, host, &four) == 1 && ntohl(four.s_addr) >> 24 == 127);
    write_format(out, "listen: \"%s:%u\"\n",
                 loopback               ? host
                 : !strcmp(host, "::1") ? "[::1]"
                                        : "0.0.0.0",
                 node->port + gap);
}

/* Between single quotes, NATS takes every other character as it stands. */
static void write_tls(struct writer *out, const char *indent, const char *folder)
{
    static const char *const files[][2] = {
        {"cert_file", "broker.pem"}, {"key_file", "broker.key"}, {"ca_file", "authority.pem"}};
    write_format(out, "%stls {\n", indent);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        write_format(out, "%s  %s: '%s/%s'\n", indent, files[i][0], folder, files[i][1]);
    write_format(out, "%s  timeout: 10\n%s}\n", indent, indent);
}

static void write_cluster(struct writer *out, const char *folder, const struct nodes *nodes,
                          const struct node *own)
{
    write_format(out, "cluster {\n  name: octopus\n  no_advertise: true\n  ");
    write_listen(out, own, ROUTE_PORT_GAP);
    write_tls(out, "  ", folder);
    write_format(out, "  routes: [\n");
    for (const struct node *node = nodes->list; node < nodes->list + nodes->count; node++)
        if (node != own)
            write_format(out, "    \"nats://%.*s:%u\"\n",
                         (int)(strrchr(node->address, ':') - node->address), node->address,
                         node->port + ROUTE_PORT_GAP);
    write_format(out, "  ]\n}\n");
}

/* Once a reader is half of max_pending behind, the broker holds up whoever sends to it. A reader is
 * cut off before it is two write deadlines behind, and in that time the exchanger sends one
 * member's three subscriptions less than that half. */
static void write_node(struct writer *out, const char *folder, const struct nodes *nodes,
                       size_t index)
{
    write_format(out, HEADING "# For the node at %s.\nserver_name: node%zu\n",
                 nodes->list[index].address, index + 1);
    write_listen(out, &nodes->list[index], 0);
    write_tls(out, "", folder);
    write_format(
        out, "max_payload: 1MB\nmax_subscriptions: 3\nmax_pending: 4GB\nwrite_deadline: \"30s\"\n"
             "no_system_account: true\ninclude members.conf\n");
    if (nodes->count > 1)
        write_cluster(out, folder, nodes, &nodes->list[index]);
}

static bool publish_nodes(const char *folder, const struct nodes *nodes, struct error *err)
{
    for (size_t i = 0; i < MAX_NODES; i++) {
        WRITER(text);
        char name[32], path[PATH_MAX];
        snprintf(name, sizeof name, "node%zu.conf", i + 1);
        if (i < nodes->count) {
            write_node(&text, folder, nodes, i);
            TRY(publish(folder, name, &text, err));
        } else if (path_join(path, folder, name, err)) {
            unlink(path);
        }
    }
    return true;
}

static bool find_folder(const char *named, char folder[PATH_MAX], struct error *err)
{
    TRY(directory_create(named, err));
    if (!realpath(named, folder))
        return fail_privately(err, FAULT_SYSTEM, "cannot use %s: %s; name another folder", named,
                              strerror(errno));
    if (home_exists(folder))
        return fail_privately(err, FAULT_USAGE,
                              "%s is a home, which the broker must not read; name another folder",
                              named);
    return !strpbrk(folder, "'\n\r") ||
           fail_privately(err, FAULT_USAGE,
                          "NATS cannot be given a path with a single quote or a line break; name "
                          "another folder");
}

bool bus_write_config(struct home *home, const char *named, struct error *err)
{
    SCOPED(broker_tls_release) struct broker_tls tls = {0};
    ARENA(arena);
    WRITER(users);
    char folder[PATH_MAX];
    struct bus_notice_message notice;
    struct nodes nodes;
    return bus_notice_load(home, &arena, &notice, err) && nodes_of(&notice, &nodes, err) &&
           broker_tls_make(&tls, &home->keys[0]->secrets.lasting, &notice.salt, &nodes, err) &&
           write_users(home, &users, err) && find_folder(named, folder, err) &&
           publish(folder, "authority.pem", &tls.authority, err) &&
           publish(folder, "broker.key", &tls.key, err) &&
           publish(folder, "broker.pem", &tls.certificate, err) &&
           publish(folder, "members.conf", &users, err) && publish_nodes(folder, &nodes, err);
}
