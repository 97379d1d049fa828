#!/usr/bin/env bats
# octo-backup: what a backup holds, what it never touches, and restoring from one.

load helpers

setup() {
    world
    export HOME=$BATS_TEST_TMPDIR/account
    mkdir "$HOME"
}

teardown() {
    chmod -R u+w "$BATS_TEST_TMPDIR"
}

# Changes whenever a name, mode, time or byte of the folder does.
state_of() {
    find "$1" -printf '%p %m %T@ %s\n' | sort | sha256sum
    fingerprint "$1"
}

no_draft() {
    [[ -z $(find . -name '.octo-*') ]]
}

# in_transaction HOME SQL: another process holds these changes, spilled to the file and uncommitted.
in_transaction() {
    coproc WRITER { exec sqlite3 "$1/state.db" 3>&-; }
    echo "PRAGMA cache_size = 1; BEGIN EXCLUSIVE; $2; CREATE TABLE bulk AS SELECT zeroblob(200000);
          SELECT 'held';" >&"${WRITER[1]}"
    read -r -t 60 -u "${WRITER[0]}"
}

@test "every role's home is restored from its backup, and inquiries go on" {
    octo-keygen rotate -H bank | octo-enroll member -H ex --replace |
        octo-keygen accept -H bank >bank.cert
    for home in ex acme bank alice; do
        before=$(state_of $home)
        run -0 octo-backup -H $home $home.backup
        [[ -z $output && $(state_of $home) == "$before" ]]
        rm -r $home
        cp -a $home.backup $home
    done
    no_draft
    octo-enroll restored -H ex
    run -0 inquire alice sum
    holds '.sum == "1250.00"'
}

@test "a backup has whatever the operator keeps in the home, and authorized_keys, all private" {
    mkdir -p "$HOME/.ssh" elsewhere/records/bank/1
    echo old >elsewhere/records/bank/1/opening.octo
    touch -d '10 days ago' elsewhere/records/bank/1{/opening.octo,}
    ln -s ../elsewhere/records ex/records
    mv ex/state.db elsewhere && ln -s ../elsewhere/state.db ex/state.db
    ln -s .. ex/loop
    echo callers >"$HOME/.ssh/authorized_keys"
    for name in spool_key .hidden $'odd\n-name' notes-journal hook; do echo "$name" >"ex/$name"; done
    chmod 777 ex/hook
    mkfifo ex/pipe
    sqlite3 ex/own.db 'PRAGMA journal_mode = PERSIST; CREATE TABLE t AS SELECT 7 AS x' >/dev/null
    (umask 0 && octo-backup -H ex copy)

    for name in key.1 spool_key .hidden $'odd\n-name' notes-journal hook records; do
        diff -r "ex/$name" "copy/$name"
    done
    cmp "$HOME/.ssh/authorized_keys" copy/dot-ssh/authorized_keys
    [[ $(sqlite3 copy/own.db 'SELECT x FROM t') == 7 && -e ex/own.db-journal ]]
    [[ ! -e copy/own.db-journal && ! -e copy/pipe && -x copy/hook ]]
    [[ $(find copy -type l) == copy/loop && -z $(find copy ! -type l -perm /077) ]]
    [[ $(find copy/records -mtime +9 | wc -l) == 2 ]]

    echo others >list
    octo-backup -H copy --authorized-keys list again
    cmp list again/dot-ssh/authorized_keys
    expect 4 'there is no file absent' octo-backup -H ex --authorized-keys absent third
    [[ ! -e third ]]
}

@test "a backup waits for a writer, and has all of its changes" {
    in_transaction acme 'CREATE TABLE first (x)'
    octo-backup -H acme copy 3>&- &
    backup=$!
    until [[ -e .octo-copy.draft/state.db ]]; do kill -0 $backup && sleep 0.05; done
    [[ ! -e copy ]]
    expect 75 'another backup is using' octo-backup -H acme copy
    printf '%s\n' 'CREATE TABLE second (x); COMMIT;' .quit >&"${WRITER[1]}"
    wait $backup
    [[ $(sqlite3 copy/state.db "SELECT count(*) FROM sqlite_schema WHERE name IN ('first', 'second')") == 2 ]]
}

@test "a home that crashed in a transaction is backed up as before it, and left as it is" {
    dump=$(sqlite3 acme/state.db .dump)
    in_transaction acme 'DROP TABLE directory'
    writer=$WRITER_PID
    kill -9 "$writer"
    wait "$writer" || true
    [[ -s acme/state.db-journal ]]
    before=$(state_of acme)
    octo-backup -H acme copy
    [[ $(state_of acme) == "$before" && ! -e copy/state.db-journal ]]
    [[ $(sqlite3 copy/state.db .dump) == "$dump" ]]
}

@test "0.1.0's homes, even read-only, are backed up as they are" {
    for home in ex acme bank alice; do
        cp -r "$ROOT/tests/vectors/homes/$home" old
        chmod -R a-w,go= old
        before=$(state_of old)
        octo-backup -H old "$home.backup"
        [[ $(state_of old) == "$before" ]]
        [[ $(sqlite3 "$home.backup/state.db" 'PRAGMA user_version') == 1 ]]
        [[ $(sqlite3 "$home.backup/state.db" .dump) == "$(sqlite3 old/state.db .dump)" ]]
        [[ $(stat -c %a "$home.backup"/{.,key.1,state.db} | xargs) == '700 600 600' ]]
        chmod u+w old && rm -rf old
    done
}

@test "only an unused backup of the same home is replaced" {
    mkdir copy
    touch acme/gone
    octo-backup -H acme copy/
    rm acme/gone
    lend acme U9,1.00
    octo-backup -H acme copy
    [[ ! -e copy/gone && $(sqlite3 copy/state.db .dump) == "$(sqlite3 acme/state.db .dump)" ]]

    cp -a copy restored
    lend restored U9,2.00
    mkdir papers && touch papers/one file
    for pair in 'zenith copy' 'copy acme' 'acme restored' 'acme papers' 'acme file'; do
        before=$(state_of "${pair#* }")
        expect 2 'is not an unused backup of this home' "octo-backup -H $pair"
        [[ $(state_of "${pair#* }") == "$before" ]]
    done
    ln -s acme alias
    for folder in acme alias acme/inner alias/inner .; do
        expect 2 'name a folder apart from it' octo-backup -H acme $folder
    done
    expect 2 'make or mount it first' octo-backup -H acme absent/copy
    expect 2 'there is no home at absent' octo-backup -H absent other
    no_draft
}

@test "a backup that fails or is killed leaves the earlier one whole" {
    octo-backup -H acme copy
    before=$(state_of copy)
    expect 5 'free space' '(ulimit -f 8 && octo-backup -H acme copy)'
    no_draft
    for call in pwrite64 utimensat syncfs; do
        run -137 strace -o /dev/null -e "inject=$call:signal=KILL" octo-backup -H acme copy
        [[ $(state_of copy) == "$before" && -d .octo-copy.draft ]]
    done

    cp acme/state.db sound.db
    page=$(sqlite3 sound.db "SELECT rootpage - 1 FROM sqlite_schema WHERE name = 'directory'")
    dd if=/dev/zero of=acme/state.db bs="$(sqlite3 sound.db 'PRAGMA page_size')" seek="$page" \
        count=1 conv=notrunc status=none
    expect 5 'keep your earlier backups' octo-backup -H acme copy
    : >acme/state.db
    expect 5 'keep your earlier backups' octo-backup -H acme copy
    rm acme/state.db
    expect 5 'cannot back up' octo-backup -H acme copy
    [[ $(state_of copy) == "$before" ]]
    no_draft
}

@test "a backup is replaced on a file system that cannot swap two names" {
    octo-backup -H acme copy
    touch acme/new
    ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 \
        strace -o /dev/null -e inject=renameat2:error=EINVAL octo-backup -H acme copy
    [[ -e copy/new && ! -e copy.old ]]
    no_draft
}
