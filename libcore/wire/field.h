/* The one description of a message, from which it is encoded, decoded, limited and shown. */
#ifndef OCTO_WIRE_FIELD_H
#define OCTO_WIRE_FIELD_H

#include "base/bytes.h"

enum {
    MAX_FIELDS = 48
};

/* Sizes that follow from the charter. */
enum measure {
    MEASURE_FIXED,
    MEASURE_RESIDUE,    /* bytes in a number mod N */
    MEASURE_CIPHERTEXT, /* and mod N^2 */
    MEASURE_RESPONSE,
    MEASURE_OPENING, /* the randomness of one response */
    MEASURE_FACTORS_Z,
    MEASURE_FACTORS_W,
    MEASURE_FACTORS_V,
    MEASURE_SLOTS, /* the rest count items */
    MEASURE_QUERY,
    MEASURE_VALIDITY,
    MEASURE_MATCH,
    MEASURE_CIPHERTEXTS_IN_RESPONSE,
    MEASURE_BUNDLE,
    MEASURES,
};

struct extent {
    enum measure measure;
    size_t fixed;
};

enum field_kind {
    FIELD_NUMBER, /* held in a uint64_t */
    FIELD_TIME,   /* a number of microseconds since 1970 */
    FIELD_FLAGS,  /* a number that says which of the later fields are there */
    FIELD_OBJECT, /* bytes, copied into a member of the same size */
    FIELD_TEXT,   /* padded with zeros; held in a char array one byte longer */
    FIELD_COLUMN, /* items of one width, held as a span */
    FIELD_WORDS,  /* a column that holds text */
};

/* Unless a column's count and width are both fixed, they precede it in four bytes each, so that a
 * frame can be taken apart without its charter. */
struct field {
    const char *name;
    size_t offset; /* in the message's struct */
    struct extent count, width;
    enum field_kind kind;
    bool at_most;  /* the count is a limit */
    unsigned when; /* if not 0, the field is there only when the flags include one of these */
};

struct fields {
    const struct field *list;
    size_t count;
};

/* One field, as found in a frame. */
struct field_value {
    const struct field *field;
    struct span bytes; /* without count and width */
    size_t count, width;
};

/* Everywhere, `measures` is indexed by enum measure. It is NULL when there is no charter. */

/* Takes the fields from the front of `*rest`. On failure `*count` values were good, and the next
 * one's `field` names the culprit. */
bool fields_split(struct fields fields, const size_t *measures, struct span *rest,
                  struct field_value values[MAX_FIELDS], size_t *count);

void fields_decode(void *message, const struct field_value *values, size_t count);
void fields_encode(struct writer *out, struct fields fields, const size_t *measures,
                   const void *message);

/* The most bytes that the fields can take, or SIZE_MAX / 2 if that is not known. */
uint64_t fields_size_limit(struct fields fields, const size_t *measures);

#endif
