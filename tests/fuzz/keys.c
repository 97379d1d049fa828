/* Any key file is refused, or gives a known role and the keys that it needs. The first byte says
 * whether to repair the checksums. */
#include "crypto/paillier_secret.h"
#include "store/home.h"
#include "support/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ARENA(arena);
    struct span file = SPAN(data, size);
    struct consortium consortium;
    struct error err = {0};
    const struct keys *keys;
    fuzz_world();
    if (fuzz_options(&file) & 1)
        file = fuzz_repair(&arena, file);
    if (!keys_parse(&arena, file, &consortium, &keys, &err)) {
        fuzz_check_error(&err);
        return 0;
    }
    REQUIRE(keys->roles == ROLE_BORROWER ? keys->card_frame.bytes.size == CARD_FRAME_SIZE
                                         : keys->identity && keys->roles <= ROLE_EXCHANGER);
    REQUIRE(!(keys->roles & ROLE_MEMBER) || frame_type(&keys->request) == FRAME_REQUEST);
    struct paillier_secret key;
    if (keys->roles & ROLE_ORIGINATOR && paillier_secret_load(&arena, keys->secrets.paillier, &key))
        REQUIRE(key.public.size == consortium.size);
    return 0;
}
