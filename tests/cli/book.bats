#!/usr/bin/env bats
# A lender's day: imports, statements and syncs.

load book

open_inquiry() {
    ask alice sum | octo-verify query -H ex > open.octo
}

finish_inquiry() {
    octo-pir -H acme open.octo | consent alice --min-group 1 | conclude
}

@test "an import adds each person's rows, and reports what it did" {
    import 'A1,10.005 a-1,5 B2,-3.5 C3, Z9,7' |
        has '{rows: 5, ids: 4, borrowers: 2, total: "22.00", rounded: 1, negative: 1,
              empty_amounts: 1, added: 2, unregistered: 1, statements_due: 2}'
    book_is 'A1,15.00 Z9,7.00'
    [ "$(octo-book show -H acme ' ａ-1')" = $'A1\t15.00' ]
    octo-book show -H acme Z9 --json | has '{id: "Z9", balance: "7.00"}'
    octo-book status -H acme --json | has '{directory_entries: 3, borrowers: 2, total: "22.00"}'
}

@test "show prints nothing for one who owes nothing, and fails for a stranger" {
    import 'A1,0'
    run -0 octo-book show -H acme A1
    [ -z "$output" ]
    run -4 octo-book show -H acme B2
    [[ $output == *"no import has listed 'B2'"* ]]
}

@test "a plain import replaces the book, and --update changes only those listed" {
    import 'A1,1 B2,2 C3,3'
    import 'A1,1 b2,5 D4,4' | has '{added: 1, changed: 1, cleared: 1, unchanged: 1}'
    book_is 'A1,1.00 D4,4.00 b2,5.00'
    import 'D4,0 C3,9' --update | has '{total: "9.00", book_total: "15.00", cleared: 1}'
    book_is 'A1,1.00 C3,9.00 b2,5.00'
}

@test "a dry run and a failed import change nothing" {
    import 'A1,1 B2,2'
    cp -a acme before
    import 'A1,7 B2,8' --dry-run | has '{dry_run: true, changed: 2}'
    run -4 import 'A1,7 B2,8 C3,oops'
    [[ $output == *'standard input: line 4, column 2 "balance": "oops" is not an amount'* ]]
    run -4 import 'A1,7 B2,8 C3,1e15'
    [[ $output == *'line 4'*'2814749767106.55, the limit'* ]]
    diff -r acme before
}

@test "clearing most of the book needs --force" {
    import 'A1,1 B2,2 C3,3'
    run -3 import 'A1,1'
    [[ $output == *"would clear 2 of the book's 3 borrowers"*--force* ]]
    run -3 import '' --dry-run
    [[ $output == *'"cleared":3'* ]]
    book_is 'A1,1.00 B2,2.00 C3,3.00'
    import 'A1,1' --force
    book_is 'A1,1.00'
}

@test "--changed writes each due statement once, repaid ones included" {
    import 'A1,1 B2,2 C3,0'
    [ "$(octo-book statement -H acme --changed out | cut -f1 | sort | xargs)" = 'A1 B2' ]
    import 'A1,1 C3,3'
    octo-book statement -H acme --changed -a -o out > list
    [ "$(cut -f1 list | sort | xargs)" = 'B2 C3' ]
    [ "$(stat -c %a out out/* | xargs)" = '700 600 600 600' ]
    grep -q BEGIN out/C3-*.octo
    run -0 octo-book statement -H acme --changed out
    [ -z "$output" ]
}

@test "statements stay due when their files or their list cannot be written" {
    import 'A1,1'
    touch file
    run -5 octo-book statement -H acme --changed file
    run -5 bash -c 'octo-book statement -H acme --changed out > /dev/full'
    [ "$(octo-book statement -H acme --changed out | cut -f1)" = A1 ]
}

@test "any id gives a safe file name of its own" {
    import '../x,1 x/,2 x,3 -rf,4 京,5 沪,6'
    octo-book statement -H acme --changed out | cut -f2 | sort -u > files
    [ "$(grep -cE '^out/([a-z]+-)?[0-9a-f]{32}\.octo$' files)" = 6 ]
    [ "$(find out -type f | wc -l)" = 6 ]
}

@test "a borrower who registers after her loan is found by the next sync" {
    import 'A1,1 00-42,250' | has '{unregistered: 1}'
    printf 'id\n42.0\n' | octo-enroll users -H ex
    octo-enroll list -H ex --since "$(octo-book status -H acme --serial)" | octo-book sync -H acme
    octo-book status -H acme --json | has '{directory_entries: 4, unregistered: 0}'
    wallet alice 42
    octo-book statement -H acme 42 | octo-wallet add -H alice
    open_inquiry
    finish_inquiry | has '{status: "verified", sum: "250.00"}'
}

@test "a sync that would leave a gap names the serial to start from" {
    printf 'id\nD4\nE5\n' | octo-enroll users -H ex
    octo-enroll list -H ex --since 4 > late.octo
    run -75 octo-book sync -H acme late.octo
    [[ $output == *'--since 3'* ]]
}

@test "an import during an inquiry fails nobody, even with only the newer statement" {
    import 'A1,100 B2,2'
    wallet alice A1
    open_inquiry
    import 'A1,999 B2,2'
    octo-book statement -H acme A1 | octo-wallet add -H alice
    finish_inquiry | has '{status: "verified", sum: "100.00"}'
}

@test "a statement that arrives late does not bring back a repaid loan" {
    import 'A1,100 B2,2'
    octo-book statement -H acme --changed old
    import 'B2,2'
    octo-book statement -H acme --changed new
    wallet alice A1
    octo-wallet add -H alice new/A1-*.octo
    octo-wallet add -H alice old/A1-*.octo
    open_inquiry
    finish_inquiry | has '{status: "verified", sum: "0.00"}'
}

@test "an import takes no lock while it waits for its input" {
    mkfifo slow
    octo-book import -H acme slow --update > /dev/null 3>&- &
    waiting=$!
    exec 5> slow
    echo id,balance >&5
    timeout 10 octo-book import -H acme <(printf 'id,balance\nA1,1\n') 5>&-
    echo B2,2 >&5
    exec 5>&-
    wait $waiting
    book_is 'A1,1.00 B2,2.00'
}
