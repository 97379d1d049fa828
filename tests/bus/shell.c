/* The stand-in for octo-shell, whose reply depends on every byte of its request and input. */
#include <stdlib.h>
#include <string.h>

#include "bus/world.h"
#include "support/unit.h"

enum {
    CHOICES = 1 << 20,
    MOST_SHELLS = 16
};

struct shells shells;

static struct shell {
    struct span output;
    uint64_t ends;
    unsigned status;
    bool running;
} table[MOST_SHELLS + 1]; /* by pid */

struct span some_bytes(uint64_t choice, size_t size)
{
    static uint8_t pool[CHOICES + MOST_BYTES];
    static bool filled;
    if (!filled)
        key_expand(pool, sizeof pool, &(struct key){{0}});
    filled = true;
    assert_true(size <= MOST_BYTES);
    return SPAN(pool + choice % CHOICES, size);
}

struct span shell_reply(const char *request, struct span input)
{
    uint8_t key[crypto_shorthash_KEYBYTES], hash[crypto_shorthash_BYTES];
    HASH(&key, "test request", span_of_text(request));
    crypto_shorthash(hash, input.size ? input.data : key, input.size, key);
    return some_bytes(load_uint(hash, sizeof hash), strtoul(request, NULL, 10));
}

int child_start(struct child *child, const struct launch *launch)
{
    static const char variable[] = "SSH_ORIGINAL_COMMAND=";
    WRITER(input);
    struct error err;
    if (shells.error)
        return shells.error;
    assert_int_equal(strncmp(launch->variable, variable, strlen(variable)), 0);
    assert_true(cargo_copy(launch->input, 0, UINT64_MAX, &input, &err));
    const char *request = launch->variable + strlen(variable);
    char *rest;
    unsigned status = (unsigned)strtoul(strchr(request, ' '), &rest, 10);
    for (child->pid = 1; table[child->pid].running; child->pid++)
        assert_true(child->pid < MOST_SHELLS);
    table[child->pid] =
        (struct shell){shell_reply(request, writer_span(&input)),
                       events_now() + strtoul(rest, NULL, 10) * SECOND, status, true};
    shells.started++;
    shells.running++;
    return 0;
}

void child_watch(const struct child *child)
{
    events_until(table[child->pid].ends);
}

static void reap(struct child *child)
{
    table[child->pid].running = false;
    child->pid = 0;
    shells.running--;
}

void child_advance(struct child *child, struct reply *reply)
{
    const struct shell *shell = &table[child->pid];
    if (events_now() < shell->ends)
        return;
    reply_add(reply, shell->output);
    write_format(&reply->trouble, "octo-shell: " SHELL_TROUBLE "\n");
    reply_end(reply, shell->status);
    reap(child);
}

void child_stop(struct child *child)
{
    if (!child->pid)
        return;
    shells.killed++;
    reap(child);
}

/* carry/remote.c is linked for its limits, and would bring in the real one with all its file. */
void child_await(struct child *child, struct reply *reply, uint64_t until)
{
    fail_msg("a service must never wait for one shell");
}
