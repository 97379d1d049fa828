/* Printing a verifier's trace, for --explain and --gp. */
#include "verify/explain.h"

#include "base/text.h"

enum {
    BYTES_IN_A_LINE = 32
};

static void write_number(struct writer *out, struct span value)
{
    struct span zero;
    while (value.size > 1 && !value.data[0])
        read_bytes(&value, 1, &zero);
    write_format(out, "0x%s", value.size ? "" : "0");
    write_hex(out, value);
}

static void write_hashed(struct writer *out, struct span bytes)
{
    write_format(out, "    hashed: these %zu bytes, by BLAKE2b-512\n", bytes.size);
    for (struct span line; bytes.size;) {
        read_bytes(&bytes, bytes.size < BYTES_IN_A_LINE ? bytes.size : BYTES_IN_A_LINE, &line);
        write_format(out, "      ");
        write_hex(out, line);
        write_format(out, "\n");
    }
}

void explain_in_words(struct writer *out, const struct trace_item *item)
{
    static const char *const verdicts[] = {
        [VERDICT_FAILS] = "fails",
        [VERDICT_HOLDS] = "holds",
        [VERDICT_SMALL_ORDER] =
            ("holds up to a factor of small order, which is an N-th power and proves the same")};
    switch (item->kind) {
    case TRACE_STATEMENT:
        write_format(out, "    statement: %s\n", item->text);
        return;
    case TRACE_HASHED:
        write_hashed(out, item->value);
        return;
    case TRACE_EQUATION:
    case TRACE_CURVE_EQUATION:
        write_format(out, "    equation: %s: %s\n", item->text, verdicts[item->verdict]);
        return;
    case TRACE_POINT:
        write_format(out, "    %s = point ", item->text);
        write_hex(out, item->value);
        break;
    case TRACE_NUMBER:
    case TRACE_DERIVED:
    case TRACE_SCALAR:
        write_format(out, "    %s = ", item->text);
        write_number(out, item->value);
        break;
    }
    write_format(out, "\n");
}

void explain_begin_gp(struct writer *out)
{
    write_format(
        out, "\\\\ Run this with gp -q. It prints a verdict for each equation, and each is GP's "
             "own.\n"
             "\\\\ It takes the challenges as given: octo-verify audit --explain shows what they "
             "hash.\n"
             "\\\\ If a very large shape overflows GP's stack, run gp -q -s 1G.\n"
             "verdict(equation, holds) = print(if(holds, \"holds  \", \"FAILS  \"), equation);\n");
}

void explain_doubt_in_gp(struct writer *out, const char *conclusion)
{
    write_format(
        out,
        "print(\"The audit found this %s. The script's comments say why, and equations may "
        "be missing.\");\n",
        conclusion);
}

static void write_verdict(struct writer *out, const char *equation)
{
    write_format(out, "verdict(\"");
    for (const char *c = equation; *c; c++)
        write_format(out, *c == '\\' ? "\\%c" : "%c", *c);
    write_format(out, "\", %s);\n", equation);
}

/* The texts are the verifiers' own, with nothing of the stream's in them. */
void explain_in_gp(struct writer *out, const struct trace_item *item)
{
    switch (item->kind) {
    case TRACE_STATEMENT:
        write_format(out, "\n\\\\ %s\n", item->text);
        break;
    case TRACE_NUMBER:
        write_format(out, "%s = ", item->text);
        write_number(out, item->value);
        write_format(out, ";\n");
        break;
    case TRACE_DERIVED:
        write_format(out, "%s;\n", item->text);
        break;
    case TRACE_EQUATION:
        if (item->verdict == VERDICT_SMALL_ORDER)
            write_format(out,
                         "print(\"The next equation is off by a factor of small order. That is an "
                         "N-th power, and proves the same.\");\n");
        write_verdict(out, item->text);
        break;
    default:
        break;
    }
}
