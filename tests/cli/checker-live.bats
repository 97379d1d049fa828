#!/usr/bin/env bats
# octo-check against octo-verify audit, on live inquiries.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load helpers
load live
load checker

# begin WALLET ORIGINATOR QUERY-FLAG...
begin() {
    apply_live "$1" "$2" --min-group 1 | octo-query -H "$2" --live "${@:3}"
}

# partly WALLET EVIDENCE LENDER...: the rest of an inquiry of bank's, which only those answer.
partly() {
    open_live bank | respond_live "${@:3}" | itemise bank --min-coverage 0.1 |
        octo-prove claim -H "$1" --min-coverage 0.1 | octo-cmp answer -H "$1" |
        decide bank --min-coverage 0.1 --evidence "$2" >/dev/null || (($? == 1))
}

# The lenders are acme, east and zenith. Only acme's book has instalments and arrears.
setup_file() {
    set -o pipefail
    direct_python
    mkdir "$BATS_FILE_TMPDIR/world"
    cd "$BATS_FILE_TMPDIR/world" || return
    tiny --shape 3x2
    join_as_bank east
    printf '%s\n' id,balance,monthly,late U4,1000.00,40.00,7.00 |
        octo-book import -H acme --force --instalment-column monthly --arrears-column late >/dev/null
    begin alice east --ask sum,count,instalment,arrears --hold 50 --hold-instalment 5 |
        open_live east | respond_live acme east zenith | itemise east |
        octo-prove claim -H alice --min-coverage 0.1 |
        decide east --min-coverage 0.1 --evidence opened >/dev/null
}

setup() {
    world
}

# The lines that octo-check must give for the result of octo-verify audit, in any order.
# shellcheck disable=SC2016 # jq's variables
AS_LINES='def unit($figure): if $figure == "count" then "" else " USD" end;
    "covers \(.lenders_answered) of \(.lenders_total) lenders" + (.why_missing
        | if . == [] then "" else "; missing: " + (map("\(.lender) (\(.reason))") | join(", ")) end),
    "opened at \(.as_of), in a group of \(.group_size)",
    "the oldest book is from \(.books_as_of)",
    (select(.hold) | "hold \(.hold) USD, with an instalment of \(.hold_instalment) USD"),
    (("sum", "count", "instalment", "arrears") as $f | .[$f] // empty | "\($f) \(.)\(unit($f))"),
    (.limits[]? | "\(.figure) \(if .within then "within" else "over" end) the limit of "
        + "\(.limit)\(unit(.figure))")'

# both EVIDENCE RESULT...: it is sound for both, with the same result, which has these lines.
both() {
    local theirs ours line
    theirs=$(octo-verify audit --charter charter.octo --json "$1" | tail -n 1 | jq -r "$AS_LINES")
    run -0 check --evidence "$1"
    ours=$(sed -n 's/^  result  *//p' <<<"$output")
    diff <(sort <<<"$theirs") <(sed -E 's/(public|private) limit/limit/' <<<"$ours" | sort)
    for line in "${@:2}"; do
        grep -Fx "$line" <<<"$ours"
    done
}

# lacks FILE TEXT: it is incomplete for both.
lacks() {
    expect 4 "incomplete" octo-verify audit --charter charter.octo "$1"
    expect 4 "incomplete: $2" check "$1"
}

forgeries() {
    PYTHONPATH=$OCTO_BUILD/share/octopus python3 -B "$BATS_TEST_DIRNAME/checker_forgeries.py" "$@"
}

@test "agrees on four opened figures, a hold, and lenders that lack figures" {
    both opened "sum 1300.00 USD" "count 3" "instalment 45.00 USD" "arrears 7.00 USD" \
        "hold 50.00 USD, with an instalment of 5.00 USD"
    [[ $output == *"missing: east (no instalment or arrears), zenith (no instalment or arrears)"* ]]
}

@test "agrees on two public limits, with a silent lender and one that has no book" {
    enrol lender young
    sync_to young
    begin alice bank | octo-cmp ask -H bank --public --limit count=1 --limit arrears=7 |
        partly alice public acme young zenith
    both public "count over the public limit of 1" "arrears within the public limit of 7.00 USD" \
        "covers 1 of 4 lenders; missing: east (silent), young (never imported), zenith (no arrears)"
    forgeries limits public
}

@test "agrees on public and private limits together" {
    slow
    begin alice bank | octo-cmp ask -H bank --public-limit 999.99 --limit count=0 \
        --public-limit instalment=40 --limit arrears=7 | partly alice mixed acme
    both mixed "sum over the public limit of 999.99 USD" "count over the private limit of 0" \
        "instalment within the public limit of 40.00 USD" \
        "arrears within the private limit of 7.00 USD"
}

@test "takes a private limit's own scope and generator as far as an altered circuit" {
    begin alice bank | octo-cmp ask -H bank --limit arrears=7 | partly alice private acme
    forge --every 32 live_answer private.output_points <private >altered.octo
    expect 3 "unsound" octo-verify audit --charter charter.octo altered.octo
    expect 3 "unsound: answer: circuit 0 is " check altered.octo
    [[ $stderr == *output_points* && $output != *"  result "* ]]
}

@test "takes a record for no result, and ignores responses that the bundle does not name" {
    begin bob bank --ask sum | open_live bank | respond_live acme zenith |
        itemise bank --min-coverage 0.5 | octo-prove claim -H bob --min-coverage 0.5 >record
    forge --items 1 live_response ciphertexts <record |
        octo-frames select --type live_response >malformed
    run -0 octo-verify audit --charter charter.octo record malformed
    run -0 check record malformed
    gives "covers 2 of 3 lenders; missing: east" \
        "authorized; without evidence, the answer is not checked"
    octo-frames select --except live_response record | cat - malformed >swapped
    lacks swapped "the response from acme that the bundle names is absent"
}

@test "needs the sealed statement that the items cite" {
    cheat drop --type sealed_statement opened >dropped
    lacks dropped "there is no sealed_statement"
}

@test "agrees on an inquiry with a pass, and takes no second one, nor one for another challenge" {
    nowhere
    cp "$ROOT"/tests/vectors/live/streams/{charter,passes-evidence,false-pass}.octo .
    both passes-evidence.octo "sum 1751.00 USD"
    [[ $output == *"holds      pass cites the live_challenge"* ]]
    rejects "cat passes-evidence.octo false-pass.octo" "one well-formed pass: there is more than one"
    expect 3 "two different pass frames" octo-verify audit --charter charter.octo altered.octo
    rejects "forge pass ctx <passes-evidence.octo" \
        "pass cites the live_challenge: it cites another frame"
    run -3 --separate-stderr octo-verify audit --charter charter.octo --json altered.octo
    same "$(jq -r 'select(.verdict == "fails").subject' <<<"$output")" "pass -> live_challenge"
}

@test "needs the same kappa_hash in table and bundle" {
    octo-frames select --except live_evidence opened >record
    rejects "forge live_bundle kappa_hash <record" \
        "same kappa_hash in table and bundle: they differ"
    run -3 --separate-stderr octo-verify audit --charter charter.octo --json altered.octo
    same "$(jq -r 'select(.verdict == "fails").subject' <<<"$output")" \
        "one certificate, group and roster"
}

@test "takes a query with no question for live only if its validity proof holds as live" {
    octo-frames select --type certificate,query,validity opened >bare
    lacks bare "there is no live_consent"
    run -4 octo-verify audit --charter charter.octo bare
    [[ $output == *live_consent* ]]
    # Under the statement scope, the proof fails before its equations are reached.
    rejects "forge validity proof.z <bare" "validity proof: the shares do not make up the challenge"
    run -3 check altered.octo
    [[ $output != *live_* ]]
    run -3 octo-verify audit --charter charter.octo altered.octo
    [[ $output != *live_* ]]
}

@test "faults each check of a forged record, as octo-verify does" {
    forgeries record opened
}

@test "faults each check of a forged result, as octo-verify does" {
    forgeries result opened
}
