#!/usr/bin/env bats
# A live inquiry's stream, as octo-frames and the audit see it.
# shellcheck disable=SC2016,SC2034,SC2119,SC2154 # jq has variables too; live.bash reads LENDERS

load helpers
load live

# A world with NAME.octo and NAME.evidence, for opened figures and for limits with a hold.
setup_file() {
    set -o pipefail
    cd "$BATS_FILE_TMPDIR" || return
    found "${SMALL[@]}" --shape 3x2
    enrol lender acme
    register 6
    sync_to acme
    join_as_bank east
    book acme U4,1000.00,100.00,7.25
    book east
    wallet alice U4 acme
    LENDERS=(acme east)
    begin --ask sum,count,instalment,arrears | record figures
    local question=(--limit count=2 --public-limit 1400)
    long_run || question+=(--public)
    begin --hold 400 | octo-cmp ask -H east "${question[@]}" | record limits
}

begin() {
    apply_live alice east --min-group 1 | octo-query -H east --live "$@"
}

record() {
    open_live east | respond_live | itemise east | claim alice | tee "$1.octo" |
        decide east --evidence "$1.evidence" >"$1.json"
}

setup() {
    set -o pipefail
    cd "$BATS_FILE_TMPDIR" || return
    LENDERS=(acme east)
}

audit() {
    env -u HOME octo-verify audit --charter charter.octo "$@"
}

@test "status names each stage and whose turn it is, and each party needs only what select gives it" {
    local stream=$BATS_TEST_TMPDIR/stream stages=$BATS_TEST_TMPDIR/stages
    turn() {
        octo-frames status --json "$stream" >>"$stages"
        octo-frames select --for "$1" "$stream" | "${@:2}" --new >"$stream.new"
        cat "$stream.new" >>"$stream"
    }
    apply_live alice east --min-group 1 >"$stream"
    octo-frames status --json "$stream" >"$stages"
    octo-query -H east --live -o "$stream" "$stream"
    turn originator octo-cmp ask -H east --public --limit 5000
    turn exchanger octo-verify query -H ex
    turn originator octo-prove match -H east
    turn exchanger octo-verify match -H ex
    turn lender octo-pir -H acme
    [[ $(octo-frames awaited "$stream") == 'east'* ]]
    turn lender octo-pir -H east
    turn exchanger octo-noise mix -H ex
    turn originator octo-verify bundle -H east
    turn borrower octo-prove claim -H alice
    turn borrower octo-cmp answer -H alice
    octo-frames status --json "$stream" >>"$stages"
    octo-frames select --for originator "$stream" | decide east
    run -0 cat "$stages"
    holds -s 'all(.live) and map(.stage + ":" + .turn) == ["applied:originator", "queried:originator",
        "asked:exchanger", "locked:originator", "matched:exchanger", "authorized:lenders",
        "authorized:lenders", "authorized:exchanger", "bundled:originator", "decrypted:borrower",
        "claimed:borrower", "answered:originator"]'
    [[ $(octo-frames select --for lender "$stream" | types) != *@(consent|items|bundle|claim|answer)* ]]
    [[ $(octo-frames select --for exchanger "$stream" | types) != *@(items|statement|claim|answer)* ]]
}

@test "show opens the items for her alone, and responses have one size" {
    opened_by() {
        octo-frames show -H "$1" --json figures.octo | jq -r 'select(.opened | length > 0).type' | xargs
    }
    [[ $(opened_by alice) == *items*live_claim*live_answer* ]]
    [[ $(opened_by ex) != *@(items|statement|claim|answer)* && -z $(opened_by acme) ]]
    run -0 octo-frames list --json figures.octo
    holds -s 'map(select(.type == "live_response").length) | length == 2 and .[0] == .[1]'
    run -0 octo-frames show limits.octo
    says live_table live_bundle sealed_statement
}

@test "the audit finds a stream sound, and with evidence finds the same result" {
    for name in figures limits; do
        expect 0 '' audit --json $name.octo
        holds -s '.[-1].conclusion == "sound" and all(.verdict != "fails")
                  and any(.subject == "answer" and .verdict == "not checkable")'
        expect 0 '' audit --json --evidence $name.evidence </dev/null
        holds -s --slurpfile result $name.json 'def found: {sum, count, instalment, arrears, limits, hold};
            any(.conclusion == "sound") and all(.[] | select(.kind == "proof"); .verdict == "holds")
            and map(select(.status) | found) == ($result | map(found))'
    done
    expect 0 '' 'octo-frames select --for auditor limits.octo | audit'
}

@test "without any one frame it is incomplete" {
    for type in query validity live_question roster live_challenge live_table match live_authorization \
        live_response live_bundle items live_claim live_answer; do
        expect 4 'is incomplete' "octo-frames select --except $type figures.octo | audit"
    done
}

@test "--explain prints the bytes of each challenge, and gp agrees with --gp" {
    for proof in validity consent match; do
        expect 0 '' audit --explain --proof $proof figures.octo
        hash=$(grep -E '^ {6}[0-9a-f]+$' <<<"$output" | xxd -r -p | b2sum | cut -c1-32 | sed 's/^\(00\)*//')
        grep -qx "    e = 0x$hash" <<<"$output"
    done
    expect 0 '' audit --explain --evidence limits.evidence </dev/null
    says 'equation: K_sum + K_count + K_instalment + K_arrears = '
    audit --gp figures.evidence >"$BATS_TEST_TMPDIR/script.gp"
    run -0 gp -q -f <"$BATS_TEST_TMPDIR/script.gp"
    ((${#lines[@]} == $(grep -c '^verdict("' "$BATS_TEST_TMPDIR/script.gp")))
    run -1 grep -v '^holds  ' <<<"$output"
}

@test "an unfinished inquiry expires, and an answered one does not" {
    advance $((25 * HOUR))
    run -0 octo-frames status --json figures.octo
    says '"stage":"answered"'
    run -0 eval 'octo-frames select --except live_answer figures.octo | octo-frames status --json'
    says '"stage":"expired"'
}
