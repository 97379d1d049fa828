/* AES where there are no instructions for it: BearSSL's, which is bitsliced and has no tables. */
#include "crypto/aes.h"

#include <inner.h>

#include "base/memory.h"

enum {
    ROUNDS = 10,
    AT_ONCE = 2, /* blocks, whose words alternate in the state */
    WORDS = AES_SIZE / 4
};

struct aes {
    uint32_t round_keys[AT_ONCE * WORDS * (ROUNDS + 1)];
};

struct aes *aes_new(void)
{
    return memory_new(1, sizeof(struct aes));
}

void aes_free(struct aes *aes)
{
    memory_free(aes, sizeof *aes);
}

void aes_set_key(struct aes *aes, const uint8_t key[AES_SIZE])
{
    uint32_t compressed[WORDS * (ROUNDS + 1)];
    br_aes_ct_keysched(compressed, key, AES_SIZE);
    br_aes_ct_skey_expand(aes->round_keys, ROUNDS, compressed);
}

void aes_encrypt(struct aes *aes, void *blocks, size_t count)
{
    for (size_t first = 0; first < count; first += AT_ONCE) {
        uint8_t *bytes = (uint8_t *)blocks + first * AES_SIZE;
        size_t words = WORDS * (count - first < AT_ONCE ? count - first : AT_ONCE);
        uint32_t state[AT_ONCE * WORDS] = {0};
        for (size_t i = 0; i < words; i++)
            state[i % WORDS * AT_ONCE + i / WORDS] = br_dec32le(bytes + 4 * i);
        br_aes_ct_ortho(state);
        br_aes_ct_bitslice_encrypt(ROUNDS, aes->round_keys, state);
        br_aes_ct_ortho(state);
        for (size_t i = 0; i < words; i++)
            br_enc32le(bytes + 4 * i, state[i % WORDS * AT_ONCE + i / WORDS]);
    }
}
