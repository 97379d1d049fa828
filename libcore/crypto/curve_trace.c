/* Puts points, scalars and the verdicts on their equations into a trace. */
#include "crypto/curve_trace.h"

void trace_point(const struct trace *trace, const char *name, struct point point)
{
    trace_value(trace, TRACE_POINT, SPAN_OF(point), "%s", name);
}

void trace_points(const struct trace *trace, const char *name, const struct point *points,
                  size_t count)
{
    for (size_t i = 0; i < count; i++)
        trace_value(trace, TRACE_POINT, SPAN_OF(points[i]), "%s_%zu", name, i);
}

void trace_scalar(const struct trace *trace, const char *name, struct scalar scalar)
{
    uint8_t bytes[SCALAR_SIZE];
    scalar_store(bytes, scalar);
    trace_value(trace, TRACE_SCALAR, SPAN_OF(bytes), "%s", name);
}

void trace_check(const struct trace *trace, bool holds, const char *equation)
{
    trace_equation(trace, TRACE_CURVE_EQUATION, holds ? VERDICT_HOLDS : VERDICT_FAILS, "%s",
                   equation);
}
