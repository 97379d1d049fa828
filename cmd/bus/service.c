/* The service's loop: its connection, and each caller's keys and allowance. */
#include "bus/service.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>

#include "base/random.h"
#include "carry/remote.h"
#include "cli/stderr.h"
#include "role/exchanger/bus.h"

enum {
    MEMBER_CALLS = 16,

    /* What the exchanger does for one member in a second, besides moving its calls' pieces. The
     * rest is dropped, and an honest caller's probe brings it back. */
    ALLOWANCE = 100,
    PIECE_AGAIN = 25,
};

#define LONGEST_PAUSE (8 * SECOND)

/* At the exchanger, a member that has called. At a member, itself. */
struct peer {
    struct peer *next;
    char name[MAX_NAME_SIZE + 1];
    struct bus_keys keys;
    bool known;
    uint64_t until; /* when the keys are read again, and the allowance is renewed */
    uint64_t spent;
};

struct service {
    struct jobs jobs;
    struct peer *peers;
    uint64_t connect_at, pause;
    struct error last; /* so that a lasting fault is logged once */
};

static void complain(struct service *service, const struct error *err)
{
    if (strcmp(err->message, service->last.message) != 0)
        stderr_say("%s", err->message);
    service->last = *err;
}

/* The home is opened for each use, since keys change and homes are restored while this runs. */
static bool open_home(const char *path, struct home *home, struct error *err)
{
    return home_open(home, path, ROLE_MEMBER | ROLE_EXCHANGER, err) && home_connect(home, err);
}

/* A revoked member is still heard, so that octo-shell can tell it so. Replaced keys are not. */
static bool read_keys(const struct service *service, struct peer *peer, struct error *err)
{
    HOME(home);
    struct member member;
    peer->known = false;
    TRY(open_home(service->jobs.home, &home, err));
    if (!service->jobs.at_exchanger)
        return peer->known = bus_keys_load(&home, &peer->keys, err);
    if (members_find_name(&home.db, peer->name, &member) && strcmp(member.name, peer->name) == 0)
        return peer->known = bus_keys_of_member(&home, &member, &peer->keys, err);
    return db_check(&home.db, err);
}

static void refresh(struct service *service, struct peer *peer)
{
    struct error err;
    if (events_now() < peer->until)
        return;
    if (!read_keys(service, peer, &err))
        complain(service, &err);
    peer->until = events_now() + SECOND;
    peer->spent = 0;
}

static struct peer *find_peer(struct service *service, const char *name)
{
    struct peer *peer = service->peers;
    while (peer && strcmp(peer->name, name) != 0)
        peer = peer->next;
    if (!peer) {
        peer = memory_new(1, sizeof *peer);
        memcpy(peer->name, name, strlen(name));
        peer->next = service->peers;
        service->peers = peer;
    }
    return peer;
}

/* Only a broker that has been tampered with brings names that are no member's. */
static void forget_stranger(struct service *service)
{
    struct peer *newest = service->peers;
    if (newest && !newest->known) {
        service->peers = newest->next;
        memory_free(newest, sizeof *newest);
    }
}

static bool within_allowance(const struct service *service, struct peer *peer,
                             const struct parcel *parcel)
{
    if (jobs_expect(&service->jobs, &peer->keys, parcel))
        return true;
    peer->spent += parcel->kind == PARCEL_WANT ? PIECE_AGAIN : 1;
    return peer->spent <= ALLOWANCE;
}

static bool is_inquiry(const struct parcel *parcel)
{
    return parcel->kind == PARCEL_ASK && span_equal_var(parcel->text, span_of_text("respond"));
}

/* Any lender has the key for all of them, so nothing but an inquiry is taken under it. */
static bool open_parcel(const struct peer *peer, const struct delivery *delivery,
                        struct writer *plain, struct parcel *parcel)
{
    TRY(peer->known);
    if (*delivery->member)
        return parcel_open(plain, delivery->bytes, &peer->keys.parcels, delivery->subject,
                           parcel) &&
               parcel->kind <= PARCEL_PROBE;
    return peer->keys.lends &&
           parcel_open(plain, delivery->bytes, &peer->keys.lenders, delivery->subject, parcel) &&
           is_inquiry(parcel);
}

static void hear_member(void *listener, const struct delivery *delivery)
{
    struct service *service = listener;
    struct peer *peer = find_peer(service, delivery->member);
    struct parcel parcel;
    WRITER(plain);
    refresh(service, peer);
    if (!peer->known)
        forget_stranger(service);
    else if (open_parcel(peer, delivery, &plain, &parcel) &&
             within_allowance(service, peer, &parcel))
        jobs_hear(&service->jobs, &peer->keys, &parcel);
}

/* A member's keys are read again only when they do not fit. */
static void hear_exchanger(void *listener, const struct delivery *delivery)
{
    struct service *service = listener;
    struct peer *own = find_peer(service, "");
    struct parcel parcel;
    WRITER(plain);
    if (!open_parcel(own, delivery, &plain, &parcel)) {
        refresh(service, own);
        if (!open_parcel(own, delivery, &plain, &parcel))
            return;
    }
    /* The broker refuses a pending lender the lenders' subject. Being asked alone is the sign that
     * it may have been let in since. */
    if (*delivery->member && is_inquiry(&parcel) && !parcel.offset)
        connection_listen(EAR_LENDERS, LENDERS_SUBJECT);
    jobs_hear(&service->jobs, &own->keys, &parcel);
}

static bool join_bus(struct service *service, struct error *err)
{
    HOME(home);
    WIPED(struct bus_keys, keys);
    TRY(open_home(service->jobs.home, &home, err) && bus_keys_load(&home, &keys, err) &&
        connection_open(&home, &keys, err));
    connection_listen(EAR_OWN, service->jobs.at_exchanger
                                   ? subject_of(FROM_MEMBER, ANY, SERVICE_BOX).text
                                   : subject_of(TO_MEMBER, keys.member, SERVICE_BOX).text);
    if (keys.lends)
        connection_listen(EAR_LENDERS, LENDERS_SUBJECT);
    if (!service->jobs.at_exchanger)
        refresh(service, find_peer(service, ""));
    connection_flush();
    return true;
}

/* The pauses are random, or a broker that comes back would meet all its members at once. */
static void stay_connected(struct service *service)
{
    struct error err;
    bool joined = false;
    if (!connection_is_open() && events_now() >= service->connect_at) {
        joined = join_bus(service, &err);
        if (!joined)
            complain(service, &err);
        service->pause = joined                           ? SECOND / 4
                         : service->pause < LONGEST_PAUSE ? 2 * service->pause
                                                          : service->pause;
        service->connect_at = events_now() + service->pause / 2 + random_below(service->pause / 2);
    }
    if (connection_has_moved() || joined) {
        service->last = (struct error){0};
        stderr_say("connected to %s", connection_node().text);
    }
    if (!connection_is_open())
        events_until(service->connect_at);
}

static bool check_home(const char *path, bool *at_exchanger, struct error *err)
{
    HOME(home);
    WIPED(struct bus_keys, keys);
    struct bus_notice_message notice;
    TRY(open_home(path, &home, err) && bus_keys_load(&home, &keys, err));
    *at_exchanger = !*keys.member;
    return bus_notice_load(&home, &home.arena, &notice, err);
}

/* Two would both run each call, and the laxer flags would win. */
static bool be_alone(const char *home, int *lock, struct error *err)
{
    char path[PATH_MAX];
    TRY(path_join(path, home, "bus.lock", err));
    *lock = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (*lock < 0)
        return fail_privately(err, FAULT_SYSTEM,
                              "cannot write %s: %s; run this as the home's owner", path,
                              strerror(errno));
    return flock(*lock, LOCK_EX | LOCK_NB) == 0 ||
           fail_privately(err, FAULT_BUSY, "%s has a service running already; stop that first",
                          home);
}

bool service_run(const char *home, struct service_options options, struct error *err)
{
    struct service service = {{home, .options = &options}, .pause = SECOND / 4};
    SCOPED(descriptor_close) int lock = -1;
    TRY(check_home(home, &service.jobs.at_exchanger, err) && be_alone(home, &lock, err));
    bool at_exchanger = service.jobs.at_exchanger;
    if (at_exchanger && (options.max_age || options.respond_after))
        stderr_say("warning: --max-age and --respond-after are a lender's, and do nothing here");
    if (!options.max_calls)
        options.max_calls = at_exchanger ? MEMBER_CALLS : MOST_CALLS;
    if (!options.size_limit)
        options.size_limit = at_exchanger ? FROM_MEMBER_MIB : FROM_EXCHANGER_MIB;
    events_start();
    for (;;) {
        stay_connected(&service);
        connection_watch();
        jobs_watch(&service.jobs);
        events_wait();
        jobs_advance(&service.jobs);
        connection_deliver(at_exchanger ? hear_member : hear_exchanger, &service);
    }
}
