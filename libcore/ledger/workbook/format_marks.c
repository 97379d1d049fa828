/* Picking the literal words out of a number format. */
#include "ledger/workbook/format_marks.h"

#include <string.h>

#include "ledger/currency.h"
#include "ledger/text.h"

/* Those of the first section, with spaces for everything else. */
static void write_literals(struct writer *out, const char *at)
{
    for (; *at && *at != ';'; at++) {
        if (*at == '"' || *at == '[') {
            size_t size = strcspn(at + 1, *at == '"' ? "\"" : "]");
            if (*at == '"')
                write_bytes(out, SPAN(at + 1, size));
            else if (at[1] == '$')
                write_bytes(out, SPAN(at + 2, strcspn(at + 2, "-]")));
            at += size + (at[size + 1] != 0);
        } else if (strchr("\\_*", *at) && at[1]) {
            write_uint(out, 1, *at == '\\' ? (uint8_t)at[1] : ' ');
            for (bool padding = *at++ != '\\'; padding && (at[1] & 0xC0) == 0x80;)
                at++;
        } else {
            write_uint(out, 1, *at & 0x80 ? (uint8_t)*at : ' ');
        }
    }
}

struct format_marks format_marks_of(const char *code)
{
    struct format_marks marks = {0};
    char folded[MAX_FOLDED_SIZE], *rest;
    WRITER(literals);
    write_literals(&literals, code);
    /* With neither groups nor decimals, it may be an id's format, and the words a prefix. */
    if ((!strstr(code, "#,#") && !strstr(code, "0.0")) || !literals.size ||
        !text_fold(folded, writer_span(&literals)))
        return marks;
    /* With several sections the sign gives the side, and after commas that divide, Cr is crore. */
    bool has_side = !strchr(code, ';') && !strstr(code, "0,");
    for (char *word = strtok_r(folded, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        struct currency currency;
        size_t size = strlen(word) + 1;
        if (has_side && text_among(word, "cr|dr|cr.|dr."))
            memcpy(marks.side, word, 2);
        else if (size <= sizeof marks.currency && strcmp(word, "$") != 0 &&
                 currency_find(&currency, word, ""))
            memcpy(marks.currency, word, size);
    }
    return marks;
}
