/* Formats each item of a trace, and hands it to the trace's reader. */
#include "crypto/trace.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((format(printf, 3, 0))) static void
note(const struct trace *trace, struct trace_item item, const char *format, va_list arguments)
{
    char *text;
    if (!trace)
        return;
    if (vasprintf(&text, format, arguments) < 0)
        memory_exhausted();
    item.text = text;
    trace->note(trace->reader, &item);
    free(text);
}

void trace_value(const struct trace *trace, enum trace_kind kind, struct span value,
                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note(trace, (struct trace_item){.kind = kind, .value = value}, format, arguments);
    va_end(arguments);
}

void trace_equation(const struct trace *trace, enum trace_kind kind, enum verdict verdict,
                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note(trace, (struct trace_item){.kind = kind, .verdict = verdict}, format, arguments);
    va_end(arguments);
}

void trace_statement(const struct trace *trace, const char *sentence)
{
    trace_value(trace, TRACE_STATEMENT, SPAN("", 0), "%s", sentence);
}
