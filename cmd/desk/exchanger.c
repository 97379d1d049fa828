/* A worker's calls to the exchanger, within limits of time and size. */
#include "desk/exchanger.h"

#include "carry/remote.h"

enum {
    PATIENCE = CALL_SECONDS + 30,
    MAX_REPLY_MIB = 256,
    MOST_SHOWN = 600, /* bytes of trouble, so that an error has room for them */
};

enum status exchanger_call(const struct desk *desk, const char *request, struct span frames,
                           struct writer *bytes, struct writer *trouble)
{
    ARENA(arena);
    CARGO(input);
    REPLY(reply, MAX_REPLY_MIB);
    struct words options = {{"-o", "ConnectTimeout=20"}, 2};
    struct remote remote = {desk->home.path, desk_ssh_destination(&desk->settings),
                            desk->settings.ssh, .options = &options};
    struct error err;
    bool ok =
        (!remote.destination || remote_find_config(&arena, remote.home, &remote.config, &err)) &&
        cargo_add(&input, frames, &err);
    if (ok)
        remote_call(&remote, request, &input, PATIENCE, &reply);
    if (!ok || !cargo_copy(&reply.bytes, 0, UINT64_MAX, bytes, &err))
        reply_fail(&reply, STATUS_SYSTEM, "%s", err.message);
    write_format(trouble, "%.*s", MOST_SHOWN, writer_text(&reply.trouble));
    return reply.status;
}
