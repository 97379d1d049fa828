#!/usr/bin/env bats
# When the system or a library fails or misbehaves: the right message, and never status 1.
# shellcheck disable=SC2154 # bats sets stderr

load helpers

setup() {
    world
}

# preload NAME C-SOURCE: builds NAME.so.
preload() {
    cc -w -shared -fPIC -x c -o "$1.so" - <<<"$2"
}

traced() {
    ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 strace -fq -o trace "$@"
}

@test "a thread that cannot start gives 5, and leaves no file" {
    ask_limit alice --limit 5 | respond | consent alice | authorize | octo-noise mix -H ex >mixed
    expect 5 "use fewer threads with -j 1" traced -e inject=clone,clone3:error=EAGAIN \
        octo-verify result -H bank -j 4 -o result mixed
    [[ ! -e result && -z $(find . -name '.octo-*') ]]
    expect 1 "" traced -e inject=clone,clone3:error=EAGAIN octo-verify result -H bank -j 1 mixed
}

@test "a library that exits as it starts gives 5" {
    preload quitter '__attribute__((constructor)) static void quit(void) { exit(1); }'
    for tool in "$ROOT"/cmd/*.c; do
        expect 5 "a library stopped" env LD_PRELOAD=./quitter.so "$(basename "$tool" .c)" --version
    done
}

@test "no script gives 1 when its parts, its output or its commands fail" {
    mkdir -p alone/bin broken
    printf '#!/bin/sh\nexit 1\n' >broken/fail
    chmod +x broken/fail
    for name in rm mktemp python3 ls seq; do ln -s fail broken/$name; done
    for script in "$ROOT"/share/bin/*; do
        name=${script##*/}
        run -5 bash -c "$name --help >/dev/full 2>/dev/full"
        cp "$OCTO_BUILD/bin/$name" alone/bin
        [[ $name == octo-demo ]] || run -5 "alone/bin/$name" --help
    done
    run -2 bash -c 'octo-inquire 2>/dev/full'
    run -5 env PATH="$PWD/broken:$PATH" octo-inquire borrower -H alice --to bank.cert loan
    run -5 env PATH="$PWD/broken:$PATH" octo-check --version
    run -5 bash -c 'octo-check --charter charter.octo <.'
    rm broken/mktemp
    run -75 env PATH="$PWD/broken:$PATH" TMPDIR="$PWD" octo-inquire borrower -H alice --to bank.cert loan
}

@test "with no OpenSSL provider, the message says so" {
    printf '%s\n' 'openssl_conf = a' '[a]' 'providers = b' '[b]' 'null = c' '[c]' 'activate = 1' >null.cnf
    ask_limit alice --limit 5000 | respond | octo-prove consent -H alice >consented
    expect 5 "default provider" "OPENSSL_CONF=null.cnf octo-cmp answer -H alice consented >out"
    expect 5 "default provider" "OPENSSL_CONF=null.cnf octo-keygen originator -H x --name x charter.octo >out"
    expect 0 "" "octo-cmp answer -H alice consented | conclude"
}

@test "every tool is undumpable" {
    for tool in "$ROOT"/cmd/*.c; do
        traced -e trace=prctl "$(basename "$tool" .c)" --version
        grep -qE 'PR_SET_DUMPABLE, (0|SUID_DUMP_DISABLE).* = 0' trace
    done
}

@test "a home named like a URI is a home of its own" {
    before=$(fingerprint acme)
    cp -a zenith file:acme
    printf 'id,balance\nU1,3\n' | octo-book import -H file:acme --force
    [[ $(octo-book show -H file:acme) == $'U1\t3.00' && $(fingerprint acme) == "$before" ]]
    octo-keygen lender -H 'file:new?mode=ro' --name new charter.octo >request
}

@test "changing a whole book creates no file outside the home" {
    { echo id,balance && seq -f 'V%.0f,1' 40000; } >ledger.csv
    faketime -f +2h octo-book import -H acme --force ledger.csv
    for command in "import --redate ledger.csv" restored; do
        # shellcheck disable=SC2086 # the words are separate
        traced -e trace=open,openat octo-book $command -H acme
        grep -q 'acme/state.db-journal.*O_CREAT' trace
        [[ $(grep -E 'O_CREAT|O_TMPFILE' trace | grep -vc acme) == 0 ]]
    done
}

@test "a non-blocking standard input is waited for" {
    slowly() {
        { sleep 0.5 && cat "$1"; } |
            python3 -c 'import os, sys; os.set_blocking(0, False); os.execvp(sys.argv[1], sys.argv[1:])' "${@:2}"
    }
    printf 'id,balance\nU1,3\n' >ledger.csv
    slowly ledger.csv octo-book import -H acme --force
    [[ $(octo-book show -H acme) == $'U1\t3.00' ]]
    octo-enroll request -H ex acme >asking
    slowly asking octo-check --charter charter.octo
}

@test "keys are made on a file system with no hard links" {
    without=(traced -e 'inject=link,linkat:error=EPERM' -e inject=renameat2:error=EINVAL)
    "${without[@]}" octo-keygen lender -H new --name new charter.octo >request
    grep -q 'link.*INJECTED' trace
    "${without[@]}" octo-keygen rotate -H acme >request
    [[ -s new/key.1 && -s acme/key.2 ]]
}

@test "a key or state that others can read is used with a warning" {
    expect 0 "" octo-book status -H acme
    [[ -z $stderr ]]
    chmod 644 acme/key.1
    expect 0 "acme/key.1 is secret, but its mode 0644" octo-book status -H acme
    chmod 640 alice/state.db
    expect 0 "alice/state.db is secret" octo-wallet show -H alice
}

@test "a home of 0.1.0 that cannot be written can still be read" {
    cp -r "$ROOT/tests/vectors/homes/alice" old
    chmod -R go=,u-w old
    before=$(fingerprint old)
    expect 0 "" unprivileged octo-wallet show -H old --json
    holds '.total == "1250.00"'
    [[ $(fingerprint old) == "$before" ]]
    chmod -R u+w old
}

@test "idle threads sleep unless the user asks otherwise, and PATH is as it was" {
    export OMP_DISPLAY_ENV=true
    run env -u OMP_WAIT_POLICY OMP_DISPLAY_ENV=verbose octo-pir --version
    [[ $output != *GOMP_SPINCOUNT* || $output == *"GOMP_SPINCOUNT = '0'"* ]]
    [[ $output == *GOMP_SPINCOUNT* ]] || skip 'this build does not use libgomp'
    run env OMP_WAIT_POLICY=active octo-pir --version
    [[ $output == *"OMP_WAIT_POLICY = 'ACTIVE'"* ]]

    mkdir mock
    printf '#!/bin/sh\nprintenv PATH\n' | install /dev/stdin mock/ssh
    [[ $(env -u OMP_WAIT_POLICY PATH="$PWD/mock:$PATH" octo-shell call -H acme x </dev/null) == \
        "$PWD/mock:$PATH" ]]
}
