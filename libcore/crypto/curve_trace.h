/* Reporting points, scalars and equations to an auditor. As in trace.h, a NULL trace is ignored. */
#ifndef OCTO_CRYPTO_CURVE_TRACE_H
#define OCTO_CRYPTO_CURVE_TRACE_H

#include "crypto/curve.h"
#include "crypto/trace.h"

void trace_point(const struct trace *trace, const char *name, struct point point);
void trace_points(const struct trace *trace, const char *name, const struct point *points,
                  size_t count);
void trace_scalar(const struct trace *trace, const char *name, struct scalar scalar);

/* Reports the verdict on an equation. */
void trace_check(const struct trace *trace, bool holds, const char *equation);

#endif
