# What the tests of octo-check share.
# shellcheck disable=SC2154 # bats sets output

# tiny FLAG...: like the small world, but with six users, so that the proofs are short.
# alice is U4, and owes acme 1000.00 and zenith 250.00. bob owes nothing.
tiny() {
    found --bits 1024 --insecure --epsilon 1000 --repeats 1 "$@"
    enrol lender acme
    enrol lender zenith
    enrol originator bank
    register 6
    sync_to acme
    sync_to zenith
    lend acme U4,1000.00 U0,70.00
    lend zenith U4,250.00
    wallet alice U4 acme zenith
    wallet bob U5
}

# A version manager's python3 is a script that takes longer to start than most checks do.
direct_python() {
    mkdir "$BATS_FILE_TMPDIR/bin"
    ln -s "$(python3 -c 'import sys; print(sys.executable)')" "$BATS_FILE_TMPDIR/bin/python3"
    export PATH=$BATS_FILE_TMPDIR/bin:$PATH
}

check() {
    octo-check --charter charter.octo "$@"
}

forge() {
    PYTHONPATH=$OCTO_BUILD/share/octopus python3 -B "$BATS_TEST_DIRNAME/checker_forge.py" "$@"
}

# strays charter|inquiry
strays() {
    PYTHONPATH=$OCTO_BUILD/share/octopus python3 -B "$BATS_TEST_DIRNAME/checker_strays.py" "$1" \
        "$ROOT/tests/vectors"
}

# same TEXT LINE...: the text is just these lines.
same() {
    diff <(printf '%s\n' "${@:2}") <(printf '%s\n' "$1")
}

# gives RESULT...: the last check had just these results.
gives() {
    same "$(sed -n 's/^  result  *//p' <<<"$output")" "$@"
}

# rejects COMMAND FAILURE...: what the command writes is unsound, for just these reasons.
rejects() {
    eval "$1" >altered.octo
    expect 3 "unsound: $2" check altered.octo
    same "$(sed -n 's/^  fails  *//p' <<<"$output")" "${@:2}"
    [[ $output != *"  result "* ]]
}

# unproved CHARTER REQUEST REASON: for both auditors, the parameter proof alone fails.
unproved() {
    run -3 --separate-stderr octo-verify audit --charter "$1" --json "$2"
    same "$(jq -r 'select(.verdict == "fails").subject' <<<"$output")" parameters
    expect 3 "unsound: parameter proof: $3" octo-check --charter "$1" "$2"
    [[ $(grep -c '^  fails' <<<"$output") == 1 ]]
}
