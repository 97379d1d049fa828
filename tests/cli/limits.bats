#!/usr/bin/env bats
# Streams that claim a huge length, never end, or hold a flood of frames.

load helpers

# The commands that take inquiries, and then all the others that read frames.
FILTERS=(
    'octo-query -H bank' 'octo-cmp ask -H bank --limit 1' 'octo-cmp answer -H alice'
    'octo-verify '{query,consent,match}' -H ex' 'octo-pir -H acme' 'octo-prove consent -H alice'
    'octo-prove match -H bank' 'octo-noise '{collect,close,mix}' -H ex' 'octo-verify result -H bank'
    'octo-verify audit --charter charter.octo'
)
READERS=(
    "${FILTERS[@]}" 'octo-enroll member -H ex' 'octo-book sync -H acme' 'octo-wallet add -H alice'
    'octo-keygen accept -H bank' 'octo-frames '{list,show,status,select}
    'octo-keygen '{lender,originator}' -H new --name new' 'octo-keygen borrower -H new'
    'octo-wallet apply -H alice --to -'
)
QUERY=17 RESPONSE=22 BUNDLE=30 UNKNOWN=999
OPENING='-----BEGIN OCTOPUS FRAMES-----'

# No test needs a home as it was, so they all share one world.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    build_world "${SMALL[@]}"
    ask alice sum | respond >opened
    octo-frames select --type query -o query opened
    export OMP_NUM_THREADS=2 # each thread reserves address space
    ! grep -q __asan_init "$OCTO_BUILD/bin/octo-frames" || export SANITIZED=yes
}

setup() {
    set -o pipefail
    cd "$BATS_FILE_TMPDIR" || return
}

# each STATUSES TEXT MEBIBYTES SECONDS INPUT COMMAND...: given what the shell command INPUT writes,
# each exits with one of STATUSES, like 3|4, and says TEXT. The seconds are the processor's, so that
# a busy machine fails nothing. AddressSanitizer is slow, and reserves terabytes.
each() (
    trap - DEBUG # bats's tracing would take longer than the tools
    local command status limits=(-t "$4" -v $((1024 * $3)))
    [[ -z ${SANITIZED:-} ]] || limits=(-t $((10 * $4)))
    for command in "${@:6}"; do
        status=0
        # shellcheck disable=SC2086 # the command is split into words on purpose
        (ulimit "${limits[@]}" && exec timeout 300 $command) < <(eval "$5" 2>/dev/null) \
            >/dev/null 2>errors || status=$?
        if [[ ! $status =~ ^($1)$ || $(<errors) != *"$2"* ]]; then
            printf '%s | %s: exit %s\n%s\n' "$5" "$command" $status "$(tail -n 3 errors)"
            return 1
        fi
    done
)

# header TYPE LENGTH [other]: of this consortium, or of another.
header() {
    head -c 10 query
    printf '%b' "$(printf '%04x%08x' "$1" "$2" | sed 's/../\\x&/g')"
    if (($# == 3)); then printf '%064d' 1; else head -c 80 query | tail -c 64; fi
}

@test "every tool refuses a huge length without waiting for the bytes" {
    header $BUNDLE $((2 ** 32 - 1)) >known
    header $UNKNOWN $((2 ** 28)) other >unknown
    each 4 'past its limit' 128 2 'cat known /dev/zero' "${READERS[@]}"
    each 4 'past its limit' 128 2 'cat unknown /dev/zero' "${READERS[@]}"
}

@test "a length that the charter rules out is refused" {
    header $QUERY 100000 >long
    each 4 'past its limit' 128 2 'cat long /dev/zero' "${FILTERS[@]}"
}

@test "a length that is allowed takes no memory until the bytes come" {
    header $QUERY 250000000 other >foreign
    header $UNKNOWN 250000000 >unknown
    each 4 'cut short' 128 2 'cat foreign' "${READERS[@]}"
    each 4 'cut short' 128 2 'cat unknown' "${READERS[@]}"
}

@test "running out of memory is an error, and leaves no output file" {
    [[ -z ${SANITIZED:-} ]] || skip "AddressSanitizer cannot run with little memory"
    header $UNKNOWN 250000000 >unknown
    each 5 'out of memory' 128 5 'cat unknown /dev/zero' 'octo-pir -H acme -o out'
    [[ ! -e out ]]
}

@test "every tool refuses endless zeros, text and armour" {
    each 4 'not a stream of frames' 128 2 'cat /dev/zero' "${READERS[@]}"
    each 4 'not a stream of frames' 128 2 'yes Dear all' "${READERS[@]}"
    each 4 'not a stream of frames' 128 2 "echo $OPENING; yes AAAA" "${READERS[@]}"
}

@test "so it is with endless dashes, UTF-16, white space, and text after frames" {
    local tool='octo-pir -H acme'
    each 4 'not a stream of frames' 128 2 'yes -- ----------' "$tool"
    each 4 'not a stream of frames' 128 2 "printf '\xff\xfe'; yes" "$tool"
    each 4 'white space' 128 2 "echo $OPENING; yes ''" "$tool"
    each 4 'damaged at byte' 128 2 'cat opened; yes' "$tool"
    each 4 'damaged at byte' 128 2 'octo-frames select -a opened; yes' "$tool"
}

@test "a marker has 128 bytes, however much of the input has arrived" {
    octo-frames select -a query | tail -n +2 >body
    { printf -- '-----BE%98sGIN OCTOPUS FRAMES-----\n' '' && cat body; } >fits
    { printf -- '-----BE%99sGIN OCTOPUS FRAMES-----\n' '' && cat body; } >stretched
    [[ $(types fits) == query ]]
    expect 4 'not a stream of frames' octo-frames list stretched
}

@test "millions of tiny frames are refused, be they the same or all different" {
    each 4 '1,000,000 frames' 128 10 "flood 5000000 copies $RESPONSE <query" 'octo-pir -H acme'
    each 4 '1,000,000 frames' 400 15 "flood 5000000 inquiries $UNKNOWN <query" 'octo-frames status'
}

@test "too many inquiries are refused at once, and can be cut into parts" {
    flood 100001 inquiries $QUERY <query >many
    each 4 '100,000 inquiries' 200 3 'cat many' 'octo-verify query -H ex' \
        'octo-verify audit --charter charter.octo' 'octo-enroll member -H ex'
    [[ $(octo-frames select --inquiry 00000001 many | types) == query ]]
}

@test "a flood of responses, refusals and certificates in one inquiry takes little time" {
    octo-verify match -H ex --new query >refusal 2>/dev/null || true
    {
        cat opened
        flood 10000 variants $RESPONSE <query
        flood 10000 variants <refusal
        flood 10000 variants <bank.cert
    } >flooded
    each '0|3|4' '' 128 2 'cat flooded' "${READERS[@]}"
}

@test "junk inquiries do not stop a real one, in any filter" {
    { flood 1000 inquiries $QUERY <query && cat opened; } >mixed
    each '3|4' 'inquiry 000003e8' 128 2 'cat mixed' "${FILTERS[@]}"
    octo-prove consent -H alice mixed >consented 2>/dev/null || true
    [[ $(octo-frames select --type consent consented | types) == consent ]]
}

@test "an audit does not search the stream for each inquiry or request" {
    local audit='octo-verify audit --charter charter.octo'
    flood 100000 variants 3 <bank.cert >certificates
    flood 100000 variants $UNKNOWN <query >unknown
    each 0 '' 200 3 'cat certificates; flood 2000 requests <bank.cert' "$audit"
    each 4 'no certificate frame' 200 3 'cat unknown; flood 5000 inquiries <query' "$audit"
}

@test "exactly 1 MiB of text may stand before, between and after blocks of armour" {
    block() { octo-frames select -a --type charter charter.octo | head -c -1; }
    text() { head -c $((1024 * 1024 + $1)) /dev/zero | tr '\0' x; }
    [[ $({ text 0 && block && text 0 && block && text 0; } | types) == 'charter charter' ]]
    expect 4 'not a stream of frames' '{ text 1 && block; } | octo-frames list'
    expect 4 'damaged at byte' '{ block && text 1; } | octo-frames list'
}
