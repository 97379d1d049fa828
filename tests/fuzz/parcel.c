/* Any bytes are refused as a parcel's fields, or are the one encoding of a piece that lies within
 * its total. They are sealed here, and also tried unsealed, as a notice's nodes and as a subject.
 * The first byte of the input says whether a full piece follows the rest. */
#include <string.h>

#include "inquiry/bus_keys.h"
#include "inquiry/bus_notice.h"
#include "support/fuzzing.h"
#include "wire/parcel.h"

#define SUBJECT "octo.to.acme.service"

enum {
    WITH_PIECE = 0xff, /* one value only, since that is slow */
    NONCE_SIZE = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES,
    MAC_SIZE = crypto_aead_xchacha20poly1305_ietf_ABYTES,
};

static const struct key key = {{1}};

static void try_fields(struct span fields)
{
    static const uint8_t nonce[NONCE_SIZE];
    WRITER(sealed);
    WRITER(plain);
    WRITER(again);
    struct parcel parcel;
    write_bytes(&sealed, SPAN_OF(nonce));
    crypto_aead_xchacha20poly1305_ietf_encrypt(write_space(&sealed, fields.size + MAC_SIZE), NULL,
                                               fields.data, fields.size, (const uint8_t *)SUBJECT,
                                               strlen(SUBJECT), NULL, nonce, key.bytes);
    if (!parcel_open(&plain, writer_span(&sealed), &key, SUBJECT, &parcel))
        return;
    REQUIRE(parcel.kind >= PARCEL_ASK && parcel.kind <= PARCEL_REPLY);
    if (parcel.kind == PARCEL_ASK || parcel.kind == PARCEL_REPLY) {
        REQUIRE(parcel.offset <= parcel.total);
        uint64_t left = parcel.total - parcel.offset;
        REQUIRE(parcel.piece.size <= left && parcel.piece.size <= PIECE_SIZE);
        REQUIRE(parcel.piece.size == left || parcel.piece.size == PIECE_SIZE);
        REQUIRE(parcel.text.size <=
                (parcel.kind == PARCEL_ASK ? MAX_REQUEST_SIZE : MAX_PARCEL_TEXT_SIZE));
    } else {
        REQUIRE(!parcel.text.size && !parcel.piece.size);
    }
    sealed.size = 0;
    parcel_seal(&sealed, &parcel, &key, SUBJECT);
    REQUIRE(parcel_open(&again, writer_span(&sealed), &key, SUBJECT, &parcel));
    REQUIRE(span_equal_var(writer_span(&again), fields));
}

/* An address goes between quotes in the broker's configuration, and into a list with commas. */
static void try_nodes(struct span text)
{
    WRITER(again);
    struct nodes nodes;
    struct error err = {0};
    if (!nodes_of(&(struct bus_notice_message){.nodes = text}, &nodes, &err)) {
        fuzz_check_error(&err);
        return;
    }
    REQUIRE(nodes.count >= 1 && nodes.count <= MAX_NODES);
    for (const struct node *node = nodes.list; node < nodes.list + nodes.count; node++) {
        size_t start = again.size;
        REQUIRE(*node->host && !strpbrk(node->host, "\"'\\,$@/ "));
        REQUIRE(node->port >= 1 && node->port + ROUTE_PORT_GAP <= UINT16_MAX);
        write_format(&again, strchr(node->host, ':') ? "[%s]:%u" : "%s:%u", node->host, node->port);
        REQUIRE(strcmp(writer_text(&again) + start, node->address) == 0);
        write_format(&again, " ");
    }
    REQUIRE(span_equal_var(writer_span(&again), text));
    fuzz_check_text(text, false);
}

/* No two tokens name one member. */
static void try_subject(struct span bytes)
{
    WRITER(text);
    char member[MAX_NAME_SIZE + 1];
    write_bytes(&text, bytes);
    write_format(&text, ".");
    const char *subject = writer_text(&text);
    if (strlen(subject) < text.size || !subject_member(subject, member))
        return;
    REQUIRE(name_valid(member));
    struct subject to = subject_of(TO_MEMBER, member, ""),
                   from = subject_of(FROM_MEMBER, member, "");
    REQUIRE(strncmp(subject, to.text, strlen(to.text)) == 0 ||
            strncmp(subject, from.text, strlen(from.text)) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(fields);
    WRITER(plain);
    struct span input = SPAN(data, size);
    struct parcel parcel;
    fuzz_world();
    size_t piece = fuzz_options(&input) == WITH_PIECE ? PIECE_SIZE : 0;
    write_bytes(&fields, input);
    memset(write_space(&fields, piece), 0, piece);
    try_fields(writer_span(&fields));
    REQUIRE(!parcel_open(&plain, input, &key, SUBJECT, &parcel));
    try_nodes(input);
    try_subject(input);
    return 0;
}
