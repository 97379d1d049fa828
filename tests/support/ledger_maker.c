/* Drawing loans at random, and printing them as an export or as a report. */
#include "support/ledger_maker.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "ledger/words/words.h"

static const char *const lists[] = {
#define WORDS(list, items) items,
#define UNIT(power, items) items,
#define PERIOD(times, items) items,
#define SIGN(codes, items) items,
#include "ledger/words/words.def"
};

enum field {
    ID,
    BALANCE,
    NAME,
    LOAN,
    EMPLOYER,
    DATE,
    NOTE,
    BRANCH,
    FIELDS
};

static const char *const headings[FIELDS] = {"id",       "balance",      "name", "Loan No",
                                             "employer", "last payment", "note", "branch"};
static const char *const branches[] = {"Thousand Oaks", "North", "Branch 000", "Closed-end", "TOP"};

/* Where a sum stands, and what it says. */
enum style {
    NO_SUM,
    WITHOUT_ID,
    LABEL_FOR_ID,
    UNDER_ID, /* the borrower's, or for a branch a code */
    STYLES
};

struct maker {
    struct made_ledger *made;
    uint64_t state, line;
    enum field order[FIELDS];
    size_t width;
    bool has[FIELDS], names_are_ids;
    char delimiter;
    enum field label_field;
    unsigned page_size, page_rows, page;
    enum style carry;
    uint64_t total;
    const char *last_id;
};

/* SplitMix64. */
static unsigned below(struct maker *maker, size_t bound)
{
    uint64_t z = maker->state += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return (unsigned)((z ^ z >> 31) % bound);
}

#define PICK(maker, ...) \
    ((const char *[]){__VA_ARGS__})[below(maker, COUNT_OF(((const char *[]){__VA_ARGS__})))]

/* Half of the time, a word for a total. */
static void draw_word(struct maker *maker, char out[64], const char *ending)
{
    const char *list = below(maker, 2) ? lists[below(maker, COUNT_OF(lists))]
                                       : PICK(maker, TOTAL_WORDS, TOTAL_WORDS, SUBTOTAL_WORDS);
    const char *word = list + below(maker, strlen(list));
    while (word > list && word[-1] != '|')
        word--;
    snprintf(out, 64, "%.*s%s", (int)strcspn(word, "|"), word, ending);
    out[0] = (char)toupper((uint8_t)out[0]);
}

static void draw_id(struct maker *maker, char id[64], unsigned series, unsigned person)
{
    if (maker->names_are_ids)
        snprintf(id, 64, "%s %c%c %s",
                 PICK(maker, "Total", "Suma", "Amara", "Jumlah", "Kato", "Wu"), 'A' + person / 26,
                 'a' + person % 26, PICK(maker, "Stores", "Ltd", "Rao"));
    else if (series == 0 && !below(maker, 4))
        snprintf(id, 64, "%s%u", PICK(maker, "AK1234", "F", "PVT-77", ""), 50 + person);
    else
        snprintf(id, 64, "%s%u", series == 1 ? "C" : "", (series ? 1001 : 23456781) + person);
}

static void draw_loans(struct maker *maker, bool wrapped)
{
    struct made_ledger *made = maker->made;
    unsigned people = (wrapped ? 6 : 3) + below(maker, below(maker, 4) ? 6 : 40);
    unsigned series = below(maker, 4), few = below(maker, 3), branch = 0;
    for (unsigned person = 0; person < people; person++) {
        struct made_loan loan = {.branch = branch +=
                                 person == 3 || (person > 3 && branch < 4 && !below(maker, 4))};
        draw_id(maker, loan.id, series, person);
        draw_word(maker, loan.name, PICK(maker, "", "", " Rao", " Motors Ltd"));
        /* A report in which few have several loans may show its subtotals too seldom to tell. */
        unsigned loans =
            wrapped && person % 2 ? 2 + below(maker, 3) : 1 + below(maker, 2) * below(maker, 4);
        for (uint64_t i = 0, sum = 0; i < loans; i++, sum += loan.cents) {
            loan.cents = sum && !below(maker, 3) ? sum
                         : few                   ? 50000 * (1 + below(maker, 3))
                                                 : 100 + below(maker, 900000);
            if (!i || !below(maker, 4))
                draw_word(maker, loan.employer, "");
            snprintf(loan.note, sizeof loan.note, "%s",
                     below(maker, 5)
                         ? ""
                         : PICK(maker, "Lump sum", "Total loss", "Balance b/f", "late", "Total"));
            snprintf(loan.date, sizeof loan.date, "2026-11-%02u", 1 + below(maker, 3));
            loan.date[0] = (char)(below(maker, 5) ? '2' : 0);
            loan.number = 7001 + (unsigned)made->count;
            made->loans[made->count++] = loan;
        }
    }
}

static size_t end_of_run(const struct made_ledger *made, size_t first, bool of_branch,
                         uint64_t *sum)
{
    size_t end = first;
    for (*sum = 0;
         end < made->count && (of_branch ? made->loans[end].branch == made->loans[first].branch
                                         : !strcmp(made->loans[end].id, made->loans[first].id));)
        *sum += made->loans[end++].cents;
    return end;
}

static bool has_word_for_total(const struct maker *maker, const struct made_loan *loan)
{
    const char *cells[FIELDS] = {
        [NAME] = loan->name, [EMPLOYER] = loan->employer, [NOTE] = loan->note};
    for (enum field field = 0; field < FIELDS; field++)
        if (maker->has[field] && cells[field] &&
            (text_mentions(span_of_text(cells[field]), TOTAL_WORDS) ||
             text_mentions(span_of_text(cells[field]), SUBTOTAL_WORDS)))
            return true;
    return false;
}

/* Whether a report with subtotals could have these very cells. There are no loans' numbers. Each
 * borrower with several rows ends, or each begins, with the sum of her others. Either all who have
 * one loan have such a row, or none has. At least two have one, with a word for a total in each; or
 * at least three have one that adds up several loans. */
static bool is_twin(const struct maker *maker, bool leads)
{
    const struct made_ledger *made = maker->made;
    size_t rows[3] = {0}; /* how many borrowers have one, two, and more */
    bool worded = true;
    uint64_t sum;
    for (size_t first = 0, end; first < made->count; first = end) {
        end = end_of_run(made, first, false, &sum);
        const struct made_loan *loan = &made->loans[leads ? first : end - 1];
        rows[end - first > 2 ? 2 : end - first - 1]++;
        if (end - first > 1 && 2 * loan->cents != sum)
            return false;
        worded &= end - first == 1 || has_word_for_total(maker, loan);
    }
    return !made->has_numbers && !(rows[0] && rows[1]) &&
           ((worded && rows[1] + rows[2] > 1) || rows[2] > 2);
}

/* The same for a report with a totals line: a word for a total, under an id of another series. */
static bool ends_like_total(const struct maker *maker)
{
    const struct made_ledger *made = maker->made;
    const struct made_loan *last = &made->loans[made->count - 1];
    uint64_t others = 0;
    for (const struct made_loan *loan = made->loans; loan < last; loan++)
        others += loan->cents;
    return !made->has_numbers && last->cents == others && has_word_for_total(maker, last) &&
           last->id[0] != last[-1].id[0];
}

static void print_line(struct maker *maker, const char *text)
{
    write_format(&maker->made->text, "%s\n", text);
    maker->line++;
}

static void print_cells(struct maker *maker, const char *const cells[FIELDS])
{
    struct writer *text = &maker->made->text;
    for (size_t i = 0; i < maker->width; i++) {
        const char *cell = cells[maker->order[i]] ? cells[maker->order[i]] : "";
        bool quoted = strpbrk(cell, ",;\"");
        write_format(text, "%.*s%s", i > 0, &maker->delimiter, quoted ? "\"" : "");
        for (; *cell; cell++)
            write_format(text, "%c%s", *cell, *cell == '"' ? "\"" : "");
        write_format(text, "%s", quoted ? "\"" : "");
    }
    print_line(maker, "");
}

static void print_amount(struct maker *maker, const char *cells[FIELDS], uint64_t cents)
{
    char amount[32];
    snprintf(amount, sizeof amount, "%" PRIu64 ".%02" PRIu64, cents / 100, cents % 100);
    cells[BALANCE] = amount;
    print_cells(maker, cells);
    cells[BALANCE] = NULL;
}

static void print_sum(struct maker *maker, enum style style, const char *id, const char *label,
                      uint64_t cents)
{
    const char *cells[FIELDS] = {0};
    cells[maker->label_field] = label;
    cells[ID] = style == UNDER_ID ? id : style == LABEL_FOR_ID ? label : NULL;
    cells[maker->label_field] =
        style == LABEL_FOR_ID && maker->label_field != ID ? NULL : cells[maker->label_field];
    if (style)
        print_amount(maker, cells, cents);
}

static void print_top(struct maker *maker)
{
    char title[64];
    snprintf(title, sizeof title, "Loans outstanding - page %u", ++maker->page);
    if (maker->page_size % 2)
        print_line(maker, title);
    print_cells(maker, headings);
}

static void print_loan(struct maker *maker, struct made_loan *loan)
{
    char number[32];
    if (maker->page_size && maker->page_rows++ == maker->page_size) {
        print_sum(maker, maker->carry, maker->last_id, "Carried forward", maker->total);
        snprintf(number, sizeof number, "Page %u", maker->page);
        if (maker->page_size % 3 == 0)
            print_line(maker, number);
        print_top(maker);
        print_sum(maker, maker->carry, maker->last_id, "Brought forward", maker->total);
        maker->page_rows = 1;
    }
    snprintf(number, sizeof number, "%s%u", maker->width % 2 ? "L" : "", loan->number);
    const char *cells[FIELDS] = {loan->id,       NULL,       loan->name, number,
                                 loan->employer, loan->date, loan->note, branches[loan->branch]};
    print_amount(maker, cells, loan->cents);
    loan->line = maker->line;
    maker->total += loan->cents;
    maker->last_id = loan->id;
}

static void print_report(struct maker *maker)
{
    struct made_ledger *made = maker->made;
    /* A label needs a cell to stand in, and an id must be told from it. */
    size_t styles = maker->width > 2 ? STYLES : UNDER_ID;
    enum style own = below(maker, STYLES), shared = below(maker, styles);
    bool for_all = below(maker, 2), leads = !below(maker, 4), headed = !below(maker, 3);
    const char *label = maker->names_are_ids
                            ? "Subtotal"
                            : PICK(maker, "Subtotal", "Total", "Summe", "小计", "Yekun");
    const char *own_label = own != LABEL_FOR_ID && !below(maker, 3) ? "" : label;
    maker->page_size = below(maker, 2) * (3 + below(maker, 9));
    maker->carry = below(maker, styles);
    print_top(maker);
    for (size_t at = 0; at < made->count;) {
        uint64_t branch_sum, sum;
        size_t branch_end = end_of_run(made, at, true, &branch_sum);
        char text[64], code[16];
        snprintf(text, sizeof text, "Branch: %s", branches[made->loans[at].branch]);
        snprintf(code, sizeof code, "BRANCH-%u", made->loans[at].branch + 1);
        if (headed)
            print_line(maker, text);
        snprintf(text, sizeof text, "%s %s", branches[made->loans[at].branch], label);
        while (at < branch_end) {
            size_t end = end_of_run(made, at, false, &sum);
            const char *id = made->loans[at].id;
            enum style style = for_all || end - at > 1 ? own : NO_SUM;
            maker->last_id = leads && style == UNDER_ID ? id : maker->last_id;
            print_sum(maker, leads ? style : NO_SUM, id, own_label, sum);
            while (at < end)
                print_loan(maker, &made->loans[at++]);
            print_sum(maker, leads ? NO_SUM : style, id, own_label, sum);
        }
        print_sum(maker, shared, code, text, branch_sum);
    }
    print_sum(maker, below(maker, UNDER_ID), NULL, PICK(maker, "Total", "Grand total", "合计"),
              maker->total);
}

void made_ledger_make(struct made_ledger *made, uint64_t seed, bool wrapped)
{
    struct maker maker = {made, 2 * seed + wrapped};
    made->text.size = made->count = 0;
    maker.delimiter = *PICK(&maker, ",", ",", ";", "\t");
    maker.names_are_ids = !below(&maker, 8);
    for (enum field field = 0; field < FIELDS; field++) {
        if (!(maker.has[field] = field <= BALANCE || below(&maker, 2)))
            continue;
        size_t place = below(&maker, ++maker.width);
        maker.order[maker.width - 1] = maker.order[place];
        maker.order[place] = field;
        maker.label_field =
            field > BALANCE && (!maker.label_field || below(&maker, 2)) ? field : maker.label_field;
    }
    draw_loans(&maker, wrapped);
    made->has_numbers = maker.has[LOAN];
    made->is_twin =
        !wrapped && (is_twin(&maker, false) || is_twin(&maker, true) || ends_like_total(&maker));
    if (wrapped) {
        print_report(&maker);
        return;
    }
    char word[64];
    draw_word(&maker, word, "");
    if (!below(&maker, 3) && !strchr(word, '"')) {
        write_format(&made->text, "%s: ", PICK(&maker, "Branch", "Product", "Officer"));
        print_line(&maker, word);
    }
    print_top(&maker);
    for (size_t i = 0; i < made->count; i++)
        print_loan(&maker, &made->loans[i]);
}

void made_ledger_release(struct made_ledger *made)
{
    writer_release(&made->text);
}
