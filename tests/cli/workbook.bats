#!/usr/bin/env bats
# Workbooks, as openpyxl and XlsxWriter write them, and the oddities of other writers.

load book
load rows

setup() {
    nowhere
    cp -a "$BATS_FILE_TMPDIR"/{ex,acme} .
    [ -d "$BATS_FILE_TMPDIR/books" ] || (
        mkdir "$BATS_FILE_TMPDIR/books" && cd "$BATS_FILE_TMPDIR/books" &&
            /usr/bin/python3 -B "$BATS_TEST_DIRNAME/workbooks.py" # the one that sees Debian's modules
    )
    cp "$BATS_FILE_TMPDIR"/books/* .
}

@test "shared and inline strings, long ids, numbers and dates" {
    for file in openpyxl shared inline; do
        reads '110101199001=1.23 110101199001010028=1250.50' $file.xlsx --where 'as of=2026-11-30'
        reads '000110101199001=1000.50' $file.xlsx --where 'as of=2026-10-31'
        enrols 2 $file.xlsx
    done
    reads '12345=2.68 7=1' prefixed.xlsx
    stops 'line 2*rounded number' rounded.xlsx
}

@test "a workbook may come through a pipe" {
    octo-book import -H acme < <(cat cover.xlsx)
    book_is 'A1,100.00 B2,7.00'
}

@test "the sheet is the one with the columns, or the one that --sheet names" {
    reads 'A1=100 B2=7' cover.xlsx
    stops '@1 "Sheet 1", @2 "Sheet 2"*--sheet' sheets.xlsx
    warns 'seems to hold loans' 'C3=9' sheets.xlsx --sheet 'sheet 2'
    warns 'seems to hold loans' 'A1=100 B2=7' sheets.xlsx --sheet @1
    stops 'no sheet has that name' sheets.xlsx --sheet Loans
}

@test "a merged id is each row's, a merged amount counts once, and hidden rows are reported" {
    warns 'line 4*hides' 'A1=200 B2=7' merged.xlsx
    has '{rows: 4, hidden_rows: 1}' < report
}

@test "formulas give their saved values, and must have one" {
    reads 'A1=100 B2=7' formulas.xlsx
    stops 'line 2*no saved value' no-value.xlsx
    stops 'line 2*no saved value' zero-value.xlsx
}

@test "entities, filler, a cut file and other archives are refused" {
    stops 'document type' entity.xlsx
    stops 'past the limit' filler.xlsx
    head -c 2000 shared.xlsx > cut.xlsx
    stops 'cut short' cut.xlsx
    stops 'no .xlsx workbook' other.zip
}

@test "a sheet's name and a number format may say what the amounts mean" {
    stops 'sheet*000*--scale 1000 ' scaled.xlsx
    reads 'A1=100000 B2=7000' scaled.xlsx --scale 1000
    stops 'line 3*mixes currencies' priced.xlsx
    reads 'A1=100' sided.xlsx
    reads 'A1=100 B2=7' signed.xlsx
}

# odd GROUP [--no-rows]: each workbook of that group in odd_workbooks.py is read as it says.
odd() {
    mkdir odd && cd odd || return
    python3 -B "$BATS_TEST_DIRNAME/odd_workbooks.py" "$1"
    for file in *.xlsx; do
        echo "$file"
        if [[ -f ${file%.*}.cells ]]; then
            cells < "$file" > found
            diff found "${file%.*}.cells"
        else
            run -1 --separate-stderr cells "${@:2}" < "$file"
            # shellcheck disable=SC2154 # bats sets it
            [[ $stderr == *"$(< "${file%.*}.refusal")"* ]] || { echo "$stderr" && false; }
        fi
    done
}

@test "each type of cell, with runs, readings and escapes" {
    odd values
}

@test "formulas with no value, with a placeholder, or that sum their column" {
    odd formulas
}

@test "number formats show dates, times, units, currencies, sides and codes" {
    odd formats
}

@test "extensions, namespaces, and rows and cells without references or out of order" {
    odd markup
}

@test "each spelling of a part's name" {
    odd names
}

@test "one budget covers the whole file" {
    odd limits --no-rows
}
