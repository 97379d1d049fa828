#!/usr/bin/env bats
# Ledgers and lists of users, through the tools. tests/unit/ledger.c has a file for each form.

load book

# real FILE ID-COLUMN AMOUNT-COLUMN REPORT ID BALANCE
real() {
    local file=$BATS_TEST_DIRNAME/../../../shared/ledgers/$1
    [ -f "$file" ] || skip "no $1"
    octo-book import -H acme "$file" --id-column "$2" --amount-column "$3" --json | has "$4"
    [ "$(octo-book show -H acme "$5")" = "$5"$'\t'"$6" ]
}

@test "Home Credit's ledger: many rows a borrower, blanks and third decimals" {
    real homecredit_bureau.csv SK_ID_CURR AMT_CREDIT_SUM_DEBT \
        '{ids: 1210, borrowers: 819, total: "687568379.80"}' 433174 948713.85
}

@test "Home Credit's ids, registered beside ids of another shape, give a verified sum" {
    local file=$BATS_TEST_DIRNAME/../../../shared/ledgers/homecredit_bureau.csv
    [ -f "$file" ] || skip 'no homecredit_bureau.csv'
    rm -r ex acme bank
    found "${SMALL[@]}"
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    awk -F, 'NR == 1 { while ($++c != "SK_ID_CURR"); print "id\nF123"; next } { print $c }
             END { print "F124" }' "$file" | octo-enroll users -H ex --json | has '{added: 1212}'
    sync_to acme
    sync_to zenith
    octo-book import -H acme "$file" --id-column SK_ID_CURR --amount-column AMT_CREDIT_SUM_DEBT
    lend zenith F123,5
    wallet alice 433174 acme
    expect 0 '' inquire alice sum
    holds '.status == "verified" and .sum == "948713.85"'
}

@test "a Czech bank's ledger: semicolons and CRLF" {
    real berka_loan.csv account_id amount \
        '{ids: 682, borrowers: 682, total: "103261740.00"}' 1787 96396.00
}

@test "a card issuer's ledger: exponents and negatives" {
    real uci_exponent.csv ID BILL_AMT1 \
        '{ids: 4002, borrowers: 3626, total: "197974515.00"}' 12829 100000.00
}

@test "the World Bank's ledger: grouping, long decimals and the id NA" {
    real ibrd_2022.csv 'Country Code' 'Due to IBRD' \
        '{ids: 121, borrowers: 52, total: "26398388160.54"}' MA 1728461223.78
}

@test "an ambiguous column names its place and the flag, which then settles it" {
    printf 'id;balance\nA1;5\nB2;1.234\n' > loans.csv
    run -4 octo-book import -H acme loans.csv
    [[ $output == *'loans.csv: line 3, column 2 "balance": "1.234"'*--decimal-mark* ]]
    octo-book import -H acme loans.csv --decimal-mark ,
    book_is 'A1,5.00 B2,1234.00'
    octo-book import -H acme loans.csv --decimal-mark .
    book_is 'A1,5.00 B2,1.23'
}

@test "an amount late in the column settles the earlier ones" {
    printf 'id;balance\nA1;1.234\nB2;0,5\n' | octo-book import -H acme -
    book_is 'A1,1234.00 B2,0.50'
}

@test "each format flag reaches the reader" {
    printf '\xc91:5\x80\nB2\nC3:7\n' | octo-book import -H acme --encoding windows-1252 \
        --delimiter : --no-header --id-column @1 --amount-column @2 --ragged --totals last
    book_is 'É1,5.00'
}

@test "a wrong column, an empty file and a missing file each have their status" {
    run -2 import 'A1,1' --amount-column due
    [[ $output == *'the columns are @1 "id", @2 "balance"'* ]]
    run -4 octo-book import -H acme /dev/null
    [[ $output == *'is empty'* ]]
    run -4 octo-book import -H acme absent.csv
    [[ $output == *absent.csv* ]]
}

@test "an unchecked totals line that does not add up, and a foreign currency, draw warnings" {
    run -0 import 'A1,€1 B2,€2 Total,€9' --totals last
    [[ $output == *'line 4'*'not the sum'*'marked EUR'*'"totals_line":4'* ]]
    book_is 'A1,1.00 B2,2.00'
}

@test "nobody registers twice, however the id is spelled" {
    printf '%s\n' 'name;ID' 'a;a-1' 'b;007' "c;'7" 'd;7.0' 'e;Ｄ４' 'Total;' |
        octo-enroll users -H ex --json | has '{rows: 5, added: 2, users: 5}'
}

@test "a list with one destroyed id registers nobody" {
    printf 'id\nD4\n1.10101E+17\n' > users.csv
    run -4 octo-enroll users -H ex users.csv
    [[ $output == *'users.csv: line 3, column 1 "id"'*spreadsheet* ]]
    echo id | octo-enroll users -H ex --json | has '{users: 3}'
}
