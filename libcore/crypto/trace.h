/* A verifier's running commentary, for an auditor.
 *
 * Given a trace, a verifier also reports what it hashes and checks each equation on its own.
 * Reporting decides nothing: the *_trace.c files hold the texts, and return no verdict.
 * Every function here does nothing when the trace is NULL. A trace is not for several threads. */
#ifndef OCTO_CRYPTO_TRACE_H
#define OCTO_CRYPTO_TRACE_H

#include "base/bytes.h"

enum trace_kind {
    TRACE_STATEMENT, /* text: what the proof that now begins shows, in a sentence */
    TRACE_HASHED,    /* value: all the bytes that went into a challenge */
    TRACE_NUMBER,    /* text: a PARI/GP variable, like A_3; value: big-endian, unsigned */
    TRACE_DERIVED,   /* text: a PARI/GP assignment, like "u_3 = q_1 / (1 + N) % N^2"; value too */
    TRACE_POINT,     /* text: a name; value: a point's encoding */
    TRACE_SCALAR,    /* text: a name; value: a scalar, big-endian */
    TRACE_EQUATION,  /* text: a PARI/GP expression over the numbers so far, 1 if it holds */
    TRACE_CURVE_EQUATION, /* text: an equation over the points and scalars so far */
};

enum verdict {
    VERDICT_FAILS,
    VERDICT_HOLDS,
    VERDICT_SMALL_ORDER, /* off by a factor of small order, an N-th power: proves the same */
};

struct trace_item {
    enum trace_kind kind;
    const char *text;
    struct span value;
    enum verdict verdict; /* of an equation */
};

struct trace {
    void (*note)(void *reader, const struct trace_item *item);
    void *reader;
};

void trace_value(const struct trace *trace, enum trace_kind kind, struct span value,
                 const char *format, ...) __attribute__((format(printf, 4, 5)));
void trace_equation(const struct trace *trace, enum trace_kind kind, enum verdict verdict,
                    const char *format, ...) __attribute__((format(printf, 4, 5)));
void trace_statement(const struct trace *trace, const char *sentence);

#endif
