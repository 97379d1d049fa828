/* The exchanger and its members, with homes that hold only what their keys come from. */
#include "bus/caller.h"
#include "bus/world.h"
#include "inquiry/derive.h"
#include "store/membership.h"
#include "support/unit.h"

static const struct identity identity = {.sealing_secret = {1}};
static const struct keys *const secrets[MEMBERS + 1] = {
    &(const struct keys){ROLE_MEMBER, &identity, .name = "acme"},
    &(const struct keys){ROLE_MEMBER, &identity, .name = "bank.example"},
    &(const struct keys){ROLE_MEMBER, &identity, .name = "zenith"},
    &(const struct keys){ROLE_EXCHANGER, &identity},
};

/* The homes' schema needs the rest of its file, so the linker is told to --wrap this one. */
__typeof__(membership_load) __wrap_membership_load;

/* The name stands for the certificate's hash, which gives each member keys of its own. */
bool __wrap_membership_load(struct home *home, struct arena *arena, struct membership *membership,
                            struct error *err)
{
    static struct key directory_key;
    const struct keys *keys = home->keys[0];
    derive_directory_key(&directory_key, &secrets[MEMBERS]->secrets.lasting);
    *membership = (struct membership){0, keys, {SPAN(keys->name, DIGEST_SIZE)}, &directory_key};
    return true;
}

static struct home home_of(size_t party)
{
    struct home home = {.keys = {secrets[party]}, .key_count = 1};
    crypto_scalarmult_base(home.consortium.charter.sealing_key.bytes, identity.sealing_secret);
    return home;
}

const struct bus_keys *member_keys(size_t member)
{
    static struct bus_keys keys[MEMBERS];
    if (!*keys[member].member) {
        struct home home = home_of(member);
        struct error err;
        assert_true(bus_keys_load(&home, &keys[member], &err));
    }
    return &keys[member];
}

void connect_as(size_t party)
{
    struct home home = home_of(party);
    struct error err;
    assert_true(caller_connect(&home, &err));
}
