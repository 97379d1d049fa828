/* What compare_decide tells an auditor. As in crypto/trace.h, a NULL trace is ignored. */
#ifndef OCTO_COMPARE_DECIDE_TRACE_H
#define OCTO_COMPARE_DECIDE_TRACE_H

#include "crypto/trace.h"

void trace_ask(const struct trace *trace, bool holds);
void trace_circuits_statement(const struct trace *trace);
void trace_circuit(const struct trace *trace, size_t i, bool evaluated, bool sound);
void trace_decision(const struct trace *trace, bool found, bool over);

#endif
