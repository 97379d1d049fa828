/* Small files in each form that exports take, and what must be read from them. */
#include "support/unit.h"

#include <glob.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/pile.h"
#include "ledger/amount.h"
#include "ledger/cells/sum.h"
#include "ledger/ledger.h"
#include "ledger/rows/table.h"
#include "store/db.h"

#define BOTH "A1=10.50 B2=20.00"

struct listed {
    uint64_t line;
    char id[MAX_ID_SIZE + 1];
    struct number amount;
};

static bool keep_row(void *rows, const struct ledger_row *row, struct error *err)
{
    struct listed *listed = pile_add(rows);
    *listed = (struct listed){row->line, .amount = row->amounts[0].number};
    memcpy(listed->id, row->id.typed, sizeof listed->id);
    return true;
}

static void list_row(struct writer *list, const struct ledger_summary *summary, struct listed *row)
{
    SCOPED(sum_release) struct sum sum;
    struct rounded rounded;
    sum_init(&sum);
    ledger_settle(&summary->columns[FIGURE_SUM], &row->amount);
    sum_add(&sum, &row->amount);
    assert_true(sum_round(&sum, 2, &rounded));
    if (ledger_withdrew(summary, row->line))
        return;
    write_format(list, " %s", row->id);
    if (row->amount.digits[0])
        write_format(list, "=%s", amount_format(rounded.balance, 2).text);
}

/* The file's rows must be `expected`. If that starts with '!', the rest must be in the error. */
static void check_bytes(struct span file, struct ledger_options options, const char *expected)
{
    int fd = memfd_create("ledger", 0);
    assert_int_equal(write(fd, file.data, file.size), file.size);
    WRITER(path);
    write_format(&path, "/dev/fd/%d", fd);
    options.path = writer_text(&path);
    if (!options.id_column) {
        options.id_column = "id";
        options.amount_columns[FIGURE_SUM] = "balance";
    }

    WRITER(list);
    SCOPED(pile_release) struct pile rows = {sizeof(struct listed)};
    SCOPED(ledger_summary_release) struct ledger_summary summary;
    struct error err = {0};
    bool read = ledger_read(&options, "USD", keep_row, &rows, &summary, &err);
    for (size_t i = 0; read && i < rows.count; i++)
        list_row(&list, &summary, pile_at(&rows, i));
    close(fd);
    const char *found = read ? writer_text(&list) + (list.size > 0) : err.message;
    if (expected[0] == '!' ? read || !strstr(found, expected + 1) : strcmp(found, expected) != 0) {
        print_error("in this file:\n%.*s\n", file.size < 300 ? (int)file.size : 300, file.data);
        assert_string_equal(found, expected);
    }
}

#define OPTIONS(...) ((struct ledger_options){.path = NULL, __VA_ARGS__})
#define READS(text, expected, ...) \
    check_bytes(SPAN(text, sizeof(text) - 1), OPTIONS(__VA_ARGS__), expected)
#define USERS(text, expected, ...) READS(text, expected, .id_column = "id", __VA_ARGS__)

static struct span encode(struct arena *arena, const char *text, const char *encoding)
{
    size_t left = strlen(text), size = 4 * left, room = size;
    char *bytes = arena_new(arena, size, 1), *out = bytes, *in = (char *)text;
    iconv_t conversion = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(conversion, &in, &left, &out, &room), 0);
    iconv_close(conversion);
    return SPAN(bytes, size - room);
}

static void delimiters(void **state)
{
    READS("id,balance\nA1,10.5\nB2,20\n", BOTH);
    READS("id;name, first;balance\nA1;Li, Na;10,5\nB2;a,b,c,d;20\n", BOTH);
    READS("id\tnote\tbalance\nA1\t\t10,5\nB2\t\t20\n", BOTH);
    READS("id|balance\nA1|10.5\nB2|20\n", BOTH);
    READS("id, balance\nA1, \"10.5\"\n B2 , 20\n", BOTH);
    READS("id:balance\nA1:10.5\nB2:20\n", BOTH, .delimiter = ':');
    READS("sep=:\r\nid:balance\r\nA1:10.5\r\nB2:20\r\n", BOTH);
    READS("\"sep=;\"\nid;balance\nA1;x\n", "!line 3, column 2 \"balance\"");
}

static void line_ends(void **state)
{
    READS("id,balance\r\nA1,10.5\r\nB2,20\r\n\x1A", BOTH);
    READS("id,balance\rA1,10.5\rB2,20", BOTH);
    READS("id,balance\r\r\nA1,10.5\nB2,20\r\n", BOTH);
    READS("id,x,balance\r\nA1,\"a\r\nb\nc\",1\r\n\r\nB2,,x\r\n", "!line 6, column 3");
}

static void quotes(void **state)
{
    READS("\"id\",\"x\",\"balance\"\n\"A1\",\"a,\"\"b\"\"\nC3,5\",\"10.5\"\nB2,,20\n", BOTH);
    READS("id,x,balance\nA1,5\" disk,10.5\nB2,\"Big\" Bob,20\n", BOTH);
    READS("id,x,balance\nA1,\"open,10.5\nB2,\"shut\",20\n", "!line 2, column 2: a quote opens");
    READS("id,balance\nA1,10.5\nB2,\"20", "!line 3, column 2: a quote opens");
}

static void encodings(void **state)
{
    static const char *const unicode[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    static const char marked[] = "\uFEFFid\t姓名\tbalance\r\n京1\t李😀\t10.5\r\n";
    ARENA(arena);
    for (size_t i = 0; i < COUNT_OF(unicode); i++) {
        check_bytes(encode(&arena, marked, unicode[i]), OPTIONS(), "京1=10.50");
        check_bytes(encode(&arena, marked + 3, unicode[i]), OPTIONS(), "京1=10.50");
        check_bytes(encode(&arena, marked, unicode[i]), OPTIONS(.encoding = "cp1252"), "京1=10.50");
    }
    check_bytes(encode(&arena, marked, "UTF-32LE"), OPTIONS(), "京1=10.50");

    struct span chinese = encode(&arena, "证件号|姓名|余额\n京1|皘|10.5元\n", "GB18030");
    struct ledger_options options = {.id_column = "证件号", .amount_columns[FIGURE_SUM] = "余额"};
    check_bytes(chinese, options, "!--encoding");
    options.encoding = "gb18030";
    check_bytes(chinese, options, "京1=10.50");

    READS("id;balance\n\xC9"
          "1;10,5\xA0\x80\n",
          "É1=10.50", .encoding = "windows-1252");
    READS("id;balance\nA1;10,5\xA0\x80\n", "!--encoding");
    READS("id,balance\n", "!`iconv -l`", .encoding = "klingon");
}

static void bytes_in_unused_columns_never_matter(void **state)
{
    READS("id,n\xE4me,balance\nA1,Zo\xEB\0,10.5\nB2,\x81\xFF,20\n", BOTH);
    READS("id,x,balance\nA1,\x81,10.5\nB2,\x81\x30,20\n", BOTH, .encoding = "gb18030");
    READS("id,x,balance\nA1,\x81,10.5\nB2,\x8D,20\n", BOTH, .encoding = "windows-1252");
}

static void characters_may_straddle_the_pieces_of_a_long_file(void **state)
{
    ARENA(arena);
    WRITER(text);
    WRITER(expected);
    write_format(&text, "id,balance\n");
    for (unsigned i = 0; i < 20000; i++) {
        write_format(&text, "𠀀𠀁𠀂𠀃𠀄𠀅𠀆𠀇𠀈𠀉%u,1\r\n", i);
        write_format(&expected, " 𠀀𠀁𠀂𠀃𠀄𠀅𠀆𠀇𠀈𠀉%u=1.00", i);
    }
    check_bytes(encode(&arena, writer_text(&text), "GB18030"), OPTIONS(.encoding = "GB18030"),
                writer_text(&expected) + 1);
}

static void headers(void **state)
{
    READS("Loans, by \"id\"\nid\n,,\nAs of,1 May\n ID , Bal_ance \nA1,10.5\nB2,20\n", BOTH);
    READS("\"Customer\nNo\",ＤＵＥ\nA1,10.5\nB2,20\n", BOTH, .id_column = "customer_no",
          .amount_columns[FIGURE_SUM] = "due");
    READS("id,balance\nA1,10.5\n\uFEFFid,balance\nB2,20\n", BOTH);
    READS("id,balance\n", "");
    READS("Title\nid;amount\nA1;1,5\n", "!line 2: no column is called \"balance\"; the columns are "
                                        "@1 \"id\", @2 \"amount\"");
    READS("id,Balance,balance\nA1,1,2\n", "!more than one column");
    READS("id,x,x\nA1,1,10.5\nB2,1,20\n", BOTH, .id_column = "id",
          .amount_columns[FIGURE_SUM] = "@3");
    READS("A1;10,5\nB2;20\n", "!--no-header", .id_column = "@1",
          .amount_columns[FIGURE_SUM] = "@2");
    READS("A1;10,5\nB2;20\n", BOTH, .id_column = "@1", .amount_columns[FIGURE_SUM] = "@2",
          .no_header = true);
    USERS("country,people\nFR,68\nID,280\nNA,3\n", "!no column is called");
}

static void other_formats(void **state)
{
    READS("PK\x03\x04\x14\0", "!cut short");
    READS("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "!save it as .xlsx");
    READS("<?xml version=\"1.0\"?>\n<Workbook>", "!save it as .xlsx");
    READS("", "!empty");
    READS("\uFEFF\r\n", "!empty");
}

static void rows_that_are_nobodys(void **state)
{
    READS("id,balance\n\nA1,10.5\n  \n,\n,0.00\n# a comment\nB2,20\n,\n", BOTH);
    READS("balance|id\n-------+--\n10.5|A1\n20|B2\n(2 rows)\n", BOTH);
    READS("id,balance\n--,-----\n,USD\nA1,10.5\nB2,20\n\nPrinted on 1 May,\n", BOTH);
    READS("id,balance\nA1,10.5\nNorth branch\nB2,20\n",
          "!line 3, column 1 \"id\": \"North branch\"");
    USERS("id\nA1\n\nNA\nNULL\nB2\n(3 rows affected)\n", "A1 NA B2");
    USERS("id\nAnn Lee\n\nBo Chen\n", "Ann Lee Bo Chen");
}

static void totals_lines(void **state)
{
    READS("id,balance\nA1,10.5\nB2,20\nTotal,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\nSubtotal,30.5\nGRAND TOTAL (USD):,30.5\nEnd of report,\n",
          BOTH);
    READS("id,balance\nA1,10.5\nB2,20\nTotal outstanding,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\n合 计,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\nYekun,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\n\n,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\n,30\n", BOTH);
    READS("x,id,balance\na,A1,10.5\nb,B2,20\nSumme,,99\n", "!not the sum");
    READS("x,id,balance\na,A1,10.5\nb,B2,20\nTotal,2,30.5\n", BOTH);
    READS("id,balance\nA1,10.5\nB2,20\nC3,7\n", BOTH, .totals = TOTALS_LAST);
    READS("id,balance\nA1,10.5\nTotal,15\nB2,20\n", "!line 3, column 1 \"id\": this looks like");
    USERS("id,name\nA1,Ann\nB2,Bo\nTotal,2\n", "A1 B2");
    USERS("name,id\nAnn,1001\nBo,1002\nTotal,2\n", "!--totals last");
    USERS("name,id\nAnn,1001\nBo,1002\nSuma,1003\n", "1001 1002 1003");
}

static void people_who_only_resemble_totals(void **state)
{
    READS("id,balance\nA1,10\nB2,20\nC3,30\n", "A1=10.00 B2=20.00 C3=30.00");
    READS("id,balance\nA1,10\nSUM-001,10\n", "A1=10.00 SUM-001=10.00");
    READS("x,id,balance\na,A1,10.5\nTotal,B2,20\n", BOTH);
    READS("id,balance\nAcme,1\nTotal Energies,2\n", "Acme=1.00 Total Energies=2.00");
    READS("id,balance\nTotal,1\nA1,2\n", "Total=1.00 A1=2.00", .totals = TOTALS_NONE);
}

static void amounts_with_no_id(void **state)
{
    READS("id,balance\nA1,10.5\n,10.5\nB2,20\n", "!line 3, column 1 \"id\": the amount 10.50");
    READS("id,balance\nA1,10.5\nNULL,7\nB2,20\n", "!has no id");
    READS("id,balance\nA1,10.5\nB2,20\n,7\n", "!--totals last");
    READS("id,balance\nA1,10.5\nB2,20\n,7\n", BOTH, .totals = TOTALS_LAST);
    READS("id,balance\nA1,10.5\n,7\nTotal,17.5\n", "!line 3");
    READS("id,balance\n,7\n", "!has no id");
}

static void ids_that_a_number_format_spoiled(void **state)
{
    READS("id,balance\nA1,1\n1.10101E+17,5\n", "!line 3, column 1 \"id\": the id \"1.10101E+17\"");
    USERS("id\n999.000\n1000.000\n", "!line 2, column 1 \"id\": the id \"999.000\" may have");
}

static void uneven_rows(void **state)
{
    READS("id,balance\nA1,10.5,\nB2,20,\n", BOTH);
    READS("id,balance,x\nA1,10.5\nB2,20,x\n", BOTH);
    READS("id,balance\nA1,1,234.50\n", "!line 2, column 3: the row has more cells");
    READS("id,balance,x\nA1,1,234.50,\nB2,20,\n", "!line 2, column 4: the row has more cells");
    READS("id,x,balance\nA1,Ann\nLee,10.5\n", "!line 2, column 3 \"balance\": the row has only 2");
    READS("id,balance,x\nA1,10.5,x\nB2,2", "!cut short");
    READS("id,balance\nA1,10.5,x\nB2\n", "A1=10.50 B2", .ragged = true);
}

static void a_row_has_a_size_limit(void **state)
{
    WRITER(file);
    write_format(&file, "id,balance\nA1,\"");
    memset(write_space(&file, MAX_RECORD_SIZE + 1), 'x', MAX_RECORD_SIZE + 1);
    check_bytes(writer_span(&file), OPTIONS(), "!past the limit");
}

/* csv-spectrum pairs each file with its rows as JSON, which SQLite can read. */

static bool match_json(void *cells, const struct record *record, enum place place,
                       struct error *err)
{
    for (size_t i = 0; place == IN_BODY && i < record->count; i++) {
        assert_true(rows_next(cells));
        assert_true(span_equal_var(record->cells[i], rows_blob(cells, "atom")));
    }
    return true;
}

static void csv_spectrum(void **state)
{
    glob_t tables, answers;
    if (glob("../shared/ledgers/csv-spectrum/csvs/*.csv", 0, NULL, &tables) != 0)
        skip();
    assert_int_equal(glob("../shared/ledgers/csv-spectrum/json/*.json", 0, NULL, &answers), 0);
    assert_int_equal(tables.gl_pathc, answers.gl_pathc);

    SCOPED(db_close) struct db db;
    struct error err;
    assert_true(db_open(&db, ":memory:", &err));
    for (size_t i = 0; i < tables.gl_pathc; i++) {
        char json[4096] = "";
        FILE *file = fopen(answers.gl_pathv[i], "r");
        assert_in_range(fread(json, 1, sizeof json, file), 1, sizeof json - 1);
        fclose(file);
        ROWS(cells, &db, "SELECT atom FROM json_tree(?) WHERE type = 'text'",
             VALUES(TEXT_VALUE(json)));
        SCOPED(header_release) struct header header = {0};
        struct ledger_options options = {.path = tables.gl_pathv[i], .id_column = "@1"};
        assert_true(table_read(&options, &header, match_json, &cells, &err));
        assert_false(rows_next(&cells));
    }
    globfree(&tables);
    globfree(&answers);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(delimiters),
        cmocka_unit_test(line_ends),
        cmocka_unit_test(quotes),
        cmocka_unit_test(encodings),
        cmocka_unit_test(bytes_in_unused_columns_never_matter),
        cmocka_unit_test(characters_may_straddle_the_pieces_of_a_long_file),
        cmocka_unit_test(headers),
        cmocka_unit_test(other_formats),
        cmocka_unit_test(rows_that_are_nobodys),
        cmocka_unit_test(totals_lines),
        cmocka_unit_test(people_who_only_resemble_totals),
        cmocka_unit_test(amounts_with_no_id),
        cmocka_unit_test(ids_that_a_number_format_spoiled),
        cmocka_unit_test(uneven_rows),
        cmocka_unit_test(a_row_has_a_size_limit),
        cmocka_unit_test(csv_spectrum),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
