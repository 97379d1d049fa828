/* octo-bus setup: the exchanger says where its broker is. */
#include "base/clock.h"
#include "base/random.h"
#include "base/warning.h"
#include "role/exchanger/bus.h"
#include "role/exchanger/steps.h"

static bool issue(struct home *home, struct bus_notice_message *notice, struct error *err)
{
    SCOPED(broker_tls_release) struct broker_tls tls = {0};
    WRITER(bytes);
    struct envelope envelope = from_exchanger(home);
    struct nodes nodes;
    uint64_t now = clock_now();
    TRY(nodes_of(notice, &nodes, err) &&
        broker_tls_make(&tls, &home->keys[0]->secrets.lasting, &notice->salt, &nodes, err));
    notice->issued = now > notice->issued ? now : notice->issued + 1;
    notice->authority = writer_span(&tls.authority);
    message_write(&bytes, &envelope, MESSAGE(bus_notice, notice));
    return bus_notice_keep(home, &(struct frame){writer_span(&bytes)}, err);
}

bool bus_set_up(struct home *home, const struct nodes *nodes, bool new_keys, struct writer *out,
                struct error *err)
{
    ARENA(arena);
    WRITER(addresses);
    struct bus_notice_message notice = {0};
    struct frame frame;
    bool is_new = nodes->count && !bus_notice_exists(home);
    TRY(is_new || bus_notice_load(home, &arena, &notice, err));
    for (size_t i = 0; i < nodes->count; i++)
        write_format(&addresses, "%s ", nodes->list[i].address);

    bool moved = nodes->count && !span_equal_var(notice.nodes, writer_span(&addresses));
    if (moved)
        notice.nodes = writer_span(&addresses);
    if (is_new || new_keys)
        random_bytes(&notice.salt, sizeof notice.salt);
    TRY(!(moved || new_keys) || issue(home, &notice, err));
    if (!is_new && (moved || new_keys))
        warn_user(
            "now run octo-bus config, restart every node, and have each member give this notice "
            "to octo-bus join");
    TRY(bus_notice_frame(home, &arena, &frame, err));
    write_bytes(out, frame.bytes);
    return true;
}
