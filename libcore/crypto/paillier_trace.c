/* Puts numbers mod N and N^2, and the verdicts on their equations, into a trace. */
#include "crypto/paillier_trace.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct span bytes_at(struct arena *arena, struct nums numbers, size_t index)
{
    return nums_bytes(arena, numbers.width * LIMB_SIZE, nums_slice(numbers, index, 1));
}

void trace_begin(const struct trace *trace, const struct paillier_public *key,
                 const char *statement)
{
    trace_statement(trace, statement);
    trace_number(trace, "N", key->n);
}

void trace_number(const struct trace *trace, const char *name, struct nums number)
{
    ARENA(scratch);
    trace_value(trace, TRACE_NUMBER, bytes_at(&scratch, number, 0), "%s", name);
}

void trace_numbers(const struct trace *trace, const char *name, struct nums numbers)
{
    for (size_t i = 0; trace && i < numbers.count; i++) {
        ARENA(scratch);
        trace_value(trace, TRACE_NUMBER, bytes_at(&scratch, numbers, i), "%s_%zu", name, i);
    }
}

static void trace_below(const struct trace *trace, const struct paillier_public *key,
                        const char *modulus, bool squared, const char *name, struct span column)
{
    size_t size = squared ? 2 * key->size : key->size;
    for (size_t i = 0; trace && i < column.size / size; i++) {
        ARENA(scratch);
        WRITER(variable);
        struct nums parsed;
        struct span item = span_item(column, i, size);
        write_format(&variable, "%s", name);
        if (name[strlen(name) - 1] == '_')
            write_format(&variable, "%zu", i);
        const char *x = writer_text(&variable);
        bool unit = (squared ? paillier_parse_ciphertexts : paillier_parse_units)(&scratch, key,
                                                                                  item, 1, &parsed);
        trace_value(trace, TRACE_NUMBER, item, "%s", x);
        trace_holds(trace, unit, "%s < %s%s && gcd(%s, %s) == 1", x, modulus, squared ? "^2" : "",
                    x, modulus);
    }
}

void trace_ciphertexts(const struct trace *trace, const struct paillier_public *key,
                       const char *name, struct span column)
{
    trace_below(trace, key, "N", true, name, column);
}

void trace_units(const struct trace *trace, const struct paillier_public *key, const char *modulus,
                 const char *name, struct span column)
{
    trace_below(trace, key, modulus, false, name, column);
}

void trace_derived(const struct trace *trace, struct nums numbers, size_t index,
                   const char *assignment)
{
    ARENA(scratch);
    trace_value(trace, TRACE_DERIVED, bytes_at(&scratch, numbers, index), "%s", assignment);
}

void trace_holds(const struct trace *trace, bool holds, const char *format, ...)
{
    char *text;
    va_list arguments;
    if (!trace)
        return;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        memory_exhausted();
    va_end(arguments);
    trace_equation(trace, TRACE_EQUATION, holds ? VERDICT_HOLDS : VERDICT_FAILS, "%s", text);
    free(text);
}
