/* parcel HOME SUBJECT [TEXT]: opens the parcel on standard input with the key that this home has
 * for the subject, and prints its fields. With TEXT, it seals an ask for that command instead. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "role/exchanger/bus.h"
#include "store/file.h"
#include "wire/parcel.h"

static bool find_key(const char *path, const char *subject, struct key *key, struct error *err)
{
    HOME(home);
    struct bus_keys keys;
    struct member member;
    char name[MAX_NAME_SIZE + 1];
    bool to_all = strcmp(subject, LENDERS_SUBJECT) == 0;
    TRY(home_open(&home, path, ROLE_MEMBER | ROLE_EXCHANGER, err) && home_connect(&home, err) &&
        bus_keys_load(&home, &keys, err));
    if (!to_all && !*keys.member)
        TRY(subject_member(subject, name) && members_find_name(&home.db, name, &member) &&
            bus_keys_of_member(&home, &member, &keys, err));
    *key = to_all ? keys.lenders : keys.parcels;
    return true;
}

static bool seal(const struct key *key, const char *subject, const char *text, struct span piece)
{
    WRITER(out);
    struct parcel parcel = {
        PARCEL_ASK,           {{1}, {2}},         .serial = 3, .total = PIECE_SIZE + piece.size,
        .offset = PIECE_SIZE, span_of_text(text), piece};
    parcel_seal(&out, &parcel, key, subject);
    return descriptor_write(STDOUT_FILENO, writer_span(&out));
}

static bool show(const struct key *key, const char *subject, struct span sealed, struct error *err)
{
    WRITER(plain);
    struct parcel parcel;
    char call[2 * sizeof parcel.call + 1];
    if (!parcel_open(&plain, sealed, key, subject, &parcel))
        return fail_privately(err, FAULT_SEAL, "it does not open");
    sodium_bin2hex(call, sizeof call, (const uint8_t *)&parcel.call, sizeof parcel.call);
    return printf("%u %s %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %.*s %.*s\n",
                  (unsigned)parcel.kind, call, parcel.serial, parcel.status, parcel.total,
                  parcel.offset, (int)parcel.text.size, (const char *)parcel.text.data,
                  (int)parcel.piece.size, (const char *)parcel.piece.data) > 0;
}

int main(int argc, char **argv)
{
    struct error err = {.message = "usage: parcel HOME SUBJECT [TEXT] < INPUT"};
    struct key key;
    uint8_t bytes[4096];
    if ((argc == 3 || argc == 4) && memory_init() && find_key(argv[1], argv[2], &key, &err)) {
        struct span input = SPAN(bytes, fread(bytes, 1, sizeof bytes, stdin));
        if (argc == 4 ? seal(&key, argv[2], argv[3], input) : show(&key, argv[2], input, &err))
            return 0;
    }
    fprintf(stderr, "parcel: %s\n", err.message);
    return 3;
}
