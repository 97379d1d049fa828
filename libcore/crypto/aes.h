/* AES-128 on single blocks, for the garbled circuits' hash. Blocks are secret, and keys public. */
#ifndef OCTO_CRYPTO_AES_H
#define OCTO_CRYPTO_AES_H

#include <stddef.h>
#include <stdint.h>

enum {
    AES_SIZE = 16 /* of a key, and of a block */
};

struct aes;

struct aes *aes_new(void);
void aes_free(struct aes *aes);

void aes_set_key(struct aes *aes, const uint8_t key[AES_SIZE]);

/* Encrypts each of `count` blocks in place, with the key that was set last. */
void aes_encrypt(struct aes *aes, void *blocks, size_t count);

#endif
