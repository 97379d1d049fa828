#!/usr/bin/env bats
# The frozen homes and streams in tests/vectors do what its table expects.
# shellcheck disable=SC2119,SC2120,SC2154 # the table passes arguments; bats sets status

load helpers

VECTORS=$ROOT/tests/vectors

setup() {
    nowhere
    cp "$VECTORS"/streams/* "$VECTORS/made" .
}

thaw() {
    rm -rf -- ./*/
    cp -r "$VECTORS"/homes/* "$VECTORS/exchanger-3072" .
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

# outcome FILE: from results in JSON, or from the code field of a refusal.
outcome() {
    if [[ $(head -c 1 "$1" | tr -d '\211') == '{' ]]; then
        jq -r 'select(.status) | .code // (to_entries | map(select(.key |
            IN("sum", "count", "variance", "limit", "within_limit")) | "\(.key)=\(.value)") | join(","))' "$1"
    elif [[ -s $1 ]]; then
        cheat keep --type refusal "$1" | tail -c +116 | head -c 32 | tr -d '\0'
    fi
}

# check STATUSES: runs the rows with those exit codes.
check() {
    local code wanted command got rows=0 wrong=0
    while read -r -u 4 code wanted command; do
        thaw
        run --separate-stderr eval "{ $command; } </dev/null | cat >out"
        got=$(outcome out)
        rows=$((rows + 1))
        [[ $status == "$code" && ${got:--} == "$wanted" ]] || {
            printf '%s\n  gave exit %s and "%s": %s\n' "$command" "$status" "$got" "$stderr"
            wrong=$((wrong + 1))
        }
    done 4< <(grep -E "^($1) " "$VECTORS/expected")
    ((rows > 0 && wrong == 0))
}

@test "frozen homes and streams still work" {
    check '0|1'
}

@test "frozen streams are still rejected, each for its cause" {
    check '3|4|75'
}

@test "the vectors cover every way to be rejected and every type of frame, and stay small" {
    diff <(grep -oP '^FAULT\(\w+, (REJECTED|UNREADABLE), "\K[a-z-]+' "$ROOT/libcore/base/faults.def" | sort) \
        <(grep -oP '^[34] \K\S+' "$VECTORS/expected" | sort -u)
    diff <(sed -nE 's/^TYPE\(\w+, (\w+),.*/\1/p' "$ROOT/libcore/wire/types.def" | sort) \
        <(types ./*-evidence.octo {application,directory,kit,refused,reply,statements}.octo \
            "$VECTORS/homes/bank/key.1" | tr ' ' '\n' | sort -u)
    (($(find "$VECTORS" -type f -exec cat {} + | wc -c) < 2500000))
}

@test "their script does not overwrite them unasked" {
    expect 2 '--replace' env "$VECTORS/make"
}
