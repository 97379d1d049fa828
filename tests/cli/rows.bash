# What rows.bats and workbook.bats share. A file is given as one word, with ~ for each line's end.

# attempt FILE [FLAG...]: imports into an empty book, and sets $status, $said and $book.
attempt() {
    rm -rf try && cp -a "${LENDER:-acme}" try
    if [[ -f $1 ]]; then cp "$1" file; else tr '~' '\n' <<< "$1" > file; fi
    status=0
    said=$(octo-book import -H try file --json "${@:2}" 2>&1 > report) || status=$?
    book=$(octo-book show -H try | sed 's/\t/=/; s/\.00$//' | paste -sd ' ')
}

complain() {
    printf '%s\n' "$1" "status $status, book '$book': $said"
    return 1
}

# reads BOOK FILE [FLAG...]: with no warning, and with every row accounted for.
reads() {
    warns '' "$@" || return
    [[ -z $said ]] || complain "$2"
}

# warns MESSAGE BOOK FILE [FLAG...]
warns() {
    attempt "${@:3}"
    local sum='.file_rows == .rows + .header_rows + .total_rows + .excluded_rows + .skipped_rows'
    # shellcheck disable=SC2053 # a message is a pattern
    if ! [[ $status == 0 && $book == "$2" && $said == *$1* ]] || ! jq -e "$sum" report > /dev/null
    then
        complain "$3"
    fi
}

# stops MESSAGE FILE [FLAG...]
stops() {
    attempt "${@:2}"
    # shellcheck disable=SC2053
    [[ $status == [24] && $book == "${KEPT:-}" && $said == *$1* ]] || complain "$2"
}

# enrols COUNT-OR-MESSAGE FILE [FLAG...]: how many users the list adds, or why it is refused.
enrols() {
    rm -rf try && cp -a "${EXCHANGER:-ex}" try
    if [[ -f $2 ]]; then cp "$2" file; else tr '~' '\n' <<< "$2" > file; fi
    status=0
    said=$(octo-enroll users -H try file --json "${@:3}" 2>&1 > report) || status=$?
    book=$(jq .added report)
    # shellcheck disable=SC2053
    [[ $book == "$1" || ($status == 4 && $1 == *[!0-9]* && $said == *$1*) ]] || complain "$2"
}

# member NAME FLAG...: a lender of a new consortium, whose exchanger is NAME.ex.
member() {
    octo-keygen exchanger -H "$1.ex" --name "$1" "${SMALL[@]}" "${@:2}" | tee "$1.charter" |
        octo-keygen lender -H "$1" --name "$1" | octo-enroll member -H "$1.ex" |
        octo-keygen accept -H "$1" > /dev/null
}
