/* Finding the usual shape of a column's ids, and those that stand out from it. */
#include "ledger/census.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "ledger/remark.h"

#define SAY_SO "give --id-pattern with the shapes of all the ids"

static bool is_list(const struct journal *journal)
{
    return !journal_has(journal, BALANCES);
}

static bool is_most(uint64_t part, uint64_t whole)
{
    return 3 * part >= 2 * whole;
}

static void count_codes(struct census *census, const struct shape_counts *counts)
{
    for (unsigned letters = 0; letters <= MIXED_LETTERS; letters++) {
        uint64_t count = 0;
        for (unsigned length = 0; length < SHAPE_LENGTHS; length++) {
            count += counts->codes[letters][length];
            census->lengths[length] += counts->codes[letters][length];
        }
        if (count > census->with_letters) {
            census->letters = letters;
            census->with_letters = count;
        }
    }
    for (unsigned length = 0; length < SHAPE_LENGTHS; length++)
        if (census->lengths[length] > census->with_length) {
            census->length = length;
            census->with_length = census->lengths[length];
        }
}

/* A grouped report can have more headings and subtotals than loans. */
static enum shape_kind base_of(const uint64_t *kinds, bool list)
{
    uint64_t names = kinds[SHAPE_WORD] + kinds[SHAPE_NAME], others = kinds[SHAPE_SENTENCE];
    enum shape_kind sure = kinds[SHAPE_ADDRESS] > kinds[SHAPE_CODE] ? SHAPE_ADDRESS : SHAPE_CODE;
    if (kinds[sure] && (list ? 1 : 3) * kinds[sure] >= names && 4 * kinds[sure] >= others &&
        kinds[sure] >= kinds[SHAPE_DATE])
        return sure;
    if (kinds[SHAPE_DATE] > names + others)
        return SHAPE_DATE;
    return 2 * names >= others && names ? SHAPE_NAME : SHAPE_SENTENCE;
}

/* Among user names and random codes, one without a digit is nothing odd. */
static bool word_stands_out(const struct census *census, struct shape shape)
{
    if (census->base == SHAPE_ADDRESS ||
        (!census->letters && census->with_letters == census->codes))
        return true;
    return census->codes >= 2 && (shape.length != census->length || !census->letters) &&
           (is_most(census->with_length, census->codes) ||
            (census->letters != MIXED_LETTERS && is_most(census->with_letters, census->codes)));
}

static bool is_two_ids(const struct census *census, struct shape shape)
{
    return shape.kind == SHAPE_JOINT ||
           (shape.part && census->lengths[shape.part] >= census->lengths[shape.length]);
}

/* Of the placeholders, only one with another digit than 0 or 9 can have been issued by chance. */
static bool may_be_issued(const char *id)
{
    return id[0] != '-' && strpbrk(id, "12345678");
}

static bool stands_out(const struct census *census, const struct journal *journal,
                       const struct entry *entry)
{
    struct shape shape = entry->shape;
    if (journal->options->id_pattern)
        return !(entry->flags & FITS) && entry->text;
    if (entry->text && is_two_ids(census, shape))
        return true;
    const char *id = journal_text(journal, entry).id;
    if (shape.kind == SHAPE_PLACEHOLDER && may_be_issued(id))
        return !is_digit(id[0]) || !journal->shapes.nears_repeats[id[0] - '0'];
    if (shape.kind == SHAPE_PLACEHOLDER)
        return id[0] == '-' || !(strchr(id, '9') ? journal->shapes.counts_to_nines
                                                 : journal->shapes.counts_from_zero);
    if (census->usual[shape.kind] || (is_list(journal) && !entry->text))
        return false;
    if (shape.kind != SHAPE_MASKED && journal->options->totals == TOTALS_NONE &&
        (entry->flags & HAS_AMOUNT || shape.kind == SHAPE_WORD))
        return false;
    if (shape.kind == SHAPE_WORD)
        return word_stands_out(census, shape);
    /* Among names, a sentence with a debt is a firm. */
    return shape.kind != SHAPE_SENTENCE || census->base != SHAPE_NAME ||
           !(entry->flags & HAS_AMOUNT);
}

/* A passport among national ids, or 3 among ids of ten digits. */
static bool differs(const struct census *census, const struct journal *journal,
                    const struct entry *entry)
{
    struct shape shape = entry->shape;
    if (!entry->text || journal->options->id_pattern || census->base != SHAPE_CODE ||
        census->codes < 3 || shape.kind != SHAPE_CODE || shape.length == census->length ||
        3 * journal->shapes.codes[shape.letters][shape.length] > census->codes)
        return false;
    if (journal_has_phones(journal))
        return !shape.letters && !census->letters && 2 * census->with_length >= census->codes &&
               census->with_length >= 2 &&
               (census->lengths[shape.length] == 1 ||
                20 * census->lengths[shape.length] <= census->with_length);
    if (shape.letters != census->letters)
        return census->letters != MIXED_LETTERS && (4 * census->with_letters >= 3 * census->codes ||
                                                    (is_most(census->with_letters, census->codes) &&
                                                     abs(shape.length - (int)census->length) > 2));
    for (unsigned near = shape.length > 2 ? shape.length - 2U : 0;
         near <= shape.length + 2U && near < SHAPE_LENGTHS; near++)
        TRY(near == shape.length || !census->lengths[near]);
    return 4 * census->with_length >= 3 * census->codes;
}

/* Arithmetic could also take an id for a label or a trailer, if it has a word for a total or is the
 * only one of its shape. */
static bool is_in_question(const struct census *census, const struct journal *journal,
                           const struct entry *entry)
{
    struct shape shape = entry->shape;
    bool alone = shape.kind == SHAPE_CODE ? journal->shapes.codes[shape.letters][shape.length] == 1
                                          : journal->shapes.kinds[shape.kind] == 1;
    return (alone && entry->flags & HAS_AMOUNT) ||
           (shape.kind != SHAPE_CODE && entry->flags & (HINTED | ECHOES)) ||
           stands_out(census, journal, entry) || differs(census, journal, entry);
}

struct question {
    struct tag tag;
    struct entry *entry;
};

static int compare_tags(const void *a, const void *b)
{
    return memcmp(a, b, TAG_SIZE);
}

/* The first release stored whatever it was given, so a home may know a mask or a placeholder. */
static void take_answer(const struct journal *journal, struct entry *entry, enum id_presence known)
{
    enum shape_kind kind = entry->shape.kind;
    if (kind == SHAPE_PLACEHOLDER && journal->shapes.kinds[kind] > 1 &&
        !may_be_issued(journal_text(journal, entry).id))
        return;
    if (known == ID_REGISTERED)
        entry->flags |= VOUCHED;
    else if (known == ID_LISTED && kind < SHAPE_PLACEHOLDER)
        entry->flags |= LISTED;
}

static void ask_home(const struct census *census, struct journal *journal)
{
    const struct stored_ids *stored = journal->options->stored_ids;
    WRITER(list);
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct question question = {.entry = journal_entry(journal, i)};
        const struct entry *entry = question.entry;
        struct id id;
        struct error ignored;
        if (!entry->text || !(entry->flags & HAS_ID) || !is_in_question(census, journal, entry) ||
            !id_parse_as(&id, span_of_text(journal_text(journal, entry).id), stored->rule,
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

void census_take(struct census *census, struct journal *journal)
{
    const uint64_t *kinds = journal->shapes.kinds;
    *census = (struct census){base_of(kinds, is_list(journal)), .codes = kinds[SHAPE_CODE]};
    count_codes(census, &journal->shapes);
    census->usual[SHAPE_CODE] = census->usual[SHAPE_ADDRESS] = census->usual[census->base] = true;
    census->usual[SHAPE_WORD] = census->usual[SHAPE_NAME] =
        census->base == SHAPE_NAME || census->base == SHAPE_SENTENCE;
    if (journal->options->stored_ids)
        ask_home(census, journal);
}

void census_judge(const struct census *census, struct journal *journal)
{
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        if (entry->verdict >= IS_TITLE)
            continue;
        /* A row that --where leaves out is still among those that the file's totals add up. */
        bool person = entry->flags & FILTERED && entry->flags & OWN_CODE &&
                      !(entry->flags & (LABELLED | HINTED));
        person |= entry->flags & HAS_ID && !(entry->flags & FAULTY) &&
                  (entry->flags & VOUCHED || !stands_out(census, journal, entry));
        entry->verdict = person ? IS_PERSON : IS_OPEN;
    }
}

bool census_widen(struct census *census, struct journal *journal)
{
    uint64_t people = census->codes + journal->shapes.kinds[SHAPE_ADDRESS], explained = 0,
             unexplained = 0;
    const char *last = "";
    bool widened = false;
    for (size_t i = 0; i < journal->entries.count; i++) {
        struct entry *entry = journal_entry(journal, i);
        const char *id = journal_text(journal, entry).id;
        if (entry->verdict == IS_PERSON || !(entry->flags & OFFERED))
            continue;
        if (entry->verdict == IS_OPEN && entry->flags & LISTED && !(entry->flags & VOUCHED) &&
            (entry->flags & HAS_AMOUNT || remark_read(span_of_text(id)).kind != REMARK_FAILURE)) {
            entry->flags |= VOUCHED;
            widened = true;
        }
        if (!(entry->flags & HAS_AMOUNT) || entry->shape.kind > SHAPE_SENTENCE)
            continue;
        explained += entry->verdict != IS_OPEN;
        unexplained +=
            entry->verdict == IS_OPEN && !(entry->flags & HINTED) && strcmp(id, last) != 0;
        last = id;
    }
    if (widened || census->usual[SHAPE_SENTENCE] || unexplained <= explained ||
        !(unexplained >= 4 ? 10 * unexplained >= people : unexplained >= 2 && unexplained > people))
        return widened;
    census->usual[SHAPE_WORD] = census->usual[SHAPE_NAME] = census->usual[SHAPE_SENTENCE] = true;
    return true;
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

static bool check_zeroed(const struct journal *journal, struct error *err)
{
    static const char problem[] =
        "the long ids have only zeros after their 15th digit, as when a spreadsheet has rounded "
        "them, so different people may share one; export again with this column as text, or if "
        "they are right, " SAY_SO;
    const struct shape_counts *counts = &journal->shapes;
    if (!counts->zeroed || journal->options->id_pattern ||
        !is_most(counts->zeroed, counts->long_numbers))
        return true;
    if (is_list(journal) && counts->zeroed >= 2)
        return fail_at(journal, counts->zeroed_line, ID_COLUMN, err, "%s", problem);
    ledger_warn(journal->options, counts->zeroed_line, "%s", problem);
    return true;
}

bool census_check_people(const struct census *census, const struct journal *journal,
                         struct error *err)
{
    for (size_t i = 0; i < journal->entries.count; i++) {
        const struct entry *entry = journal_entry(journal, i);
        if (entry->verdict != IS_PERSON || entry->flags & (VOUCHED | LISTED | FILTERED) ||
            !differs(census, journal, entry))
            continue;
        bool sparse = i && entry->flags & HAS_AMOUNT && !(entry->flags & OWN_CODE) &&
                      journal_entry(journal, i - 1)->verdict == IS_PERSON &&
                      journal_entry(journal, i - 1)->cells && !entry->cells;
        if (is_list(journal) || (sparse && journal->options->totals != TOTALS_NONE))
            return census_refuse(journal, entry, err);
        ledger_warn(journal->options, entry->line,
                    "%s was taken for a borrower, but is unlike the column's other ids and is not "
                    "registered; check it, and " SAY_SO,
                    text_quote(span_of_text(journal_text(journal, entry).id)).text);
        break;
    }
    return check_zeroed(journal, err);
}
