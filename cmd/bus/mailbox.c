/* A pipe of letters, and the accounts that limit what comes from and goes to each member. */
#include "bus/mailbox.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"

enum {
    ACCOUNTS = 1 << 16,
    MOST_WAITING = 24 << 20,
    LETTER_CHARGE = MOST_WAITING / 512,
    AT_ONCE = 256, /* letters, between two looks at everything else */

    /* bus_config.c sets the broker's limits to suit these. */
    BYTES_A_SECOND = 8 << 20,
    BURST_SECONDS = 8,
    SMALL = 4096, /* a message that always goes */
};

static struct account {
    atomic_size_t waiting;
    uint64_t paid_until; /* when all that has been sent would have gone, at that rate */
} accounts[ACCOUNTS];
static uint8_t account_key[crypto_shorthash_KEYBYTES];

struct letter {
    struct account *account;
    char *subject; /* the bytes follow its NUL */
    size_t size;
};

static int ends[2] = {-1, -1};

void mailbox_open(void)
{
    random_bytes(account_key, sizeof account_key);
    if (pipe2(ends, O_CLOEXEC) != 0 || fcntl(ends[0], F_SETFL, O_NONBLOCK) != 0)
        error_fatal("cannot open a pipe; allow more open files");
}

/* The broker lets a member choose only the last token of its subjects. */
static struct account *account_of(const char *subject)
{
    uint8_t hash[crypto_shorthash_BYTES];
    const char *box = strrchr(subject, '.');
    crypto_shorthash(hash, (const uint8_t *)subject, box ? (size_t)(box - subject) : 0,
                     account_key);
    return &accounts[load_uint(hash, sizeof hash) % ACCOUNTS];
}

static void letter_release(const struct letter *letter)
{
    atomic_fetch_sub(&letter->account->waiting, LETTER_CHARGE + letter->size);
    free(letter->subject);
}

void mailbox_post(const char *subject, struct span bytes)
{
    struct letter letter = {account_of(subject), NULL, bytes.size};
    size_t start = strlen(subject) + 1, charge = LETTER_CHARGE + bytes.size;
    if (atomic_fetch_add(&letter.account->waiting, charge) + charge <= MOST_WAITING)
        letter.subject = malloc(start + bytes.size);
    if (letter.subject) {
        memcpy(letter.subject, subject, start);
        if (bytes.size)
            memcpy(letter.subject + start, bytes.data, bytes.size);
    }
    if (!letter.subject || write(ends[1], &letter, sizeof letter) != sizeof letter)
        letter_release(&letter);
} /* NOLINT(clang-analyzer-unix.Malloc): the letter is in the pipe */

bool mailbox_may_send(const char *subject, size_t size)
{
    struct account *account = account_of(subject);
    uint64_t now = events_now(), from = account->paid_until > now ? account->paid_until : now;
    TRY(size <= SMALL || from - now < BURST_SECONDS * SECOND);
    account->paid_until = from + size * SECOND / BYTES_A_SECOND;
    return true;
}

void connection_watch(void)
{
    events_watch(ends[0]);
}

/* Only the broker's word that nobody listens is empty. Headers are never read: libnats can take
 * minutes over one message's. */
void connection_deliver(void (*hear)(void *listener, const struct delivery *), void *listener)
{
    struct letter letters[AT_ONCE];
    ssize_t got = events_ready(ends[0]) ? read(ends[0], letters, sizeof letters) : 0;
    for (ssize_t i = 0; i < got / (ssize_t)sizeof *letters; i++) {
        const char *subject = letters[i].subject;
        struct delivery delivery = {subject,
                                    .bytes = SPAN(subject + strlen(subject) + 1, letters[i].size),
                                    .nobody_listens = !letters[i].size};
        if (strcmp(subject, LENDERS_SUBJECT) == 0 || subject_member(subject, delivery.member))
            hear(listener, &delivery);
        letter_release(&letters[i]);
    }
}
