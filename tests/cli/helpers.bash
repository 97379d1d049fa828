# What the command-line tests share. A file loads it, and calls `world` from its setup().
# shellcheck disable=SC2154 # bats sets status, output and stderr

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export OCTO_BUILD=${OCTO_BUILD:-$ROOT/build}
PATH=$OCTO_BUILD/bin:$OCTO_BUILD/tests/tools:$ROOT/tests/clock:$PATH
unset OCTO_HOME XDG_DATA_HOME

# Small keys, a small group and little noise, so that an inquiry takes a fraction of a second.
SMALL=(--shape 12x10 --bits 1024 --insecure --epsilon 1000 --repeats 100)

# make test-all sets OCTO_TEST_SLOW. No test that guards money may wait for it.
long_run() {
    [[ ${OCTO_TEST_SLOW-} ]]
}

slow() {
    long_run || skip 'make test-all runs this'
}

# `make releases` builds these earlier releases, each in a folder named for its version.
RELEASES=${OCTO_RELEASES:-$OCTO_BUILD/releases}

# need_release VERSION
need_release() {
    [[ -x $RELEASES/$1/bin/octo-pir ]] ||
        skip "release $1 is not built; make releases builds it, in a clone with the whole history"
}

# So that root too is bound by a file's mode.
unprivileged() {
    if ((EUID)); then "$@"; else setpriv --bounding-set -dac_override "$@"; fi
}

# await FILE PATTERN
await() {
    local i
    for ((i = 0; i < 600; i++)); do
        grep -qsE "$2" "$1" && return
        sleep 0.05
    done
    return 1
}

# use_clock TIME: every later command has that clock, which is given as for faketime -f.
use_clock() {
    LD_PRELOAD=$(faketime -f +0 printenv LD_PRELOAD)
    export LD_PRELOAD FAKETIME=$1
}

# found FLAG...: the exchanger ex, and charter.octo, in the current directory.
found() {
    octo-keygen exchanger -H ex --name test "$@" >charter.octo
}

# enrol lender|originator NAME [FLAG...]: the home NAME, and NAME.cert.
enrol() {
    octo-keygen "$1" -H "$2" --name "$2" "${@:3}" <charter.octo | octo-enroll member -H ex |
        octo-keygen accept -H "$2" >"$2.cert"
}

# register COUNT: the users U0, U1 and so on, each with her own number as her serial.
register() {
    { echo id && seq -f 'U%.0f' 0 $(($1 - 1)); } | octo-enroll users -H ex >/dev/null
}

sync_to() {
    octo-enroll list -H ex | octo-book sync -H "$1"
}

# lend LENDER ID,AMOUNT...: changes those balances, and tells nobody.
lend() {
    printf '%s\n' id,balance "${@:2}" | octo-book import -H "$1" --update --force >/dev/null
}

# wallet HOME ID [LENDER...]: a borrower's home, with those lenders' statements.
wallet() {
    local lender
    octo-enroll kit -H ex "$2" | octo-keygen borrower -H "$1"
    for lender in "${@:3}"; do
        octo-book statement -H "$lender" "$2" | octo-wallet add -H "$1"
    done
}

# build_world FLAG...: the exchanger ex; the lenders acme and zenith; the originator bank; 230 users.
# alice is U37, and owes acme 1000.00 and zenith 250.00. bob is U38, and owes nothing.
build_world() {
    found "$@"
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    register 230
    sync_to acme
    sync_to zenith
    lend acme U37,1000.00 U5,70.00 U47,19.99 U125,5.00
    lend zenith U37,250.00 U39,1.00
    wallet alice U37 acme zenith
    wallet bob U38
}

# Moves into a fresh copy of the small world, which is built once for each file of tests.
world() {
    local built=$BATS_FILE_TMPDIR/world
    set -o pipefail
    if [[ ! -d $built ]]; then
        mkdir "$built.new"
        cd "$built.new" || return
        build_world "${SMALL[@]}"
        mv "$built.new" "$built"
    fi
    cp -a "$built" "$BATS_TEST_TMPDIR/world"
    cd "$BATS_TEST_TMPDIR/world" || return
}

# Moves into an empty directory.
nowhere() {
    set -o pipefail
    mkdir "$BATS_TEST_TMPDIR/here"
    cd "$BATS_TEST_TMPDIR/here" || return
}

# An inquiry, in pieces that can be piped together.

# ask WALLET QUESTIONS: up to the query, for figures.
ask() {
    octo-wallet apply -H "$1" --to bank.cert --allow "$2" | octo-query -H bank --ask "$2"
}

# ask_limit WALLET FLAG...: the same for a comparison.
ask_limit() {
    octo-wallet apply -H "$1" --to bank.cert --allow limit | octo-query -H bank |
        octo-cmp ask -H bank "${@:2}"
}

respond() {
    octo-verify query -H ex | octo-pir -H acme | octo-pir -H zenith
}

# consent WALLET [FLAG...]
consent() {
    octo-prove consent -H "$1" "${@:2}" | octo-cmp answer -H "$1"
}

authorize() {
    octo-verify consent -H ex | octo-prove match -H bank | octo-verify match -H ex
}

# conclude [FLAG...]: from the consent to the result, as JSON.
# shellcheck disable=SC2120 # the tests pass the flags
conclude() {
    authorize | octo-noise mix -H ex | octo-verify result -H bank --json "$@"
}

# inquire WALLET QUESTIONS, and compare WALLET FLAG...: all of it.
inquire() {
    ask "$1" "$2" | respond | consent "$1" | conclude
}

compare() {
    ask_limit "$@" | respond | consent "$1" | conclude
}

# Assertions.

# expect STATUS TEXT COMMAND...: the command exits so, with TEXT on its standard error. COMMAND may be
# one string, which the shell then runs.
expect() {
    if (($# == 3)); then
        run --separate-stderr eval "$3"
    else
        run --separate-stderr "${@:3}"
    fi
    [[ $status == "$1" && $stderr == *"$2"* ]] || {
        printf 'expected exit %s and "%s"; got exit %s and:\n%s\n' "$1" "$2" "$status" "$stderr"
        return 1
    }
}

# holds FILTER: jq finds the filter true of the last command's output.
holds() {
    if [[ -z $output ]] || ! jq -e "$@" <<<"$output" >/dev/null; then
        printf 'not true: %s\nof: %s\n' "$*" "$output"
        return 1
    fi
}

# The last command's output has a result that gives no answer.
no_answer() {
    holds '.status != "verified" and (.reason | length > 0)
           and ([has("sum", "count", "variance", "within_limit")] | any | not)'
}

# types [FILE...]: the stream's types of frame, on one line.
types() {
    octo-frames list --json "$@" | jq -r .type | xargs
}

# fingerprint HOME...: changes whenever one of their files does.
fingerprint() {
    find "$@" -type f -print0 | sort -z | xargs -0 sha256sum | sha256sum
}
