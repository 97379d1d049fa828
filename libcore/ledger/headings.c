/* Reading titles and headings for what they say of the loans. */
#include "ledger/headings.h"

#include <string.h>

#include "ledger/label.h"
#include "ledger/words.h"

/* Codes and signs that are also words or names. */
static const char wordlike[] =
    "all|top|try|cup|bob|pen|gel|mad|sos|mop|bam|ron|cop|php|amd|din|lei";

struct naming {
    const struct entry *entry; /* NULL if the line names no currency */
    bool local;
    bool sure; /* as in "Currency: USD" or "Amounts in USD" */
};

static bool is_heading(const struct entry *entry)
{
    return entry->text && (entry->verdict == IS_TITLE || entry->verdict == IS_REPEAT ||
                           entry->verdict == IS_COMMENT ||
                           (entry->verdict >= IS_HEADING && entry->verdict <= IS_EMPTY));
}

static struct naming naming_of(const struct journal *journal, const struct entry *entry)
{
    struct naming naming = {0};
    struct words words;
    words_split(&words, span_of_text(journal_text(journal, entry).row));
    for (size_t i = 0; i < words.count; i++) {
        const struct token *word = &words.tokens[i];
        const char *last = i ? word[-1].text : "";
        bool declared = word_among(last, CURRENCY_WORDS);
        bool sure = declared || text_among(last, "in|en|em|в");
        bool priced = i + 1 < words.count && word[1].is_number && word[1].text[0] != '0';
        struct currency currency;
        if ((!declared && (priced || text_among(word->text, wordlike))) ||
            (!sure && strlen(word->text) != 3) ||
            !currency_find(&currency, word->text, journal->currency))
            continue;
        if (strstr(currency.codes, journal->currency))
            return (struct naming){entry, true, sure};
        naming = (struct naming){entry, false, sure || naming.sure};
    }
    return naming;
}

bool headings_check_currency(const struct journal *journal, struct error *err)
{
    if (journal->header.columns[CURRENCY_COLUMN] != NO_COLUMN ||
        strstr(journal->amounts[BALANCES].notation.currency.codes, journal->currency))
        return true;
    struct naming current = {0}, foreign = {0};
    bool local_section = false;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        struct naming naming = is_heading(entry) ? naming_of(journal, entry) : (struct naming){0};
        current = naming.entry ? naming : current;
        if (!current.entry || entry->verdict != IS_PERSON || !(entry->flags & HAS_AMOUNT))
            continue;
        local_section |= current.local && !current.sure;
        if (!current.local && (!foreign.entry || (current.sure && !foreign.sure)))
            foreign = current;
    }
    bool grave =
        foreign.entry && (foreign.sure || (local_section && foreign.entry->verdict != IS_TITLE)) &&
        !companions_names_currency(writer_span(&journal->captions[BALANCES]), journal->currency);
    if (!foreign.entry && current.sure && !current.local)
        foreign = current; /* a note below the table */
    if (!foreign.entry)
        return true;
    WRITER(problem);
    write_format(&problem,
                 "%s names another currency than the consortium's, and nothing is converted; "
                 "export the loans in %s, or give --skip with a pattern for that line if they are",
                 journal_quote(journal, foreign.entry).text, journal->currency);
    return ledger_notice(journal->options, foreign.entry->line, grave, &problem, err);
}

void headings_warn_of_closed(const struct journal *journal)
{
    const struct entry *closed = NULL;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (is_heading(entry) && entry->verdict != IS_STAMP) {
            struct span text = span_of_text(journal_text(journal, entry).row);
            bool says_so = label_mentions_closed(text) &&
                           !text_mentions(text, "not|non|no|excluding|excl|except|without");
            closed = says_so ? entry : NULL;
        } else if (closed && entry->verdict == IS_PERSON &&
                   journal_value(journal, i, BALANCES) > 0) {
            ledger_warn(journal->options, closed->line,
                        "the loans under %s were counted; export without them, or give --skip "
                        "with a pattern for that line if they are owed",
                        journal_quote(journal, closed).text);
            return;
        }
    }
}
