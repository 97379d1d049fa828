#include "crypto/paillier_trace.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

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

void trace_derived(const struct trace *trace, struct nums numbers, size_t index,
                   const char *assignment)
{
    ARENA(scratch);
    trace_value(trace, TRACE_DERIVED, bytes_at(&scratch, numbers, index), "%s", assignment);
}

bool trace_holds(const struct trace *trace, bool holds, const char *format, ...)
{
    char *text;
    va_list arguments;
    if (!trace)
        return holds;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        memory_exhausted();
    va_end(arguments);
    trace_equation(trace, TRACE_EQUATION, holds ? VERDICT_HOLDS : VERDICT_FAILS, "%s", text);
    free(text);
    return holds;
}
