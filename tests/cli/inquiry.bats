#!/usr/bin/env bats
# Honest inquiries get the right answer, for every question.

load helpers

setup() {
    world
}

@test "the sum of her loans, with every field of the result" {
    expect 0 "" inquire alice sum
    [[ -z $stderr ]]
    holds 'del(.inquiry, .as_of) == {borrower: "U37", status: "verified", sum: "1250.00",
           lenders_answered: 2, lenders_total: 2, missing: [], group_size: 120}'
    holds '(.inquiry | test("^[0-9a-f]{64}$")) and now - (.as_of | fromdate) < 3600'
}

@test "a user with no loans owes nothing" {
    expect 0 "" inquire bob sum,count,variance
    holds '.sum == "0.00" and .count == 0 and .variance == "0.0000"'
}

@test "figures alone and together, and only those that were asked" {
    expect 0 "" inquire alice count
    holds '.count == 2 and (has("sum") or has("variance") | not)'
    expect 0 "" inquire alice sum,variance
    holds '.sum == "1250.00" and .variance == "140625.0000" and (has("count") | not)'
}

@test "the variance alone opens neither the sum nor the sum of squares" {
    ask alice variance | respond | consent alice >consented
    run octo-frames show -H bank --json consented
    holds -s 'map(select(.type == "answer").opened[].name) | all(test("^(ctx|claim|asks|variance)"))
              and length > 3'
    expect 0 "" "conclude <consented"
    holds '.variance == "140625.0000" and (has("sum") | not)'
}

@test "count and variance match exact arithmetic, on seeded balances and the largest" {
    enrol lender orbit
    sync_to orbit
    python3 - >cases <<'PYTHON'
import random
from fractions import Fraction
random.seed(7)
for xs in [[2**48 - 1] * 3, [2**48 - 1, 0, 1], [1, 0, 0]] + [
        [random.getrandbits(random.choice([0, 9, 30, 48])) for _ in "abc"] for _ in range(3)]:
    variance = round(sum((x - Fraction(sum(xs), 3)) ** 2 for x in xs) / 3)
    print(*(f"{x // 100}.{x % 100:02}" for x in xs + [sum(xs)]), sum(x > 0 for x in xs),
          f"{variance // 10000}.{variance % 10000:04}")
PYTHON
    while read -r a z o sum count variance; do
        lend acme "U38,$a" && lend zenith "U38,$z" && lend orbit "U38,$o"
        wallet bob U38 acme zenith orbit
        run eval "ask bob sum,count,variance | respond | octo-pir -H orbit | consent bob | conclude"
        holds ".sum == \"$sum\" and .count == $count and .variance == \"$variance\""
    done <cases
}

@test "a public limit: one unit under, at, and one over the total; zero; and the largest" {
    expect 1 "" compare alice --public --limit 1249.99
    holds '.status == "verified" and .limit == "1249.99" and .within_limit == false'
    expect 0 "" compare alice --public --limit 1250
    holds '.limit == "1250.00" and .within_limit and (has("sum") | not)'
    expect 0 "" compare alice --public --limit 1250.01
    expect 0 "" compare bob --public --limit 0
    expect 0 "" compare alice --public --limit 184467440737095516.15
}

@test "a private limit, from a file, is decided and never shown to her" {
    printf '\xef\xbb\xbf1249.99\r\n' >limit
    ask_limit alice --limit-file limit | respond | consent alice >consented
    expect 1 "" "conclude <consented"
    holds '.limit == "1249.99" and .within_limit == false'
    run octo-frames show -H alice --json consented
    holds -s 'map(select(.type == "question").opened[].name) | index("limit") == null and length > 1'
    run octo-frames list --json consented
    holds -s 'INDEX(.type) | .question.length < 8000 and .answer.length < 900000'
    expect 0 "" compare alice --limit 1250.00
    holds '.within_limit'
}

@test "the frames' sizes show neither the limit nor the answer" {
    sizes() { octo-frames list --json | jq -c 'select(.type != "bundle").length'; }
    ask_limit alice --public --limit 1 | respond | consent alice | sizes >over
    ask_limit bob --public --limit 99999999 | respond | consent bob | sizes | cmp - over
}

@test "the result in plain lines" {
    run eval "ask alice sum | respond | consent alice | authorize | octo-noise mix -H ex |
              octo-verify result -H bank"
    [[ $status == 0 && $output == *"borrower  U37"*"status    verified"*"sum       1250.00 USD"* ]]
}

@test "a borrower in the last group, which is partly filled" {
    wallet carol U125 acme
    expect 0 "" inquire carol sum
    holds '.sum == "5.00" and .group_size == 110'
}

@test "the lenders may stand anywhere between the challenge and the mix, or side by side" {
    ask alice sum | octo-verify query -H ex >opened
    octo-frames select --for lender opened | octo-pir -H zenith --new >zenith.response
    consent alice <opened | authorize | octo-pir -H acme >authorized
    run eval "octo-noise mix -H ex zenith.response authorized | octo-verify result -H bank --json"
    holds '.sum == "1250.00"'
}

@test "each party needs only the frames that are selected for it" {
    ask_limit alice --public --limit 2000 >record
    step() { octo-frames select --for "$1" record | "${@:2}" --new >new && cat new >>record; }
    step exchanger octo-verify query -H ex
    step lender octo-pir -H acme
    step lender octo-pir -H zenith
    step borrower octo-prove consent -H alice
    step borrower octo-cmp answer -H alice
    step exchanger octo-verify consent -H ex
    step originator octo-prove match -H bank
    step exchanger octo-verify match -H ex
    step exchanger octo-noise mix -H ex
    octo-frames select --for originator record | octo-verify result -H bank
    octo-frames select --for auditor record | octo-verify audit --charter charter.octo
    [[ $(octo-frames select --for lender record | types) == "certificate query challenge" ]]
}

@test "one member may be the originator and a lender" {
    enrol originator both --lender
    sync_to both
    lend both U37,0.50
    wallet alice U37 both
    run eval "octo-wallet apply -H alice --to both.cert --allow sum | octo-query -H both --ask sum |
        respond | octo-pir -H both | consent alice | octo-verify consent -H ex |
        octo-prove match -H both | octo-verify match -H ex | octo-noise mix -H ex |
        octo-verify result -H both --json"
    holds '.sum == "1250.50" and .lenders_total == 3'
}

@test "--id takes any spelling of the applicant's id, and refuses another person" {
    octo-wallet apply -H alice --to bank.cert --allow sum >application
    expect 3 "card of U37, not of U38" "octo-query -H bank --ask sum --id U38 application >refused"
    [[ $(types refused) == refusal && $(grep -caE 'U3[78]' refused) == 0 ]]
    octo-query -H bank --ask sum --id ' u-37 ' application >query
}

@test "a lender that prepares its book leaves no such work to an inquiry, and follows changes" {
    prepared() { sqlite3 acme/state.db "SELECT serial, hex(point) FROM prepared WHERE NOT live"; }
    octo-book prepare -H acme
    before=$(prepared)
    [[ $(cut -d '|' -f 1 <<<"$before" | xargs) == "5 37 47 125" ]]
    expect 0 "" inquire alice sum
    [[ $(prepared) == "$before" ]]
    lend acme U37,999.00
    wallet alice U37 acme
    octo-book prepare -H acme
    expect 0 "" inquire alice sum
    holds '.sum == "1249.00"'
}

@test "mixing takes its noise from a filled pool, and makes what the pool lacks" {
    pieces() { octo-enroll status -H ex --json | jq '.pools[0].pieces | add'; }
    octo-noise fill -H ex --inquiries 2
    full=$(pieces)
    octo-noise fill -H ex --inquiries 2 --for bank
    [[ $(pieces) == "$full" ]]
    ask alice sum | respond | consent alice | authorize | octo-noise mix -H ex >mixed
    run octo-frames show --json mixed
    holds -s "map(select(.type == \"bundle\").fields[] | select(.name == \"responses\").value)[0]
              | length == 2 + $full - $(pieces)"
    for _ in 1 2 3; do
        expect 0 "" inquire alice sum
    done
    [[ $(pieces) == 0 ]]
    expect 2 "no originator is named 'acme'" octo-noise fill -H ex --for acme
}
