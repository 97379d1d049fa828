/* Reading the text around the loans. */
#include "ledger/judge/statements.h"

#include <ctype.h>
#include <string.h>

#include "ledger/cells/label.h"
#include "ledger/cells/scale.h"
#include "ledger/words/words.h"

static bool is_heading(const struct entry *entry)
{
    return entry->text && entry->verdict >= IS_HEADING && entry->verdict != IS_HEADER &&
           entry->verdict < IS_RULE;
}

static struct span text_of(const struct journal *journal, const struct entry *entry)
{
    return span_of_text(journal_text(journal, entry).row);
}

/* Scale. */

struct statement {
    struct stated_scale scale;
    struct cited_cell where;
};

static struct statement scale_of_file(const struct journal *journal)
{
    struct statement found = {0}, column = {.scale.sure = true};
    for (size_t i = 0; i < journal->entries.count && !found.scale.sure; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if ((!is_heading(entry) && entry->verdict != IS_TOTAL) || entry->verdict == IS_REPEAT)
            continue;
        struct stated_scale scale = scale_stated(text_of(journal, entry), false);
        if (scale.power)
            found = (struct statement){scale, {entry->line, journal_quote(journal, entry)}};
    }
    column.scale.power = companions_unit(&journal->companions, &column.where);
    return column.scale.power && !found.scale.sure ? column : found;
}

static struct statement scale_of_column(const struct journal *journal, enum figure figure)
{
    struct span caption = writer_span(&journal->captions[figure]);
    return (struct statement){scale_stated(caption, true),
                              {journal->header.line, journal_quote_cells(caption)}};
}

static bool check_parts(const struct journal *journal, struct error *err)
{
    const struct header *header = &journal->header;
    const struct amount_column *parts = header->columns.amounts;
    for (size_t i = 1; i < header->columns.amount_count; i++)
        if (parts[i].figure == parts[i - 1].figure &&
            scale_stated(header_name(header, parts[i].column), true).power !=
                scale_stated(header_name(header, parts[i - 1].column), true).power)
            return fail_in(journal, header->line, parts[i].column, err,
                           "its name states another scale than that of the column that it is added "
                           "to; export both in one unit, and name them alike");
    return true;
}

static bool settle_scale(struct journal *journal, enum figure figure, struct statement file,
                         struct error *err)
{
    const struct ledger_options *options = journal->options;
    const char *flag = figure_words[figure].scale_flag;
    struct statement own = scale_of_column(journal, figure), stated = own.scale.power ? own : file;
    int *power = &journal->summary->columns[figure].power;
    *power = options->scales[options->scales[figure].given ? figure : FIGURE_SUM].power;
    /* --scale speaks for this column too, unless their captions tell them apart. */
    struct statement balances = scale_of_column(journal, FIGURE_SUM);
    bool given = options->scales[FIGURE_SUM].given;
    if (options->scales[figure].given ||
        (given && (own.scale.power == balances.scale.power || *power == stated.scale.power)))
        return true;
    if (given && !own.scale.power)
        return fail_at(journal, own.where.line, AMOUNT_COLUMN + figure, err,
                       "only %s states a scale, and this column may have another; give --%s, which "
                       "is 1 for amounts in full",
                       balances.where.cell.text, flag);
    if (!stated.scale.power || (figure != FIGURE_SUM && !own.scale.power))
        return true;
    /* A charter with no decimals may itself count in minor units. */
    stated.scale.sure &= stated.scale.power > 0 || options->decimals;
    struct quoted unit = scale_format(stated.scale.power);
    return ledger_notice(options, stated.where.line, stated.scale.sure, err,
                         "%s %s that amounts are in units of %s; give --%s %s to multiply them by "
                         "that, or --%s 1 to read them as they stand",
                         stated.where.cell.text, stated.scale.sure ? "says" : "may mean", unit.text,
                         flag, unit.text, flag);
}

/* Currency. */

struct naming {
    const struct entry *entry; /* NULL if the line names no currency */
    bool local;
    bool sure; /* as in "Currency: USD" or "Amounts in USD" */
};

static struct naming naming_of(const struct journal *journal, const struct entry *entry)
{
    struct naming naming = {0};
    struct words words;
    words_split(&words, text_of(journal, entry));
    for (size_t i = 0; i < words.count; i++) {
        const char *word = word_at(&words, i), *last = word_at(&words, i - 1),
                   *next = word_at(&words, i + 1);
        /* ALL is the lek, but in a report's parameters it is all currencies. */
        bool declared = word_among(last, CURRENCY_WORDS) && !text_among(word, QUALIFIER_WORDS);
        bool named =
            word_among(word_at(&words, i - 2), CURRENCY_WORDS) && words.tokens[i].before == ' ';
        bool sure = declared || named || text_among(last, IN_WORDS);
        struct currency currency;
        if (!(declared ? currency_find : currency_of_word)(&currency, word, journal->currency))
            continue;
        bool priced = is_digit(*next) && *next != '0';
        bool is_code = strstr(journal_text(journal, entry).row, currency.codes) &&
                       !text_among(last, DESCRIPTIVE_WORDS);
        if (!declared && (priced || !(is_code || named || (sure && !isalpha((uint8_t)*next)))))
            continue;
        if (strstr(currency.codes, journal->currency))
            return (struct naming){entry, true, sure};
        /* "Dollars" may be of any country. */
        naming = (struct naming){entry, false,
                                 (sure && (declared || named || !strchr(currency.codes, '/'))) ||
                                     naming.sure};
    }
    return naming;
}

static bool check_currency(const struct journal *journal, struct error *err)
{
    if (journal->options->currency_column ||
        strstr(journal->amounts[FIGURE_SUM].notation.currency.codes, journal->currency))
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
        !companions_names_currency(writer_span(&journal->captions[FIGURE_SUM]), journal->currency);
    if (!foreign.entry && current.sure && !current.local)
        foreign = current; /* a note below the table */
    return !foreign.entry ||
           ledger_notice(journal->options, foreign.entry->line, grave, err,
                         "%s names another currency than the consortium's, and nothing is "
                         "converted; export the loans in %s, or give --skip with a pattern for "
                         "that line if they are",
                         journal_quote(journal, foreign.entry).text, journal->currency);
}

/* Closed loans, and the period and the kind of the other figures. */

static void warn_of_closed(const struct journal *journal)
{
    const struct entry *closed = NULL;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (is_heading(entry) && entry->verdict != IS_STAMP && entry->verdict != IS_REPEAT) {
            bool is_title = entry->verdict == IS_TITLE && closed && closed->verdict >= IS_TITLE;
            closed = label_is_closed(text_of(journal, entry)) ? entry : is_title ? closed : NULL;
        } else if (closed && entry->verdict == IS_PERSON &&
                   journal_value(journal, i, FIGURE_SUM) > 0) {
            ledger_warn(journal->options, closed->line,
                        "the loans under %s were counted; export without them, or give --skip "
                        "with a pattern for that line if they are owed",
                        journal_quote(journal, closed).text);
            return;
        }
    }
}

static bool warn_of_period(const struct journal *journal, uint64_t line, struct span text,
                           unsigned payments)
{
    const struct ledger_options *options = journal->options;
    return payments && payments != ledger_payments(options) &&
           ledger_warn(
               options, line,
               "%s seems to say that instalments are due %u times a year, but they were read "
               "as due %u times; give --instalment-every their period, or "
               "--frequency-column if they have several",
               journal_quote_cells(text).text, payments, ledger_payments(options));
}

/* The column's own name has the last word. */
static void warn_of_periods(const struct journal *journal)
{
    struct span caption = writer_span(&journal->captions[FIGURE_INSTALMENT]);
    unsigned named = label_mentions_payments(caption);
    warn_of_period(journal, journal->header.line, caption, named);
    for (size_t i = 0; !named && i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (!is_heading(entry))
            continue;
        struct span text = text_of(journal, entry);
        /* A weekly report says nothing of its loans, and nor does a sheet called Q. */
        bool of_loans = text_mentions(text, PAYMENT_WORDS) || text_mentions(text, FREQUENCY_WORDS);
        if (text.size > 1 &&
            warn_of_period(journal, entry->line, text,
                           of_loans ? label_mentions_payments(text) : label_payments(text)))
            return;
    }
}

static void warn_of_kind(const struct journal *journal, enum figure figure)
{
    struct span caption = writer_span(&journal->captions[figure]);
    struct words words;
    words_split(&words, caption);
    bool other = caption.size && (memchr(caption.data, '%', caption.size) ||
                                  memchr(caption.data, '#', caption.size));
    /* "31-60 days" and "over 90 days" are bands of money, "per month" is a period, and "to date" is
     * no date. */
    for (size_t i = 0; i < words.count; i++)
        other |= word_among(word_at(&words, i), NOT_MONEY_WORDS) &&
                 !is_digit(*word_at(&words, i - 1)) && !is_digit(*word_at(&words, i + 1)) &&
                 !text_among(word_at(&words, i - 1), EVERY_WORDS) &&
                 !text_among(word_at(&words, i - 1), UNTIL_WORDS);
    other &= !words_mention(&words, MONEY_WORDS);
    char run[MAX_FOLDED_SIZE];
    if (text_fold(run, caption) && !strpbrk(run, "0123456789") &&
        !words_mention(&words, VALUE_WORDS)) {
        text_remove(run, " _");
        other |= text_holds(run, NOT_MONEY_RUN_WORDS);
    }
    if (other)
        ledger_warn(journal->options, journal->header.line,
                    "column %s seems to hold days, counts, percentages or dates, but was read as "
                    "money; give --%s the column of %s",
                    journal_quote_cells(caption).text, figure_words[figure].column_flag,
                    figure_words[figure].contents);
}

bool statements_check(struct journal *journal, struct error *err)
{
    if (!journal->figures)
        return true;
    TRY(check_parts(journal, err));
    struct statement file = scale_of_file(journal);
    FOR_EACH_FIGURE (figure, journal->figures)
        TRY(settle_scale(journal, figure, file, err));
    FOR_EACH_FIGURE (figure, journal->figures & OPTIONAL_FIGURES)
        warn_of_kind(journal, figure);
    if (journal->options->amount_columns[FIGURE_INSTALMENT] && !journal->options->frequency_column)
        warn_of_periods(journal);
    warn_of_closed(journal);
    bool converted =
        journal->amounts[FIGURE_SUM].notation.currency.codes[0] ||
        companions_names_currency(writer_span(&journal->captions[FIGURE_SUM]), journal->currency);
    return companions_check(&journal->companions, converted, journal->summary, err) &&
           check_currency(journal, err);
}
