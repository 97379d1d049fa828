/* Sparse recursive retrieval: how a response is made, and what it holds.
 *
 * Layer 0 has a cell for each entry. Layer t drops the first remaining coordinate k: its cell is
 * the product over k of sub-query t's ciphertext k, raised to the cell below, times an encryption
 * of zero. A cell's ciphertexts become exponents by their digits in base N: ciphertext i gives
 * digit 2i, the high one, and digit 2i + 1. So a cell of layer t has 2^(t-1) ciphertexts, and the
 * one cell of layer d is the response. An empty cell counts as zero, but those of layer s, the
 * replace iteration (1 to d), become encryptions of zero.
 *
 * Peeled from the outside, a response has type t if layer t holds only zeros, and type 0 if layer 1
 * holds a commitment. Only types 0 to s occur.
 *
 * In a live inquiry the values are items, s is 1, and an empty cell of layer 0 holds the blank item
 * D. So every response has type 0. */
#ifndef OCTO_CRYPTO_RETRIEVAL_H
#define OCTO_CRYPTO_RETRIEVAL_H

#include "crypto/paillier.h"
#include "crypto/shape.h"

enum {
    RETRIEVAL_VALUE_SIZE = 32, /* a commitment, read as a big-endian integer */
    RETRIEVAL_ITEM_SIZE = 50,  /* a commitment and a note */
};

struct retrieval {
    struct shape shape;
    size_t replace; /* s */
    bool live;
};

/* The bytes in a value, which are the first of a `value` below; and the limbs that hold them. */
size_t retrieval_value_size(const struct retrieval *retrieval);
size_t retrieval_value_width(const struct retrieval *retrieval);

struct retrieval_entry {
    uint32_t slot;
    uint8_t value[RETRIEVAL_ITEM_SIZE];
};

/* What a response holds. The value is zero unless the type is 0. */
struct retrieved {
    uint8_t type;
    uint8_t value[RETRIEVAL_ITEM_SIZE];
};

/* Bytes in one response: shape_response_length() ciphertexts. */
size_t retrieval_response_size(size_t size, const struct shape *shape);

/* How many responses to work on next, when `left` remain, so that memory stays bounded. */
size_t retrieval_batch(const struct shape *shape, size_t left);

/* A lender's response to a parsed query that has been proved valid. The entries, in any order,
 * have distinct slots within the shape. D is NULL unless the inquiry is live. Time depends on the
 * slots and the values. */
struct span retrieval_respond_var(struct arena *arena, const struct paillier_public *key,
                                  const struct retrieval *retrieval, struct nums query,
                                  const struct retrieval_entry *entries, size_t count,
                                  const uint8_t *D);

/* Encrypts `count` contents from the inside out, and returns all the ciphertexts. Each content has
 * 2^d - 1 of `r` in a row, and as many of the result: layer 1's, then layer 2's two, and
 * so on. Layers below its type do not exist; their randomness is ignored and they come out zero.
 * Time depends on the types. */
struct nums retrieval_wrap_var(struct arena *arena, const struct paillier_public *key,
                               const struct retrieval *retrieval, const struct retrieved *contents,
                               size_t count, struct nums r);

/* 2^d - 1; and the part of such a vector that belongs to one layer of one response. */
size_t retrieval_tree_length(const struct shape *shape);
struct nums retrieval_tree_layer(const struct shape *shape, struct nums trees, size_t index,
                                 size_t layer);

/* A copy of one layer of each response, one after another. */
struct nums retrieval_gather(struct arena *arena, const struct shape *shape, struct nums trees,
                             size_t layer);

#endif
