#!/usr/bin/env bats
# The help, the man pages and the completions agree.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

setup() {
    export PYTHONDONTWRITEBYTECODE=1
    nowhere
}

@test "each page has the subcommands and flags of its tool's help, and no others" {
    python3 "$ROOT/tests/cli/manual.py" flags "$OCTO_BUILD/bin" "$ROOT/man"
}

@test "a flag that a page lacks, or invents, is noticed" {
    mkdir bin man
    ln -s "$OCTO_BUILD/bin/octo-noise" bin
    cp "$ROOT/man/octo.7" man
    sed 's/Fl -inquiries/Fl -enquiries/' "$ROOT/man/octo-noise.1" >man/octo-noise.1
    expect 1 "fill --inquiries is in the help, and not" python3 "$ROOT/tests/cli/manual.py" flags bin man
    [[ $stderr == *"fill --enquiries is in the page, and not"* ]]
}

@test "a shared option counts only if octo(7) has it, and the page leads there" {
    mkdir bin man
    ln -s "$OCTO_BUILD/bin/octo-book" bin
    cp "$ROOT/man/octo-book.1" man
    sed 's/Fl -threads/Fl -strands/' "$ROOT/man/octo.7" >man/octo.7
    expect 1 "sync --threads is in the help, and not" python3 "$ROOT/tests/cli/manual.py" flags bin man
    [[ $stderr == *"octo: --strands is in the page, and in no help"* ]]

    cp "$ROOT/man/octo.7" man
    sed -i '/^\.Sh OPTIONS/{n;d}' man/octo-book.1
    expect 1 "sync --threads is in the help, and not" python3 "$ROOT/tests/cli/manual.py" flags bin man
}

@test "no page loses a word that mdoc takes for a macro" {
    python3 "$ROOT/tests/cli/manual.py" macros "$ROOT"/man/*
}

@test "a word that mdoc takes for a macro is noticed" {
    for word in An At In No; do
        sed "s/^\.It lender$/.It $word lender/" "$ROOT/man/octo.7" >octo.7
        expect 1 "$word is read as a macro" python3 "$ROOT/tests/cli/manual.py" macros octo.7
    done
}

@test "the completions are what the help gives" {
    "$ROOT/completions/generate" "$OCTO_BUILD/bin" .
    for shell in bash zsh fish; do
        diff -r "$shell" "$ROOT/completions/$shell"
    done
}

@test "bash completes subcommands, flags and values" {
    complete_words() {
        # shellcheck disable=SC2016 # the inner shell expands these
        bash -c 'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
                 "_${1/-/_}" "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[*]}"' \
            "$ROOT/completions/bash/$1" "$@"
    }
    mkdir home
    touch hotel
    [[ $(complete_words octo-verify re) == result ]]
    [[ $(complete_words octo-verify result --ev) == --evidence ]]
    [[ $(complete_words octo-verify query --ev) == "" ]]
    [[ $(complete_words octo-query --ask v) == variance ]]
    [[ $(complete_words octo-pir -H ho) == home ]]
    [[ $(complete_words octo-pir hot) == hotel ]]
}

@test "fish completes subcommands, flags and values" {
    complete_line() {
        HOME=$PWD fish --no-config -c "source '$ROOT/completions/fish/${1%% *}.fish'; complete -C '$1'" |
            cut -f 1
    }
    [[ $(complete_line "octo-verify re") == result ]]
    [[ $(complete_line "octo-verify result --ev") == --evidence ]]
    [[ $(complete_line "octo-frames select --for len") == lender ]]
}

@test "zsh completes subcommands, flags and values" {
    # shellcheck disable=SC2016 # zsh expands these
    complete_line() {
        HOME=$PWD timeout 60 zsh -f -c '
            zmodload zsh/zpty
            zpty shell zsh -f -i
            zpty -w shell "fpath=(${(q)1} \$fpath); autoload compinit; compinit -u -D"
            zpty -w shell "$2"$'\''\t\C-aprint -r -- GOT""IT '\''
            zpty -r shell line "*GOTIT*"$'\''\n'\''
            print -r -- "${line##*GOTIT }"' zsh "$ROOT/completions/zsh" "$1" | tr -d '\r\n'
    }
    [[ $(complete_line "octo-verify re") == "octo-verify result" ]]
    [[ $(complete_line "octo-verify result --ev") == "octo-verify result --evidence" ]]
    [[ $(complete_line "octo-query --ask v") == "octo-query --ask variance" ]]
    for file in "$ROOT"/completions/zsh/*; do
        zsh -n "$file"
    done
}

@test "the README and octo(7) name every page" {
    for page in "$ROOT"/man/*; do
        name=$(basename "${page%.*}") section=${page##*.}
        grep -qF "$name($section)" "$ROOT/README.md"
        [[ $name == octo ]] || grep -qE "^\.Xr $name $section( ,)?$" "$ROOT/man/octo.7"
    done
}
