/* octo-desk setup: a desk's addresses and limits, and the bank's token. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "inquiry/bus_notice.h"
#include "inquiry/carrying.h"
#include "role/originator/desk.h"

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

/* It stands where the exchanger's ssh destination would, and can be none. */
static const char on_the_bus[] = "(bus)";

const char *desk_ssh_destination(const struct desk_settings *settings)
{
    return strcmp(settings->exchanger, on_the_bus) == 0 ? NULL : settings->exchanger;
}

static bool check_route(const struct home *home, const struct desk_changes *changes,
                        struct error *err)
{
    ARENA(arena);
    struct bus_notice_message notice;
    if (changes->exchanger && changes->bus)
        return fail_privately(err, FAULT_USAGE, "give only one of --exchanger and --bus");
    if (changes->exchanger && !destination_valid(changes->exchanger))
        return fail_privately(err, FAULT_USAGE, "--exchanger takes %s", destination_rule);
    return !changes->bus || bus_notice_load(home, &arena, &notice, err);
}

static bool apply_changes(struct desk_settings *settings, const struct desk_changes *changes,
                          struct error *err)
{
    char *address = settings->address;
    TRY(change(address, sizeof settings->address, "address", changes->address, err) &&
        change(settings->wallet, sizeof settings->wallet, "wallet", changes->wallet, err) &&
        change(settings->exchanger, sizeof settings->exchanger, "exchanger",
               changes->bus ? on_the_bus : changes->exchanger, err) &&
        change(settings->ssh, sizeof settings->ssh, "ssh", changes->ssh, err));
    for (size_t length = strlen(address); length && address[length - 1] == '/';)
        address[--length] = 0;
    settings->workers = changes->workers ? changes->workers : settings->workers;
    settings->max_age = changes->max_age ? changes->max_age : settings->max_age;
    return check_address("address", address, err) && check_address("wallet", settings->wallet, err);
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
    TRY(db_check(&home->db, err) && check_route(home, changes, err) &&
        apply_changes(&settings, changes, err));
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
