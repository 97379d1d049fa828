/* Counts a trace's verdicts, and has PARI/GP check its lines again. */
#include "support/paillier_audit.h"

#include <stdio.h>
#include <sys/wait.h>

#include "support/unit.h"

enum {
    COMMAND_NOT_FOUND = 127
};

static void write_number(struct writer *script, struct span value)
{
    write_format(script, "0x0");
    for (size_t i = 0; i < value.size; i++)
        write_format(script, "%02x", value.data[i]);
    write_format(script, ";\n");
}

static void note(void *reader, const struct trace_item *item)
{
    struct gp_audit *audit = reader;
    if (item->kind == TRACE_NUMBER) {
        write_format(&audit->script, "%s = ", item->text);
        write_number(&audit->script, item->value);
    } else if (item->kind == TRACE_DERIVED) {
        audit->derived++;
        write_format(&audit->script, "agreed += (%s) == ", item->text);
        write_number(&audit->script, item->value);
    } else if (item->kind == TRACE_EQUATION) {
        audit->verdicts[item->verdict]++;
        write_format(&audit->script, "agreed += (%s) == %d;\n", item->text,
                     item->verdict == VERDICT_HOLDS);
    }
}

const struct trace *gp_audit_start(struct gp_audit *audit)
{
    *audit = (struct gp_audit){.trace = {note, audit}};
    write_format(&audit->script, "agreed = 0;\n");
    return &audit->trace;
}

void gp_audit_finish(struct gp_audit *audit, size_t holding, size_t failing, size_t small_order)
{
    assert_int_equal(audit->verdicts[VERDICT_HOLDS], holding);
    assert_int_equal(audit->verdicts[VERDICT_FAILS], failing);
    assert_int_equal(audit->verdicts[VERDICT_SMALL_ORDER], small_order);
    write_format(&audit->script, "quit(agreed != %zu)\n",
                 holding + failing + small_order + audit->derived);

    /* NOLINTNEXTLINE(cert-env33-c): a fixed command */
    FILE *gp = popen("command -v gp >/dev/null || { cat >/dev/null; exit 127; }; gp -q -f", "w");
    assert_non_null(gp);
    fputs(writer_text(&audit->script), gp);
    writer_release(&audit->script);
    int status = pclose(gp);
    if (WEXITSTATUS(status) == COMMAND_NOT_FOUND)
        print_message("gp is not installed: the trace was counted, but not run\n");
    else
        assert_int_equal(status, 0);
}
