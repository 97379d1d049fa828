/* The broker's X.509 certificates, with Ed25519 keys that follow from the exchanger's secret.
 *
 * The authority's key never leaves memory. It vouches for one key, which all the nodes share. */
#include <arpa/inet.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <string.h>

#include "role/exchanger/bus.h"

struct party {
    EVP_PKEY *key;
    X509 *certificate;
};

static void party_release(struct party *party)
{
    EVP_PKEY_free(party->key);
    X509_free(party->certificate);
}

static bool begin(struct party *party, const struct key *lasting, const struct digest *salt,
                  const char *name, long serial)
{
    WIPED(struct key, seed);
    PRF(&seed, lasting, "bus/tls", SPAN_OF(*salt), span_of_text(name));
    party->key = EVP_PKEY_new_raw_private_key(EVP_PKEY_ED25519, NULL, seed.bytes, sizeof seed);
    X509 *made = party->certificate = X509_new();
    return party->key && made && X509_set_version(made, X509_VERSION_3) &&
           ASN1_INTEGER_set(X509_get_serialNumber(made), serial) &&
           ASN1_TIME_set_string_X509(X509_getm_notBefore(made), "20000101000000Z") &&
           ASN1_TIME_set_string_X509(X509_getm_notAfter(made), "99991231235959Z") &&
           X509_NAME_add_entry_by_txt(X509_get_subject_name(made), "CN", MBSTRING_ASC,
                                      (const uint8_t *)name, -1, -1, 0) &&
           X509_set_pubkey(made, party->key);
}

static bool extend(const struct party *party, int kind, const char *value)
{
    X509_EXTENSION *extension = X509V3_EXT_nconf_nid(NULL, NULL, kind, value);
    bool ok = extension && X509_add_ext(party->certificate, extension, -1);
    X509_EXTENSION_free(extension);
    return ok;
}

static bool sign(const struct party *party, const struct party *issuer)
{
    return X509_set_issuer_name(party->certificate, X509_get_subject_name(issuer->certificate)) &&
           X509_sign(party->certificate, issuer->key, NULL) > 0;
}

/* Members look for the first name. The nodes know each other by the rest. */
static void write_names(struct writer *out, const struct nodes *nodes)
{
    struct in_addr ignored;
    write_format(out, "DNS:%s", BROKER_NAME);
    for (const struct node *node = nodes->list; node < nodes->list + nodes->count; node++) {
        bool numeric = strchr(node->host, ':') || inet_pton(AF_INET, node->host, &ignored) == 1;
        write_format(out, ",%s:%s", numeric ? "IP" : "DNS", node->host);
    }
}

/* One of the two is NULL. */
static bool write_pem(struct writer *out, X509 *certificate, EVP_PKEY *key)
{
    char *text;
    BIO *memory = BIO_new(BIO_s_secmem());
    bool ok = memory && (key ? PEM_write_bio_PrivateKey(memory, key, NULL, NULL, 0, NULL, NULL)
                             : PEM_write_bio_X509(memory, certificate));
    long size = ok ? BIO_get_mem_data(memory, &text) : 0;
    if (size > 0)
        write_bytes(out, SPAN(text, (size_t)size));
    BIO_free(memory);
    return size > 0;
}

bool broker_tls_make(struct broker_tls *tls, const struct key *lasting, const struct digest *salt,
                     const struct nodes *nodes, struct error *err)
{
    SCOPED(party_release) struct party authority = {0};
    SCOPED(party_release) struct party broker = {0};
    WRITER(names);
    write_names(&names, nodes);
    bool ok = begin(&authority, lasting, salt, "Octopus bus authority", 1) &&
              extend(&authority, NID_basic_constraints, "critical,CA:TRUE,pathlen:0") &&
              extend(&authority, NID_key_usage, "critical,keyCertSign") &&
              sign(&authority, &authority) && begin(&broker, lasting, salt, "Octopus broker", 2) &&
              extend(&broker, NID_key_usage, "critical,digitalSignature") &&
              extend(&broker, NID_ext_key_usage, "serverAuth,clientAuth") &&
              extend(&broker, NID_subject_alt_name, writer_text(&names)) &&
              sign(&broker, &authority) &&
              write_pem(&tls->authority, authority.certificate, NULL) &&
              write_pem(&tls->certificate, broker.certificate, NULL) &&
              write_pem(&tls->key, NULL, broker.key);
    return ok ||
           fail_privately(err, FAULT_SYSTEM,
                          "OpenSSL could not make a certificate; check that its configuration "
                          "(openssl.cnf, or OPENSSL_CONF) loads the default provider");
}

void broker_tls_release(struct broker_tls *tls)
{
    writer_release(&tls->authority);
    writer_release(&tls->certificate);
    writer_release(&tls->key);
}
