/* Reporting numbers and equations to an auditor. As in trace.h, a NULL trace is ignored. */
#ifndef OCTO_CRYPTO_PAILLIER_TRACE_H
#define OCTO_CRYPTO_PAILLIER_TRACE_H

#include "crypto/paillier.h"
#include "crypto/trace.h"

/* A proof's statement, and N. */
void trace_begin(const struct trace *trace, const struct paillier_public *key,
                 const char *statement);

/* One number as `name`, and a vector as name_0, name_1 and so on. */
void trace_number(const struct trace *trace, const char *name, struct nums number);
void trace_numbers(const struct trace *trace, const char *name, struct nums numbers);

/* Numbers as they arrived, each with whether it is in range and a unit: under N^2, or under the
 * key's modulus, which goes by the name `modulus`. A name that ends in _ is a vector's. */
void trace_ciphertexts(const struct trace *trace, const struct paillier_public *key,
                       const char *name, struct span column);
void trace_units(const struct trace *trace, const struct paillier_public *key, const char *modulus,
                 const char *name, struct span column);

/* Number `index` of a vector, with the assignment that gives it. */
void trace_derived(const struct trace *trace, struct nums numbers, size_t index,
                   const char *assignment);

/* Reports whether an equation holds. */
void trace_holds(const struct trace *trace, bool holds, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
