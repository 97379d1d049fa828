/* Settling the decimal mark, the scale and the sign of each column of amounts. */
#include "ledger/meaning.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "ledger/headings.h"
#include "ledger/scale.h"

static const char *const scale_flags[AMOUNT_ROLES] = {"--scale", "--instalment-scale",
                                                      "--arrears-scale"};

static tally value_under(const struct journal *journal, size_t index, enum amount_role role,
                         char mark)
{
    tally value = journal_value(journal, index, role);
    return journal_entry(journal, index)->undecided[role] == mark ? value / 1000 : value;
}

/* Whether, with this mark, some row that has no id is the sum of all above it. */
static bool adds_up_under(const struct journal *journal, enum amount_role role, char mark)
{
    tally sum = 0;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        tally value = value_under(journal, i, role, mark);
        bool is_loan = entry->flags & HAS_ID && entry->shape.kind == SHAPE_CODE;
        if (!is_loan && value && value == sum)
            return true;
        sum += entry->flags & HAS_ID ? value : 0;
    }
    return false;
}

static char mark_from_totals(const struct journal *journal, enum amount_role role)
{
    char shown = journal->totals_marks[role];
    bool point = shown != ',' && adds_up_under(journal, role, '.');
    bool comma = shown != '.' && adds_up_under(journal, role, ',');
    return (char)(point == comma ? 0 : point ? '.' : ',');
}

/* 250.000 beside 0.00 is no 250: a column that has two decimals does not have three. */
static bool check_mark(const struct journal *journal, enum amount_role role, struct error *err)
{
    const struct column *column = &journal->amounts[role];
    const struct cited_cell *cell = &column->three_places[column->notation.decimal_mark == ','];
    if (column->mark_given || !column->marked.line || !cell->line || column->shows_three_places ||
        journal->options->decimals >= 3)
        return true;
    WRITER(problem);
    write_format(&problem,
                 "%s may have thousands, though %s on line %" PRIu64 " has decimals after the same "
                 "mark; give --decimal-mark . or --decimal-mark ,",
                 cell->cell.text, column->marked.cell.text, column->marked.line);
    if (!column->marked_by_amount || (!journal->options->decimals && column->pads_three_places))
        return fail_at(journal, cell->line, AMOUNT_COLUMN + role, err, "%s", writer_text(&problem));
    if (column->pads_three_places)
        ledger_warn(journal->options, cell->line, "%s", writer_text(&problem));
    return true;
}

bool meaning_settle_marks(struct journal *journal, struct error *err)
{
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        struct column *column = &journal->amounts[role];
        char *mark = &column->notation.decimal_mark;
        TRY(check_mark(journal, role, err));
        /* A column that never shows its decimal mark has that of another in the same file. */
        for (size_t other = 0; other < AMOUNT_ROLES && !*mark; other++)
            *mark = journal->amounts[other].notation.decimal_mark;
        if (!*mark && column->undecided.line)
            *mark = mark_from_totals(journal, role);
        if (!column_check_decided(column, err))
            return header_locate(&journal->header, column->undecided.line, AMOUNT_COLUMN + role,
                                 err);
        for (size_t i = 0; *mark && i < journal->values[role].count; i++)
            if (journal_entry(journal, i)->undecided[role] == *mark) {
                *(tally *)pile_at(&journal->values[role], i) = value_under(journal, i, role, *mark);
                journal_entry(journal, i)->decimals[role] = 3;
            }
    }
    return true;
}

/* Scale. */

struct statement {
    struct stated_scale scale;
    struct cited_cell where;
};

static struct statement scale_of_file(const struct journal *journal)
{
    struct statement found = {0};
    for (size_t i = 0; i < journal->entries.count && !found.scale.sure; i++) {
        const struct entry *entry = journal_entry(journal, i);
        enum verdict verdict = entry->verdict;
        if (!entry->text || verdict <= IS_SUBTOTAL || verdict == IS_HEADER || verdict == IS_REPEAT)
            continue;
        struct stated_scale scale =
            scale_stated(span_of_text(journal_text(journal, entry).row), false);
        if (scale.power)
            found = (struct statement){scale, {entry->line, journal_quote(journal, entry)}};
    }
    const struct quoted *sheet = &journal->header.sheet;
    struct stated_scale named =
        sheet->text[0] ? scale_stated(SPAN(sheet->text + 1, strlen(sheet->text) - 2), false)
                       : (struct stated_scale){0};
    if (named.power && !found.scale.sure) {
        found = (struct statement){named, {journal->header.line}};
        snprintf(found.where.cell.text, sizeof found.where.cell.text, "sheet %.56s", sheet->text);
    }
    struct statement column = {.scale.sure = true};
    column.scale.power = companions_unit(&journal->companions, &column.where);
    return column.scale.power && !found.scale.sure ? column : found;
}

static struct statement scale_of_column(const struct journal *journal, enum amount_role role)
{
    struct span caption = writer_span(&journal->captions[role]);
    return (struct statement){scale_stated(caption, true),
                              {journal->header.line, text_quote(caption)}};
}

static bool settle_scale(struct journal *journal, enum amount_role role, struct statement file,
                         struct error *err)
{
    const struct ledger_options *options = journal->options;
    struct statement own = scale_of_column(journal, role), stated = own.scale.power ? own : file;
    int *power = &journal->summary->columns[role].power;
    *power = options->scales[options->scales[role].given ? role : BALANCES].power;
    if (options->scales[role].given)
        return true;
    /* --scale speaks for this column too, unless their captions tell them apart. */
    struct statement balances = scale_of_column(journal, BALANCES);
    bool apart = own.scale.power != balances.scale.power;
    if (options->scales[BALANCES].given && (!apart || *power == stated.scale.power))
        return true;
    if (options->scales[BALANCES].given && !own.scale.power)
        return fail_at(journal, own.where.line, AMOUNT_COLUMN + role, err,
                       "only %s states a scale, and this column may have another; give %s, which "
                       "is 1 for amounts in full",
                       balances.where.cell.text, scale_flags[role]);
    if (!stated.scale.power || (role != BALANCES && !own.scale.power))
        return true;
    /* A charter with no decimals may itself count in minor units. */
    stated.scale.sure &= stated.scale.power > 0 || options->decimals;
    WRITER(problem);
    struct quoted unit = scale_format(stated.scale.power);
    write_format(&problem,
                 "%s %s that amounts are in units of %s; give %s %s to multiply them by that, or "
                 "%s 1 to read them as they stand",
                 stated.where.cell.text, stated.scale.sure ? "says" : "may mean", unit.text,
                 scale_flags[role], unit.text, scale_flags[role]);
    return ledger_notice(options, stated.where.line, stated.scale.sure, &problem, err);
}

/* Currency. */

/* Accountants put a sign on the first amount alone, or on the totals, and any money may get a $. */
static bool check_priced(const struct journal *journal, enum amount_role role, struct error *err)
{
    const struct column *column = &journal->amounts[role];
    const struct cited_cell *priced = &column->priced;
    const char *codes = column->notation.currency.codes;
    if (!priced->line || !column->unpriced_line || strchr(codes, '/') ||
        strcmp(codes, journal->currency) == 0 || ledger_withdrew(journal->summary, priced->line) ||
        ledger_withdrew(journal->summary, column->unpriced_line) ||
        (priced->line < column->unpriced_line && !strstr(priced->cell.text, codes)))
        return true;
    return fail_at(journal, priced->line, AMOUNT_COLUMN + role, err,
                   "%s is in %s, but the amount on line %" PRIu64 " names no currency, and the "
                   "consortium counts in %s; convert it, or leave the row out with --skip",
                   priced->cell.text, codes, column->unpriced_line, journal->currency);
}

/* Sign. */

/* Where rupees are counted, Cr after a small number is crore as often as credit. */
static bool check_crore(const struct journal *journal, enum amount_role role, struct error *err)
{
    static const char problem[] =
        "may be in crore, and not a credit; give --cr crore or --cr credit";
    const struct column *column = &journal->amounts[role];
    const char *codes = column->notation.currency.codes;
    const struct cited_cell *tiny = &column->small_credits[0], *small = &column->small_credits[1];
    bool rupees = text_among(journal->currency, "INR|PKR|NPR|BDT|LKR") || strstr(codes, "INR") ||
                  strstr(codes, "BDT");
    if (column->shows_sides || column->cr != CR_UNSAID)
        return true;
    if (tiny->line && rupees)
        return fail_at(journal, tiny->line, AMOUNT_COLUMN + role, err, "%s %s", tiny->cell.text,
                       problem);
    const struct cited_cell *doubtful = rupees ? small : tiny;
    if (doubtful->line && (rupees || !codes[0]))
        ledger_warn(journal->options, doubtful->line, "%s %s", doubtful->cell.text, problem);
    return true;
}

struct signs {
    uint64_t negative, positive, line;
    tally sum, debts;
};

static struct signs signs_of(const struct journal *journal, enum amount_role role)
{
    struct signs signs = {0};
    for (size_t i = 0; i < journal->values[role].count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        tally value = entry->verdict == IS_PERSON ? journal_value(journal, i, role) : 0;
        value = journal->options->negative[role] ? -value : value;
        if (value < 0 && !signs.negative++)
            signs.line = entry->line;
        signs.positive += value > 0;
        signs.sum += value;
        signs.debts += value > 0 ? value : 0;
    }
    return signs;
}

static bool check_signs(const struct journal *journal, struct error *err)
{
    const struct ledger_options *options = journal->options;
    struct signs first = {0};
    enum amount_role first_role = BALANCES;
    bool grave = false;
    WRITER(list);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        struct signs signs = signs_of(journal, role);
        bool dwarfed = signs.negative >= 2 && 2 * signs.negative >= signs.positive &&
                       signs.debts - signs.sum >= 10 * signs.debts;
        bool wrong = dwarfed || (signs.negative > signs.positive && signs.sum < 0);
        if (wrong != options->negative[role])
            write_format(&list, "%s%s", list.size ? "," : "", amount_role_names[role]);
        if (wrong && !first.line) {
            first = signs;
            first_role = role;
        }
        /* Negative arrears are payments in advance, and a list of changes may be all refunds. */
        grave |= wrong && role != ARREARS && (dwarfed || signs.negative >= 2 * signs.positive) &&
                 signs.negative >= (options->partial ? 3
                                    : signs.positive ? 2
                                                     : 1);
    }
    if (!first.line || (options->signs_given && !options->negative[BALANCES] && !first_role))
        return true;
    WRITER(problem);
    write_format(&problem,
                 "%" PRIu64 " of %" PRIu64 " amounts count as negative, so the sign may be the "
                 "other way round; give --negative %s if so, or --negative none",
                 first.negative, first.negative + first.positive,
                 list.size ? writer_text(&list) : "none");
    if (grave && !options->signs_given)
        return fail_at(journal, first.line, AMOUNT_COLUMN + first_role, err, "%s",
                       writer_text(&problem));
    ledger_warn(options, first.line, "%s", writer_text(&problem));
    return true;
}

bool meaning_settle(struct journal *journal, struct error *err)
{
    if (!journal_has(journal, BALANCES))
        return true;
    struct statement file = scale_of_file(journal);
    for (enum amount_role role = 0; role < AMOUNT_ROLES; role++) {
        if (!journal_has(journal, role))
            continue;
        journal->summary->columns[role].notation = journal->amounts[role].notation;
        journal->summary->columns[role].negated = journal->options->negative[role];
        TRY(settle_scale(journal, role, file, err) && check_crore(journal, role, err) &&
            check_priced(journal, role, err));
    }
    headings_warn_of_closed(journal);
    return companions_check(&journal->companions, writer_span(&journal->captions[BALANCES]),
                            journal->summary, err) &&
           headings_check_currency(journal, err) && check_signs(journal, err);
}
