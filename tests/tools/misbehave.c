/* misbehave HOME HOW ...: a member uses its place on the bus as octo-bus never would. Each prints
 * "begun" once the broker has had its first words, and goes on until it is killed.
 *
 *     listen SUBJECT    prints the subject of each message that it hears
 *     send SUBJECT      sends one call there, under its own key
 *     reconnect         connects a thousand times, and ends
 *     flood             sends the exchanger calls and full-sized junk, as fast as it can */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "bus/connection.h"

static void print_subject(void *unused, const struct delivery *delivery)
{
    puts(delivery->subject);
}

static void send_call(const char *subject, const char *request, const struct key *key)
{
    struct parcel parcel = {PARCEL_ASK, .text = span_of_text(request)};
    random_bytes(&parcel.call, sizeof parcel.call);
    connection_send(subject, NULL, &parcel, key);
}

static void flood(const struct bus_keys *keys)
{
    static const uint8_t junk[PIECE_SIZE];
    struct subject subject = subject_of(FROM_MEMBER, keys->member, SERVICE_BOX);
    for (int i = 0; i < 1000; i++)
        send_call(subject.text, "directory 0", &keys->parcels);
    connection_send(subject.text, NULL, &(struct parcel){PARCEL_ASK, .piece = SPAN_OF(junk)},
                    &keys->login);
}

int main(int argc, char **argv)
{
    HOME(home);
    struct bus_keys keys;
    struct error err = {0};
    if (argc < 3 || !memory_init() || !home_open(&home, argv[1], ROLE_MEMBER, &err) ||
        !home_connect(&home, &err) || !bus_keys_load(&home, &keys, &err) ||
        !connection_open(&home, &keys, &err)) {
        fprintf(stderr, "misbehave: %s\n", err.message);
        return 2;
    }
    if (strcmp(argv[2], "reconnect") == 0) {
        int count = 0;
        while (count < 1000 && connection_open(&home, &keys, &err))
            count++;
        printf("%d %s\n", count, err.message);
        return 0;
    }
    bool flooding = argc == 3;
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (flooding)
        flood(&keys);
    else if (strcmp(argv[2], "listen") == 0)
        connection_listen(EAR_OWN, argv[3]);
    else
        send_call(argv[3], "vitals", &keys.parcels);
    connection_flush();
    puts("begun");
    while (connection_is_open()) {
        if (flooding) {
            flood(&keys);
            continue;
        }
        connection_watch();
        events_wait();
        connection_deliver(print_subject, NULL);
    }
    return 0;
}
