/* Connecting, listening and sending, with libnats. */
#include "bus/connection.h"

#include <nats/nats.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/mailbox.h"
#include "inquiry/bus_notice.h"

enum {
    /* In milliseconds. */
    CONNECT_TIME = 3000,
    PING_INTERVAL = 15000,
    MEMBER_PING_INTERVAL = 120000, /* the broker must answer those of thousands */
    WRITE_TIME = 30000,
    RECONNECT_WAIT = 250,
    RECONNECTS = 8,
};

static natsConnection *connection;
static natsSubscription *ears[EARS];
static struct key *login; /* libnats signs with it again at each move */
static atomic_bool moved, unlucky;

static void on_message(natsConnection *from, natsSubscription *ear, natsMsg *message, void *unused)
{
    (void)from;
    (void)ear;
    (void)unused;
    mailbox_post(natsMsg_GetSubject(message),
                 SPAN(natsMsg_GetData(message), (size_t)natsMsg_GetDataLength(message)));
    natsMsg_Destroy(message);
}

static void on_move(natsConnection *which, void *unused)
{
    (void)which;
    (void)unused;
    moved = true;
    events_wake();
}

static void on_close(natsConnection *which, void *unused)
{
    (void)which;
    (void)unused;
    events_wake();
}

/* Without this libnats would print each one. All are losses, which callers mend by asking again. */
static void on_error(natsConnection *which, natsSubscription *ear, natsStatus status, void *unused)
{
    (void)which;
    (void)ear;
    (void)status;
    (void)unused;
}

/* libnats frees the signature. */
static natsStatus on_challenge(char **complaint, unsigned char **signature, int *size,
                               const char *nonce, void *unused)
{
    (void)complaint;
    (void)unused;
    *signature = malloc(SIGNATURE_SIZE);
    if (!*signature)
        return NATS_NO_MEMORY;
    *size = SIGNATURE_SIZE;
    nkey_sign(*signature, login, span_of_text(nonce));
    if (**signature == 0)
        unlucky = true;
    return NATS_OK;
}

static void prepare(void)
{
    static struct arena arena;
    if (login)
        return;
    login = arena_new_guarded(&arena, sizeof *login);
    mailbox_open();
    events_start();
    signal(SIGPIPE, SIG_IGN);
    nats_Open(0); /* or its locks spin; a failure shows in the next call */
}

static bool set_nodes(natsOptions *options, const struct nodes *nodes)
{
    char urls[MAX_NODES][sizeof nodes->list->address + 8];
    const char *list[MAX_NODES];
    for (size_t i = 0; i < nodes->count; i++) {
        snprintf(urls[i], sizeof urls[i], "nats://%s", nodes->list[i].address);
        list[i] = urls[i];
    }
    return natsOptions_SetServers(options, list, (int)nodes->count) == NATS_OK &&
           natsOptions_SetIgnoreDiscoveredServers(options, true) == NATS_OK;
}

/* libnats would trust the system's authorities too, and take long to read them. It looks where
 * these variables point, which are then put back for the programs that we start. */
static bool begin_tls(natsOptions *options, const char *authority)
{
    static const char *const names[] = {"SSL_CERT_FILE", "SSL_CERT_DIR"};
    ARENA(arena);
    const char *values[COUNT_OF(names)];
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = getenv(names[i]);
        values[i] = value ? arena_copy(&arena, SPAN(value, strlen(value) + 1)) : NULL;
        ok = ok && setenv(names[i], "/dev/null", 1) == 0;
    }
    ok = ok && natsOptions_SetSecure(options, true) == NATS_OK &&
         natsOptions_SetCATrustedCertificates(options, authority) == NATS_OK;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ok = (values[i] ? setenv(names[i], values[i], 1) : unsetenv(names[i])) == 0 && ok;
    return ok;
}

static bool set_trust(natsOptions *options, struct span authority)
{
    WRITER(text);
    write_bytes(&text, authority);
    return begin_tls(options, writer_text(&text)) &&
           natsOptions_SetExpectedHostname(options, BROKER_NAME) == NATS_OK &&
           natsOptions_SetNKey(options, nkey_of(login).text, on_challenge, NULL) == NATS_OK;
}

static bool set_patience(natsOptions *options, bool of_member)
{
    return natsOptions_SetTimeout(options, CONNECT_TIME) == NATS_OK &&
           natsOptions_SetPingInterval(options, of_member ? MEMBER_PING_INTERVAL : PING_INTERVAL) ==
               NATS_OK &&
           natsOptions_SetMaxPingsOut(options, 1) == NATS_OK &&
           natsOptions_SetWriteDeadline(options, WRITE_TIME) == NATS_OK &&
           natsOptions_SetReconnectWait(options, RECONNECT_WAIT) == NATS_OK &&
           natsOptions_SetReconnectJitter(options, RECONNECT_WAIT, RECONNECT_WAIT) == NATS_OK &&
           natsOptions_SetMaxReconnect(options, RECONNECTS) == NATS_OK &&
           natsOptions_SetSendAsap(options, true) == NATS_OK &&
           natsOptions_SetReconnectedCB(options, on_move, NULL) == NATS_OK &&
           natsOptions_SetClosedCB(options, on_close, NULL) == NATS_OK &&
           natsOptions_SetErrorHandler(options, on_error, NULL) == NATS_OK;
}

static bool cannot_connect(natsStatus status, bool of_member, struct span nodes, struct error *err)
{
    int size = (int)nodes.size - 1;
    const char *list = (const char *)nodes.data;
    const char *if_changed = of_member ? "give octo-bus join the exchanger's latest notice"
                                       : "run octo-bus config and restart the broker";
    if (status == NATS_CONNECTION_AUTH_FAILED)
        return fail_privately(
            err, FAULT_BUSY,
            "the broker does not know this home's keys: the member is revoked or "
            "has newer ones, or the exchanger must run octo-bus config and reload "
            "the broker");
    if (status == NATS_SSL_ERROR || status == NATS_SECURE_CONNECTION_WANTED)
        return fail_privately(err, FAULT_BUSY,
                              "what answers at %.*s is not the exchanger's broker, or has other "
                              "keys; %s",
                              size, list, if_changed);
    return fail_privately(err, FAULT_BUSY,
                          "cannot reach the broker at %.*s (%s); check that it runs and that the "
                          "firewall allows it, or if it has moved, %s",
                          size, list, natsStatus_GetText(status), if_changed);
}

/* libnats 3.4 leaves out a signature that begins with a zero byte, so one login in 256 is refused.
 * The next try has another nonce. */
static natsStatus connect_with(natsOptions *options)
{
    natsStatus status;
    int tries = 0;
    do {
        unlucky = false;
        status = natsConnection_Connect(&connection, options);
    } while (status != NATS_OK && unlucky && ++tries < 8);
    return status;
}

static void connection_close(void)
{
    for (size_t i = 0; i < EARS; i++) {
        natsSubscription_Destroy(ears[i]);
        ears[i] = NULL;
    }
    natsConnection_Destroy(connection);
    connection = NULL;
}

bool connection_open(const struct home *home, const struct bus_keys *keys, struct error *err)
{
    ARENA(arena);
    struct bus_notice_message notice;
    struct nodes nodes;
    natsOptions *options = NULL;
    TRY(bus_notice_load(home, &arena, &notice, err) && nodes_of(&notice, &nodes, err));
    prepare();
    connection_close();
    *login = keys->login;
    bool ready = natsOptions_Create(&options) == NATS_OK && set_nodes(options, &nodes) &&
                 set_trust(options, notice.authority) && set_patience(options, *keys->member);
    natsStatus status = ready ? connect_with(options) : NATS_ERR;
    natsOptions_Destroy(options);
    if (!ready)
        return fail_privately(err, FAULT_SYSTEM,
                              "libnats cannot start; check that it was built with TLS, and allow "
                              "more memory and threads");
    return status == NATS_OK || cannot_connect(status, *keys->member, notice.nodes, err);
}

bool connection_is_open(void)
{
    return connection && !natsConnection_IsClosed(connection);
}

/* The new one begins before the old one ends. Should it fail, the connection is made again. */
void connection_listen(enum ear ear, const char *subject)
{
    natsSubscription *old = ears[ear];
    ears[ear] = NULL;
    if (natsConnection_Subscribe(&ears[ear], connection, subject, on_message, NULL) != NATS_OK)
        natsConnection_Close(connection);
    natsSubscription_Destroy(old);
}

void connection_flush(void)
{
    natsConnection_FlushTimeout(connection, CONNECT_TIME);
}

struct node_text connection_node(void)
{
    struct node_text url = {0}, out = {0};
    natsConnection_GetConnectedUrl(connection, url.text, sizeof url.text);
    const char *slash = strrchr(url.text, '/');
    snprintf(out.text, sizeof out.text, "%s", slash ? slash + 1 : "a node");
    return out;
}

bool connection_has_moved(void)
{
    return atomic_exchange(&moved, false);
}

void connection_send(const char *subject, const char *own, const struct parcel *parcel,
                     const struct key *key)
{
    WRITER(sealed);
    if (!mailbox_may_send(subject, parcel->piece.size + parcel->text.size))
        return;
    parcel_seal(&sealed, parcel, key, subject);
    if (own)
        natsConnection_PublishRequest(connection, subject, own, sealed.data, (int)sealed.size);
    else
        natsConnection_Publish(connection, subject, sealed.data, (int)sealed.size);
}
