#!/usr/bin/env bats
# The build and the installation. They do not depend on the engine.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

setup() {
    nowhere
}

make_here() {
    env -u MAKEFLAGS -u MAKELEVEL make -s -C "$ROOT" BUILD="$OCTO_BUILD" "$@"
}

needs() {
    readelf -d "$OCTO_BUILD/bin/$1" | grep -oP '\[lib\K(sqlite3|csv|utf8proc|crypto|decaf|gmp|gomp|nats)\b' | sort | xargs
}

# mock COMMAND SCRIPT
mock() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"
}

@test "install and uninstall honour PREFIX and DESTDIR, and the tools work from there" {
    make_here -o all install PREFIX=/opt/octo DESTDIR="$PWD/a stage"
    prefix="$PWD/a stage/opt/octo"
    [[ $(ls "$prefix/bin") == "$(ls "$OCTO_BUILD/bin")" ]]
    for tool in "$prefix"/bin/*; do
        name=${tool##*/}
        [[ $(env -i PATH=/usr/bin:/bin "$tool" --help) == "Usage: $name"* ]]
        ls "$prefix"/share/{man/man1/"$name".1,bash-completion/completions/"$name"} \
            "$prefix"/share/{zsh/site-functions/_"$name",fish/vendor_completions.d/"$name".fish}
    done
    [[ -e $prefix/share/man/man7/octo.7 && -e $prefix/share/man/man5/octo-frames.5 ]]
    touch "$prefix/bin/other"
    make_here uninstall PREFIX=/opt/octo DESTDIR="$PWD/a stage"
    [[ $(find "a stage" -type f) == "a stage/opt/octo/bin/other" ]]
}

@test "the build honours CC, CFLAGS and LDFLAGS, and plain make installs nothing" {
    run make_here -n BUILD="$PWD/fresh" CC=my-cc CFLAGS=-my-cflag LDFLAGS=-my-ldflag
    [[ $(grep -c '^my-cc .*-my-cflag.* -c ' <<<"$output") -gt 50 ]]
    [[ $(grep -c '^my-cc .*-my-ldflag' <<<"$output") == "$(find "$ROOT/cmd" -name 'octo-*.c' | wc -l)" ]]
    [[ $output != *packaging/need* && $output != *-Werror* ]]
}

@test "the binaries are hardened, and link only what they use" {
    for source in "$ROOT"/cmd/*.c; do
        elf=$(readelf -dlW --dyn-syms "$OCTO_BUILD/bin/$(basename "$source" .c)")
        [[ $elf == *GNU_RELRO* && $elf == *NOW*PIE* && $elf == *__stack_chk_fail* ]]
        [[ $(grep GNU_STACK <<<"$elf") != *RWE* ]]
    done
    [[ $(needs octo-pir) =~ ^decaf\ gmp( gomp)?\ sqlite3$ ]]
    [[ $(needs octo-query) =~ ^gmp( gomp)?\ sqlite3\ utf8proc$ ]]
    [[ $(needs octo-frames) == sqlite3 && $(needs octo-wallet) =~ ^gmp( gomp)?\ sqlite3$ ]]
    [[ $(needs octo-cmp) =~ ^crypto\ decaf\ gmp( gomp)?\ sqlite3$ ]]
    [[ $(needs octo-shell) == sqlite3 && $(needs octo-bus) == 'crypto nats sqlite3' ]]
    [[ $(needs octo-keygen) != *decaf* && $(needs octo-enroll) != *decaf* ]]
}

@test "nothing in libcore prints or exits" {
    run nm --undefined-only "$OCTO_BUILD/libcore.a"
    [[ $output == *sodium_init* && ! $output =~ \ (stdout|stderr|_?exit|puts|perror|_*printf(_chk)?)$'\n' ]]
}

@test "an include that points up the layers, or at another party's files, is caught" {
    cp -r "$ROOT/libcore" .
    "$ROOT/tests/layers" libcore
    echo '#include "wire/frame.h"' >>libcore/proof/match.c
    expect 1 "proof may include only" "$ROOT/tests/layers" libcore
    echo '#include "role/lender/book.h"' >>libcore/role/originator/match.c
    expect 1 "originator may include only" "$ROOT/tests/layers" libcore
}

@test "missing packages are installed on Debian, saying so, and listed elsewhere" {
    mkdir bin
    ln -s "$(command -v sed)" "$(command -v xargs)" "$(command -v dirname)" "$(command -v grep)" \
        "$(command -v env)" "$(type -P echo)" bin
    expect 0 "not Debian" env PATH="$PWD/bin" "$ROOT/share/packaging/need" build
    [[ $stderr == *libgmp-dev* ]]

    mock id 'echo 0'
    mock apt-get 'echo "$*" >>calls'
    mock dpkg-query 'case $* in *libcsv-dev) ;; *) echo installed ;; esac'
    expect 0 "Installing missing packages with apt-get: libcsv-dev" \
        env PATH="$PWD/bin" "$ROOT/share/packaging/need" build
    [[ $(tail -n 1 calls) == *"install libcsv-dev" ]]
}

# shellcheck disable=SC2016 # the mocks expand these
@test "the installer waits for apt's locks, but not for ever, and for no other failure" {
    need() { rm -f calls && PATH=$PWD/bin:$PATH "$ROOT/share/packaging/need" build; }
    mkdir bin
    mock id 'echo 0'
    mock sleep :
    mock dpkg-query 'case $* in *libcsv-dev) ;; *) echo installed ;; esac'
    locked='echo "E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7" >&2; exit 100'

    mock apt-get 'echo "$*" >>calls; [ "$(grep -cxFe "$*" calls)" -lt 3 ] || exit 0;'"$locked"
    expect 0 'Waiting for another program' need
    [[ $(grep -oE ' (update$|install )' calls | xargs) == 'update update update install install install' ]]

    mock apt-get "$locked"
    expect 100 'still locked after twenty minutes' need
    [[ $stderr == *'held by process 7'* ]]

    mock apt-get 'echo "$*" >>calls; echo "E: Could not open lock file: Permission denied" >&2; exit 100'
    expect 100 'Permission denied' need
    [[ $(wc -l <calls) == 1 ]]
}
