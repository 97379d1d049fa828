/* Telling people's ids from other text, by the shapes of the whole column. */
#include "ledger/judge/census.h"

#include <stdlib.h>
#include <string.h>

#include "ledger/cells/remark.h"
#include "ledger/words/words.h"

#define SAY_SO "give --id-pattern with the shapes of all the ids"

static bool is_most(uint64_t part, uint64_t whole)
{
    return 3 * part >= 2 * whole;
}

static void count_shapes(struct census *census, const struct shape_counts *counts, bool is_list)
{
    const uint64_t *kinds = counts->kinds;
    uint64_t letters[MIXED_LETTERS + 1] = {0}, *lengths = census->lengths;
    struct shape *code = &census->code;
    for (size_t i = 0; i <= MIXED_LETTERS; i++)
        for (size_t length = 0; length < SHAPE_LENGTHS; length++) {
            if ((letters[i] += counts->codes[i][length]) > letters[code->letters])
                code->letters = (uint8_t)i;
            if ((lengths[length] += counts->codes[i][length]) > lengths[code->length])
                code->length = (uint8_t)length;
        }
    census->codes = kinds[SHAPE_CODE];
    census->like = code->letters == MIXED_LETTERS || lengths[code->length] > letters[code->letters]
                       ? lengths[code->length]
                       : letters[code->letters];

    /* A grouped report may have, for each loan, a heading and a sum of its borrower and of its
     * branch. A list has no sums. */
    uint64_t sure = kinds[SHAPE_CODE] + kinds[SHAPE_ADDRESS], prose = kinds[SHAPE_SENTENCE];
    uint64_t names = kinds[SHAPE_WORD] + kinds[SHAPE_NAME];
    bool coded = sure && (is_list ? 1 : 3) * sure >= names && 4 * sure >= prose;
    census->usual[SHAPE_CODE] = census->usual[SHAPE_ADDRESS] = true;
    census->usual[SHAPE_DATE] = kinds[SHAPE_DATE] > sure + names + prose;
    census->of_names = !coded && !census->usual[SHAPE_DATE];
    census->usual[SHAPE_WORD] = census->usual[SHAPE_NAME] = census->of_names;
    census->usual[SHAPE_SENTENCE] = census->of_names && 2 * names < prose;
}

/* Of the placeholders, only one with another digit than 0 or 9 can have been issued by chance. */
static bool may_be_issued(const char *id)
{
    return id[0] != '-' && strpbrk(id, "12345678");
}

/* A placeholder is an id in a column that counts its way to it. */
static bool is_counted_to(const struct shape_counts *counts, const char *id)
{
    return is_digit(id[0]) && (may_be_issued(id) ? counts->nears_repeats[id[0] - '0']
                               : strchr(id, '9') ? counts->counts_to_nines
                                                 : counts->counts_from_zero);
}

/* Like "2/3" or "Page2", alone on its line, where most ids look otherwise. */
static bool is_footer(const struct census *census, const struct journal *journal,
                      const struct entry *entry)
{
    const char *id = journal_text(journal, entry).id;
    TRY(entry->flags & ALONE && 2 * census->lengths[entry->shape.length] <= census->codes + 1 &&
        (strpbrk(id, " /-.[") || entry->shape.letters > 3));
    return remark_is_stamp(span_of_text(id)) || remark_read(span_of_text(id)).kind == REMARK_COUNT;
}

static bool could_be_person(const struct census *census, const struct journal *journal,
                            const struct entry *entry)
{
    struct shape shape = entry->shape;
    if (journal->options->id_pattern)
        return entry->flags & FITS;
    TRY(!(entry->flags & LABELLED));
    if (!entry->text)
        return true;
    TRY(!shape.part || census->lengths[shape.part] < census->lengths[shape.length]);
    if (shape.kind == SHAPE_PLACEHOLDER)
        return is_counted_to(&journal->shapes, journal_text(journal, entry).id);
    if (census->usual[shape.kind])
        return shape.kind != SHAPE_CODE || !is_footer(census, journal, entry);
    TRY(shape.kind < SHAPE_PLACEHOLDER);
    if (journal->options->totals == TOTALS_NONE &&
        (entry->flags & HAS_AMOUNT || shape.kind == SHAPE_WORD))
        return true;
    /* Among user names and random codes, one without a digit is nothing odd. */
    if (shape.kind == SHAPE_WORD)
        return census->code.letters && (census->codes < 2 ||
                                        (shape.length == census->code.length &&
                                         (census->code.letters == MIXED_LETTERS ||
                                          2 * census->code.letters >= shape.length)) ||
                                        !is_most(census->like, census->codes));
    /* Among names, a sentence with a debt is a firm. */
    return shape.kind == SHAPE_SENTENCE && census->of_names && entry->flags & HAS_AMOUNT;
}

struct question {
    struct tag tag;
    struct entry *entry;
};

static int compare_tags(const void *a, const void *b)
{
    return memcmp(a, b, TAG_SIZE);
}

/* 0.1.0 stored whatever it was given, so a home may know a mask or a placeholder. */
static void take_answer(const struct journal *journal, struct entry *entry, enum id_presence known)
{
    enum shape_kind kind = entry->shape.kind;
    if (kind == SHAPE_PLACEHOLDER && journal->shapes.kinds[kind] > 1 &&
        !strpbrk(journal_text(journal, entry).id, "12345678") &&
        strpbrk(journal_text(journal, entry).id, "09"))
        return;
    if (known == ID_REGISTERED)
        entry->flags |= VOUCHED;
    else if (known == ID_LISTED && kind < SHAPE_MASKED)
        entry->flags |= LISTED;
}

void census_ask(struct journal *journal)
{
    const struct stored_ids *stored = journal->options->stored_ids;
    WRITER(list);
    for (size_t i = 0; stored && i < journal->entries.count; i++) {
        struct question question = {.entry = journal_entry(journal, i)};
        struct id id;
        struct error ignored;
        if (!(question.entry->flags & SUSPECT) || !question.entry->text ||
            question.entry->flags & (SAME_ID | VOUCHED | LISTED) ||
            !id_parse_as(&id, span_of_text(journal_text(journal, question.entry).id), stored->rule,
                         &ignored))
            continue;
        id_tag(&question.tag, stored->directory_key, &id);
        write_bytes(&list, SPAN_OF(question));
    }
    if (!list.size)
        return;
    ARENA(arena);
    struct question *questions = (struct question *)list.data;
    size_t count = list.size / sizeof *questions, distinct = 0;
    struct tag *tags = arena_new(&arena, count, sizeof *tags);
    enum id_presence *answers = arena_new(&arena, count, sizeof *answers);
    qsort(questions, count, sizeof *questions, compare_tags);
    for (size_t i = 0; i < count; i++)
        if (!i || compare_tags(&questions[i], &questions[i - 1]) != 0)
            tags[distinct++] = questions[i].tag;
    stored->find(stored->context, tags, distinct, answers);
    for (size_t i = 0, at = 0; i < count; i++) {
        at += compare_tags(&questions[i], &tags[at]) != 0;
        take_answer(journal, questions[i].entry, answers[at]);
    }
}

/* Like T,3,430 below rows that begin with D. */
static bool is_trailer(const struct journal *journal, size_t index, const struct entry *above)
{
    const struct entry *entry = journal_entry(journal, index);
    TRY(entry->flags & TRAILER && above &&
        (entry->flags & COUNTS || shapes_differ(entry->shape, above->shape)));
    while (++index < journal->entries.count)
        TRY(!(journal_entry(journal, index)->flags & HAS_AMOUNT));
    return true;
}

static bool is_like_loan(const struct entry *entry, const struct entry *loan)
{
    bool is_plain = !entry->cells && entry->flags & HAS_AMOUNT && !(entry->flags & HINTED) &&
                    entry->shape.kind <= SHAPE_NAME;
    TRY(entry->shape.kind != SHAPE_CODE);
    return entry->flags & OWN_CODE ||
           (loan && !(loan->cells & ~entry->cells) && (entry->flags & OWN_TEXT || is_plain));
}

/* Among names, a word for a total is one more if people are called so, or the row is filled in as a
 * loan is. Only a pattern can then make it a sum. */
static bool is_namesake(const struct census *census, const struct journal *journal,
                        const struct entry *entry, const struct entry *loan)
{
    TRY(census->of_names && journal->figures && journal->options->totals != TOTALS_GROUPS &&
        !journal->options->id_pattern &&
        (entry->flags & (OFFERED | LABELLED | NAMED | SURE | FORMULA | CARRIED | NO_BALANCE)) ==
            (OFFERED | LABELLED | NAMED));
    return text_mentions(span_of_text(journal_text(journal, entry).id), NAMELIKE_WORDS) ||
           (entry->flags & (OWN_TEXT | OWN_CODE) && (!loan || entry->cells == loan->cells));
}

void census_take(struct census *census, struct journal *journal)
{
    const struct entry *above = NULL;
    *census = (struct census){0};
    count_shapes(census, &journal->shapes, !journal->figures);
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (!(entry->flags & HAS_ID) || entry->verdict != IS_OPEN)
            continue;
        if (!journal->options->id_pattern && is_trailer(journal, i, above))
            entry->flags |= LABELLED | HINTED | NAMED | SURE;
        if (!could_be_person(census, journal, entry))
            entry->flags |= SUSPECT;
        else
            above = entry;
    }
    census_ask(journal);

    uint32_t known = 0;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_OPEN)
            continue;
        known = entry->flags & SAME_ID ? known : entry->flags & (VOUCHED | LISTED);
        uint32_t flags = entry->flags |= known;
        entry->flags &= ~(uint32_t)SUSPECT;
        bool may_be_sum = flags & FILLED_IN && flags & HINTED && !(flags & OWN_CODE);
        /* A row that --where leaves out is still among those that the file's totals add up. */
        if (!(flags & FORMULA) && !may_be_sum &&
            ((flags & HAS_ID && !(flags & FAULTY) && (flags & VOUCHED || !(flags & SUSPECT))) ||
             (flags & FILTERED && flags & OWN_CODE && !(flags & HINTED)))) {
            entry->verdict = IS_PERSON;
            above = entry;
        } else if (is_namesake(census, journal, entry, above)) {
            entry->verdict = IS_PERSON;
            entry->flags |= ASSUMED;
        } else if (flags & OFFERED && !(flags & (FORMULA | SURE)) &&
                   !journal->options->id_pattern && entry->shape.kind <= SHAPE_SENTENCE &&
                   (may_be_sum ||
                    (flags & LABELLED ? census->of_names : is_like_loan(entry, above)))) {
            entry->flags |= DOUBTFUL;
        }
    }
}

static bool is_person_at(const struct journal *journal, size_t index)
{
    return index < journal->entries.count && journal_entry(journal, index)->verdict == IS_PERSON;
}

static bool counts_in_doubt(const struct journal *journal, size_t index, size_t end)
{
    const struct entry *entry = journal_entry(journal, index);
    uint32_t flags = entry->flags;
    TRY(entry->verdict == IS_OPEN && flags & OFFERED && !(flags & (FORMULA | SURE)) &&
        !(flags & LABELLED && index >= end));
    if (flags & LISTED)
        return flags & HAS_AMOUNT ||
               remark_read(span_of_text(journal_text(journal, entry).id)).kind != REMARK_FAILURE;
    /* Registering is for good, and a footer stands at a page's edge. */
    if (!journal->figures)
        return flags & DOUBTFUL && entry->shape.kind == SHAPE_WORD &&
               !(flags & ALONE && journal->header.row.count > 1) &&
               is_person_at(journal, index - 1) && is_person_at(journal, index + 1);
    if (flags & DOUBTFUL)
        return !(flags & NO_BALANCE) || flags & OWN_CODE;
    const uint64_t *kinds = journal->shapes.kinds;
    bool among_names = kinds[SHAPE_WORD] + kinds[SHAPE_NAME] > kinds[SHAPE_CODE];
    return flags & HAS_AMOUNT && !(flags & HINTED) && !journal->options->id_pattern &&
           (entry->shape.kind <= SHAPE_NAME ? flags & OWN_TEXT && !entry->shape.part
                                            : entry->shape.kind == SHAPE_SENTENCE && among_names);
}

/* One below the table waits for the others, since it may turn out to be their total. */
bool census_widen(struct journal *journal)
{
    size_t end = journal_table_end(journal);
    size_t last = journal->entries.count;
    bool widened = false;
    while (last > end && !counts_in_doubt(journal, last - 1, end))
        last--;
    for (size_t i = 0; i < last && !(widened && i >= end && i + 1 == last); i++)
        if (counts_in_doubt(journal, i, end)) {
            struct entry *entry = journal_entry(journal, i);
            entry->verdict = IS_PERSON;
            entry->flags |= entry->flags & (LISTED | FILLED_IN) || entry->shape.kind == SHAPE_CODE
                                ? 0U
                                : ASSUMED;
            widened = true;
        }
    return widened;
}

bool census_refuse(const struct journal *journal, const struct entry *entry, struct error *err)
{
    struct quoted id = text_quote(span_of_text(journal_text(journal, entry).id));
    const char *problem =
        journal->options->id_pattern ? "does not match --id-pattern; correct the id or the pattern"
        : entry->shape.kind == SHAPE_PLACEHOLDER
            ? "is a placeholder, which means no id; fill in the real one"
        : entry->shape.kind == SHAPE_MASKED ? "is masked; export the whole id"
        : entry->shape.kind == SHAPE_JOINT || entry->shape.part
            ? "looks like two ids in one cell; give each person a row"
        : entry->flags & HAS_AMOUNT
            ? "is unlike the column's other ids, is not registered, and its amount is no sum or "
              "count of other rows; correct it, give --ditto if it means the id above"
            : "is unlike the column's other ids, and is not registered; correct it";
    return fail_at(journal, entry->line, ID_COLUMN, err,
                   "%s %s, or leave the row out with --skip%s", id.text, problem,
                   journal->options->id_pattern ? "" : "; if it is a person's id, " SAY_SO);
}

/* Whether the row says "Page 2 of 3", or "Page" and a number that the pages have reached. */
static bool names_page(const struct journal *journal, size_t index, uint64_t pages)
{
    struct words words;
    TRY(is_person_at(journal, index));
    words_split(&words, span_of_text(journal_text(journal, journal_entry(journal, index)).row));
    for (size_t i = 0; i + 1 < words.count; i++) {
        char *rest;
        uint64_t number = strtoull(word_at(&words, i + 1), &rest, 10);
        if (number && word_among(word_at(&words, i), PAGE_WORDS) &&
            (*rest ? *rest == '/' && !strchr(rest + 1, '/')
                   : number <= pages || text_among(word_at(&words, i + 2), OF_WORDS)))
            return true;
    }
    return false;
}

/* A footer may begin with a date or a report's code. Since that could be a person's id, the row is
 * not left out. A column of pages, as in a paper register, has them in the rows beside it too. */
static bool check_footers(const struct census *census, const struct journal *journal,
                          struct error *err)
{
    uint64_t pages = 2; /* the first may have no footer */
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        pages += entry->verdict == IS_REPEAT;
        if (!entry->text || entry->flags & (VOUCHED | FILTERED) ||
            (is_person_at(journal, i + 1) && !shapes_differ(entry->shape, census->code) &&
             !census->of_names) ||
            (census->of_names && entry->shape.kind != SHAPE_CODE) ||
            !names_page(journal, i, pages) || names_page(journal, i - 1, UINT64_MAX) ||
            names_page(journal, i + 1, UINT64_MAX))
            continue;
        return ledger_notice(
            journal->options, entry->line, !journal->figures, err,
            "%s %s a page's footer; leave it out with --skip, or if it is a person, " SAY_SO,
            journal_quote(journal, entry).text,
            journal->figures ? "was counted as a loan, but may be" : "may be");
    }
    return true;
}

/* A count or a page number has a short id, and stands at the end of a page. Two signs are needed.
 */
static bool check_list(const struct census *census, const struct journal *journal,
                       struct error *err)
{
    uint64_t page = 1;
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        page += entry->verdict == IS_REPEAT && is_person_at(journal, i - 1);
        if (entry->verdict != IS_PERSON || !entry->text || entry->flags & VOUCHED ||
            is_person_at(journal, i + 1))
            continue;
        char *rest;
        bool is_short = 2 * entry->shape.length <= census->code.length;
        bool is_page = is_short && entry->flags & ALONE &&
                       strtoull(journal_text(journal, entry).id, &rest, 10) == page && !*rest;
        if (is_short + is_page + !!(entry->flags & NAMED) + !!(entry->flags & SURE) +
                !!(entry->flags & COUNTS) >=
            2)
            return fail_at(journal, entry->line, ID_COLUMN, err,
                           "the row may be a count or a page number; leave it out with --skip or "
                           "--totals last, or give --totals none if it is a person");
    }
    return true;
}

bool census_check(const struct census *census, struct journal *journal, struct error *err)
{
    const struct ledger_options *options = journal->options;
    const struct shape_counts *counts = &journal->shapes;
    const struct entry *first = NULL, *last = NULL;
    uint64_t distinct = 0;
    if (options->id_pattern)
        return true;
    TRY(check_footers(census, journal, err));
    TRY(journal->figures || options->totals == TOTALS_NONE || check_list(census, journal, err));
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON || !(entry->flags & ASSUMED))
            continue;
        distinct +=
            !last || strcmp(journal_text(journal, entry).id, journal_text(journal, last).id) != 0;
        first = first ? first : entry;
        last = entry;
    }
    /* Where a quarter of the ids are words, and several, the column is simply mixed. */
    if (first && (distinct < 3 ? distinct <= census->codes || first->flags & LABELLED
                               : 3 * distinct < census->codes))
        ledger_warn(options, first->line,
                    "%s was taken for a person, but is not registered, and is %s",
                    text_quote(span_of_text(journal_text(journal, first).id)).text,
                    first->flags & LABELLED ? "a word for a total; give --totals none if it is a "
                                              "person, or --totals groups if it is a sum"
                                            : "unlike the column's other ids; " SAY_SO
                                              ", --ditto if it means the id above, or --skip");
    return !counts->zeroed || !is_most(counts->zeroed, counts->long_numbers) ||
           ledger_notice(options, counts->zeroed_line, !journal->figures && counts->zeroed >= 2,
                         err,
                         "the long ids have only zeros after their 15th digit, as when a "
                         "spreadsheet has rounded them, so different people may share one; export "
                         "again with this column as text, or if they are right, " SAY_SO);
}
