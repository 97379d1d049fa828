#!/usr/bin/env bats
# A home of an earlier release is migrated whole or not at all, and only where it can be written.
# shellcheck disable=SC2034,SC2046,SC2154 # plans.bash reads WRAPPER; first_use prints words; bats sets stderr
# shellcheck disable=SC2030,SC2031 # each test has its own variables

load helpers
load crash
load plans
load frozen

# An exchanger, a member with both roles, and a borrower.
ONE_OF_EACH=(ex bank alice)

migrate() {
    local home
    for home; do as "$home" $(first_use "$home") >/dev/null; done
}

schema_of() {
    sqlite3 "$1/state.db" 'PRAGMA application_id; PRAGMA user_version;
        SELECT type, name, tbl_name, sql FROM sqlite_schema ORDER BY name'
}

contents_of() {
    sqlite3 "$1/state.db" 'PRAGMA user_version' .dump | sha256sum
}

@test "a migrated home has exactly the schema of a new one" {
    nowhere
    found "${SMALL[@]}"
    enrol lender acme
    enrol originator bank --lender
    enrol originator shop
    register 1
    wallet alice U0
    new=$PWD
    for version in 0.1.0 0.2.0; do
        thaw $version
        for home in ex acme bank shop alice; do
            (($(schema_version $home) == 1))
            migrate $home
            (($(schema_version $home) > 1))
            diff <(schema_of "$new/$home") <(schema_of $home)
        done
    done
}

# interrupt VERSION
interrupt() {
    local home old migrated reads_as=listed
    # `faults` has left the home in `copy`, where sqlite3 has rolled back what was unfinished.
    whole_and_mendable() {
        [[ $(contents_of copy) == @("$old"|"$migrated") ]]
        "$@" | cmp - listed
        [[ $(contents_of "$home") == "$migrated" ]]
    }
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    thaw "$1"
    stop_clock
    for home in "${ONE_OF_EACH[@]}"; do
        old=$(contents_of "$home")
        cp -a "$home" "$home.migrated"
        $(first_use "$home") -H "$home.migrated" >listed
        migrated=$(contents_of "$home.migrated")
        [[ $old != "$migrated" ]]
        faults "$home" whole_and_mendable $(first_use "$home")
    done
}

@test "0.1.0: a migration that is killed, or meets a full disk, leaves a whole home and succeeds later" {
    interrupt 0.1.0
}

@test "0.2.0: a migration that is killed, or meets a full disk, leaves a whole home and succeeds later" {
    interrupt 0.2.0
}

@test "a step that must write does not succeed on a disk too full to migrate its home" {
    applies() {
        "$@" >applied 2>/dev/null
        [[ $(octo-wallet show -H alice --json) == *"$(octo-frames id applied)"* ]]
    }
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    thaw 0.1.0
    expect 5 'free space' \
        'traced -e inject=pwrite64:error=ENOSPC octo-wallet apply -H alice --to bank.cert --live >out'
    [[ ! -s out && $(schema_version alice) == 1 ]]
    faults alice applies octo-wallet apply --to bank.cert --live
}

# race HOME: two tools both find the home old, and wait for its lock. strace shows that they sleep.
race() {
    local tool job jobs=() lock
    exec {lock}> >(exec sqlite3 "$1/state.db" 3>&-)
    rm -f locked
    printf '%s\n' 'BEGIN IMMEDIATE;' '.once locked' 'SELECT 1;' >&"$lock"
    await locked 1
    for tool in 1 2; do
        ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 strace -qq -o "$1.sleeps.$tool" -e trace=/nanosleep \
            $(first_use "$1") -H "$1" >"listed.$tool" 3>&- {lock}>&- &
        jobs+=($!)
        await "$1.sleeps.$tool" sleep
    done
    exec {lock}>&-
    for job in "${jobs[@]}"; do wait "$job"; done
}

@test "two tools that migrate a home at once both succeed" {
    strace -qq -o /dev/null true || skip 'strace cannot trace here'
    for version in 0.1.0 0.2.0; do
        thaw $version
        stop_clock
        for home in "${ONE_OF_EACH[@]}"; do
            cp -a "$home" "$home.alone"
            $(first_use "$home") -H "$home.alone" >listed
            race "$home"
            cmp listed listed.1
            cmp listed listed.2
            [[ $(contents_of "$home") == "$(contents_of "$home.alone")" ]]
        done
    done
}

# Prints each command that must write, but for the steps of an inquiry, after its home.
changes() {
    cat <<END
alice octo-wallet apply --to bank.cert
alice octo-wallet apply --to bank.cert --live
alice octo-wallet add statement.octo
alice octo-wallet forget acme
alice octo-wallet prune
acme octo-book sync directory.octo
acme octo-book import --update --force ledger.csv
acme octo-book statement --changed outbox
acme octo-book prepare
acme octo-book prune
acme octo-book restored
fresh octo-keygen accept reply.octo
bank octo-book pay $1
bank octo-book release $1
ex octo-enroll member fresh.request
ex octo-enroll users ledger.csv
ex octo-enroll kit --reissue U7
ex octo-enroll kits --since 0 kits
ex octo-enroll activate zenith
ex octo-enroll retire bank
ex octo-enroll revoke acme
ex octo-enroll prune
ex octo-enroll restored
ex octo-noise fill --inquiries 9
END
}

# Makes the inputs of those commands, on copies of the homes, and sets `hold`.
prepare_changes() {
    mkdir copies
    cp -a ex acme bank copies
    printf '%s\n' id,balance U31,5.00 >ledger.csv
    octo-enroll member -H copies/ex fresh.request >reply.octo
    octo-enroll users -H copies/ex ledger.csv >/dev/null
    octo-enroll list -H copies/ex >directory.octo
    lend copies/acme U7,999.00
    octo-book statement -H copies/acme U7 >statement.octo
    hold=$(octo-book holds -H copies/bank | awk '$3 == "50.00" { print $1 }')
    rm -r copies
}

# Of the stopped inquiries of each kind, one for each command that may come next.
plan_for_each_step() {
    awk 'FNR == 1 && !seen[FILENAME ~ /live/, $2, $3]++ { print FILENAME }' stopped/*.plan
}

# refuses COMMAND...: it says why, and writes nothing but the refusal that tells the next step.
refuses() {
    local status=0
    "$@" >out 2>complaint </dev/null || status=$?
    [[ $status == 5 && $(<complaint) == *@('must write to the home'|'Permission denied')* ]] &&
        [[ ! -s out || $(types out 2>/dev/null) == refusal ||
            $(jq '.status == "refused" and (.sum // .limit // .limits | not)' out) == true ]] && return
    echo "$* gave exit $status, $(wc -c <out) bytes, and: $(<complaint)"
    return 1
}

# unwritable PART...: with those parts of each home read-only, all of reading works and none of writing.
unwritable() {
    local part home plan step hold before wrong=0
    prepare_changes
    for part; do
        for home in $(homes); do chmod a-w "$home/$part"; done
    done
    before=$(fingerprint $(homes))
    WRAPPER=(unprivileged)
    while read -ra step; do refuses as "${step[@]}" || wrong=$((wrong + 1)); done < <(changes "${hold:-0123abcd}")
    [[ $* != .* ]] || refuses as acme octo-keygen rotate # which writes only a new file
    for plan in $(plan_for_each_step); do
        read -ra step <"$plan"
        refuses step_output "${plan%.plan}.octo" "${step[@]}" || wrong=$((wrong + 1))
    done
    stop_clock
    same_listings
    [[ $wrong == 0 && $(fingerprint $(homes)) == "$before" && ! -e outbox && ! -e kits ]]
}

# So that whoever is not root can delete the homes.
teardown() {
    chmod -R u+w "$BATS_TEST_TMPDIR"
}

@test "0.1.0: a read-only home is read, and refused by every step that must write" {
    thaw 0.1.0
    unwritable . state.db
}

@test "0.2.0: a read-only home is read, and refused by every step that must write" {
    thaw 0.2.0
    unwritable . state.db
}

@test "so is a writable file in a read-only folder" {
    thaw 0.2.0
    unwritable .
}

@test "so is a read-only file in a writable folder" {
    thaw 0.1.0
    unwritable state.db
}

@test "so is a home that has been migrated" {
    thaw 0.2.0
    migrate $(homes)
    unwritable .
}

# refused_by VERSION
refused_by() {
    local home plan step before
    need_release "$1"
    thaw "$1"
    migrate $(homes)
    before=$(fingerprint $(homes))
    for home in $(homes); do ln -s "$RELEASES/$1/bin" "$home.tools"; done
    while read -ra step; do
        expect 4 'upgrade the tools' as "${step[@]}"
    done < <(grep -v vitals listings/commands)
    for plan in $(plan_for_each_step); do
        read -ra step <"$plan"
        expect 4 'upgrade the tools' "step_output ${plan%.plan}.octo ${step[*]} >out"
    done
    [[ $(fingerprint $(homes)) == "$before" ]]
}

@test "0.1.0 refuses a migrated home, and says to upgrade" {
    refused_by 0.1.0
}

@test "0.2.0 refuses a migrated home, and says to upgrade" {
    refused_by 0.2.0
}

@test "a home that 0.1.0 wrote and 0.2.0 only read is migrated too" {
    need_release 0.2.0
    thaw 0.1.0
    stop_clock
    for home in $(homes); do PATH=$RELEASES/0.2.0/bin:$PATH migrate "$home"; done
    same_listings
}
