/* Noticing two people under one id, and one loan in two rows. */
#include "ledger/judge/repeats.h"

#include <inttypes.h>
#include <string.h>

enum {
    LEAST_CHECKED_ID = 8 /* characters in a national id, whose check digit may follow a hyphen */
};

/* What the rule for ids throws away. */
struct spelling_marks {
    uint64_t cuts, gaps; /* after how many characters come a hyphen or a dot, and any separator */
    unsigned length;
    bool upper, lower, irregular, digit;
    char suffix; /* the only separator, if it stands between digits and does not mark thousands */
};

static struct spelling_marks marks_of(const char *typed)
{
    struct spelling_marks marks = {0};
    char folded[MAX_FOLDED_SIZE];
    for (const char *c = typed; *c; c++) {
        bool upper = *c >= 'A' && *c <= 'Z';
        marks.irregular |= upper && marks.lower;
        marks.upper |= upper;
        marks.lower |= *c >= 'a' && *c <= 'z';
        marks.digit |= is_digit(*c);
    }
    if (!text_fold(folded, span_of_text(typed)))
        return marks;
    const char *c = text_unwrap(folded);
    unsigned separators = 0;
    for (c += strspn(c, "0 -."); *c && marks.length < 63; c++) {
        if (!strchr(" -.,", *c)) {
            marks.length++;
        } else if (!strchr(".,", *c) || c[1 + strspn(c + 1, "0")]) {
            marks.gaps |= (uint64_t)(*c != ',') << marks.length;
            marks.cuts |= (uint64_t)(*c == '-' || *c == '.') << marks.length;
            bool is_group = *c != '-' && marks.length <= 3 && strlen(c + 1) == 3;
            marks.suffix =
                (char)(!separators++ && is_digit(c[-1]) && is_digit(c[1]) && !is_group ? *c : 0);
        }
    }
    return marks;
}

static bool differ_in_case(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " -.");
        b += strspn(b, " -.");
        if (!*a || !*b || *a != *b)
            return (*a ^ *b) == 'a' - 'A';
    }
}

/* Leaving separators out, or writing in one case, is only a way of spelling. Putting separators in
 * other places, or mixing cases in another way, takes a reason. */
static bool may_be_two_people(const char *first, const char *second)
{
    struct spelling_marks a = marks_of(first), b = marks_of(second);
    if (strchr(first, '@'))
        return a.cuts != b.cuts;
    /* 1001.1 is a part of 1001, and 10011 is somebody else. */
    if ((a.suffix == '.' || a.suffix == ',' || b.suffix == '.' || b.suffix == ',') &&
        (!a.suffix || !b.suffix) &&
        (a.suffix ? !b.gaps || a.gaps & ~b.gaps : !a.gaps || b.gaps & ~a.gaps))
        return true;
    if ((a.cuts & ~b.gaps && b.cuts & ~a.gaps) ||
        (a.gaps != b.gaps && __builtin_popcountll(a.gaps) == __builtin_popcountll(b.gaps) &&
         a.cuts | b.cuts))
        return true;
    return a.upper && a.lower && b.upper && b.lower && differ_in_case(first, second) &&
           (a.digit ? a.irregular || b.irregular : a.irregular && b.irregular && !a.gaps);
}

/* As 1001-1 and 10011 do. */
static bool differ_in_suffix(const char *first, const char *second)
{
    struct spelling_marks a = marks_of(first), b = marks_of(second);
    return a.length < LEAST_CHECKED_ID && (a.suffix ? !b.gaps : b.suffix && !a.gaps);
}

static void keep_spelling(struct repeats *repeats, uint64_t line, const char *typed)
{
    if (repeats->spelling_count == MAX_SPELLINGS)
        return;
    struct spelling *kept = &repeats->spellings[repeats->spelling_count++];
    kept->line = line;
    memcpy(kept->typed, typed, strlen(typed) + 1);
}

void repeats_see_registered(struct repeats *repeats, const char *typed)
{
    keep_spelling(repeats, 0, typed);
}

bool repeats_see_id(struct repeats *repeats, uint64_t line, const char *typed, struct error *err)
{
    const struct ledger_options *options = repeats->options;
    const struct spelling *end = repeats->spellings + repeats->spelling_count;
    if (options->merge_ids ||
        (options->stored_ids && options->stored_ids->rule.kind != IDS_DEFAULT))
        return true;
    for (const struct spelling *other = repeats->spellings; other < end; other++)
        if (strcmp(other->typed, typed) == 0)
            return true;
    for (const struct spelling *other = repeats->spellings; other < end; other++) {
        bool grave = may_be_two_people(other->typed, typed);
        if (!grave && (repeats->told_of_ids || !differ_in_suffix(other->typed, typed)))
            continue;
        repeats->told_of_ids = true;
        if (!ledger_notice(
                options, line, grave, err,
                "%s and %s %s %s are one id under this consortium's rule, but may be two "
                "people; give them distinct ids, or give --merge-ids if they are one person",
                text_quote(span_of_text(typed)).text, text_quote(span_of_text(other->typed)).text,
                other->line ? "on" : "in", other->line ? LINE(other->line) : "the register")) {
            error_prefix(err, "%s", ledger_name(options));
            return false;
        }
    }
    keep_spelling(repeats, line, typed);
    return true;
}

static void keep_pair(struct repeat *repeat, uint64_t first, uint64_t second)
{
    if (!repeat->count++ || second < repeat->lines[1]) {
        repeat->lines[0] = first;
        repeat->lines[1] = second;
    }
}

static bool is_numbered(const struct repeats *repeats, const struct row_prints *prints)
{
    return prints->loan && repeats->summary->loan_column.text[0];
}

static const struct printed *row_before(const struct repeats *repeats, size_t distance)
{
    return &repeats->recent[(repeats->rows - distance) % RECENT_ROWS];
}

/* A total beside its loans was judged with the file's layout. This one stands apart from them. */
static bool note_total(struct repeats *repeats, const struct printed *row, uint64_t above,
                       uint64_t below)
{
    TRY(2 * row->prints.amounts[FIGURE_SUM] == repeats->sum && below - above > 1 &&
        !is_numbered(repeats, &row->prints));
    keep_pair(&repeats->sums, row->line == above ? below : above, row->line);
    return true;
}

void repeats_next_person(struct repeats *repeats)
{
    if (repeats->rows > 1) {
        const struct printed *last = row_before(repeats, 1);
        repeats->with_several++;
        if (!note_total(repeats, last, row_before(repeats, 2)->line, last->line))
            note_total(repeats, &repeats->first, repeats->first.line, repeats->second_line);
    }
    repeats->spelling_count = repeats->rows = repeats->sum = 0;
    repeats->on_several_sheets = false;
}

static void note_sheet(struct repeats *repeats, uint64_t line, const struct row_prints *prints)
{
    const struct printed *last = repeats->rows ? row_before(repeats, 1) : NULL;
    uint64_t sheet = line >> SHEET_SHIFT;
    if (last && last->line >> SHEET_SHIFT == sheet)
        return;
    repeats->sheets[sheet].all++;
    if (!last || (is_numbered(repeats, prints) && is_numbered(repeats, &last->prints)))
        return;
    repeats->sheets[sheet].shared++;
    repeats->sheets[last->line >> SHEET_SHIFT].shared += !repeats->on_several_sheets;
    repeats->on_several_sheets = true;
}

static struct repeat *repeat_of(struct repeats *repeats, const struct row_prints *a,
                                const struct row_prints *b, bool same_sheet)
{
    const struct ledger_summary *summary = repeats->summary;
    if (a->whole == b->whole)
        return &repeats->copies;
    if (a->loan != b->loan)
        return NULL;
    bool numbered = is_numbered(repeats, a);
    if (a->date != b->date && (numbered || summary->dates_are_snapshots))
        return &repeats->redated;
    FOR_EACH_FIGURE (figure, numbered ? AMOUNT_FIGURES : 0)
        if (a->amounts[figure] && a->amounts[figure] == b->amounts[figure])
            return &repeats->restated;
    if (numbered && !same_sheet)
        return &repeats->restated;
    bool is_part = a->part && b->part && a->part != b->part && a->date == b->date;
    return is_part && a->amounts[FIGURE_SUM] == b->amounts[FIGURE_SUM] ? &repeats->parts : NULL;
}

void repeats_see_loan(struct repeats *repeats, uint64_t line, struct row_prints prints)
{
    struct repeat *repeat = NULL;
    if (!prints.whole)
        return;
    note_sheet(repeats, line, &prints);
    /* --loan-column has refused any loan that is listed twice. */
    for (size_t i = 0;
         i < repeats->rows && i < RECENT_ROWS && !repeat && !repeats->options->loan_column; i++)
        if ((repeat = repeat_of(repeats, &repeats->recent[i].prints, &prints,
                                !((repeats->recent[i].line ^ line) >> SHEET_SHIFT))))
            keep_pair(repeat, repeats->recent[i].line, line);
    repeats->copy_has_number |= repeat == &repeats->copies && prints.loan;
    repeats->loans++;
    repeats->sum += prints.amounts[FIGURE_SUM];
    repeats->first = repeats->rows ? repeats->first : (struct printed){line, prints};
    repeats->second_line = repeats->rows == 1 ? line : repeats->second_line;
    repeats->recent[repeats->rows++ % RECENT_ROWS] = (struct printed){line, prints};
}

static void warn_of_restated(const struct repeats *repeats, const struct repeat *repeat,
                             const struct quoted *column)
{
    if (repeat->count)
        ledger_warn(repeats->options, repeat->lines[1],
                    "this seems to be the loan on %s again, by column %s, and was "
                    "counted again, as were %" PRIu64 " in all; export one row for each loan, or "
                    "pick one with --where, or give --ignore-column %s if they add up",
                    LINE(repeat->lines[0]), column->text, repeat->count, column->text);
}

/* Branches share a few borrowers. Two months, or loans and their summary, share most. */
static void warn_of_summaries(const struct repeats *repeats)
{
    for (uint64_t sheet = SHEET_NUMBERS; sheet-- > 1;)
        if (2 * repeats->sheets[sheet].shared > repeats->sheets[sheet].all) {
            ledger_warn(repeats->options, sheet << SHEET_SHIFT | 1,
                        "most of this sheet's borrowers are on another too, and both were counted; "
                        "if it is another month or a summary, pick one sheet with --sheet");
            return;
        }
    const struct repeat *sums = &repeats->sums;
    if (sums->count > 1 && 4 * sums->count >= 3 * (repeats->with_several - 1) &&
        repeats->options->totals != TOTALS_NONE)
        ledger_warn(
            repeats->options, sums->lines[1],
            "counted as a loan, but it is the sum of this borrower's other rows, such as %s, "
            "and %" PRIu64 " borrowers have such a row; leave totals out with --skip or "
            "--where-not, or give --totals none if they are loans",
            LINE(sums->lines[0]), sums->count);
}

bool repeats_finish(struct repeats *repeats, struct error *err)
{
    repeats_next_person(repeats);
    const struct ledger_summary *summary = repeats->summary;
    const struct repeat *copies = &repeats->copies, *redated = &repeats->redated;
    /* With no number to tell equal loans apart, it takes a file that is half copies. */
    if (repeats->copy_has_number || (copies->count > 1 && 2 * copies->count >= repeats->loans))
        ledger_warn(repeats->options, copies->lines[1],
                    "the row is a copy of %s, and was counted again, as were %" PRIu64
                    " in all; check that the export was not run twice. --loan-column refuses a "
                    "loan that is listed twice",
                    LINE(copies->lines[0]), copies->count);
    warn_of_restated(repeats, &repeats->restated, &summary->loan_column);
    warn_of_restated(repeats, &repeats->parts, &summary->part_column);
    warn_of_summaries(repeats);
    /* Two month-ends make half of the rows repeats, less the loans that began or ended between. */
    bool grave = summary->dates_are_snapshots && 4 * redated->count >= repeats->loans;
    if (!redated->count ||
        ledger_notice(repeats->options, redated->lines[1], grave, err,
                      "this seems to be the loan on %s at another date, in column %s; pick one "
                      "date with --where, or give --ignore-column %s to add them up",
                      LINE(redated->lines[0]), summary->date_column.text,
                      summary->date_column.text))
        return true;
    error_prefix(err, "%s", ledger_name(repeats->options));
    return false;
}
