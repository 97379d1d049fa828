#!/usr/bin/env bats
# The tables in octo-internals(7) lead from each equation of the two protocols to its code.

load helpers

setup() {
    nowhere
    cp -r "$ROOT"/man/octo-{protocol,live-protocol,internals}.7 "$ROOT/libcore" .
}

check_table() {
    python3 "$ROOT/tests/cli/equations.py" octo-protocol.7 octo-internals.7 EQUATIONS libcore
}

check_live_table() {
    python3 "$ROOT/tests/cli/equations.py" octo-live-protocol.7 octo-internals.7 'LIVE EQUATIONS' libcore
}

@test "each equation has a row, and each row's function uses the manual's names" {
    check_table
    check_live_table
}

@test "a live equation that loses its row is noticed, though the other table has one like it" {
    sed -i '/derive_live_token$/d' octo-internals.7
    expect 1 '"token")", in the section "DERIVATIONS", has no row' check_live_table
}

@test "a function that is renamed, or only called, is noticed" {
    sed -i 's/^static struct label sigma(/static struct label mix(/' libcore/compare/garble.c
    expect 1 "compare/garble.c does not define sigma" check_table
}

@test "a name that is left only in comments is noticed" {
    sed -i '/\/\*/!s/\bcstar\b/product/g' libcore/proof/match.c
    expect 1 "cstar does not occur in cstar_of_lines" check_table
}

@test "an equation that loses its row is noticed, though its block has others" {
    sed -i '/^  TE_j  /d' octo-internals.7
    expect 1 'xor A", in the section "Garbling", has no row' check_table
}

@test "a new block is noticed, with or without an equals sign" {
    printf '%s\n' '.Ss New' '.Bd -literal' 'f = g + 1' .Ed '.Bd -literal' 'f < g' .Ed >>octo-protocol.7
    expect 1 '"f = g + 1", in the section "New", has no row' check_table
    expect 1 '"f < g", in the section "New", has no row' check_table
}

@test "a row that the protocol no longer has is noticed" {
    sed -i 's/cstar/product/g' octo-protocol.7
    expect 1 '"cstar" is not in the section "The match proof"' check_table
}

@test "each file of the cryptography opens with a comment" {
    for file in libcore/{crypto,crypto/*,proof,compare}/*.*; do
        [[ $(head -c 3 "$file") == '/* ' ]] || {
            echo "$file does not say its job"
            return 1
        }
    done
}
