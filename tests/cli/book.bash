# What book.bats and ledger.bats share: three users, and a lender whose book is empty.

load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    found "${SMALL[@]}"
    enrol lender acme
    enrol originator bank
    printf '%s\n' id A1 B2 C3 | octo-enroll users -H ex
    sync_to acme
}

setup() {
    nowhere
    cp -a "$BATS_FILE_TMPDIR"/{ex,acme,bank,bank.cert} .
}

# import 'A1,5 B2,7' [FLAG...]: imports these rows, and prints the report as JSON.
import() {
    tr ' ' '\n' <<< "id,balance $1" | octo-book import -H acme --json "${@:2}"
}

# The book must be 'A1,5.00 B2,7.00'.
book_is() {
    diff <(octo-book show -H acme | tr '\t' , | paste -sd ' ') - <<< "$1"
}

# The JSON on standard input must have all the fields of this object.
has() {
    local found
    found=$(cat)
    jq -en --argjson found "$found" "$1 | . as \$wanted | \$found + \$wanted == \$found" ||
        { echo "$found"; false; }
}
