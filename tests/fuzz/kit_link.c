/* Any text is refused as a kit's link, or is the one link of a kit that the exchanger signed. The
 * input is tried as the text, as the bytes under the base64, and as an id and edits to its link. */
#include <string.h>

#include "inquiry/kit_link.h"
#include "support/fuzzing.h"

#define WALLET "https://wallet.example/"

/* Returns whether it was taken. */
static bool try_link(const char *text)
{
    WRITER(frames);
    WRITER(again);
    struct error err = {0};
    const struct consortium *consortium = &fuzz_world()->consortium;
    if (!kit_link_parse(&frames, consortium, text, &err)) {
        fuzz_check_error(&err);
        REQUIRE(frames.size == 0);
        return false;
    }
    REQUIRE(kit_link_write(&again, consortium, "", writer_span(&frames), &err));
    REQUIRE(strncmp(strchr(text, '#'), writer_text(&again), again.size - 1) == 0);
    return true;
}

static void try_bytes(struct span bytes)
{
    WRITER(text);
    int variant = sodium_base64_VARIANT_URLSAFE_NO_PADDING;
    size_t room = sodium_base64_encoded_len(bytes.size, variant);
    write_format(&text, "#kit=");
    sodium_bin2base64((char *)write_space(&text, room), room, bytes.data, bytes.size, variant);
    try_link(writer_text(&text));
}

static void try_edit(struct span input)
{
    WRITER(frames);
    WRITER(link);
    const struct fuzz_world *world = fuzz_world();
    struct envelope envelope = {&world->consortium, .signer = world->identity};
    struct card_message card = {0};
    struct kit_message kit = {.tau_e = {{7}}};
    struct error err;
    uint64_t place = 0, letter = fuzz_options(&input);
    if (!read_uint(&input, 2, &place) || !read_uint(&input, 5, &card.serial) ||
        !read_uint(&input, 4, &card.generation) || !input.size || !input.data[0])
        return;
    memcpy(card.id, input.data, input.size < MAX_ID_SIZE ? input.size : MAX_ID_SIZE);
    kit.card = message_write(&frames, &envelope, MESSAGE(card, &card));
    message_write(&frames, &envelope, MESSAGE(kit, &kit));
    REQUIRE(kit_link_write(&link, &world->consortium, WALLET, writer_span(&frames), &err));
    REQUIRE(try_link(writer_text(&link)));

    uint8_t *edited = link.data + strlen(WALLET) + place % (link.size - strlen(WALLET) - 1);
    bool same = *edited == letter;
    *edited = (uint8_t)letter;
    REQUIRE(try_link(writer_text(&link)) == same);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    WRITER(text);
    fuzz_world();
    write_bytes(&text, SPAN(data, size));
    try_link(writer_text(&text));
    try_bytes(writer_span(&text));
    try_edit(SPAN(data, size));
    return 0;
}
