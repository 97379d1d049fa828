#!/usr/bin/env bats
# Honest live inquiries get the right answer, for every figure, limit and state of the books.
# shellcheck disable=SC2016,SC2119,SC2154 # jq has variables too; flags are optional; bats sets stderr

load helpers
load live

FIGURES=(sum count instalment arrears)

setup() {
    live_world
}

# Alice owes 1250.00 to two lenders, pays 125.50 a month, and is 7.25 behind.
full_books() {
    only_lenders acme east zenith
    book acme U37,1000.00,100.00,0
    book zenith U37,250.00,25.50,7.25
    book east
}

# limits WALLET CMP-FLAG...: all of an inquiry by bank.
limits() {
    apply_live "$1" bank | octo-query -H bank --live | octo-cmp ask -H bank "${@:2}" | open_live bank |
        finish_live "$1" bank
}

# verdicts 'true false...': of the last result, in the figures' order.
verdicts() {
    holds "[.limits[].within] == [${1// /,}] and .within_limit == all(.limits[]; .within)"
}

@test "the opened figures, with every field of the result, and only those that were asked" {
    full_books
    expect 0 '' figures_of alice bank sum,count,instalment,arrears
    [[ -z $stderr ]]
    holds 'del(.inquiry, .as_of, .books_as_of) == {borrower: "U37", status: "verified", sum: "1250.00",
           count: 2, instalment: "125.50", arrears: "7.25", lenders_answered: 3, lenders_total: 3,
           missing: [], why_missing: [], group_size: 120, live: true}
           and (.inquiry | test("^[0-9a-f]{64}$")) and .books_as_of <= .as_of
           and now - (.books_as_of | fromdate) < 3600'
    expect 0 '' figures_of alice bank arrears
    holds '.arrears == "7.25" and ([has("sum", "count", "instalment")] | any | not)'
}

@test "one who owes nothing has four zeros, and is within four limits of zero" {
    full_books
    expect 0 '' figures_of bob bank sum,count,instalment,arrears
    says '"sum":"0.00","count":0,"instalment":"0.00","arrears":"0.00"'
    expect 0 '' limits bob --public --limit={sum,count,instalment,arrears}=0
    verdicts 'true true true true'
}

@test "public limits: at each figure, and one unit either side" {
    full_books
    expect 0 '' limits alice --public --limit={1250,count=2,instalment=125.50,arrears=7.25}
    holds '.within_limit and .limit == "1250.00" and ([has("sum", "count")] | any | not) and .limits == [
        {figure: "sum", limit: "1250.00", within: true}, {figure: "count", limit: "2", within: true},
        {figure: "instalment", limit: "125.50", within: true},
        {figure: "arrears", limit: "7.25", within: true}]'
    expect 1 '' limits alice --public --limit={1249.99,count=3,instalment=125.49,arrears=7.26}
    verdicts 'false true false true'
    expect 1 '' limits alice --public --limit={1250.01,count=1,instalment=125.51,arrears=7.24}
    verdicts 'true false true false'
}

@test "a private limit from a file, beside a public one, which alone she sees" {
    full_books
    echo arrears=7.24 >rule
    expect 1 '' limits alice --limit-file rule --public-limit count=2
    verdicts 'true false'
    run -0 octo-wallet show -H alice --json
    holds '[.applications[].public_limits] == [{count: "2"}]
           and .limits_tried == [{originator: "bank", limits: 2}]'
}

@test "the largest amounts, and seeded random books, match plain arithmetic" {
    only_lenders acme east zenith
    wallet bob U38 "${LENDERS[@]}"
    # shellcheck disable=SC2046 # a word for each seed
    python3 - $(seeds 1) >cases <<'PYTHON'
import random, sys
def money(x): return f"{x // 100}.{x % 100:02}"
for seed in ["largest"] + sys.argv[1:]:
    random.seed(seed)
    books = [[2**48 - 1 if seed == "largest" else random.getrandbits(random.choice([0, 9, 30, 48]))
              for _ in "xma"] for _ in range(3)]
    x, _, a = map(sum, zip(*books))
    m = sum(book[1] for book in books if book[0] or book[2])  # a repaid loan has no instalment
    totals = [x, sum(book[0] > 0 for book in books), m, a]
    limits = [max(0, total + random.choice([-1, 0, 1])) for total in totals]
    show = lambda figures: [str(f) if i == 1 else money(f) for i, f in enumerate(figures)]
    print(*(",".join(map(money, book)) for book in books), *show(totals), *show(limits),
          *(str(total <= limit).lower() for total, limit in zip(totals, limits)))
PYTHON
    local row i flags
    while read -ra row; do
        echo "${row[*]}"
        for i in 0 1 2; do book "${LENDERS[i]}" "U38,${row[i]}"; done
        expect 0 '' figures_of bob bank sum,count,instalment,arrears
        says "\"sum\":\"${row[3]}\",\"count\":${row[4]},\"instalment\":\"${row[5]}\",\"arrears\":\"${row[6]}\""
        flags=()
        for i in 0 1 2 3; do flags+=(--limit "${FIGURES[i]}=${row[7 + i]}"); done
        run --separate-stderr limits bob --public "${flags[@]}"
        verdicts "${row[*]:11}"
        if long_run; then
            run --separate-stderr limits bob "${flags[@]}"
            verdicts "${row[*]:11}"
        fi
    done <cases
}

@test "a question or a hold that she did not allow is refused, and so is a bad limit" {
    apply_live alice east --allow limit,count --max-hold 100 --max-hold-instalment 10 >applied
    query() { octo-query -H east --live "$@" applied; }
    expect 3 'did not allow' 'query --hold 100.01 >out'
    expect 3 'did not allow' 'query --hold 100 --hold-instalment 10.01 >out'
    expect 3 'allow' 'query --ask sum >out'
    expect 2 'variance' 'query --ask variance >out'
    query --hold 100 --hold-instalment 10 >queried
    expect 3 'another hold' 'query --hold 99 >out'
    expect 3 'allow' 'octo-cmp ask -H east --public --limit 5 --limit count=3 queried >out'
    for limit in count=1.5 count=-1 colour=3 'count=1 --limit count=2' '5 --public-limit sum=6'; do
        expect 2 'limit' "octo-cmp ask -H east --limit $limit queried >out"
    done
    expect 2 'only a lender can place a hold' 'apply_live alice bank | octo-query -H bank --live --hold 1 >out'
    [[ -z $(hold_states east) ]]
}

@test "a silent lender needs --min-coverage from all three, and is named" {
    apply_live alice bank | octo-query -H bank --live --ask sum | open_live bank |
        respond_live acme east west >partial
    expect 75 zenith 'itemise bank <partial >out'
    expect 75 zenith 'itemise bank --min-coverage 0.76 <partial >out'
    expect 75 zenith 'itemise bank --min-coverage 0.75 --after 1h <partial >out'
    itemise bank --min-coverage 0.75 <partial >items
    expect 3 'zenith (silent)' 'claim alice <items >out'
    claim alice --min-coverage 0.75 <items >answered
    expect 3 'zenith (silent)' decide bank answered
    no_answer
    # A late response changes nothing.
    expect 0 '' 'octo-pir -H zenith answered | octo-noise mix -H ex | decide bank --min-coverage 0.75'
    holds '.sum == "1000.00" and .missing == ["zenith"] and .lenders_answered == 3
           and .why_missing == [{lender: "zenith", reason: "silent"}]'
}

@test "a book that was never imported, or is old, counts as silent" {
    only_lenders acme zenith
    enrol lender orbit
    sync_to orbit
    LENDERS+=(orbit)
    printf 'id,balance\nU37,250.00\n' >ledger.csv
    touch -d '8 days ago' ledger.csv
    octo-book import -H zenith ledger.csv
    apply_live alice bank | octo-query -H bank --live --ask sum | open_live bank | respond_live |
        itemise bank >items
    expect 3 'orbit (never imported)' 'claim alice <items >out'
    claim alice --min-coverage 0.6 <items >answered
    expect 3 'orbit (never imported), zenith (old book)' decide bank --min-coverage 0.6 answered
    no_answer
    expect 0 '' decide bank --min-coverage 0.6 --max-age 9d answered
    holds '.sum == "1250.00" and .missing == ["orbit"] and .books_as_of == $time' \
        --arg time "$(date -u -r ledger.csv +%FT%TZ)"
}

@test "a book that lacks a figure is not taken to report zero, by the result or the wallet" {
    only_lenders acme zenith
    arrears() {
        apply_live alice bank | octo-query -H bank --live |
            octo-cmp ask -H bank --public --limit 5000 --limit arrears=0 | open_live bank | respond_live |
            itemise bank >items
    }
    arrears
    expect 3 "no lender's book can answer" 'claim alice --min-coverage 0 <items >out'

    book acme U37,1000.00,100.00,0
    arrears
    expect 3 'zenith (no arrears)' 'claim alice <items >out'
    claim alice --min-coverage 0.5 <items >answered
    expect 3 'zenith (no arrears)' decide bank answered
    no_answer
    expect 0 '' decide bank --min-coverage 0.5 answered
    holds '.why_missing == [{lender: "zenith", reason: "no arrears"}]'
    run -0 octo-wallet show -H alice --json
    holds '.reports | map(del(.reported, .book_as_of)) == [
        {lender: "acme", balance: "1000.00", instalment: "100.00", arrears: "0.00"},
        {lender: "zenith", balance: "250.00"}]'
    [[ $(octo-book show -H zenith --figures U37 | xargs) == 'U37 250.00 - -' ]]
    [[ $(octo-book show -H acme --figures U37 | xargs) == 'U37 1000.00 100.00 0.00' ]]
    [[ $(octo-book show -H acme U37 | xargs) == 'U37 1000.00' ]]

    # A new borrower without the column makes the book lose the figure.
    expect 0 'does not have the arrears' lend acme U38,5.00
    arrears
    expect 3 'acme (no arrears)' 'claim alice --min-coverage 0.5 <items >out'
}

@test "a batch holds several live inquiries beside a statement inquiry" {
    only_lenders acme zenith
    { apply_live alice bank && apply_live bob bank; } | octo-query -H bank --live --ask sum |
        open_live bank >several
    ask alice count | respond | consent alice | authorize >>several
    respond_live <several | octo-noise mix -H ex >mixed
    expect 2 'a statement inquiry has no such step' 'octo-verify bundle -H bank --new mixed >new'
    octo-frames select --except refusal mixed new >items
    for id in $(octo-frames status --json items | jq -r 'select(.live).inquiry'); do
        for who in alice bob; do
            [[ $(octo-wallet show -H $who) != *"${id:0:8}"* ]] ||
                octo-frames select --inquiry "$id" items | octo-prove claim -H $who --new >>claims
        done
    done
    expect 0 '' decide bank items claims
    holds -s 'map([.borrower, .live, .sum // .count]) ==
        [["U37", true, "1250.00"], ["U38", true, "0.00"], ["U37", null, 2]]'
}
