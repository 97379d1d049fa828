#!/usr/bin/env bats
# The demo, at full strength; and the examples of the README and the manual, run as written.

load helpers

setup_file() {
    octo-demo "$BATS_FILE_TMPDIR/demo" >"$BATS_FILE_TMPDIR/transcript"
}

in_demo() {
    cp -a "$BATS_FILE_TMPDIR/demo" "$BATS_TEST_TMPDIR/demo"
    cd "$BATS_TEST_TMPDIR/demo" || return
}

# The demo's names, with the small world's keys and noise.
in_small_demo() {
    nowhere
    found "${SMALL[@]}"
    enrol originator bank
    { echo id && seq -f 'A%.0f' 1001 1110; } | octo-enroll users -H ex >/dev/null
    for lender in acme zenith orbit; do
        enrol lender $lender
        sync_to $lender
    done
    lend acme A1001,1000.00 A1002,300.00
    lend zenith A1001,250.00 A1002,72000.00
    lend orbit A1003,5.00
    wallet alice A1001 acme zenith
}

# run_blocks PAGE SECTION
run_blocks() {
    PYTHONDONTWRITEBYTECODE=1 python3 "$ROOT/tests/cli/manual.py" blocks "$ROOT/man/$1" "$2" \
        >"$BATS_TEST_TMPDIR/script"
    [[ -s $BATS_TEST_TMPDIR/script ]]
    run bash -e -o pipefail "$BATS_TEST_TMPDIR/script" </dev/null
    [[ $status == 0 ]]
}

@test "the demo leads with two banks at once and with interest, and then catches a hidden loan" {
    run sed -nE 's/^  ((status|total|sum|hold) .*|\(exit.*)/\1/p; s/^  [0-9a-f]{12}\t(.*)since.*/\1/p' \
        "$BATS_FILE_TMPDIR/transcript"
    [[ $(xargs <<<"$output") == "(exit 0) \
status verified total over the limit of 50000.00 USD hold 30000.00 USD, counted above; now released (exit 1) \
status verified total within the limit of 50000.00 USD hold 30000.00 USD, counted above; now open \
A1003 30000.00 0.00 paid (exit 0) \
status verified sum 31000.07 USD (exit 0) \
status verified sum 1250.00 USD (exit 0) \
status inconsistent (exit 3)" ]]
    grep -qF "octo-cmp ask -H orbit --limit 50000 |" "$BATS_FILE_TMPDIR/transcript"
    run -0 octo-wallet show -H "$BATS_FILE_TMPDIR/demo/carol"
    [[ $output =~ acme\ +1000.00\ +since.*acme\ +1000.07\ +on ]]
}

@test "the demo leaves a directory that holds files alone" {
    before=$(fingerprint "$BATS_FILE_TMPDIR/demo")
    expect 2 "holds files already" octo-demo "$BATS_FILE_TMPDIR/demo"
    [[ $(fingerprint "$BATS_FILE_TMPDIR/demo") == "$before" ]]
}

@test "the README's live pipeline prints what the README shows" {
    in_demo
    fenced() {
        awk -v start="$1" -v n="$2" '/^```/ { inside = $0 == start && ++seen == n; next } inside' \
            "$ROOT/README.md"
    }
    varying='s/^inquiry .*//; s/[0-9-]{10}T[0-9:]{8}Z//'
    bash -e -o pipefail -c "$(fenced '```bash' 1)" | sed -E "$varying" >printed
    grep -q verified printed
    fenced '```text' 1 | sed -E "$varying" | diff - printed
}

@test "octo-live(7)'s rule pays out once, and not when her instalments are too high" {
    in_demo
    run_blocks octo-live.7 EXAMPLES
    [[ $(grep -c 'within the limit of' <<<"$output") == 4 ]]
    [[ $output == *"send 40000 to A1001"*$'A1001\t40000.00\t1800.00\tpaid'* ]]

    sed -i 's/loan-18/loan-19/' "$BATS_TEST_TMPDIR/script"
    run -0 bash -e -o pipefail "$BATS_TEST_TMPDIR/script"
    [[ $(grep 'over the limit of' <<<"$output") == "instalment over the limit of 2000.00 USD" ]]
    [[ $output == *"do not lend: exit 1"*$'1800.00\treleased'* && $output != *"send 40000"* ]]
}

@test "octo(7)'s first inquiry" {
    nowhere
    run_blocks octo.7 "A FIRST INQUIRY"
    [[ $output == *"next, the borrower"*"within the limit of 2000.00 USD"*"send 500"*"Conclusion: sound" ]]
    [[ $(octo-book holds -H bank) == *$'A1001\t500.00\t0.00\tpaid'* ]]
}

@test "octo-verify(1), octo-frames(1), octo-check(1) and octo-demo(1)" {
    in_demo
    run_blocks octo-verify.1 EXAMPLES
    [[ $output == *'"sum":"1250.00"'*"Conclusion: sound"*"holds  "*"statement:"* ]]
    run_blocks octo-frames.1 EXAMPLES
    [[ $output == *"decrypted:"* ]]
    run_blocks octo-check.1 EXAMPLES
    run_blocks octo-demo.1 EXAMPLES
    [[ $output == *72300.00* ]]
}

@test "octo-keygen(1)" {
    nowhere
    run_blocks octo-keygen.1 EXAMPLES
    [[ -e pwani/key.2 && $(types pwani.cert) == certificate ]]
}

@test "the pages of an inquiry's steps" {
    in_small_demo
    for example in "wallet:may ask limit" query:validity cmp:approve "pir:next, the borrower" \
        prove:authorized "noise:missing   orbit"; do
        run_blocks "octo-${example%%:*}.1" EXAMPLES
        [[ $output == *"${example#*:}"* ]]
    done
}

@test "octo-backup(1)" {
    in_small_demo
    HOME=$PWD run_blocks octo-backup.1 EXAMPLES
    cmp acme/key.1 acme.???/key.1
}

@test "octo-health(1) and octo-vitals(1)" {
    in_small_demo
    run_blocks octo-health.1 EXAMPLES
    grep -qx 'octo_reachable{subject="acme"} 1' octo.prom
    run_blocks octo-vitals.1 EXAMPLES
    [[ $output == *'the same certificate'* ]]
}

@test "octo-book(1) and octo-enroll(1)" {
    in_small_demo
    printf '%s\n' "Customer No,Outstanding" A1001,900.00 A1002,300.00 >export.csv
    printf '%s\n' id,balance A1001,900.00 A1002,300.00 >acme.csv
    run_blocks octo-book.1 EXAMPLES
    grep -q A1001 to-send.tsv
    run_blocks octo-enroll.1 EXAMPLES
    [[ $output == *zenith*revoked* ]]
}
