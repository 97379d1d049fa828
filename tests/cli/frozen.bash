# The consortia that earlier releases left in tests/vectors/releases. Its README describes them.
# shellcheck disable=SC2034,SC2154 # plans.bash reads LENDERS; bats sets output

LENDERS=(acme bank zenith)

# thaw VERSION: moves into a fresh copy of that consortium, a minute after it was frozen.
thaw() {
    set -o pipefail
    cd "$(mktemp -d -p "$BATS_TEST_TMPDIR")" || return
    tar -xJmpf "$ROOT/tests/vectors/releases/$1.tar.xz" --no-same-owner
    use_clock +0
    use_clock "$(printf %+d $(($(<made) + 60 - $(date +%s))))"
}

# Stops the clock where it stood for the listings.
stop_clock() {
    export TZ=UTC
    use_clock "$(date -d "@$(<made)" '+%F %T')"
}

homes() {
    local file
    for file in */state.db; do echo "${file%/*}"; done
}

schema_version() {
    sqlite3 "$1/state.db" 'PRAGMA user_version'
}

# first_use HOME: prints a command that needs no input, and changes no listing of a frozen home.
first_use() {
    case $1 in
    ex) echo octo-enroll members ;;
    alice | carol | U*) echo octo-wallet show ;;
    shop) echo octo-book prune ;;
    *) echo octo-book holds ;;
    esac
}

# True if each value of the first file's JSON is at the same place in the second's, and no list has
# changed its length. Later releases may add fields.
keeps_fields() {
    jq -en --slurpfile old "$1" --slurpfile new "$2" '
        def kept($now):
            if type == "object" then ($now | type) == "object"
                and all(to_entries[]; .key as $key | ($now | has($key)) and (.value | kept($now[$key])))
            elif type == "array" then ($now | type) == "array" and length == ($now | length)
                and all(to_entries[]; .key as $key | .value | kept($now[$key]))
            else . == $now end;
        $old | kept($new)' >/dev/null
}

# Every command that only reads prints what it printed in that release.
same_listings() {
    local command number=0 now=$BATS_TEST_TMPDIR/listing
    while read -ra command; do
        number=$((number + 1))
        echo "${command[*]}"
        as "${command[@]}" >"$now" </dev/null
        cmp -s "listings/$number" "$now" && continue
        case ${command[*]} in
        *--json) keeps_fields "listings/$number" "$now" ;;
        *vitals*) [[ $(cut -d ' ' -f 3- "$now") == "$(cut -d ' ' -f 3- "listings/$number")" ]] ;;
        *) false ;;
        esac || { diff -a "listings/$number" "$now" && false; }
    done <listings/commands
    ((number > 20))
}
