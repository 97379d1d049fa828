/* The words and the PARI/GP text of the validity, consent and match proofs. Nothing here decides.
 */
#include "proof/query_trace.h"

#include "crypto/paillier_trace.h"

void trace_roots_proof(const struct trace *trace, const struct paillier_public *key,
                       const struct root_proof *proof)
{
    trace_ciphertexts(trace, key, "A_", proof->A);
    trace_units(trace, key, "N", "z_", proof->z);
}

void trace_roots_challenge(const struct trace *trace, struct nums challenge, struct nums shares)
{
    trace_number(trace, "e", challenge);
    trace_numbers(trace, "e", shares);
}

void trace_roots_shares(const struct trace *trace, size_t first, size_t count, bool holds)
{
    WRITER(names);
    for (size_t j = first; j < first + count; j++)
        write_format(&names, "%se_%zu", j == first ? "" : ", ", j);
    trace_holds(trace, holds, "fold(bitxor, [%s]) == e", writer_text(&names));
}

void trace_roots_branch(const struct trace *trace, size_t j, bool holds, bool exactly)
{
    enum verdict verdict = !holds ? VERDICT_FAILS : exactly ? VERDICT_HOLDS : VERDICT_SMALL_ORDER;
    trace_equation(trace, TRACE_EQUATION, verdict,
                   "Mod(z_%zu, N^2)^N == A_%zu * Mod(u_%zu, N^2)^e_%zu", j, j, j, j);
}

void trace_validity_statement(const struct trace *trace, const struct paillier_public *key,
                              struct span query)
{
    trace_begin(trace, key,
                "Each ciphertext of the query holds 0 or 1, and each dimension's product holds 1.");
    trace_ciphertexts(trace, key, "q_", query);
}

void trace_validity_branch(const struct trace *trace, struct nums u, size_t j, size_t first,
                           size_t count, bool shifted)
{
    WRITER(text);
    if (count == 1)
        write_format(&text, "u_%zu = lift(Mod(q_%zu, N^2)", j, first);
    else
        write_format(&text, "u_%zu = lift(prod(k = %zu, %zu, Mod(eval(Str(\"q_\", k)), N^2))", j,
                     first, first + count - 1);
    write_format(&text, "%s)", shifted ? " / (1 + N)" : "");
    trace_derived(trace, u, j, writer_text(&text));
}

void trace_plaintext_statement(const struct trace *trace, const struct paillier_public *key,
                               struct span c, const struct plaintext_proof *proof)
{
    trace_begin(trace, key, "The maker of c knows the number that it holds.");
    trace_ciphertexts(trace, key, "c", c);
    trace_ciphertexts(trace, key, "A", proof->A);
    trace_units(trace, key, "N", "z", proof->z);
}

void trace_plaintext_check(const struct trace *trace, struct nums e, struct nums w, bool holds)
{
    trace_number(trace, "e", e);
    trace_number(trace, "w", w);
    trace_holds(trace, holds, "(1 + w * N) * Mod(z, N^2)^N == A * Mod(c, N^2)^e");
}

void trace_match_statement(const struct trace *trace, const struct paillier_public *key,
                           const struct match_statement *statement)
{
    trace_begin(trace, key,
                "Along each dimension, c holds one of the table's values that the query selects.");
    trace_ciphertexts(trace, key, "q_", statement->query);
    trace_ciphertexts(trace, key, "c", statement->c);
}

void trace_match_table(const struct trace *trace, struct nums y)
{
    trace_numbers(trace, "y", y);
}

void trace_match_line(const struct trace *trace, size_t j, struct match_line line,
                      struct nums cstar, struct nums u)
{
    WRITER(product);
    WRITER(quotient);
    write_format(&product,
                 "cstar_%zu = lift(prod(k = 0, %zu, Mod(eval(Str(\"q_\", %zu + k)), N^2)"
                 "^eval(Str(\"y_\", %zu + %zu * k))))",
                 j, line.length - 1, line.query, line.first, line.stride);
    write_format(&quotient, "u_%zu = lift(Mod(cstar_%zu, N^2) / c)", j, j);
    trace_derived(trace, cstar, j, writer_text(&product));
    trace_derived(trace, u, j, writer_text(&quotient));
}
