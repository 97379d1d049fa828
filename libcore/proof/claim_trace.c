/* The words and the equations, as text, of the proofs on the curve. Nothing here decides. */
#include "proof/claim_trace.h"

#include "crypto/curve_trace.h"
#include "proof/range.h"

void trace_linear_challenge(const struct trace *trace, struct scalar e, bool has_shares)
{
    trace_scalar(trace, "e", e);
    if (has_shares)
        trace_statement(trace, "Of each two branches' challenges, e_2j is sent and e_2j+1 is "
                               "e - e_2j, so only one branch can have been simulated.");
}

static void trace_numbered(const struct trace *trace, const char *name, size_t number,
                           struct scalar scalar)
{
    uint8_t bytes[SCALAR_SIZE];
    scalar_store(bytes, scalar);
    trace_value(trace, TRACE_SCALAR, SPAN_OF(bytes), "%s_%zu", name, number);
}

void trace_linear_equation(const struct trace *trace, const struct equation *equation,
                           struct linear_cursor at, struct point A, struct scalar e_prime,
                           const struct scalar *z, bool holds)
{
    if (!trace)
        return;
    WRITER(text);
    trace_value(trace, TRACE_POINT, SPAN_OF(equation->Y), "Y_%zu", at.move);
    trace_value(trace, TRACE_POINT, SPAN_OF(A), "A_%zu", at.move);
    trace_numbered(trace, "e", at.branch, e_prime);
    for (size_t k = 0; k < LINEAR_MAX_SECRETS; k++) {
        const struct generator *base = equation->P[k];
        if (!base)
            continue;
        trace_numbered(trace, "z", at.response + k, z[k]);
        trace_point(trace, base->name, base->point);
        write_format(&text, "%sz_%zu * %s", text.size ? " + " : "", at.response + k, base->name);
    }
    write_format(&text, " = A_%zu + e_%zu * Y_%zu", at.move, at.branch, at.move);
    trace_check(trace, holds, writer_text(&text));
}

void trace_claim_statement(const struct trace *trace, bool live)
{
    WRITER(text);
    write_format(
        &text, "The borrower can open %s (Y_0%s Y_%d), each over its own generator and H alone.",
        live ? figures_join(ALL_FIGURES, "K_", ", ", " and ").text : "K_sum, K_count and K_sq",
        live ? " to" : ", Y_1 and", live ? FIGURES - 1 : CLAIM_PARTS - 1);
    trace_statement(trace, writer_text(&text));
}

void trace_live_total(const struct trace *trace, const struct claimed *claimed,
                      const struct point *C, size_t count, bool holds)
{
    WRITER(equation);
    trace_statement(trace, "The claim holds the same amounts as the items' commitments.");
    FOR_EACH_FIGURE (figure, ALL_FIGURES)
        trace_value(trace, TRACE_POINT, SPAN_OF(claimed->commitments[figure]), "K_%s",
                    figure_name(figure));
    trace_points(trace, "C", C, count);
    write_format(&equation, "%s = sum(C_i)", figures_join(ALL_FIGURES, "K_", " + ", " + ").text);
    trace_check(trace, holds, writer_text(&equation));
}

void trace_figure(const struct trace *trace, enum figure figure)
{
    WRITER(text);
    if (!trace || figure == FIGURE_SUM)
        return;
    write_format(&text, "In the next comparison, K_sum and G_sum stand for K_%s and G_%s.",
                 figure_name(figure), figure_name(figure));
    trace_statement(trace, writer_text(&text));
}

void trace_total(const struct trace *trace, const struct claimed *claimed, const struct point *C,
                 size_t count, struct scalar delta_r, struct scalar r_o, bool holds)
{
    trace_statement(trace, "The claim holds the same amounts as the bundle's commitments.");
    trace_point(trace, "K_sum", claimed->commitments[CLAIM_SUM]);
    trace_point(trace, "K_count", claimed->commitments[CLAIM_COUNT]);
    trace_point(trace, "K_sq", claimed->commitments[CLAIM_SQUARES]);
    trace_points(trace, "C", C, count);
    trace_scalar(trace, "delta_r", delta_r);
    trace_scalar(trace, "r_o", r_o);
    trace_check(trace, holds, "K_sum + K_count + K_sq = sum(C_i) + (delta_r + r_o) * H");
}

void trace_opening_statement(const struct trace *trace, enum figure figure)
{
    WRITER(text);
    write_format(&text, "K, which is K_%s, holds the %s v.", figure_name(figure),
                 figure_words[figure].noun);
    trace_statement(trace, writer_text(&text));
}

void trace_opening_check(const struct trace *trace, struct point K, struct point G, uint64_t v,
                         struct scalar r, bool holds)
{
    trace_point(trace, "K", K);
    trace_point(trace, "G", G);
    trace_scalar(trace, "v", scalar_from_uint(v));
    trace_scalar(trace, "r", r);
    trace_check(trace, holds, "K = v * G + r * H");
}

void trace_variance_statement(const struct trace *trace)
{
    trace_statement(trace, "F (Y_2) holds the square of the value in K_sum (Y_0) and in E (Y_1), "
                           "and L K_sq - F holds V, which is L^2 times the variance.");
}

void trace_variance_check(const struct trace *trace, struct point K_sq, struct point F,
                          struct scalar L, uint128 V, struct scalar r, bool holds)
{
    trace_point(trace, "K_sq", K_sq);
    trace_point(trace, "F", F);
    trace_scalar(trace, "L", L);
    trace_scalar(trace, "V", scalar_from_uint(V));
    trace_scalar(trace, "r", r);
    trace_check(trace, holds, "L * K_sq - F = V * G_sq + r * H");
}

void trace_range_statement(const struct trace *trace)
{
    trace_statement(
        trace, "The B_j add up to the gap between the total in K_sum and the limit t, and each "
               "holds a bit: B_j (Y_2j) or B_j - G_sum (Y_2j+1) is a multiple of H.");
}

void trace_range_gap(const struct trace *trace, struct point K_sum, const struct generator *G,
                     uint64_t t, const struct point *B, bool over, bool holds)
{
    trace_point(trace, "K_sum", K_sum);
    trace_point(trace, "G_sum", G->point);
    trace_scalar(trace, "t", scalar_from_uint(t));
    trace_points(trace, "B", B, RANGE_BITS);
    trace_check(trace, holds,
                over ? "sum(2^j * B_j) = K_sum - (t + 1) * G_sum"
                     : "sum(2^j * B_j) = t * G_sum - K_sum");
}

void trace_consistency_statement(const struct trace *trace, struct point K_sum,
                                 const struct point W_b[2])
{
    trace_statement(
        trace,
        "Each (U_j, V_j) encrypts a bit under W = W_0 + W_1: Y_4j to Y_4j+3 are U_j, V_j, U_j and "
        "V_j - G_sum. They are the bits of the total in K_sum: Y_256 is sum(2^j * U_j) "
        "and Y_257 is K_sum - sum(2^j * V_j).");
    trace_point(trace, "K_sum", K_sum);
    trace_points(trace, "W", W_b, 2);
}
