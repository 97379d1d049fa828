/* octo-desk setup: a desk's addresses and limits, and the bank's token. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "role/originator/desk.h"

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

static bool change(char *setting, size_t size, const char *flag, const char *text,
                   struct error *err)
{
    if (text && strlen(text) >= size)
        return fail_privately(err, FAULT_USAGE, "--%s may have at most %zu bytes", flag, size - 1);
    if (text)
        snprintf(setting, size, "%s", text);
    return *setting ||
           fail_privately(err, FAULT_USAGE, "a new desk needs --%s; see octo-desk(1)", flag);
}

static bool check_address(const char *flag, const char *address, struct error *err)
{
    return address_is_valid(address, true) ||
           fail_privately(err, FAULT_USAGE,
                          "--%s takes an address like https://name.example, with no ? or #; http "
                          "is only for 127.0.0.1, [::1] and localhost",
                          flag);
}

/* A host, user@host or ssh://user@host:port. Nothing else, since ssh may hand it to a shell. */
static bool check_destination(const char *host, struct error *err)
{
    return (strchr(ALPHANUMERIC "_", *host) && !host[strspn(host, ALPHANUMERIC "[]_.@:/-")]) ||
           fail_privately(err, FAULT_USAGE,
                          "--exchanger takes HOST, USER@HOST or ssh://USER@HOST:PORT");
}

static bool apply_changes(struct desk_settings *settings, const struct desk_changes *changes,
                          struct error *err)
{
    char *address = settings->address;
    TRY(change(address, sizeof settings->address, "address", changes->address, err) &&
        change(settings->wallet, sizeof settings->wallet, "wallet", changes->wallet, err) &&
        change(settings->exchanger, sizeof settings->exchanger, "exchanger", changes->exchanger,
               err) &&
        change(settings->ssh, sizeof settings->ssh, "ssh", changes->ssh, err));
    for (size_t length = strlen(address); length && address[length - 1] == '/';)
        address[--length] = 0;
    settings->workers = changes->workers ? changes->workers : settings->workers;
    settings->max_age = changes->max_age ? changes->max_age : settings->max_age;
    return check_address("address", address, err) &&
           check_address("wallet", settings->wallet, err) &&
           check_destination(settings->exchanger, err);
}

bool desk_set_up(struct home *home, const struct desk_changes *changes, struct writer *token,
                 struct error *err)
{
    struct desk_settings settings = {.exchanger = "exchanger",
                                     .ssh = "ssh",
                                     .workers = DEFAULT_WORKERS,
                                     .max_age = 7 * DAY / SECOND};
    TRANSACTION(&home->db);
    bool is_new = !desk_settings_find(&home->db, &settings);
    TRY(db_check(&home->db, err) && apply_changes(&settings, changes, err));
    if (is_new || changes->new_token) {
        WIPED(struct token, made);
        random_bytes(&made, sizeof made);
        write_hex(token, SPAN_OF(made));
        write_format(token, "\n");
        settings.token_hash = token_hash(&made);
    }
    desk_settings_keep(&home->db, &settings);
    return desk_tokens_renew(home->path, &home->db, err) && db_commit(&home->db, err);
}
