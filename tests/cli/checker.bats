#!/usr/bin/env bats
# octo-check, which was written from the manual alone, against what the tools really write.
# shellcheck disable=SC2154 # bats sets status, output and stderr

load helpers
load checker

# agree WALLET [FLAG...]: consents, however small the group and however often she is asked.
agree() {
    consent "$@" --min-group 1 --ignore-repeats
}

setup_file() {
    set -o pipefail
    direct_python
    mkdir "$BATS_FILE_TMPDIR/world"
    cd "$BATS_FILE_TMPDIR/world" || return
    tiny --shape 3x2
    ask alice sum,count,variance | respond | agree alice | authorize |
        octo-noise mix -H ex >figures.octo
    octo-verify result -H bank --evidence figures.evidence figures.octo >/dev/null
    octo-enroll request -H ex bank >request.octo
}

setup() {
    world
}

# stretched BEGIN|END SIZE: acme's request, quoted as in mail, with SIZE bytes in that marker.
stretched() {
    local marker="-----$1 OCTOPUS FRAMES-----" gap
    printf -v gap '%*s' $(($2 - ${#marker})) ''
    octo-enroll request -H ex acme -a | sed "s/^-----$1 /&$gap/; s/^/> /; s/\$/ \r/"
}

@test "accepts evidence of the sum, the count and the variance" {
    run -0 check --evidence figures.evidence </dev/null
    gives "covers 2 of 2 lenders" "sum 1250.00 USD" "count 2" "variance 140625.0000 USD^2"
}

@test "accepts a record and requests, mailed and repeated, and takes no record for a result" {
    { echo "Chère Élise," && octo-enroll request -H ex acme -a | sed 's/^/> /; s/$/\r/' &&
        cat figures.octo request.octo figures.octo; } >mail
    run -0 check <mail
    [[ $(grep -c 'verdict  *sound' <<<"$output") == 3 ]]
    [[ $output == *"holds      modulus proof"*"holds      factor proof"*"holds      parameter proof"* ]]
    gives "covers 2 of 2 lenders" "authorized; without evidence, the answer is not checked"
}

@test "takes a marker of up to 128 bytes, as octo-frames does" {
    stretched BEGIN 128 >begin
    stretched END 128 >end
    [[ $(types begin end) == "request certificate request certificate" ]]
    run -0 check begin end
    [[ $output == *"request signed by acme"*"verdict    sound" ]]
    stretched BEGIN 129 >begin
    expect 4 "not a stream of frames" octo-frames list begin
    expect 4 "neither frames nor armour" check begin
    stretched END 129 >end
    expect 4 "the armour is cut short" octo-frames list end
    expect 4 "the armour is cut short" check end
}

@test "skips what a longer marker would open, up to a marker that shares its dashes" {
    { stretched BEGIN 129 && printf '%-200s' "-----BEGIN OCTOPUS FRAMES" &&
        octo-enroll request -H ex zenith -a; } >mail
    [[ $(types mail) == "request certificate" ]]
    run -0 check mail
    [[ $output == *"request signed by zenith"* && $output != *acme* ]]
}

@test "accepts both sides of a public limit, and rejects an altered range proof" {
    ask_limit bob --limit 0 --public | respond | agree bob | conclude --evidence within
    ask_limit alice --limit 1249.99 --public | respond | agree alice |
        conclude --evidence over || (($? == 1))
    run -0 check --evidence within over
    gives "covers 2 of 2 lenders" "within the public limit of 0.00 USD" \
        "covers 2 of 2 lenders" "over the public limit of 1249.99 USD"
    rejects "forge --every 32 answer range.proof.shares <over" \
        "answer: an equation of range.proof does not hold"
}

@test "decides a private comparison, and rejects another limit" {
    ask_limit alice --limit 1249.99 | respond | agree alice |
        conclude --evidence over || (($? == 1))
    run -0 check --evidence over
    gives "covers 2 of 2 lenders" "over the private limit of 1249.99 USD"
    rejects "forge evidence limit <over" \
        "answer: the limit requests are not those that the evidence gives"
}

@test "accepts a closed inquiry, and names who is missing" {
    ask alice sum | octo-verify query -H ex | octo-pir -H acme | octo-noise close -H ex |
        agree alice --min-coverage 0.5 |
        conclude --min-coverage 0.5 --evidence closed
    run -0 check --evidence closed
    gives "covers 1 of 2 lenders; missing: zenith" "sum 1000.00 USD"
}

@test "ignores the response of a lender that the closure leaves out, as octo-verify does" {
    ask alice sum | octo-verify query -H ex >opened.octo
    octo-enroll revoke -H ex zenith
    octo-keygen lender -H anew --name zenith <charter.octo | octo-enroll member -H ex --replace |
        octo-keygen accept -H anew >/dev/null
    sync_to anew
    octo-pir -H acme opened.octo | octo-pir -H anew | octo-noise close -H ex |
        agree alice --min-coverage 0.5 | conclude --min-coverage 0.5 --evidence closed
    [[ $(types closed) == *"response response"* ]]
    run -0 octo-verify audit --charter charter.octo --json closed
    holds -s '.[-1] | .sum == "1000.00" and .missing == ["zenith"]'
    run -0 check closed
    gives "covers 1 of 2 lenders; missing: zenith" "sum 1000.00 USD"
}

@test "wants evidence for each inquiry if given --evidence, as octo-verify does" {
    ask bob sum | respond | agree bob | authorize | octo-noise mix -H ex >other.octo
    expect 4 "incomplete: the evidence is not for this inquiry" \
        octo-verify audit --charter charter.octo --evidence figures.evidence other.octo </dev/null
    expect 4 "incomplete: there is no evidence" check --evidence figures.evidence other.octo
    gives "covers 2 of 2 lenders" "sum 1250.00 USD" "count 2" "variance 140625.0000 USD^2"
}

@test "accepts other shapes and replace iterations" {
    nowhere
    mkdir line cube
    (cd line && tiny --shape 6 --currency JPY --decimals 0 &&
        ask bob sum | respond | agree bob | conclude --evidence ../line.evidence)
    run -0 octo-check --charter line/charter.octo --evidence line.evidence
    gives "covers 2 of 2 lenders" "sum 0 JPY"
    (cd cube && tiny --shape 2x3x2 --replace 3 &&
        ask alice count | respond | agree alice | conclude --evidence ../cube.evidence)
    run -0 octo-check --charter cube/charter.octo --evidence cube.evidence
    gives "covers 2 of 2 lenders" "count 2"
}

@test "accepts four dimensions with a side of 1, and a currency with three decimals" {
    nowhere
    tiny --shape 2x1x3x2 --replace 2 --currency KWD --decimals 3
    ask alice sum,variance | respond | agree alice | conclude --evidence evidence
    run -0 octo-verify audit --charter charter.octo --json --evidence evidence </dev/null
    holds -s '.[-1] | .sum == "1250.000" and .variance == "140625.000000"'
    run -0 check --evidence evidence
    gives "covers 2 of 2 lenders" "sum 1250.000 KWD" "variance 140625.000000 KWD^2"
}

@test "judges each inquiry of a stream by the keys and the roster of its day" {
    local member
    for member in acme bank; do
        octo-keygen rotate -H $member | octo-enroll member -H ex --replace |
            octo-keygen accept -H $member -o $member.cert
    done
    octo-enroll revoke -H ex zenith
    ask alice sum | octo-verify query -H ex | octo-pir -H acme | agree alice |
        conclude --evidence later
    run -0 check later figures.octo
    gives "covers 1 of 1 lenders" "sum 1000.00 USD" \
        "covers 2 of 2 lenders" "authorized; without evidence, the answer is not checked"
    octo-frames select --except certificate figures.octo | cat - bank.cert >mixed.octo
    expect 3 "certificate" octo-verify audit --charter charter.octo mixed.octo
    expect 3 "the stream has certificates, but not the one cited" check mixed.octo
}

@test "rejects changed bytes under a mended checksum" {
    rejects "forge --unsigned bundle signature <figures.evidence | forge --unsigned response cover |
             forge --unsigned answer cover" \
        "bundle signed by the exchanger: the signature is wrong" \
        "responses signed by their lenders: the signature is wrong" \
        "answer's cover: the encrypted part does not decrypt"
}

@test "rejects signed frames that cite others" {
    rejects "forge authorization match <figures.octo | forge bundle claim" \
        "authorization cites the match: it cites another frame" \
        "bundle cites the claim: it cites another frame"
}

@test "rejects altered Paillier proofs that are signed again" {
    rejects "forge validity proof.z <figures.octo | forge match proof.z" \
        "validity proof: an equation does not hold" "match proof: an equation does not hold"
    rejects "forge validity proof.e <figures.octo | forge table proof.w" \
        "validity proof: the shares do not make up the challenge" \
        "consent proof: the equation does not hold" \
        "match proof: the shares do not make up the challenge"
}

@test "rejects altered key proofs that are signed again" {
    rejects "forge request modulus.x <request.octo | forge request factors.v" \
        "modulus proof: x is not a fourth root in round 127" \
        "factor proof: an equation does not hold"
}

@test "rejects an altered parameter proof, as octo-verify does" {
    forge charter_proof proof.z <charter.octo >altered.octo
    unproved altered.octo request.octo "the equation does not hold in round 127"
}

@test "rejects a parameter proof that is out of range or badly signed, as octo-verify does" {
    slow
    forge charter_proof proof.z "$(printf 'ff%.0s' {1..128})" <charter.octo >altered.octo
    unproved altered.octo request.octo "z is not below M in round 127"
    forge charter_proof proof.A "$(printf '00%.0s' {1..128})" <charter.octo >altered.octo
    unproved altered.octo request.octo "a value is not a unit mod M"
    forge --unsigned charter_proof signature <charter.octo >altered.octo
    unproved altered.octo request.octo "the signature is wrong"
}

@test "rejects crafted parameters, and says when a charter comes without its proof" {
    local crafted=$ROOT/tests/vectors/proof/streams/crafted.octo
    octo-frames select --type charter "$crafted" >bare.octo
    octo-keygen originator -H new --name new bare.octo >new.octo 2>/dev/null
    unproved "$crafted" new.octo "the equation does not hold"
    run -0 octo-verify audit --charter bare.octo new.octo "$crafted"
    run -0 octo-check --charter bare.octo new.octo "$crafted"
    gives "the charter's file has no parameter proof, so this request may show the exchanger the key"
}

@test "takes stray frames beside a charter or a request as octo-verify does" {
    strays charter
}

@test "takes stray passes, declines and invitations as octo-verify does" {
    strays inquiry
}

@test "rejects altered evidence, and answers that are encrypted again" {
    rejects "forge evidence openings.randomness <figures.evidence | forge bundle delta_r |
             forge answer sum.value" \
        "decryptions: an opening does not give its response" \
        "total: the claim is not the lenders' total" "answer: the sum does not open its commitment"
    rejects "forge answer variance.numerator <figures.evidence" \
        "answer: the variance does not open its commitment"
    # Other proofs are bound to the claim's hash, so they fall with it.
    rejects "forge claim claim.proof.responses <figures.evidence" \
        "consent proof: the equation does not hold" \
        "match proof: the shares do not make up the challenge" \
        "claim proof: an equation of claim.proof does not hold" \
        "answer: an equation of variance.proof does not hold"
}

@test "calls a stream with a dropped frame incomplete" {
    octo-frames select --except response figures.octo >dropped.octo
    expect 4 "incomplete: there is no response from acme" check dropped.octo
    octo-frames select --except match figures.octo >dropped.octo
    expect 4 "incomplete: there is no match" check dropped.octo
}

@test "reports a refusal, and escapes its text" {
    octo-wallet apply -H bob --to bank.cert --allow sum |
        octo-query -H bank --ask sum --id U0 >refused.octo 2>/dev/null || (($? == 3))
    forge refusal reason 1b5b324a0a <refused.octo >altered.octo
    run -3 check altered.octo
    [[ $output == *'refused: '*'\x1b[2J\n'* && $output != *$'\e'* ]]
}

@test "takes its status from the first refusal outside any inquiry" {
    octo-cmp ask -H bank --limit 0.001 figures.octo 2>/dev/null | cat >usage.octo || (($? == 2))
    forge refusal status 03 <usage.octo >final.octo
    forge refusal status 4b <usage.octo >later.octo
    expect 3 "stopped at octo-cmp" octo-verify audit --charter charter.octo final.octo later.octo
    expect 3 "unsound: no refusal: octo-cmp ask refused" check final.octo later.octo
    expect 75 "stopped at octo-cmp" octo-verify audit --charter charter.octo later.octo final.octo
    expect 4 "incomplete: octo-cmp ask refused" check later.octo final.octo
    forge refusal step ff <final.octo >altered.octo
    expect 4 "malformed" octo-verify audit --charter charter.octo altered.octo
    expect 4 "incomplete: the refusal is malformed" check altered.octo
}

@test "refuses wrong usage and unreadable input in one line" {
    expect 2 "--charter is required" octo-check figures.octo
    expect 2 "--wrong" check --wrong
    expect 4 "absent: No such file" check absent
    expect 4 "there is no frame" "check </dev/null"
    expect 4 "cut short" "head -c 1000 figures.octo | check"
    expect 4 "wrong checksum" "{ head -c 1000 figures.octo && cat figures.octo; } | check"
    expect 4 "no inquiry and no request" check charter.octo
    expect 4 "no evidence frame" check --evidence figures.octo
    forge --unsigned charter signature <charter.octo >altered.octo
    expect 3 "the charter is unsound" octo-check --charter altered.octo figures.octo
    [[ $stderr != *$'\n'* ]]
}

@test "runs through a symbolic link, and writes no bytecode" {
    ln -s "$OCTO_BUILD/bin/octo-check" link
    run -0 env -u PYTHONDONTWRITEBYTECODE ./link --version
    [[ $output == "octo-check $(octo-pir --version | cut -d' ' -f2)" ]]
    [[ -z $(find "$OCTO_BUILD/share/octopus" -name '*.pyc') ]]
}
