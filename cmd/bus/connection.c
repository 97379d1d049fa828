/* Connecting, and handing messages from libnats's threads to the main one. */
#include "bus/connection.h"

#include <fcntl.h>
#include <nats/nats.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "inquiry/bus_notice.h"

enum {
    /* In milliseconds. */
    CONNECT_TIME = 3000,
    PING_INTERVAL = 20000,
    WRITE_TIME = 30000,
    RECONNECT_WAIT = 250,
    RECONNECTS = 8,

    /* Each sender has an account of what waits for the main thread, and what would overdraw it is
     * dropped. So a flood delays another's message by at most one full account. */
    ACCOUNTS = 1 << 16,
    MOST_WAITING = 24 << 20,
    MESSAGE_CHARGE = MOST_WAITING / 512,

    AT_ONCE = 256, /* messages, between two looks at everything else */
};

static natsConnection *connection;
static natsSubscription *ears[EARS];
static struct key *login; /* libnats signs with it again at each move */
static atomic_bool moved;

struct letter {
    natsMsg *message;
    atomic_size_t *account;
    size_t charge;
};

static int mailbox[2] = {-1, -1}; /* a pipe of letters */
static atomic_size_t accounts[ACCOUNTS];
static uint8_t account_key[crypto_shorthash_KEYBYTES];

/* The broker lets a member choose only the last token of its subjects. */
static atomic_size_t *account_of(const char *subject)
{
    uint8_t hash[crypto_shorthash_BYTES];
    const char *box = strrchr(subject, '.');
    crypto_shorthash(hash, (const uint8_t *)subject, box ? (size_t)(box - subject) : 0,
                     account_key);
    return &accounts[load_uint(hash, sizeof hash) % ACCOUNTS];
}

static void letter_release(const struct letter *letter)
{
    *letter->account -= letter->charge;
    natsMsg_Destroy(letter->message);
}

static void on_message(natsConnection *from, natsSubscription *ear, natsMsg *message, void *unused)
{
    struct letter letter = {message, account_of(natsMsg_GetSubject(message)),
                            MESSAGE_CHARGE + (size_t)natsMsg_GetDataLength(message)};
    (void)from;
    (void)ear;
    (void)unused;
    if ((*letter.account += letter.charge) > MOST_WAITING ||
        write(mailbox[1], &letter, sizeof letter) != sizeof letter)
        letter_release(&letter);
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
    return NATS_OK;
}

static void prepare(void)
{
    static struct arena arena;
    if (login)
        return;
    login = arena_new_guarded(&arena, sizeof *login);
    random_bytes(account_key, sizeof account_key);
    events_start();
    signal(SIGPIPE, SIG_IGN);
    /* libnats would trust the system's authorities too, and take long to read them. */
    if (setenv("SSL_CERT_FILE", "/dev/null", 1) || setenv("SSL_CERT_DIR", "/dev/null", 1) ||
        pipe2(mailbox, O_CLOEXEC) != 0 || fcntl(mailbox[0], F_SETFL, O_NONBLOCK) != 0)
        error_fatal("cannot open a pipe; allow more open files");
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

static bool set_trust(natsOptions *options, struct span authority)
{
    WRITER(text);
    write_bytes(&text, authority);
    return natsOptions_SetSecure(options, true) == NATS_OK &&
           natsOptions_SetCATrustedCertificates(options, writer_text(&text)) == NATS_OK &&
           natsOptions_SetExpectedHostname(options, BROKER_NAME) == NATS_OK &&
           natsOptions_SetNKey(options, nkey_of(login).text, on_challenge, NULL) == NATS_OK;
}

static bool set_patience(natsOptions *options)
{
    return natsOptions_SetTimeout(options, CONNECT_TIME) == NATS_OK &&
           natsOptions_SetPingInterval(options, PING_INTERVAL) == NATS_OK &&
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

static bool cannot_connect(natsStatus status, const struct bus_notice_message *notice,
                           struct error *err)
{
    if (status == NATS_CONNECTION_AUTH_FAILED)
        return fail_privately(
            err, FAULT_BUSY,
            "the broker does not know this home's keys: the member is revoked or "
            "has newer ones, or the exchanger must run octo-bus config and reload "
            "the broker");
    if (status == NATS_SSL_ERROR || status == NATS_SECURE_CONNECTION_WANTED)
        return fail_privately(err, FAULT_BUSY,
                              "what answers at %.*sis not the exchanger's broker, or has new keys; "
                              "give octo-bus join the exchanger's latest notice",
                              (int)notice->nodes.size, (const char *)notice->nodes.data);
    return fail_privately(err, FAULT_BUSY,
                          "cannot reach the broker at %.*s(%s); check that it runs and that the "
                          "firewall lets this machine out, or try later",
                          (int)notice->nodes.size, (const char *)notice->nodes.data,
                          natsStatus_GetText(status));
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
                 set_trust(options, notice.authority) && set_patience(options);
    natsStatus status = ready ? natsConnection_Connect(&connection, options) : NATS_ERR;
    natsOptions_Destroy(options);
    if (!ready)
        return fail_privately(err, FAULT_SYSTEM,
                              "libnats cannot start; check that it was built with TLS, and allow "
                              "more memory and threads");
    return status == NATS_OK || cannot_connect(status, &notice, err);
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
    parcel_seal(&sealed, parcel, key, subject);
    if (own)
        natsConnection_PublishRequest(connection, subject, own, sealed.data, (int)sealed.size);
    else
        natsConnection_Publish(connection, subject, sealed.data, (int)sealed.size);
}

void connection_watch(void)
{
    events_watch(mailbox[0]);
}

void connection_deliver(void (*hear)(void *listener, const struct delivery *), void *listener)
{
    struct letter letters[AT_ONCE];
    ssize_t got = events_ready(mailbox[0]) ? read(mailbox[0], letters, sizeof letters) : 0;
    for (ssize_t i = 0; i < got / (ssize_t)sizeof *letters; i++) {
        natsMsg *message = letters[i].message;
        struct delivery delivery = {
            natsMsg_GetSubject(message),
            .bytes = SPAN(natsMsg_GetData(message), (size_t)natsMsg_GetDataLength(message)),
            .nobody_listens = natsMsg_IsNoResponders(message)};
        if (strcmp(delivery.subject, LENDERS_SUBJECT) == 0 ||
            subject_member(delivery.subject, delivery.member))
            hear(listener, &delivery);
        letter_release(&letters[i]);
    }
}
