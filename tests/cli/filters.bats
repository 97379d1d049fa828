#!/usr/bin/env bats
# What every filter does.
# shellcheck disable=SC2154,SC2317 # bats sets stderr, and walk calls each check

load helpers

STEPS=("octo-query -H bank" "octo-cmp ask -H bank --public --limit 2000" "octo-verify query -H ex"
    "octo-pir -H acme" "octo-pir -H zenith" "octo-prove consent -H alice" "octo-cmp answer -H alice"
    "octo-verify consent -H ex" "octo-prove match -H bank" "octo-verify match -H ex"
    "octo-noise mix -H ex" "octo-verify result -H bank --json")
LAST=$((${#STEPS[@]} - 1))

setup() {
    world
    octo-wallet apply -H alice --to bank.cert >./0
}

# walk CHECK: before each step N, whose input is the file N, calls CHECK N COMMAND.
walk() {
    local n
    for n in "${!STEPS[@]}"; do
        "$1" "$n" "${STEPS[n]}"
        ${STEPS[n]} <"$n" >$((n + 1))
    done
    grep -q '"within_limit":true' $((LAST + 1))
}

# rearrange PYTHON_EXPRESSION <STREAM: of the list `frames`; frame(TYPE, BODY) makes one.
rearrange() {
    python3 -c '
import hashlib, sys
def field(data): return len(data).to_bytes(4, "big") + data
def frame(kind, body):
    head = frames[0][:10] + kind.to_bytes(2, "big") + field(body)[:4] + frames[-1][16:80] + body
    return head + hashlib.blake2b(field(b"octopus/1/frame") + field(head), digest_size=32).digest()
data, frames = sys.stdin.buffer.read(), []
while data:
    size = 112 + int.from_bytes(data[12:16], "big")
    frames, data = frames + [data[:size]], data[size:]
sys.stdout.buffer.write(b"".join(eval(sys.argv[1])))' "$1"
}

@test "it passes its input on, adds its own frames, and is quiet" {
    check() {
        (($1 > 0 && $1 < LAST)) || return 0
        $2 <"$1" >whole 2>errors
        $2 --new <"$1" >new
        cat "$1" new | cmp - whole
        [[ -s new && ! -s errors ]]
    }
    walk check
}

@test "run again, on its input or on its output, it writes the same bytes" {
    check() {
        $2 <"$1" >first
        $2 "$1" | cmp - first
        (($1 == LAST)) || cmp <($2 <first) first
    }
    walk check
}

@test "order and repeats do not matter, and unknown frames pass through" {
    check() {
        rearrange 'frames[::-1] + frames + [frame(999, b"news")]' <"$1" >shuffled
        mv shuffled "$1"
    }
    walk check
    [[ $(types $LAST | grep -o unknown | wc -l) -ge 1 ]]
    [[ $(octo-noise mix -H ex $LAST | types | xargs -n 1 | grep -vE 'unknown|response' | sort |
        uniq -d) == "" ]]
}

@test "no filter passes on an application, a kit or a statement" {
    octo-enroll kit -H ex U37 >secrets
    octo-book statement -H acme U37 >>secrets
    check() {
        (($1 < LAST)) || return 0
        [[ ! $($2 "$1" 0 secrets | types) =~ application|card|kit|statement ]]
    }
    walk check
    [[ $(octo-frames select 0 secrets | types) == "charter certificate" ]]
}

@test "armour goes through every step, and survives mail" {
    check() {
        {
            printf 'From: \xc3\x89ve\r\nSubject: ----- it\r\n\r\nHere it is:\r\n'
            octo-frames select -a "$1" | tr -d '\n' | fold -w 57 | sed 's/^/> /; s/$/\r/'
            printf '\r\n-- \r\n\xc3\x89ve\r\n'
        } >mail
        (($1 == 0)) || cp mail "$1"
    }
    walk check
    octo-wallet apply -H alice --to bank.cert -a | iconv -t UTF-16 >saved-by-powershell
    [[ $(octo-query -H bank -a saved-by-powershell | tee query | types) == "certificate query validity" ]]
    [[ $(head -n 1 query) == "-----BEGIN OCTOPUS FRAMES-----" ]]
    [[ $(cat query charter.octo query | types | wc -w) == 8 ]]
}

@test "empty, cut, damaged, oversized or foreign input gets exit 4, and changes no home" {
    check() {
        local before size
        before=$(fingerprint ex acme zenith bank alice)
        size=$(stat -c %s "$1")
        expect 4 "empty" "$2 </dev/null >out"
        expect 4 "cut short" "head -c $((size - 1)) $1 | $2 >out"
        expect 4 "checksum is wrong" "{ head -c $((size - 40)) $1; echo x; tail -c 38 $1; } | $2 >out"
        expect 4 "past its limit" "{ head -c 12 $1; printf '\\0\\x7f\\0\\0'; tail -c +17 $1; } | $2 >out"
        expect 4 "not a stream of frames" "echo id,balance | $2 >out"
        expect 4 "holds no inquiry" "$2 charter.octo >out"
        [[ ! -s out && $(fingerprint ex acme zenith bank alice) == "$before" ]]
    }
    walk check
}

@test "it names the damage that text mode and PowerShell do, and where" {
    expect 4 "byte 0: its line endings were changed" "sed 's/\$/\\r/' 0 | octo-frames list"
    expect 4 "line endings were changed" "tr -d '\\r' <0 | octo-frames list"
    expect 4 "re-encoded as text" "iconv -f latin1 -t UTF-8 0 | octo-frames list"
    expect 4 "PowerShell" "iconv -f CP437 -t UTF-16 0 | octo-frames list"
    expect 4 "text-mode copy" "head -c 6 0 | octo-frames list"
    expect 4 "at byte $(stat -c %s 0): no frame begins" "{ cat 0; echo done; } | octo-frames list"
    [[ $output == application* ]]
    expect 4 "lacks the line -----END" "octo-frames select -a bank.cert | head -n 3 | octo-frames list"
    expect 4 "not base64" "octo-frames select -a bank.cert | sed '3s/./!/' | octo-frames list"
    expect 4 "format version 2" "{ head -c 9 0; printf '\\2'; tail -c +11 0; } | octo-frames list"
}

@test "one stream takes many inquiries; a bad one stops no other; the highest status wins" {
    wallet carol U5
    for who in alice bob carol; do
        octo-wallet apply -H $who --to bank.cert
    done | octo-query -H bank | octo-cmp ask -H bank --public --limit 100 | respond >opened
    for who in alice bob carol; do
        { consent $who <opened 2>/dev/null || true; } | octo-frames select --except refusal
    done >consented
    expect 3 "books disagree" "conclude <consented"
    holds -s 'map([.borrower, .status, .within_limit])
              == [["U37", "verified", false], ["U38", "verified", true], ["U5", "inconsistent", null]]'
}

@test "a refusal reaches the end of the pipe, and only the ends speak" {
    expect 3 "did not allow" "octo-query -H bank --ask sum 0 | respond | consent alice | conclude"
    holds '.status == "refused" and .code == "not-allowed"
           and (.reason | startswith("stopped at octo-prove consent"))'
    [[ ${#stderr_lines[@]} == 2 ]]
}

@test "whichever stage is left out or fails, the last does not exit 0" {
    set +o pipefail
    for ((left = 0; left < LAST; left++)); do
        for stand_in in cat "${STEPS[left]} -H nobody"; do
            steps=("${STEPS[@]}")
            steps[left]=$stand_in
            run --separate-stderr eval "octo-wallet apply -H alice --to bank.cert $(printf '| %s ' "${steps[@]}")"
            [[ $status == 4 || ($status == 75 && ${STEPS[left]} == octo-pir*) ]]
            [[ $output != *within_limit* && ${#stderr_lines[@]} -le 3 ]] # one says that -H came twice
            [[ $stand_in != cat || $status == 75 || $stderr == *"${STEPS[left]%% -H*}"* ]]
        done
    done
}

@test "a lender's failure shows in later exit codes, and once mended does not spoil the stream" {
    register 231
    wallet carol U230
    sync_to zenith
    set +o pipefail
    expect 75 "octo-enroll list --since 230" "ask carol sum | respond >waiting"
    [[ $(types waiting) == *"refusal response" ]]
    expect 75 "directory at acme is out of date" "consent carol <waiting >consented"
    sync_to acme
    set -o pipefail
    expect 0 "" "respond <consented | consent carol | conclude"
    set +o pipefail
    expect 4 "stopped at octo-query" "octo-query -H nobody 0 | octo-frames select --for lender >out"
}

@test "-o appears whole or not at all, and may be the input" {
    cp 0 stream
    octo-query -H bank stream -o stream
    [[ $(types stream) == "certificate query validity" ]]
    cp stream before
    expect 4 "cut short" "head -c 50 stream | octo-verify query -H ex -o stream"
    expect 5 "File too large" "ulimit -f 8; octo-frames select stream -a -o stream"
    cmp stream before
    [[ -z $(find . -name '.octo-*') ]]
    expect 5 "No space left" octo-frames select stream -o /dev/full
    expect 5 "No space left" "octo-frames list stream >/dev/full"
    expect 5 "cannot write absent/stream" octo-frames select stream -o absent/stream
}

@test "homes and secrets are private whatever the umask, and no key is overwritten" {
    umask 000
    enrol lender orbit
    octo-enroll kit -H ex U1 -o kit
    octo-book statement -H acme U37 >balance
    [[ $(stat -c %a orbit orbit/* kit balance | xargs) == "700 600 600 600 600" ]]

    before=$(fingerprint {ex,orbit,alice}/key.*)
    octo-keygen exchanger -H ex --name test "${SMALL[@]}" | cmp - charter.octo
    enrol lender orbit
    expect 2 "never overwritten" "octo-keygen exchanger -H ex --name other >out"
    expect 2 "never overwritten" "octo-keygen originator -H orbit --name orbit <charter.octo >out"
    expect 2 "never overwritten" octo-keygen borrower -H alice kit
    expect 2 "would overwrite part of a home" octo-frames select 0 -o ex/key.1
    [[ $(fingerprint {ex,orbit,alice}/key.*) == "$before" ]]
}

@test "the threads do not change the result" {
    for n in "${!STEPS[@]}"; do
        ${STEPS[n]} -j $((n % 2 * 6 + 1)) <"$n" >$((n + 1))
    done
    grep -q '"within_limit":true' $((LAST + 1))
}
