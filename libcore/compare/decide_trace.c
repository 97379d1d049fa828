/* The words in which a private comparison's checks are reported. Nothing here decides. */
#include "compare/decide_trace.h"

#include "crypto/curve_trace.h"

void trace_ask(const struct trace *trace, bool holds)
{
    trace_statement(trace, "The ask is for this limit.");
    trace_check(trace, holds, "the requests = those that the limit and the seed give");
}

void trace_circuits_statement(const struct trace *trace)
{
    trace_statement(trace, "Each opened circuit is what its seed gives, and each other circuit "
                           "takes the encrypted bits as its input.");
}

void trace_circuit(const struct trace *trace, size_t i, bool evaluated, bool sound)
{
    trace_equation(
        trace, TRACE_CURVE_EQUATION, sound ? VERDICT_HOLDS : VERDICT_FAILS, "circuit %zu, %s", i,
        evaluated ? "evaluated: each (U_j, V_j) + diff_j * (H, W) has one of wire j's two "
                    "hashes, and z_b * H = R_b"
                  : "opened: its bytes = the bytes that its seed gives");
}

void trace_decision(const struct trace *trace, bool found, bool over)
{
    trace_statement(trace, "A circuit's output opens K_1 if the total is over the limit, and "
                           "else K_0. Should both open, they decrypt the total, which decides.");
    trace_check(trace, found,
                over ? "W_1 + K_1 * H = R_1 in some evaluated circuit"
                     : "W_0 + K_0 * H = R_0 in some evaluated circuit");
}
