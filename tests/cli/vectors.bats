#!/usr/bin/env bats
# The frozen homes and streams in tests/vectors do what its tables expect.
# shellcheck disable=SC2119,SC2120,SC2154 # the table passes arguments; bats sets status

load helpers
load live

VECTORS=$ROOT/tests/vectors

setup() {
    nowhere
}

# use FOLDER TABLE: that set of vectors.
use() {
    folder=$1 table=$2
    cp "$folder"/streams/* "$folder/made" .
}

use_statement() {
    use "$VECTORS" "$VECTORS/expected"
}

# Every command then runs as of the moment in `made`.
use_live() {
    use "$VECTORS/live" "$VECTORS/expected-live"
    printf -v set_clock 'export LD_PRELOAD=%q FAKETIME=%+d;' "$(faketime -f +0 printenv LD_PRELOAD)" \
        $(($(<made) - $(date +%s)))
}

thaw() {
    rm -rf -- ./*/
    cp -r "$folder"/homes/* "$VECTORS/exchanger-3072" .
    chmod -R u+w,go= .
}

at() {
    replay "$1" -H "$2" --at "$(<made)" "${@:3}"
}

result() {
    octo-verify result -H bank --json "$@"
}

audit() {
    octo-verify audit --charter charter.octo --json "$@"
}

finish() {
    at open ex "$@" | at respond acme | at respond zenith | at consent alice | at lock ex |
        at match bank | at authorize ex | at mix ex | result
}

configure() {
    install -m 600 notice.octo ex/bus.octo && octo-bus config -H ex broker
}

opens() {
    local fields
    fields=$("$OCTO_BUILD/tests/tools/parcel" "$1" "$2") &&
        [[ $fields == "1 01000000000000000200000000000000 3 0 786437 786432 $3 piece" ]]
}

# outcome FILE: from results in JSON, or from the code field of a refusal.
outcome() {
    if [[ $(head -c 1 "$1" | tr -d '\211') == '{' ]]; then
        jq -r 'select(.status) | .code // (.limits // empty | map("\(.figure)\(if .within then "<=" else ">" end)\(.limit)")
            | join(",")) // (to_entries | map(select(.key | IN("sum", "count", "variance", "instalment", "arrears",
            "limit", "within_limit", "hold")) | "\(.key)=\(.value)") | join(","))' "$1"
    elif [[ -s $1 ]]; then
        cheat keep --type refusal "$1" | tail -c +116 | head -c 32 | tr -d '\0'
    fi
}

# check STATUSES: runs the rows with those exit codes; $OCTO_VECTOR_ROWS may narrow them.
check() {
    local code wanted command got rows=0 wrong=0
    while read -r -u 4 code wanted command; do
        thaw
        run --separate-stderr eval "${set_clock-} { $command; } </dev/null | cat >out"
        got=$(outcome out)
        rows=$((rows + 1))
        [[ $status == "$code" && ${got:--} == "$wanted" ]] || {
            printf '%s\n  gave exit %s and "%s": %s\n' "$command" "$status" "$got" "$stderr"
            wrong=$((wrong + 1))
        }
    done 4< <(grep -E "^($1) .*${OCTO_VECTOR_ROWS-}" "$table")
    ((rows > 0 && wrong == 0))
}

@test "frozen homes and streams still work" {
    use_statement
    check '0|1'
}

@test "frozen streams are still rejected, each for its cause" {
    use_statement
    check '3|4|75'
}

@test "frozen live homes and streams still work" {
    use_live
    check '0|1'
}

@test "frozen live streams are still rejected, each for its cause" {
    use_live
    check '3|4|75'
}

@test "octo-check agrees with each audit of a frozen live stream" {
    local code file rows=0
    cp "$VECTORS"/live/streams/* .
    while read -r -u 4 code file; do
        # Two private limits take the checker most of a minute.
        [[ $file != limits-* || ${OCTO_TEST_SLOW-} ]] || continue
        expect "$code" '' octo-check --charter charter.octo "$file"
        rows=$((rows + 1))
    done 4< <(sed -nE 's/^([0-9]+) .* audit (\S+\.octo)$/\1 \2/p' "$VECTORS/expected-live")
    ((rows > 0))
}

@test "a frozen charter with a kind of id binds its lender, and both auditors read it" {
    use "$VECTORS/ids" "$VECTORS/expected-ids"
    check '0|3'
}

@test "a frozen charter's proof holds, its lender keeps it, and a crafted one's fails" {
    use "$VECTORS/proof" "$VECTORS/expected-proof"
    check '0|3'
}

@test "a frozen notice is still taken, its broker has the same logins and authority, and its parcels open" {
    use "$VECTORS" "$VECTORS/expected-bus"
    cp "$VECTORS"/bus/streams/* .
    check '0|3'
}

@test "the vectors cover every way to be rejected and every type of frame, and stay small" {
    use_statement
    diff <(grep -oP '^FAULT\(\w+, (REJECTED|UNREADABLE), "\K[a-z-]+' "$ROOT/libcore/base/faults.def" | sort) \
        <(grep -ohP '^[34] \K[a-z]\S+' "$VECTORS"/expected{,-live} | sort -u)
    diff <(sed -nE 's/^TYPE\(\w+, (\w+),.*/\1/p' "$ROOT/libcore/wire/types.def" | sort) \
        <(types ./*-evidence.octo {application,directory,kit,refused,reply,statements}.octo \
            "$VECTORS"/live/streams/{application,figures-evidence,members-keys,passes,replaced,statements}.octo \
            "$VECTORS"/link/streams/{allowed,decline,invitation}.octo "$VECTORS/bus/streams/notice.octo" \
            "$VECTORS/homes/bank/key.1" "$VECTORS"/{ids,proof}/streams/charter.octo | tr ' ' '\n' | sort -u)
    (($(find "$VECTORS" -type f -exec cat {} + | wc -c) < 6200000))
}

@test "their scripts do not overwrite them unasked" {
    expect 2 '--replace' env "$VECTORS/make"
    expect 2 '--replace' env "$VECTORS/make-live"
    expect 2 '--replace' env "$VECTORS/make-ids"
    expect 2 '--replace' env "$VECTORS/make-proof"
    expect 2 '--replace' env "$VECTORS/make-bus"
    expect 2 '--replace' env "$VECTORS/make-wallet"
    mkdir old
    printf '#!/bin/sh\necho octo-pir 0.1.0\n' | install /dev/stdin old/octo-pir
    expect 2 '--replace' "$VECTORS/make-release" old
}
