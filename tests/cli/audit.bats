#!/usr/bin/env bats
# octo-verify audit: its verdicts, evidence, and what it prints for checking by hand.
# shellcheck disable=SC2016,SC2154 # `expect` runs the quoted strings; bats sets output

load helpers

FRAMES=(certificate query validity question roster challenge response claim consent answer table
    match authorization bundle)

# A tiny world, with NAME.octo and NAME.evidence for each kind of inquiry.
setup_file() {
    set -o pipefail
    cd "$BATS_FILE_TMPDIR" || return
    found "${SMALL[@]}" --shape 3x2
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    printf 'id\nU0\nZoe-Quillfeather\nU2\n' | octo-enroll users -H ex --id-pattern '.+' >/dev/null
    sync_to acme
    sync_to zenith
    lend acme Zoe-Quillfeather,1000.00
    lend zenith Zoe-Quillfeather,250.00
    wallet zoe Zoe-Quillfeather acme zenith
    ask zoe sum,count,variance | respond | record figures
    ask_limit zoe --public --limit 1250 | respond | record public
    ask_limit zoe --limit 1250 | respond | record private
    ask zoe sum | octo-verify query -H ex | octo-pir -H acme | octo-noise close -H ex | record closed
    octo-enroll request -H ex bank >request.octo
}

record() {
    consent zoe --min-group 1 --min-coverage 0.5 | authorize | octo-noise mix -H ex | tee "$1.octo" |
        octo-verify result -H bank --min-coverage 0.5 --evidence "$1.evidence" >/dev/null
}

setup() {
    set -o pipefail
    cd "$BATS_FILE_TMPDIR" || return
}

# It runs where no home can be found.
audit() {
    env -u HOME octo-verify audit --charter charter.octo "$@"
}

audit_evidence() {
    cat >"$BATS_TEST_TMPDIR/evidence"
    audit --evidence "$BATS_TEST_TMPDIR/evidence" "$@" </dev/null
}

@test "a complete inquiry is sound, and says what takes evidence" {
    for name in public private closed figures; do
        expect 0 '' audit --json $name.octo
        holds -s '.[-1].conclusion == "sound" and all(.verdict != "fails")'
    done
    holds -s 'map(select(.kind == "proof") | {(.subject): .verdict}) | add ==
        {validity: "holds", consent: "holds", match: "holds", claim: "not checkable",
         decryption: "not checkable", total: "not checkable", answer: "not checkable"}'
    holds -s 'map(select(.kind == "signature" and .verdict == "holds")) | length == 12'
}

@test "without any one frame it is incomplete" {
    for type in "${FRAMES[@]}"; do
        expect 4 'is incomplete' "cheat drop --type $type figures.octo | audit"
    done
    expect 4 'no closure frame' 'cheat drop --type closure closed.octo | audit'
    expect 4 'neither an inquiry nor a request' 'audit bank.cert'
}

@test "with any one frame altered it is unsound" {
    for type in "${FRAMES[@]}"; do
        case $type in
        claim | consent) how='--field cover' ;;
        answer) how='--field ctx --change bit-flipped' ;;
        *) how='' ;; # signed by a member that may not
        esac
        expect 3 'is unsound' "cheat alter -H $([[ $type == response ]] && echo bank || echo acme) \
            --type $type $how figures.octo | audit"
    done
    expect 3 'the signature on the closure' 'cheat alter -H acme --type closure closed.octo | audit'
    expect 3 'validity proof fails' \
        'cheat alter -H bank --type validity --field proof.e --change bit-flipped figures.octo | audit'
    expect 3 'is unsound' 'cheat alter -H ex --type table --field y --change zero figures.octo | audit'
}

@test "one unsound inquiry among sound ones decides the exit code" {
    expect 3 'is unsound' 'cheat alter -H acme --type bundle figures.octo | cat public.octo - | audit --json'
    holds -s 'map(.conclusion // empty) == ["sound", "unsound"]'
}

@test "it checks an originator's key proofs" {
    expect 0 '' audit --json request.octo
    holds -s 'map(select(.verdict == "holds") | .subject) | .[1:] ==
        ["modulus", "factors", "parameters", "certificate -> request"]'
    expect 3 'no small factor' 'cheat key --bits 100 <charter.octo | audit'
    expect 3 'just two prime factors' \
        'cheat alter -H bank --type request --field modulus.x --change one request.octo | audit'
    expect 3 'certifies other keys' \
        'cheat alter -H ex --type certificate --field n --change bit-flipped request.octo | audit'
}

@test "evidence proves the result of every question" {
    while read -r name finding; do
        expect 0 '' "audit_evidence --json <$name.evidence"
        holds -s "(.[-1] | .status == \"verified\" and $finding and (has(\"borrower\") | not))
            and (map(select(.kind == \"proof\" and .verdict == \"holds\")) | length == 7)"
    done <<'CASES'
figures .sum == "1250.00" and .count == 2 and .variance == "140625.0000"
public .limit == "1250.00" and .within_limit
private .limit == "1250.00" and .within_limit
closed .sum == "1000.00" and .missing == ["zenith"]
CASES
}

@test "evidence for one inquiry does not pass for another's" {
    expect 4 'the evidence is not for this inquiry' audit --json --evidence figures.evidence public.octo
    holds -s 'map(.conclusion // empty) == ["sound", "incomplete"]'
    expect 0 '' audit --evidence figures.evidence figures.octo
}

@test "the originator is warned of evidence that will not do" {
    result() { octo-verify result -H bank --evidence "$BATS_TEST_TMPDIR/e" "$@"; }
    expect 0 '' result figures.octo
    [[ -z $stderr ]]
    expect 0 'will not pass an audit by itself' 'octo-frames select --for originator figures.octo | result'
    expect 0 'lacks the response of acme' 'cheat drop --type response figures.octo | result'
    expect 0 '' audit --evidence "$BATS_TEST_TMPDIR/e" figures.octo

    before=$(fingerprint "$BATS_TEST_TMPDIR/e")
    expect 3 "so $BATS_TEST_TMPDIR/e was not written" result closed.octo
    [[ $(fingerprint "$BATS_TEST_TMPDIR/e") == "$before" ]]
}

@test "altered evidence fails, and gives no result" {
    while read -r name type field change; do
        expect 3 'is unsound' \
            "cheat alter -H bank --type $type --field $field --change $change $name.evidence | audit_evidence"
        [[ $output != *verified* ]]
    done <<'CASES'
figures evidence bundle bit-flipped
figures evidence tau_o bit-flipped
figures evidence limit one
figures evidence openings.types all-ones
figures evidence openings.values bit-flipped
figures evidence openings.randomness zero
figures answer sum.value zero
public answer range.side one
private evidence limit one
private evidence ask_seed bit-flipped
CASES
    expect 4 'is incomplete' \
        'cheat alter -H bank --type evidence --field header.inquiry --change zero figures.evidence | audit_evidence'
    expect 4 'holds no evidence' 'audit_evidence <figures.octo'
}

@test "evidence holds neither the borrower's id nor a key of the originator's" {
    # In 16-byte pieces: the secrets frame's seeds and Paillier key, her card's tag, and the seed that
    # would show which slot the query selects.
    secrets=$BATS_TEST_TMPDIR/secrets
    {
        cheat keep --type secrets bank/key.1 | tail -c +82 | head -c 64 | xxd -p -c 16
        cheat keep --type secrets bank/key.1 | tail -c +154 | head -c 768 | xxd -p -c 16
        cheat keep --type card zoe/key.1 | tail -c +93 | head -c 16 | xxd -p
        sqlite3 bank/state.db 'SELECT lower(hex(query_seed)) FROM asked'
        printf Quillfeather | xxd -p
    } | grep -v '^0\{24\}' >"$secrets"
    hits() {
        cat "$@" | xxd -p | tr -d '\n' | { grep -oFf "$secrets" || true; } | sort -u | wc -l
    }
    (($(hits bank/key.1 bank/state.db zoe/key.1) == $(sort -u "$secrets" | wc -l)))
    (($(hits ./*.evidence) == 0))
}

@test "--explain prints bytes that b2sum hashes to the challenge" {
    for proof in validity consent match; do
        expect 0 '' audit --explain --proof $proof figures.octo
        [[ $(grep -c 'statement:' <<<"$output") == 1 && $output == *'equation: '*': holds'* ]]
        hash=$(grep -E '^ {6}[0-9a-f]+$' <<<"$output" | xxd -r -p | b2sum | cut -c1-32 | sed 's/^\(00\)*//')
        grep -qx "    e = 0x$hash" <<<"$output"
    done
    expect 0 '' 'audit_evidence --explain <figures.evidence'
    for equation in 'K_sum + K_count + K_sq = ' 'K = v * G + r * H: holds' 'L * K_sq - F = '; do
        [[ $output == *"equation: $equation"* ]]
    done
    expect 0 '' 'audit_evidence --explain --proof answer <private.evidence'
    [[ $output == *'e_2j+1 is e - e_2j'*'equation: W_0 + K_0 * H = R_0 in some evaluated circuit: holds'* ]]
    [[ $output == *'not checkable  record     the answer is as the borrower made it'* ]]
    expect 2 '--proof takes one of' audit --explain --proof valid figures.octo
}

@test "gp gives its own verdict on each equation of --gp" {
    script=$BATS_TEST_TMPDIR/script.gp
    audit --gp request.octo figures.evidence >"$script"
    run -0 gp -q -f <"$script"
    (($(grep -c '^holds  ' <<<"$output") == $(grep -c '^verdict("' "$script")))
    [[ $output == *'holds  c_0_2 == (1 + (c_0_1 \ N) * N)'* ]]
    run -1 grep -v '^holds  ' <<<"$output"

    # A script that resized GP's stack would end there, in silence, under read().
    audit --gp --proof consent figures.octo >"$script"
    [[ $(gp -q -f <<<"read(\"$script\");" | grep -c '^holds  ') == 4 ]]

    # Twelve branches, in seven groups.
    cheat alter -H bank --type validity --field proof.z --change one figures.octo >"$script.octo"
    expect 3 'is unsound' 'audit --gp --proof validity "$script.octo" >"$script"'
    run -0 gp -q -f <"$script"
    [[ $(grep -c '^holds  Mod(z' <<<"$output") == 11 && $(grep -c '^holds  fold' <<<"$output") == 7 ]]
    [[ $(grep -v '^holds  ' <<<"$output") == 'FAILS  Mod(z_0, N^2)^N == A_0 * Mod(u_0, N^2)^e_0
The audit found this unsound.'* ]]
}

@test "the output of gp never looks sound when the audit is not" {
    expect 3 'is unsound' 'cheat alter -H bank --type evidence --field openings.randomness \
        --change zero figures.evidence | audit --gp | gp -q -f'
    [[ ${lines[-1]} == 'The audit found this unsound.'* ]]
    expect 4 'is incomplete' 'cheat drop --type match figures.octo | audit --gp | gp -q -f'
    [[ ${lines[-1]} == 'The audit found this incomplete.'* ]]
    expect 3 'is unsound' 'cheat alter -H bank --type validity --field proof.z --change factor \
        figures.octo | audit --gp --proof validity | gp -q -f'
    [[ $(grep '^FAILS' <<<"$output") == 'FAILS  z_0 < N && gcd(z_0, N) == 1' ]]
}

@test "a factor of small order is named as such" {
    negated=$BATS_TEST_TMPDIR/negated.octo
    cheat alter -H bank --type validity --field proof.z --change negated figures.octo >"$negated"
    expect 0 '' audit --explain --proof validity "$negated"
    [[ $(grep 'small order' <<<"$output") == '    equation: Mod(z_0, '*': holds up to a factor'* ]]
    expect 0 '' 'audit --gp --proof validity "$negated" | gp -q -f'
    [[ $(grep -A1 'small order' <<<"$output" | tail -1) == 'FAILS  Mod(z_0, '* ]]
}
