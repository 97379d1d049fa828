/* Looking up the words of a number format. */
#include "ledger/cells/format_marks.h"

#include <string.h>

#include "ledger/cells/currency.h"
#include "ledger/cells/label.h"
#include "ledger/words/text.h"

enum {
    MAX_WORDS = 4 /* a currency and a side take two */
};

struct format_marks format_marks_of(struct span words)
{
    static const char gaps[] = " ()<>+-:=";
    struct format_marks marks = {0};
    char folded[MAX_FOLDED_SIZE], *rest;
    if (!text_fold(folded, words))
        return marks;
    char *word = strtok_r(folded, gaps, &rest);
    for (size_t i = 0; word && i < MAX_WORDS; i++, word = strtok_r(NULL, gaps, &rest)) {
        struct currency currency;
        size_t size = strlen(word);
        /* Punctuation says nothing, and nor does $, which a spreadsheet offers for any money. */
        if (!word[strspn(word, "$0.,/'*")])
            continue;
        /* Other short words for a side may be units, as k is. */
        enum side side = size > 2 || word[1] == 'r' ? label_side(span_of_text(word)) : NO_SIDE;
        marks.debit |= side == DEBIT;
        marks.credit |= side == CREDIT;
        if (size < sizeof marks.currency && currency_find(&currency, word, ""))
            memcpy(marks.currency, word, size + 1);
        else
            marks.other |= !side;
    }
    return marks;
}
