#!/usr/bin/env bats
# The files in tests/ledgers, each against the result that its folder's index gives.

load helpers

setup() {
    nowhere
}

@test "ordinary exports and workbooks" {
    python3 -B "$BATS_TEST_DIRNAME/ledgers.py" "$ROOT/tests/ledgers/ordinary" "${SMALL[@]}"
}

@test "hard exports and lists" {
    python3 -B "$BATS_TEST_DIRNAME/ledgers.py" "$ROOT/tests/ledgers/hard" "${SMALL[@]}"
}

@test "whatever a release read rightly still gives the same book" {
    slow
    mkdir made
    (cd made && make-ledgers 300)
    for release in 0.1.0 0.2.0; do
        need_release $release
        for folder in "$ROOT"/tests/ledgers/{ordinary,hard} "$PWD/made"; do
            (cd "$(mktemp -dp .)" && python3 -B "$BATS_TEST_DIRNAME/ledgers.py" \
                --release "$RELEASES/$release/bin" "$folder" "${SMALL[@]}")
        done >counts
        grep -qE '^[1-9][0-9]+ imports' counts
    done
}
