/* AES, by way of OpenSSL. */
#include "crypto/aes.h"

#include <openssl/evp.h>

#include "base/error.h"

static void require(bool success)
{
    if (!success)
        error_fatal("OpenSSL cannot run AES; check that its configuration (openssl.cnf, or "
                    "OPENSSL_CONF) loads the default provider, and that there is free memory");
}

struct aes *aes_new(void)
{
    EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
    require(context && EVP_EncryptInit_ex(context, EVP_aes_128_ecb(), NULL, NULL, NULL));
    return (struct aes *)context;
}

void aes_free(struct aes *aes)
{
    EVP_CIPHER_CTX_free((EVP_CIPHER_CTX *)aes);
}

void aes_set_key(struct aes *aes, const uint8_t key[AES_SIZE])
{
    require(EVP_EncryptInit_ex((EVP_CIPHER_CTX *)aes, NULL, NULL, key, NULL));
}

void aes_encrypt(struct aes *aes, void *blocks, size_t count)
{
    int written;
    require(EVP_EncryptUpdate((EVP_CIPHER_CTX *)aes, blocks, &written, blocks,
                              (int)(count * AES_SIZE)));
}
