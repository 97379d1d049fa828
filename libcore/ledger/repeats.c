/* Noticing two people under one id, and one loan in two rows. */
#include "ledger/repeats.h"

#include <inttypes.h>
#include <string.h>

/* What the rule for ids throws away. */
struct spelling_marks {
    uint64_t cuts, gaps; /* after how many characters come a hyphen or a dot, and any separator */
    bool upper, lower, irregular, digit;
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
    unsigned place = 0;
    for (c += strspn(c, "0 -."); *c && place < 63; c++) {
        if (!strchr(" -.", *c)) {
            place++;
        } else if (*c != '.' || c[1 + strspn(c + 1, "0")]) {
            marks.gaps |= UINT64_C(1) << place;
            marks.cuts |= (uint64_t)(*c != ' ') << place;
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
    if ((a.cuts & ~b.gaps && b.cuts & ~a.gaps) ||
        (a.gaps != b.gaps && __builtin_popcountll(a.gaps) == __builtin_popcountll(b.gaps) &&
         a.cuts | b.cuts))
        return true;
    return a.upper && a.lower && b.upper && b.lower && differ_in_case(first, second) &&
           (a.digit ? a.irregular || b.irregular : a.irregular && b.irregular && !a.gaps);
}

bool repeats_may_clash(const char *typed)
{
    struct spelling_marks marks = marks_of(typed);
    return marks.gaps || strchr(typed, '@') || (marks.upper && marks.lower);
}

void repeats_next_person(struct repeats *repeats)
{
    repeats->spelling_count = repeats->rows = 0;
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
        if (!may_be_two_people(other->typed, typed))
            continue;
        WRITER(place);
        if (other->line)
            write_format(&place, "on line %" PRIu64, other->line);
        return fail_privately(err, FAULT_INPUT,
                              "%s: line %" PRIu64 ": %s and %s %s are one id under this "
                              "consortium's rule, but may be two people; give them distinct ids, "
                              "or give --merge-ids if they are one person",
                              ledger_name(options), line, text_quote(span_of_text(typed)).text,
                              text_quote(span_of_text(other->typed)).text,
                              other->line ? writer_text(&place) : "in the register");
    }
    keep_spelling(repeats, line, typed);
    return true;
}

static void keep_pair(uint64_t lines[2], uint64_t first, uint64_t second)
{
    if (!lines[0] || second < lines[1]) {
        lines[0] = first;
        lines[1] = second;
    }
}

void repeats_see_loan(struct repeats *repeats, uint64_t line, struct row_prints prints)
{
    if (!prints.whole)
        return;
    for (size_t i = 0; i < repeats->rows && i < RECENT_ROWS; i++) {
        const struct printed *other = &repeats->recent[i];
        if (other->prints.whole == prints.whole) {
            repeats->copies++;
            repeats->copy_has_number |= prints.loan != 0;
            keep_pair(repeats->copy_lines, other->line, line);
            break;
        }
        if (other->prints.loan == prints.loan && other->prints.date != prints.date) {
            repeats->redated += prints.loan || repeats->summary->dates_are_snapshots;
            keep_pair(repeats->redated_lines, other->line, line);
            break;
        }
    }
    repeats->loans++;
    repeats->recent[repeats->rows++ % RECENT_ROWS] = (struct printed){line, prints};
}

bool repeats_finish(const struct repeats *repeats, struct error *err)
{
    const struct ledger_summary *summary = repeats->summary;
    if (repeats->copy_has_number || (repeats->copies > 1 && 2 * repeats->copies >= repeats->loans))
        ledger_warn(repeats->options, repeats->copy_lines[1],
                    "the row is a copy of line %" PRIu64 ", and was counted again, as were %" PRIu64
                    " in all; check that the export was not run twice. --loan-column refuses a "
                    "loan that is listed twice",
                    repeats->copy_lines[0], repeats->copies);
    if (!repeats->redated || !summary->date_column.text[0])
        return true;
    WRITER(problem);
    write_format(&problem,
                 "this seems to be the loan on line %" PRIu64 " at another date, in column %s; "
                 "pick one date with --where, or give --ignore-column %s to add them up",
                 repeats->redated_lines[0], summary->date_column.text, summary->date_column.text);
    if (summary->dates_are_snapshots && 4 * repeats->redated >= repeats->loans)
        return fail_privately(err, FAULT_INPUT, "%s: line %" PRIu64 ": %s",
                              ledger_name(repeats->options), repeats->redated_lines[1],
                              writer_text(&problem));
    ledger_warn(repeats->options, repeats->redated_lines[1], "%s", writer_text(&problem));
    return true;
}
